#include "app/commands/method_command.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/pipeline/evaluation.h"
#include "core/pipeline/run_method.h"

namespace depthlens::cli {
namespace {

LayerContent stage_named(const MethodResult& result, const std::string& key) {
    std::vector<std::string> keys;
    for (const Stage& stage : result.stages) {
        if (stage.key == key) return stage.get();
        keys.push_back(stage.key);
    }
    throw InputError(fmt::format("--stage names '{}', but the stages are: {}", key,
                                 keys.empty() ? "none" : fmt::format("{}", fmt::join(keys, ", "))));
}

}  // namespace

std::unique_ptr<Command> make_method_command(const CommandInfo& info) {
    std::vector<const Method*> sharing;
    for (const Method& method : methods()) {
        if (method.command && method.command->name == info.name) sharing.push_back(&method);
    }
    return std::make_unique<MethodCommand>(sharing, info);
}

void MethodCommand::declare(Flags& flags, Recipe& recipe) {
    recipe_ = &recipe;
    std::string help = fmt::format("Default: {}.", methods_.front()->id);
    for (const Method* method : methods_) help += fmt::format("\n{}: {}", method->id, method->title);
    if (methods_.size() > 1) flags.text("--method", "NAME", help, [this](const std::string& id) { method_id_ = id; });
    flags.output("-o,--output", output_, std::string(info_.output_help));
    flags.group(Flags::outputs);
    flags.texts("--stage", "KEY=PATH",
                "Also write one of the method's other maps; a wrong key lists them. May be repeated.",
                [this](const std::string& text) {
                    const size_t equals = text.find('=');
                    if (equals == std::string::npos || equals + 1 == text.size())
                        throw InputError("--stage is '" + text + "', but must be like KEY=file.png");
                    stages_[text.substr(0, equals)] = text.substr(equals + 1);
                });
    flags.group("Options");
    const auto maker =
        std::ranges::find_if(methods_, [](const Method* method) { return method->by_product.has_value(); });
    if (maker != methods_.end())
        flags.path(fmt::format("--{}", (*maker)->by_product->key), by_product_,
                   std::string((*maker)->by_product->help));
    flags.group("Options of the method");
    method_flags_.declare(flags, methods_);
    if (std::ranges::none_of(methods_, [](const Method* method) { return method->uses_detection; })) return;
    flags.group("Options of the paper's detector, for methods that use it");
    flags.options(recipe.detection());
}

Step MethodCommand::chosen_step() const {
    std::vector<std::string_view> ids;
    for (const Method* method : methods_) ids.push_back(method->id);
    const auto named = std::ranges::find(ids, method_id_.empty() ? ids.front() : method_id_);
    if (named == ids.end())
        throw InputError(fmt::format("there is no method '{}'; choose one of {}", method_id_, fmt::join(ids, ", ")));
    const Method* method = methods_[named - ids.begin()];
    const Step* last = nullptr;
    for (const Step& saved : recipe_->steps) {
        if (method_id_.empty() ? std::ranges::find(ids, saved.method->id) != ids.end() : saved.method == method)
            last = &saved;
    }
    Step step = method_flags_.applied_to(last ? *last : Step{.method = method, .options = method->defaults});
    if (!by_product_.empty() && !step.method->by_product)
        throw InputError(by_product_, fmt::format("the method {} makes no such file", step.method->id));

    return step;
}

void MethodCommand::run(Invocation& invocation) {
    const Step step = chosen_step();
    recipe_->detection().validate();
    Invocation::require(!output_.empty() || !info_.needs_output || invocation.has_caller(), "-o");
    EvaluationRequest request = invocation.first_request(*recipe_);
    if (!by_product_.empty()) invocation.guard().check(by_product_);
    const auto output = invocation.writer(output_);
    std::map<std::string, std::unique_ptr<SequenceWriter>> stage_writers;
    for (const auto& [key, path] : stages_) stage_writers[key] = invocation.writer(path);

    StageCache cache;
    std::string by_product;
    const auto work = [&](const Invocation::Turn& turn) {
        request.frame = turn.frame;
        request.index = turn.index;
        cache.next_frame();
        const MethodResultPtr result =
            invocation.compute([&] { return result_of(step, request, cache, turn.context); });
        for (const auto& [key, writer] : stage_writers)
            writer->write(turn.index, stage_named(*result, key), turn.frame->first());
        const bool in_metres = result->content.depth && result->content.depth->encoding.kind == DepthKind::Depth;
        if (in_metres && extension_of(output_) == ".pfm" && request.source->frame_count() == 1 &&
            output_.filename().string().find("depth") == std::string::npos) {
            invocation.note(
                "The PFM holds metres, and cannot say so: read it with --depth-kind depth, or put 'depth' in its "
                "name.");
        }
        if (output) output->write(turn.index, result->content, turn.frame->first());
        invocation.offer("result", turn.index, [&] { return result->content; });
        for (const Stage& stage : result->stages)
            invocation.offer("stage " + stage.key, turn.index, [&] { return stage.get(); });
        turn.results.set("method", std::string(step.method->id));
        for (const Figure& figure : result->figures) turn.results.set(figure.key, figure.value);
        for (const Series& series : result->series) turn.results.set(series.key, series.values);
        invocation.report_evidence(*result, turn.results);
        if (!by_product_.empty()) {
            if (!result->by_product)
                throw InputError(by_product_, "this method, with these options, makes no such file");
            if (!step.method->by_product->joins_frames) by_product.clear();
            if (!result->continues_by_product) by_product += result->by_product();
        }
        add_results(turn, {*result, step, request, cache, output_});
    };
    const bool one_frame_tells_all =
        step.method->is_pooled && !output && stages_.empty() && !invocation.caller_wants("result");
    invocation.each_frame(work, one_frame_tells_all ? std::vector{request.index}
                                                    : frames_to_average(*step.method, request.source->frame_count()));
    if (!by_product_.empty()) write_file(by_product_, by_product);
    if (output) output->commit();
    for (const auto& [key, writer] : stage_writers) writer->commit();
}

}  // namespace depthlens::cli
