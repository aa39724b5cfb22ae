#include "ui/window/main_window.h"

#include <QAction>
#include <QApplication>
#include <QDropEvent>
#include <QLabel>
#include <QMimeData>
#include <QScreen>
#include <QSplitter>
#include <QTabBar>
#include <QTabWidget>
#include <QToolButton>
#include <QVBoxLayout>

#include "core/base/version.h"
#include "core/data/method.h"
#include "ui/dialogs/input_dialog.h"
#include "ui/panels/brush_bar.h"
#include "ui/panels/cloud_panel.h"
#include "ui/panels/coding_controls.h"
#include "ui/panels/doubt_bar.h"
#include "ui/panels/edges_panel.h"
#include "ui/panels/exporter.h"
#include "ui/panels/input_card.h"
#include "ui/panels/layers_panel.h"
#include "ui/panels/method_panel.h"
#include "ui/panels/overlays_panel.h"
#include "ui/panels/score_card.h"
#include "ui/panels/timeline.h"
#include "ui/panels/verdict_card.h"
#include "ui/views/pane_grid.h"
#include "ui/widgets/appearance.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/options_form.h"
#include "ui/widgets/parts.h"
#include "ui/window/drawer.h"
#include "ui/window/figure_export.h"
#include "ui/window/keyboard_guide.h"
#include "ui/window/lesson_card.h"
#include "ui/window/menus.h"
#include "ui/window/presentation.h"
#include "ui/window/project_keeper.h"
#include "ui/window/status_line.h"
#include "ui/window/tutor.h"
#include "ui/window/view_keeper.h"

namespace depthlens::ui {
namespace {

std::vector<Path> local_paths(const QMimeData& dragged) {
    std::vector<Path> paths;
    for (const QUrl& url : dragged.urls()) {
        if (url.isLocalFile()) paths.push_back(path_of(url.toLocalFile()));
    }
    return paths;
}

}  // namespace

void prepare_application() {
    QApplication::setOrganizationName("DepthLens");
    QApplication::setApplicationName("DepthLens");
    QApplication::setDesktopFileName("org.depthlens.DepthLens");
    QApplication::setApplicationVersion(qt(version()));
}

MainWindow::MainWindow()
    : banner_(new Banner),
      doubt_bar_(new DoubtBar(document_)),
      panes_(new PaneGrid(document_, view_)),
      edges_(new EdgesPanel(document_, view_)),
      tabs_(new QTabWidget),
      exporter_(std::make_unique<Exporter>(document_, *this)),
      figures_(std::make_unique<FigureExport>(*this)),
      timeline_(new Timeline(document_)),
      projects_(std::make_unique<ProjectKeeper>(*this)),
      tutor_(std::make_unique<Tutor>(*this)) {
    OptionsForm::work_is_done = [] { return JobSlot::all_idle(); };
    set_appearance(saved_appearance());
    setWindowTitle("[*]DepthLens");
    setWindowIcon(QPixmap(":/resources/icon.svg"));
    setAcceptDrops(true);

    QWidget* right_side = make_right_side();  // the drawer refers to its panels
    auto* centre = new QWidget;
    QVBoxLayout* column = column_layout(centre, 0, 0);
    column->addWidget(banner_);
    column->addWidget(doubt_bar_);
    column->addWidget(new BrushBar(document_, view_));
    auto* stack = new QSplitter(Qt::Vertical);
    stack->addWidget(panes_);
    stack->addWidget(new Drawer(*this));
    stack->setStretchFactor(0, 1);
    stack->setChildrenCollapsible(false);
    column->addWidget(stack, 1);
    auto* whole = new QWidget;
    QVBoxLayout* rows = column_layout(whole, 0, 0);
    rows->addWidget(make_sides(centre, right_side), 1);
    rows->addWidget(timeline_);
    setCentralWidget(whole);
    setStatusBar(new StatusLine(document_, view_));
    add_menus(*this);
    keyboard_guide_ = std::make_unique<KeyboardGuide>(*this);

    view_keeper_ = std::make_unique<ViewKeeper>(*this);
    connect(&document_, &Document::source_changed, banner_, &QWidget::hide);
    connect(&document_, &Document::open_failed, this, [this](const InputSpec& attempt, bool is_question) {
        if (!attempt.empty() || is_question)
            banner_->offer(tr("Input settings…"), [this, attempt] { edit_input(attempt); });
        if (is_question && asks_questions_) edit_input(attempt);
    });
    connect(&document_, &Document::failed, banner_, &Banner::show_message);
    connect(exporter_.get(), &Exporter::refused, banner_, &Banner::show_message);
    connect(exporter_.get(), &Exporter::saved, this, &MainWindow::announce_saved);

    const QSize title_bar(0, 2 * fontMetrics().height());
    resize(QSize(1600, 860).boundedTo(screen()->availableSize() - title_bar));
    panes_->pane(0).image().setFocus();
}

// The widgets refer to the document and the view state, so they must go first.
MainWindow::~MainWindow() {
    keyboard_guide_.reset();
    document_.disconnect();
    verdicts_.disconnect();
    delete takeCentralWidget();
    while (auto* child = findChild<QWidget*>({}, Qt::FindDirectChildrenOnly)) delete child;
}

QWidget* MainWindow::make_sides(QWidget* centre, QWidget* right_side) {
    auto* card = new LessonCard(*tutor_, document_, view_);
    add_presentation_mode(*this, *card);
    auto* sides = new QSplitter;
    for (QWidget* part : std::initializer_list<QWidget*>{card, make_left_side(), centre, right_side})
        sides->addWidget(part);
    sides->setStretchFactor(2, 1);
    sides->setChildrenCollapsible(false);
    const auto arrange = [=, this] {
        sides->widget(1)->setVisible(*view_.shows_left_side && !*view_.teaching && !*view_.presenting);
        right_side->setVisible(*view_.teaching ? *view_.teaches_with_controls && !*view_.presenting
                                               : *view_.shows_right_side);
        view_.overlays.edit(
            [this](OverlayStyle& style) { style.line_scale = *view_.presenting ? 2.4 : (*view_.teaching ? 1.6 : 1); });
        const int em = sides->fontMetrics().height(),
                  card_width = *view_.teaching ? (*view_.presenting ? 18 : 22) * em : 0;
        const int left = sides->widget(1)->isHidden() ? 0 : 16 * em, right = right_side->isHidden() ? 0 : 20 * em;
        sides->setSizes({card_width, left, std::max(20 * em, sides->width() - card_width - left - right), right});
    };
    watch_all(this, arrange, view_.presenting, view_.teaches_with_controls, view_.shows_left_side,
              view_.shows_right_side);
    view_.teaching.follow(this, arrange);
    return sides;
}

QWidget* MainWindow::make_left_side() {
    QToolButton* change = flat_button(tr("Change…"), tr("See and change how the input is read (Ctrl+I)."));
    connect(change, &QToolButton::clicked, this, [this] { edit_input(document_.spec()); });
    auto* side = new QWidget;
    QVBoxLayout* layout = column_layout(side, 6, 6);
    layout->addWidget(new LayersPanel(document_, view_, verdicts_), 1);
    layout->addWidget(new CloudPanel(view_));
    layout->addWidget(section(tr("Input"), new InputCard(document_), change));
    layout->addWidget(section(tr("Overlays"), new OverlaysPanel(document_, view_)));
    return scrolling(side);
}

QWidget* MainWindow::make_right_side() {
    auto* side = new QWidget;
    QVBoxLayout* layout = column_layout(side, 0, 4);
    layout->addWidget(verdict_card_ = new VerdictCard(document_, view_, verdicts_));
    connect(verdict_card_, &VerdictCard::example_wanted, this, [this](cv::Point2f place, double width) {
        const bool shows_all = width >= document_.snapshot()->frame->size().width;
        view_.framing.set(shows_all ? Framing() : Framing{false, panes_->pane(0).image().width() / width, place});
    });
    connect(verdict_card_, &VerdictCard::step_added, this,
            [this](const Method& method) { method_panel(method.group).choose(method); });
    auto* rule = new QFrame;
    rule->setFrameShape(QFrame::HLine);
    rule->setForegroundRole(QPalette::Mid);
    layout->addWidget(rule);
    layout->addWidget(new ScoreCard(document_, view_));
    tabs_->setDocumentMode(true);
    tabs_->addTab(scrolling(edges_), tr("Detect"));
    tabs_->tabBar()->setExpanding(true);
    // Flat tabs, because the style's own are too wide for so many.
    tabs_->tabBar()->setDrawBase(false);
    tabs_->tabBar()->setStyleSheet(
        "QTabBar::tab { padding: 5px 3px; background: transparent; border-bottom: 2px solid rgba(128, 128, 128, 70); }"
        "QTabBar::tab:hover, QTabBar::tab:selected:focus { background: rgba(128, 128, 128, 45); }"
        "QTabBar::tab:selected { border-bottom-color: rgb(46, 116, 214); }");
    const std::tuple<QString, QString, std::vector<MethodGroup>> tabs[] = {
        {tr("Refine"),
         tr("Correct the depth, register it, or damage it on purpose."),
         {MethodGroup::Refine, MethodGroup::Align, MethodGroup::Distort}},
        {tr("View"), tr("Render the scene from another place."), {MethodGroup::Synthesize}},
        {tr("Score"),
         tr("Measure the depth's quality, over time too, or on a flat target."),
         {MethodGroup::Score, MethodGroup::Target}},
        {tr("Stereo"),
         tr("Estimate depth from two views; measure and remove their noise."),
         {MethodGroup::Stereo, MethodGroup::Noise}},
        {tr("Code"),
         tr("See what compression does to depth, and win it back."),
         {MethodGroup::Code, MethodGroup::Bitstream}}};
    for (const auto& [name, help, groups] : tabs) {
        method_panels_.push_back(new MethodPanel(document_, view_, timeline_->scores(), groups));
        tabs_->setTabToolTip(tabs_->addTab(scrolling(method_panels_.back()), name), help);
    }
    MethodPanel& coding = panel_of(MethodGroup::Code);
    coding.add_controls(new CodingControls(coding, view_));
    layout->addWidget(tabs_, 1);
    return side;
}

void MainWindow::open_paths(const std::vector<Path>& paths, const InputSpec& flags) {
    if (paths.empty()) return;
    extension_of(paths[0]) == project_extension ? projects_->open(paths[0]) : document_.open_paths(paths, flags);
}

void MainWindow::edit_input(const InputSpec& spec) {
    auto* dialog = new InputDialog(spec, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this,
            [this, dialog] { document_.open(dialog->spec(), document_.wanted_frame()); });
    dialog->open();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(projects_->may_close());
}

MethodPanel& MainWindow::panel_of(MethodGroup group) const {
    return **std::ranges::find_if(method_panels_, [group](const MethodPanel* panel) { return panel->offers(group); });
}

MethodPanel& MainWindow::method_panel(MethodGroup group) {
    MethodPanel& panel = panel_of(group);
    tabs_->setCurrentIndex(1 + static_cast<int>(std::ranges::find(method_panels_, &panel) - method_panels_.begin()));
    return panel;
}

void MainWindow::announce_saved(const Path& path) {
    statusBar()->showMessage(tr("Saved %1").arg(qt(path.string())), 4000);
}

void MainWindow::show_detector_tab() {
    tabs_->setCurrentIndex(0);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!local_paths(*event->mimeData()).empty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    open_paths(local_paths(*event->mimeData()));
    event->acceptProposedAction();
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    // Space is no shortcut, or it could not press the button that has the focus.
    if (event->key() == Qt::Key_Space) {
        timeline_->play_action().trigger();
    } else if (event->key() != Qt::Key_Escape) {
        QMainWindow::keyPressEvent(event);
    } else if (document_.busy()) {
        document_.cancel();
    } else if (*view_.drag_tool != DragTool::Pan) {
        view_.drag_tool.set(DragTool::Pan);
    } else if (*view_.brush) {
        view_.brush.set(std::nullopt);
    } else if (banner_->isVisible()) {
        banner_->hide();
    } else if (doubt_bar_->isVisible()) {
        doubt_bar_->hide();
    } else {
        view_.finding.set(nullptr);
        view_.picked_place.set(std::nullopt);
        view_.picked_pixel.set(std::nullopt);
        view_.measured_from.set(std::nullopt);
        view_.line.set(std::nullopt);
        view_.rectangle.set({});
    }
}

}  // namespace depthlens::ui
