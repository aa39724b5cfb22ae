#include "ui/panels/worst_list.h"

#include <QLabel>
#include <QListWidget>
#include <QVBoxLayout>

#include <chrono>
#include <thread>

#include "core/geometry/frame_cloud.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

constexpr int close_up_side = 64;

}  // namespace

WorstList::WorstList(Document& document, ViewState& view) : document_(document), view_(view), list_(new QListWidget) {
    list_->setObjectName("worst");
    list_->setAccessibleName(tr("Worst pairs"));
    list_->setViewMode(QListView::IconMode);
    list_->setMovement(QListView::Static);
    list_->setResizeMode(QListView::Adjust);
    list_->setUniformItemSizes(true);
    list_->setIconSize({close_up_side, close_up_side});
    list_->setGridSize({close_up_side + 8, close_up_side + fontMetrics().height() + 10});
    list_->setMinimumHeight(list_->gridSize().height() + 6);
    list_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
    QLabel* heading = heading_label(tr("Worst pairs"));
    heading->setToolTip(
        tooltip_text(tr("Each with the mean gap between its two edges. Click one to go there; N goes to the next.")));
    QVBoxLayout* layout = column_layout(this, 0, 2);
    layout->addWidget(heading);
    layout->addWidget(list_, 1);

    const auto jump = [this](QListWidgetItem* item) { jump_to(list_->row(item)); };
    connect(list_, &QListWidget::itemSelectionChanged, this, [=, this] { jump(list_->selectedItems().value(0)); });
    connect(list_, &QListWidget::itemClicked, this, jump);
    // Fifty close-ups that changed with every frame could not be taken in.
    playing_pace_.setSingleShot(true);
    playing_pace_.setInterval(400);
    connect(&playing_pace_, &QTimer::timeout, this, &WorstList::refresh);
    connect(&document, &Document::snapshot_changed, this, [this] {
        if (!document_.playing()) return refresh();
        if (!playing_pace_.isActive()) playing_pace_.start();
    });
    view.inspected.watch(this, [this] { refresh(); });
    view.picked_place.watch(this, [this] { select_picked(); });
}

void WorstList::refresh() {
    const Layer* layer = document_.layer(*view_.inspected);
    const auto found = layer && layer->assessment ? layer->assessment->pairs() : nullptr;
    if (found == listed_) return;
    listed_ = found;
    pairs_ = found ? found->worst_pairs(50) : std::vector<int>();
    const QSignalBlocker quiet(list_);
    // The old pictures stay until the new ones come, or the list would blink while a slider moves.
    QPixmap blank(list_->iconSize());
    blank.fill(Qt::transparent);
    while (list_->count() > std::ssize(pairs_)) delete list_->item(list_->count() - 1);
    while (list_->count() < std::ssize(pairs_)) list_->addItem(new QListWidgetItem(blank, {}));
    for (int row = 0; row < list_->count(); ++row) {
        const cv::Point place = found->middle_of(pairs_[row]);
        const EdgePair& pair = found->pairs[pairs_[row]];
        list_->item(row)->setText(tr("%1 px").arg(pair.mean_width, 0, 'f', 1));
        list_->item(row)->setToolTip(tr("x %1, y %2: %3 bad pixels").arg(place.x).arg(place.y).arg(pair.bad_pixels));
    }
    pairs_.empty() ? drawing_.cancel() : draw_close_ups(layer->assessment);
    select_picked();
}

void WorstList::draw_close_ups(const AssessmentPtr& assessment) {
    const Layer* layer = document_.layer(*view_.inspected);
    drawing_.start([this, assessment, pairs = pairs_,
                    texture = view_of(*document_.snapshot()->frame, *layer->content.depth).texture,
                    style = OverlayStyle{.colour_blind_safe = view_.overlays->colour_blind_safe},
                    ratio = devicePixelRatioF()](const JobSlot::Job& job) mutable {
        if (!texture) return;
        std::this_thread::sleep_for(std::chrono::milliseconds(20));  // the panes come first
        job.context.throw_if_stopped();
        style.line_scale = ratio;
        const int side = cvRound(close_up_side * ratio);
        std::vector<QImage> pictures;
        for (const int pair : pairs) {
            pictures.push_back(
                qt_image(pair_close_up(*texture, assessment->overlay_data(), pair, {side, side}, style)));
            pictures.back().setDevicePixelRatio(ratio);
        }
        job.deliver([this, pictures] {
            for (int row = 0; row < std::min<int>(list_->count(), static_cast<int>(pictures.size())); ++row)
                list_->item(row)->setIcon(QPixmap::fromImage(pictures[row]));
        });
    });
}

void WorstList::select_picked() {
    const int pair = listed_ && *view_.picked_place ? listed_->pair_near(**view_.picked_place, 2) : -1;
    const QSignalBlocker quiet(list_);
    list_->setCurrentItem(list_->item(static_cast<int>(std::ranges::find(pairs_, pair) - pairs_.begin())));
}

void WorstList::step(int direction) {
    const int count = list_->count();
    const int row = list_->row(list_->selectedItems().value(0));
    if (count > 0) jump_to(row < 0 ? 0 : (row + direction + count) % count);
}

void WorstList::jump_to(int row) {
    if (row < 0) return;
    constexpr double shown_size = 260;  // screen points; fits the smallest pane
    const EdgePair& pair = listed_->pairs[pairs_[row]];
    const cv::Point2f place = listed_->middle_of(pairs_[row]);
    view_.framing.set(
        {false, std::clamp(shown_size / (pair.match.source.count + listed_->options.window), 2.0, 8.0), place});
    view_.picked_place.set(place);
}

}  // namespace depthlens::ui
