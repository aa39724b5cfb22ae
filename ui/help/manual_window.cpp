#include "ui/help/manual_window.h"

#include <QFile>
#include <QGridLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>
#include <QShortcut>
#include <QToolButton>

#include "ui/help/manual_page.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString text_of(const QUrl& page) {
    QFile file(":" + page.path());
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QString();
}

QUrl page_of(const QListWidgetItem* item) {
    return item->data(Qt::UserRole).toUrl();
}

}  // namespace

void ManualWindow::show_page(QWidget& owner, const QString& page) {
    auto* window = owner.findChild<ManualWindow*>();
    if (!window) window = new ManualWindow(&owner);
    window->show();
    window->page_->setSource(ManualPage::address_of(page));
    window->raise();
    window->activateWindow();
}

ManualWindow::ManualWindow(QWidget* owner)
    : QDialog(owner), words_(new QLineEdit), contents_(new QListWidget), page_(new ManualPage) {
    setWindowTitle(tr("DepthLens manual"));
    const int em = fontMetrics().height();
    words_->setPlaceholderText(tr("Search (Ctrl+F)"));
    words_->setToolTip(tr("Lists the pages that hold these words. Enter goes to the next place."));
    words_->setClearButtonEnabled(true);
    contents_->setFrameShape(QFrame::NoFrame);
    contents_->setFixedWidth(15 * em);
    contents_->setSpacing(1);
    QToolButton* back = flat_button(tr("Back"), tr("The page before (Alt+Left)."));
    back->setShortcut(QKeySequence::Back);
    back->setEnabled(false);
    auto* grid = new QGridLayout(this);
    grid->addWidget(words_, 0, 0);
    grid->addWidget(back, 0, 1);
    grid->addWidget(contents_, 1, 0, 1, 2);
    grid->addWidget(page_, 0, 2, 2, 1);
    grid->setColumnStretch(2, 1);
    list_pages();

    connect(back, &QToolButton::clicked, page_, &QTextBrowser::backward);
    connect(page_, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
    connect(contents_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (!item || page_of(item).path() == page_->source().path()) return;
        page_->setSource(page_of(item));
        page_->find(words_->text());
    });
    connect(page_, &QTextBrowser::sourceChanged, this, [this](const QUrl& address) {
        for (int row = 0; row < contents_->count(); ++row) {
            if (page_of(contents_->item(row)).path() == address.path()) contents_->setCurrentRow(row);
        }
    });
    connect(words_, &QLineEdit::textChanged, this, &ManualWindow::search);
    connect(words_, &QLineEdit::returnPressed, this, &ManualWindow::find_next);
    new QShortcut(QKeySequence::Find, this, [this] { words_->setFocus(Qt::ShortcutFocusReason); });
    resize(QSize(70 * em, 48 * em).boundedTo(screen()->availableSize() * 0.9));
    page_->setFocus();
}

/// The contents are the first page's headings and list entries.
void ManualWindow::list_pages() {
    const QRegularExpression entry(R"(^(?:## (.+)|- \[(.+?)\]\((.+?)\)))", QRegularExpression::MultilineOption);
    for (const auto& found : entry.globalMatch(text_of(ManualPage::address_of("README.md")))) {
        const bool is_heading = found.hasCaptured(1);
        auto* item = new QListWidgetItem(is_heading ? found.captured(1) : "   " + found.captured(2), contents_);
        if (is_heading) {
            QFont bold = font();
            bold.setBold(true);
            item->setFont(bold);
            item->setForeground(palette().text());
            item->setFlags({});
        } else {
            item->setData(Qt::UserRole, ManualPage::address_of(found.captured(3)));
        }
    }
}

void ManualWindow::search() {
    for (int row = 0; row < contents_->count(); ++row) {
        QListWidgetItem* item = contents_->item(row);
        item->setHidden(!text_of(page_of(item)).contains(words_->text(), Qt::CaseInsensitive));
    }
    page_->moveCursor(QTextCursor::Start);
    if (!words_->text().isEmpty()) find_next();
}

void ManualWindow::find_next() {
    if (page_->find(words_->text())) return;
    for (int step = 1; step <= contents_->count(); ++step) {
        const int row = (contents_->currentRow() + step) % contents_->count();
        if (contents_->item(row)->isHidden() || page_of(contents_->item(row)).isEmpty()) continue;
        contents_->setCurrentRow(row);
        break;
    }
    page_->moveCursor(QTextCursor::Start);
    page_->find(words_->text());
}

}  // namespace depthlens::ui
