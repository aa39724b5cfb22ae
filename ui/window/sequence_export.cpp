#include "ui/window/sequence_export.h"

#include <QMenu>
#include <QProgressDialog>
#include <QStatusBar>

#include <numeric>

#include "core/base/file_stamp.h"
#include "core/io/writers/depth_file.h"
#include "core/video/video_writer.h"
#include "ui/document/sequence_scores.h"
#include "ui/panels/exporter.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/conversions.h"
#include "ui/window/main_window.h"
#include "ui/window/menus.h"
#include "ui/window/screenshot.h"

namespace depthlens::ui {
namespace {

void write_every_frame(const Path& path, EvaluationRequest request, const LayerId& id, const InputGuard& guard,
                       const Context& context) {
    SequenceWriter writer(path, *request.source, guard);
    StageCache cache;
    std::vector<std::string> failures;
    int written = 0;
    const int count = request.source->frame_count();
    for (request.index = 0; request.index < count; ++request.index) {
        context.report(1.0 * request.index / count);
        cache.next_frame();
        try {
            request.frame = request.source->frame(request.index, {context.stop});
        } catch (const InputChanged&) {
            throw;
        } catch (const InputError& error) {
            failures.emplace_back(error.what());
            continue;
        }
        const LayerContent content = content_of(id, request, cache, {context.stop});
        if (content.empty()) continue;
        writer.write(request.index, content, request.frame->first());
        ++written;
    }
    if (written == 0) throw InputError(path, "nothing was written, since no frame has this layer");
    writer.commit();
    if (!failures.empty())
        throw InputError(
            path, "written without " + std::to_string(failures.size()) + " of the frames, such as " + failures.front());
}

void export_layer_sequence(MainWindow& window) {
    const Document& document = window.document();
    const Layer* layer = document.layer(window.view().active_layer());
    if (!layer) return;
    const LayerContent& content = layer->content;
    const bool has_integers =
        content.depth ? has_integer_samples(content.depth->encoding) : content.map && has_integer_samples(*content.map);
    const QString filters = content.picture ? tr("Numbered PNG files (*.png);;Video (*.mp4)")
                            : has_integers
                                ? tr("Numbered PNG files (*.png);;Numbered PFM files (*.pfm);;Lossless video "
                                     "(*.mkv);;Raw grey frames (*.yuv)")
                                : tr("Numbered PFM files (*.pfm)");
    const EvaluationRequest request = document.sequence_request();
    window.exporter().save(
        tr("Export every frame of %1").arg(qt(layer->name)), qt(layer->name).toLower(), filters,
        [request, id = layer->id, guard = document.input_guard()](Path path, const Context& context) {
            const std::string ending = extension_of(path);
            const bool needs_numbers =
                (ending == ".png" || ending == ".pfm") && path.filename().string().find('%') == std::string::npos;
            if (needs_numbers) path.replace_filename(path.stem().string() + "_%06d" + ending);
            write_every_frame(path, request, id, guard, context);
        });
}

void export_scores(MainWindow& window) {
    const FrameSourcePtr source = window.document().source();
    if (!source) return;
    window.exporter().save(
        tr("Export every frame's scores"), "scores", tr("Table (*.csv)"),
        [source, request = window.document().sequence_request()](const Path& path, const Context& context) {
            std::vector<FrameScores> frames(source->frame_count());
            std::vector<int> all(frames.size());
            std::iota(all.begin(), all.end(), 0);
            score_frames(request, all, context,
                         [&](int index, FrameScores scores) { frames[index] = std::move(scores); });
            write_file(path, scores_as_csv(*source, frames));
        });
}

/// The pane itself draws each frame, so the video is what the user sees, in 2D or 3D.
void export_video(MainWindow& window) {
    Document& document = window.document();
    if (!document.source()) return;
    const std::optional<Path> path =
        window.exporter().ask(tr("Export the pane as a video"), "pane", tr("Video (*.mp4 *.mkv)"));
    if (!path) return;
    document.set_playing(false);
    const int start = document.wanted_frame(), count = document.frame_count();
    const Pane& pane = window.panes().active_pane();
    QProgressDialog progress(tr("Recording the pane…"), tr("Cancel"), 0, count, &window);
    progress.setWindowModality(Qt::ApplicationModal);
    progress.setMinimumDuration(0);

    std::unique_ptr<VideoWriter> video;
    bool failed = false;
    JobSlot encoding;
    QObject::connect(&encoding, &JobSlot::failed, &document, [&](const QString& message) {
        failed = true;
        emit document.failed(message);
    });
    const QSize size = pane.picture().size();
    for (int index = 0; index < count && !failed && !progress.wasCanceled(); ++index) {
        progress.setValue(index);
        document.go_to(index);
        wait_until_settled();
        encoding.start([&, image = pane.picture().scaled(size), is_last = index + 1 == count,
                        rate = document.source()->frames_per_second()](const JobSlot::Job& job) {
            if (!video) video = std::make_unique<VideoWriter>(*path, rate);
            video->add(cv_picture(image));
            if (!is_last) return;
            video->commit();
            job.deliver([&] { window.announce_saved(*path); });
        });
    }
    document.go_to(start);
    wait_until_settled();
}

}  // namespace

void add_sequence_exports(MainWindow& window, QMenu& menu) {
    menu.addAction(tr("&Every frame of this pane's layer…"), &window, [&window] { export_layer_sequence(window); });
    menu.addAction(tr("Every frame's &scores…"), &window, [&window] { export_scores(window); });
    menu.addAction(tr("This pane as a &video…"), &window, [&window] { export_video(window); });
}

}  // namespace depthlens::ui
