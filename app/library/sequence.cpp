#include <fmt/format.h>

#include <mutex>

#include "app/flags/input_flags.h"
#include "app/library/conversions.h"
#include "core/base/file_stamp.h"
#include "core/io/sources/frame_cache.h"
#include "core/pipeline/open_input.h"

namespace depthlens::v1 {

struct Sequence::Data {
    explicit Data(EvaluationRequest first) : first(std::move(first)) {}

    EvaluationRequest first;  ///< of the first frame that can be read
    mutable std::mutex mutex;
    mutable StageCache cache;

    EvaluationRequest at(int index) const {
        const int count = first.source->frame_count();
        if (index < 0 || index >= count)
            throw InputError(fmt::format("there is no frame {}; the frames run from 0 to {}", index, count - 1));
        EvaluationRequest request = first;
        request.index = index;
        request.frame = first.source->frame(index, {});
        return request;
    }
};

Sequence::Sequence(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Sequence Sequence::open(const std::filesystem::path& path, const Options& options) {
    return with_public_errors([&] {
        std::vector<std::string> words;
        if (!path.empty())
            words.push_back((extension_of(path) == project_extension ? "--project=" : "--input=") + path.string());
        const std::vector<DeclaredFlag> flags = declared_input_flags();
        for (const auto& [name, value] : options) {
            if (std::ranges::count(flags, name, &DeclaredFlag::name) == 0)
                throw InputError(fmt::format("there is no option '{}' here", name));
            words.push_back(fmt::format("--{}={}", name, value));
        }
        EvaluationRequest first{.source = std::make_shared<FrameCache>(open_input(with_input_flags(words)))};
        first.frame = first_readable_frame(*first.source, {}, &first.index);
        if (!first.frame->first().texture || !first.frame->first().depth)
            throw InputError(first.source->name(), "a sequence needs both colour and depth");
        first.sequence_sample = sample_depths(*first.source, *first.frame);
        return Sequence(std::make_shared<Data>(first));
    });
}

int Sequence::size() const {
    return data_->first.source->frame_count();
}

Pair Sequence::at(int index) const {
    return with_public_errors([&] { return Pair(std::make_shared<Pair::Data>(Pair::Data{*data_->at(index).frame})); });
}

Verdict Sequence::diagnose() const {
    return with_public_errors([&] {
        StageCache cache;
        std::vector<depthlens::Verdict> verdicts;
        for (int index = 0; index < size(); ++index) {
            EvaluationRequest request;
            try {
                request = data_->at(index);
            } catch (const InputChanged&) {
                throw;
            } catch (const InputError&) {
                if (index == data_->first.index) throw;
                continue;
            }
            cache.next_frame();
            verdicts.push_back(without_maps(*verdict_of(depth_layer, request, cache)));
        }
        return public_verdict(typical_verdict(verdicts), {});
    });
}

Verdict Sequence::diagnose(int index) const {
    return with_public_errors([&] {
        const EvaluationRequest request = data_->at(index);
        // The cache keeps the sequence's alignment, which would else be found again for each frame.
        const std::lock_guard lock(data_->mutex);
        data_->cache.next_frame();
        return public_verdict(*verdict_of(depth_layer, request, data_->cache), request.frame->size());
    });
}

Alignment Sequence::alignment(const Options& options) const {
    return with_public_errors([&] { return public_alignment(*run_alignment(data_->first, options)); });
}

}  // namespace depthlens::v1
