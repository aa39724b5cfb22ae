#include "core/methods/stereo/matching_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/methods/stereo/matching_kernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace depthlens::stereo::HWY_NAMESPACE {

using namespace depthlens::HWY_NAMESPACE;

void census_bits(const uint8_t* centre, std::array<const uint8_t*, 8> neighbours, int count, uint8_t* bits) {
    for_each_vector<uint8_t>(count, [&](auto d, ptrdiff_t x) HWY_ATTR {
        auto byte = Zero(d);
        for (const uint8_t* neighbour : neighbours)
            byte = byte + byte - VecFromMask(d, load(d, neighbour + x) < load(d, centre + x));
        store(byte, bits + x);
    });
}

/// Indices beyond the table take its last entry.
template <class Tag, size_t size>
HWY_INLINE hn::Vec<Tag> look_up(Tag d, const std::array<uint8_t, size>& table, hn::Vec<Tag> wanted) {
    const auto index = Min(wanted, splat(d, size - 1)), within = index & splat(d, 15);
    const auto low = TableLookupBytes(LoadDup128(d, table.data()), within);
    if constexpr (size == 16)
        return low;
    else
        return IfThenElse(index == within, low, TableLookupBytes(LoadDup128(d, &table[16]), within));
}

void difference_costs(const Sample& own, const Candidates& others, const DifferenceCosts& tables, int count,
                      uint8_t* costs) {
    for_each_vector<uint8_t, 16>(count, [&](auto d, ptrdiff_t k) HWY_ATTR {
        const auto bits = [&](Plane plane)
                              HWY_ATTR { return PopulationCount(load(d, others[plane] + k) ^ splat(d, own[plane])); };
        const auto distance = [&](Plane plane)
                                  HWY_ATTR { return apart(load(d, others[plane] + k), splat(d, own[plane])); };
        const auto census = look_up(d, tables.census, bits(Census0) + bits(Census1) + bits(Census2));
        const auto colour = look_up(d, tables.colour, Max(Max(distance(Blue), distance(Green)), distance(Red)));
        const auto gradient = look_up(d, tables.gradient, distance(Gradient));
        store(Min(AverageRound(SaturatedAdd(census, colour), gradient), splat(d, highest_data_cost)), costs + k);
    });
}

}  // namespace depthlens::stereo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace depthlens::stereo {

HWY_EXPORT(census_bits);
void census_bits(const uint8_t* centre, std::array<const uint8_t*, 8> neighbours, int count, uint8_t* bits) {
    HWY_DYNAMIC_DISPATCH(census_bits)(centre, neighbours, count, bits);
}

HWY_EXPORT(difference_costs);
void difference_costs(const Sample& own, const Candidates& others, const DifferenceCosts& tables, int count,
                      uint8_t* costs) {
    HWY_DYNAMIC_DISPATCH(difference_costs)(own, others, tables, count, costs);
}

}  // namespace depthlens::stereo
#endif
