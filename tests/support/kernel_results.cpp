#include "tests/support/kernel_results.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

#include "core/base/scan_kernels.h"
#include "core/data/level_kernels.h"
#include "core/drawing/colour_kernels.h"
#include "core/geometry/warp_kernels.h"
#include "core/methods/alignment/fit_kernels.h"
#include "core/methods/correction/proposal_kernels.h"
#include "core/methods/detection/feature_kernels.h"
#include "core/methods/detection/forest_kernels.h"
#include "core/methods/dss/dss_kernels.h"
#include "core/methods/misalignment/edge_kernels.h"
#include "core/methods/stereo/filter_kernels.h"
#include "core/methods/stereo/matching_kernels.h"
#include "core/methods/stereo/message_kernels.h"
#include "core/methods/synthesis/synthesis_kernels.h"
#include "core/methods/two_stage/segmentation_kernels.h"
#include "core/methods/two_stage/smoothing_kernels.h"
#include "core/methods/vqm/vqm_kernels.h"

namespace depthlens::test {
namespace {

constexpr int run = 157;          // several of the widest vectors, and an odd rest
constexpr ptrdiff_t pitch = 200;  // of the pictures' rows
constexpr int picture_rows = 24;

/// Seeded pictures, and a record of what is made of them.
class Trial {
public:
    /// From `low` to below `high`; floats in steps of a thousandth.
    template <class Number>
    std::vector<Number> numbers(int low, int high, size_t count = pitch * picture_rows) {
        constexpr int steps = std::is_floating_point_v<Number> ? 1000 : 1;
        std::vector<Number> values(count);
        for (Number& value : values) {
            const int whole = low * steps + static_cast<int>(random_() % static_cast<unsigned>((high - low) * steps));
            value = static_cast<Number>(static_cast<Number>(whole) / steps);
        }
        return values;
    }

    template <class Range>
    void fill(Range& range, int low, int high) {
        std::ranges::copy(numbers<typename Range::value_type>(low, high, range.size()), range.begin());
    }

    /// A fifth of it is 0.
    std::vector<uint8_t> mostly_set() { return numbers<uint8_t>(0, 5); }

    std::vector<uint8_t> mostly_clear() {
        std::vector<uint8_t> mask = mostly_set();
        for (uint8_t& byte : mask) byte = byte == 0 ? 255 : 0;
        return mask;
    }

    std::vector<float> with_gaps(std::vector<float> values) {
        for (float& value : values) value = random_() % 9 == 0 ? NAN : value;
        return values;
    }

    template <class... Values>
    void keep(const Values&... values) {
        (keep_one(values), ...);
    }

    std::vector<int> kept;

private:
    template <class Value>
    void keep_one(const Value& value) {
        if constexpr (std::is_floating_point_v<Value>) {
            kept.push_back(std::isnan(value) ? -1 : std::bit_cast<int>(value));  // processors differ in a NaN's bits
        } else if constexpr (std::is_integral_v<Value>) {
            kept.push_back(value);  // NOLINT(bugprone-signed-char-misuse): a number
        } else {
            for (const auto& part : value) keep_one(part);
        }
    }

    std::mt19937 random_{1};
};

template <class Number>
std::vector<Number> room() {
    return std::vector<Number>(pitch * picture_rows);
}

template <class Number, size_t count>
std::array<const Number*, count> rows_of(const std::vector<Number>& picture) {
    std::array<const Number*, count> rows{};
    for (size_t i = 0; i < count; ++i) rows[i] = &picture[i * pitch + 1];
    return rows;
}

template <class Number>
ThreeRows<Number> three_rows(const std::vector<Number>& picture) {
    return {&picture[1], &picture[pitch + 1], &picture[2 * pitch + 1]};
}

void try_levels(Trial& trial) {
    const auto old = trial.numbers<float>(0, 9), old_levels = trial.numbers<float>(0, 255);
    const auto valid = trial.mostly_set();
    for (const bool is_inverse : {false, true}) {
        auto row = trial.with_gaps(trial.numbers<float>(-20, 255));
        store_changed_levels({0.3F, 0.1F, is_inverse, 0, 5, 0.5F}, old_levels.data(), old.data(), valid.data(), run,
                             row.data());
        auto indices = room<int32_t>();
        colour_indices({1.7F, -3, is_inverse}, trial.with_gaps(row).data(), is_inverse ? valid.data() : nullptr, run,
                       indices.data());
        trial.keep(row, indices);
        convert_stored(old.data(), valid.data(), run, 3, is_inverse, -1, row.data());
        auto places = room<uint16_t>();
        places.resize(list_bytes(valid.data(), run, is_inverse, places.data()));
        trial.keep(row, places);
        auto changed = trial.with_gaps(row);
        auto now_valid = trial.mostly_set();
        store_inverse_depth({3, is_inverse, -2}, old.data(), valid.data(), run, changed.data(), now_valid.data());
        trial.keep(changed, now_valid);
    }
}

void try_warp(Trial& trial) {
    auto disparity = trial.numbers<float>(0, 1);
    std::fill_n(&disparity[20], 60, 7.3F);
    for (int x = 90; x < 140; ++x) disparity[x] = static_cast<float>(x) / 64;
    const auto colours = trial.numbers<uint8_t>(0, 256), guessed = trial.mostly_clear();
    WarpScratch scratch(run);
    for (const float baselines : {-1.F, 0.6F}) {
        auto moved = room<float>();
        auto seen = room<uint8_t>(), marks = seen;
        warp_row({colours.data(), disparity.data(), guessed.data()}, {baselines, 0.25F, 1}, scratch,
                 {seen.data(), moved.data(), marks.data()});
        trial.keep(moved, seen, marks);
    }
}

void try_edges(Trial& trial) {
    const auto bytes = trial.numbers<uint8_t>(0, 256);
    const auto words = trial.numbers<int16_t>(0, 4000), others = trial.numbers<int16_t>(0, 4000);
    auto first = room<int16_t>(), second = first;
    const std::array<uint16_t, 4> fixed_weights{102, 62, 14, 1};
    const std::array weights{0.4F, 0.24F, 0.055F, 0.005F};
    for (const size_t taps : {5, 7}) {
        blur_bytes({rows_of<uint8_t, 7>(bytes).data(), taps}, fixed_weights.data(), run, room<uint16_t>().data(),
                   first.data());
        blur_words({rows_of<int16_t, 7>(words).data(), taps}, weights.data(), run, room<float>().data(), second.data());
        trial.keep(first, second);
    }
    auto gradients = room<int16_t>();
    strongest_sobel(std::array{three_rows(words), three_rows(others)}, run, first.data(), gradients.data());
    auto bins = room<int32_t>(), squares = bins;
    magnitude_bins(gradients.data(), run, 9000, bins.data());
    square_magnitudes(gradients.data(), run, squares.data());
    auto marks = room<uint8_t>();
    mark_peaks(gradients.data(), three_rows(trial.numbers<int32_t>(0, 9)), run, 2, 6, marks.data());
    trial.keep(gradients, bins, squares, marks);
    const auto places = trial.numbers<float>(0, 50);
    nearest_points(std::span(places).first(60), &places[pitch], &places[2 * pitch], 40, bins.data());
    trial.keep(bins);
}

void try_synthesis(Trial& trial) {
    const auto disparity = trial.numbers<float>(0, 4);
    const auto colours = trial.numbers<uint8_t>(0, 256), holes = trial.mostly_clear();
    auto marks = room<uint8_t>();
    mark_outline(disparity.data(), &disparity[pitch], &disparity[2 * pitch], run, 2, marks.data());
    auto fine = room<float>(), coarse = fine;
    const std::array pyramid{BackgroundLevel{fine.data(), run, 2}, BackgroundLevel{coarse.data(), (run + 1) / 2, 1}};
    for (int y = 0; y < 2; ++y)
        cells_of_pixels(&colours[y * pitch], &disparity[y * pitch], &holes[y * pitch], pyramid[0], y);
    reduce_cells(pyramid[0], 0, 1, 1, pyramid[1], 0);
    trial.keep(marks, fine, coarse);
    for (int x = 0; x < run; ++x) {
        const BackgroundColour found = background_at(pyramid, 2 * x, x % 4, disparity[x], 0.7F);
        trial.keep(found.colour, found.smooth_for);
    }
}

void try_two_stage(Trial& trial) {
    auto levels = trial.numbers<float>(0, 12);
    std::fill_n(&levels[50], 50, 3.F);
    const auto valid = trial.mostly_set();
    const LevelRun line{levels.data(), valid.data()};
    auto bins = room<int16_t>(), fractions = bins;
    auto marks = room<uint8_t>();
    auto weights = room<float>(), turned = weights;
    trial.keep(bin_levels(trial.with_gaps(trial.numbers<float>(-2000, 4000)).data(), valid.data(), run, bins.data(),
                          fractions.data()));
    mark_even_pixels(line, {line + 1, line + 2, line + 3, line + 4}, run, 7, marks.data());
    link_weights(levels.data(), &levels[1], run, -0.3F, -20, weights.data());
    transpose_floats(levels.data(), 12, 20, turned.data());
    trial.keep(bins, fractions, marks, weights, turned);
    const std::vector<uint8_t> all(pitch, 255);
    const LevelRun full{levels.data(), all.data()};
    mark_even_pixels(full, {full + 1, full + 2, full + 3, full + 4}, run, 7, marks.data());
    trial.keep(marks);
    for (const int count : {5, 17, 40}) {
        auto histogram = room<uint16_t>();
        for (int part = 0; part < histogram_parts; ++part)
            std::ranges::copy(trial.numbers<uint16_t>(0, 3, count), &histogram[part * pitch]);
        auto counts = room<int32_t>(), sums = counts;
        const RunningTotals totals{counts.data(), sums.data(), count};
        add_up_histogram(histogram.data(), pitch, totals);
        trial.keep(range_of_bins(bins.data(), 30, count, 3), counts, sums, otsu_bin(totals),
                   bins_of_ranks(totals, 3, counts[count - 1]));
    }
    for (const int count : {3, 17, 41})
        trial.keep(
            mean_split_value({levels.data(), &levels[pitch], &levels[2 * pitch], &levels[3 * pitch]}, count, 6, 5, 5));

    constexpr int length = 9;
    auto sum = trial.numbers<float>(0, 255), mass = trial.numbers<float>(0, 1), links = trial.numbers<float>(0, 1);
    std::fill_n(links.begin(), run, 0);
    std::fill_n(&links[size_t{length} * run], run, 0);
    const Lines lines{sum.data(), mass.data(), links.data(), pitch, length, run};
    eliminate_steps(lines, 0, length, 3);
    substitute_back(lines);
    trial.keep(sum, mass);
    substitute_and_divide(lines, room<float>().data());
    trial.keep(sum);
}

void try_vqm(Trial& trial) {
    const auto values = trial.with_gaps(trial.numbers<float>(0, 1)), disparity = trial.numbers<float>(0, 50);
    const auto shifts = trial.numbers<float>(-6, 6), luma = trial.numbers<float>(0, 255),
               small = trial.numbers<float>(0, 1);
    const auto bytes = trial.numbers<uint8_t>(0, 256), guessed = trial.mostly_clear();
    auto a = room<float>(), b = a, c = a, d = a;
    column_moments(values.data(), pitch, 5, run + 4, {a.data(), b.data(), c.data()});
    window_deviations(values.data(), {a.data(), b.data(), c.data()}, run, 5, d.data());
    trial.keep(a, b, c, d);
    seen_column_sums(disparity.data(), guessed.data(), 8, run, a.data(), b.data());
    fetch_shifted({bytes.data(), pitch, run, 10}, 4, shifts.data(), &shifts[pitch], c.data());
    fetch_shifted({bytes.data(), pitch, run, 10}, 4, shifts.data(), room<float>().data(), d.data());
    trial.keep(a, b, c, d);
    ideal_depth_row({luma.data(), bytes.data(), disparity.data(), guessed.data(), 0.03F, -0.1F, 0.004F}, run, a.data(),
                    b.data(), c.data());
    trial.keep(a, b, c);
    pool_outliers(values.data(), small.data(), &small[pitch], run, 5, a.data());
    pool_outliers(values.data(), nullptr, nullptr, run, 5, b.data());
    trial.keep(a, b);
}

void try_dss(Trial& trial) {
    const auto bytes = trial.numbers<uint8_t>(0, 256), flat = trial.numbers<uint8_t>(0, 4);
    auto blurred = room<uint8_t>(), halved = blurred;
    blur_for_halving(bytes.data(), &bytes[pitch], &bytes[2 * pitch], run, room<double>().data(), blurred.data());
    bicubic_of_rows(rows_of<uint8_t, halving_taps>(bytes), run, halved.data());
    auto magnitudes = room<float>();
    auto bins = room<int32_t>();
    gradients_and_orientations({flat.data(), &flat[2], &flat[pitch], &flat[2 * pitch], 0.5F, 1}, run, magnitudes.data(),
                               bins.data());
    MomentBlock basis{};
    for (auto& row : basis) trial.fill(row, -1, 1);
    trial.keep(blurred, halved, magnitudes, bins, moment_powers(magnitudes.data(), 8, 40, basis));
}

void try_matching(Trial& trial) {
    using namespace stereo;
    const auto bytes = trial.numbers<uint8_t>(100, 140);
    auto bits = room<uint8_t>(), costs = bits;
    census_bits(bytes.data(), rows_of<uint8_t, 8>(bytes), run, bits.data());
    DifferenceCosts tables;
    trial.fill(tables.census, 0, 130);
    trial.fill(tables.colour, 0, 130);
    trial.fill(tables.gradient, 0, 130);
    Sample own{};
    trial.fill(own, 100, 140);
    difference_costs(own, rows_of<uint8_t, PlaneCount>(bytes), tables, 144, costs.data());
    auto means = room<float>();
    mean_of_similar(trial.numbers<float>(0, 4).data(), pitch, 5, 1, run, means.data());
    trial.keep(bits, costs, means);

    constexpr ptrdiff_t plane = 40;
    auto voters = trial.numbers<int16_t>(0, 70);
    for (ptrdiff_t i = 0; i < std::ssize(voters); ++i) {
        if (i / plane % VoterWindow::Planes == VoterWindow::Votes) voters[i] = static_cast<int16_t>(1 + voters[i] % 2);
    }
    for (int x = 0; x < 24; ++x) trial.keep(colour_weighted_median({&voters[x], plane, 1 + 2 * (x % 8)}));
}

void try_messages(Trial& trial) {
    for (const int labels : {32, 48, 64, 144}) {
        for (const bool additive : {false, true}) {
            const stereo::TransitionCost transition{{{1, 9}, {2, 17}, {4, 30}}, additive, 240};
            stereo::NodeScratch scratch(labels);
            auto bytes = trial.numbers<uint8_t>(0, 256);
            const auto part = [&](int index) { return &bytes[index * pitch]; };
            for (int i = 0; i < 20; ++i) {
                const stereo::Node node{part(i),
                                        {part(i + 1), part(i + 2), part(i + 3), part(i + 4)},
                                        {part(i + 1), part(i + 2)},
                                        {&transition, &transition}};
                trial.keep(likeliest_label(node, scratch));
                send_messages(node, scratch);
            }
            trial.keep(bytes);
        }
    }
}

void try_forest(Trial& trial) {
    std::vector<Tree> trees(Forest::most_trees);
    for (Tree& tree : trees) {
        for (Tree::Question& question : tree.questions)
            question = {trial.numbers<uint8_t>(0, feature_count, 1)[0], trial.numbers<uint8_t>(0, 256, 1)[0]};
        trial.fill(tree.leaves, -128, 128);
    }
    Features features{};
    for (auto& feature : features) trial.fill(feature, 0, 256);
    trial.keep(leaf_sums(trees, features));
}

void try_strips(Trial& trial) {
    const auto height = trial.numbers<int16_t>(500, 600);
    const auto colours = trial.numbers<uint8_t>(100, 125), trust = trial.numbers<uint8_t>(0, 256);
    constexpr ptrdiff_t start = 10 * pitch + 50;
    const Neighbours around{pitch,        &height[start], &colours[start], &colours[start + 40], &colours[start + 80],
                            &trust[start]};
    std::array<Tap, StripVotes::taps> taps;
    std::array<const Tap*, StripVotes::taps> window{};
    for (int i = 0; i < StripVotes::taps; ++i) {
        taps[i] = {
            .offset = 37 * i - 1400, .step = static_cast<int16_t>(30 + i), .pull = static_cast<uint16_t>(255 - 3 * i)};
        window[i] = &taps[i];
    }
    Features features{};
    Lanes<uint8_t>* next = describe_first_step(around, std::span(taps).first(10), features.data());
    next = describe_votes(around, std::span(taps).first(16), next);
    next = describe_ring_shape(around, std::span(taps).first(16), 8, next);
    next = describe_by_root(features[1], next);
    StripVotes votes{};
    collect_votes(around, window, 8, votes);
    Lanes<int16_t> rank = votes.total;
    for (int16_t& weight : rank) weight /= 2;
    const Lanes<int16_t> rise = rise_of_rank(votes, StripVotes::taps, rank);
    trial.keep(rise, describe_support(votes, rise, 8, 8, next), features);
    for (int round = 0; round < 20; ++round) {
        Ballots ballots;
        trial.fill(ballots.values, 0, 50);
        trial.fill(ballots.colour_squares, 0, 5000);
        std::ranges::copy(trial.numbers<float>(0, 1, Ballots::count), ballots.weights.begin());
        trial.keep(median_of_ballots(ballots));
    }
}

void try_fit(Trial& trial) {
    const auto values = trial.numbers<int16_t>(0, 3000);
    const EvidencePlanes planes{values.data(), 50, 40};
    constexpr size_t count = size_t{2} * StepColumns::tiles * StepColumns::batch;
    StepColumns steps{trial.numbers<float>(0, 50, count), trial.numbers<float>(0, 40, count),
                      trial.numbers<float>(-1, 1, count), trial.numbers<float>(-1, 1, count),
                      trial.numbers<float>(0, 4, count),  trial.numbers<float>(0, 1, count),
                      trial.numbers<int32_t>(0, 2, count)};
    for (int tile = 0; tile < StepColumns::tiles; ++tile) steps.tile_ends[tile] = 2 * (tile + 1) * StepColumns::batch;
    const StepPlacement placement{1.3F, -0.6F, 2.1F, 0.2F, 1.02F, 0.01F, 0.4F, 1, 0.7F};
    auto columns = room<int32_t>(), rows = columns;
    place_steps(steps, placement, columns.data(), rows.data());
    const auto right = trial.numbers<int32_t>(-30, 30, 40), down = trial.numbers<int32_t>(-30, 30, 40);
    auto at_offsets = room<float>();
    add_evidence_at_offsets(planes, steps, placement, right, down, at_offsets.data());
    const MatchSums sums = match_steps(planes, steps, placement);
    trial.keep(columns, rows, at_offsets, evidence_under(planes, steps, placement), sums.matrix, sums.by_tile,
               sums.weight);

    std::vector<EvidenceWindow> windows;
    for (const int16_t weight : trial.numbers<int16_t>(0, 320, 100)) windows.push_back({&values[weight], weight});
    auto by_shift = room<int16_t>();
    add_windows(windows, pitch, 5, 2 * window_width, by_shift.data());
    trial.keep(by_shift);
}

}  // namespace

KernelResults kernel_results() {
    const std::map<std::string, void (*)(Trial&)> families{
        {"levels", try_levels},       {"warp", try_warp},     {"edges", try_edges},   {"synthesis", try_synthesis},
        {"two-stage", try_two_stage}, {"vqm", try_vqm},       {"dss", try_dss},       {"matching", try_matching},
        {"messages", try_messages},   {"forest", try_forest}, {"strips", try_strips}, {"fit", try_fit}};
    KernelResults results;
    for (const auto& [name, try_family] : families) {
        Trial trial;
        try_family(trial);
        results[name] = std::move(trial.kept);
    }
    return results;
}

}  // namespace depthlens::test
