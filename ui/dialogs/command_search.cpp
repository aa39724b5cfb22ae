#include "ui/dialogs/command_search.h"

#include <QApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>
#include <QRegularExpression>
#include <QTreeWidget>
#include <QVBoxLayout>

#include <algorithm>

#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {

CommandSearch::CommandSearch(const QMenuBar& menus, QWidget* parent)
    : QDialog(parent), words_(new QLineEdit), matches_(plain_table({tr("Command"), tr("Menu"), tr("Keys")})) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Search the commands"));
    words_->setObjectName("command_words");
    words_->setPlaceholderText(tr("Type a few words, such as \"relief\" or \"export cloud\""));
    words_->installEventFilter(this);
    matches_->setObjectName("commands");
    matches_->setFocusPolicy(Qt::NoFocus);
    matches_->header()->hide();
    QVBoxLayout* layout = column_layout(this, 8);
    layout->addWidget(words_);
    layout->addWidget(matches_);
    resize(38 * fontMetrics().height(), 20 * fontMetrics().height());

    connect(words_, &QLineEdit::textChanged, this, &CommandSearch::list_matches);
    connect(words_, &QLineEdit::returnPressed, this, &CommandSearch::run_current);
    connect(matches_, &QTreeWidget::itemClicked, this, &CommandSearch::run_current);
    collect(menus.actions(), {});
    list_matches();
}

void CommandSearch::collect(const QList<QAction*>& actions, const QString& place) {
    static const QRegularExpression mnemonic("&(.)");
    for (QAction* action : actions) {
        const QString name = action->text().replace(mnemonic, "\\1");
        if (QMenu* menu = action->menu()) {
            emit menu->aboutToShow();  // some menus fill or enable their entries only then
            collect(menu->actions(), place.isEmpty() ? name : place + " › " + name);
        } else if (!action->isSeparator() && action->isEnabled()) {
            commands_.push_back({action, name, place});
        }
    }
}

void CommandSearch::list_matches() {
    const QStringList words = words_->text().split(' ', Qt::SkipEmptyParts);
    const auto has_all = [&](const QString& text) {
        return std::ranges::all_of(words,
                                   [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
    };
    matches_->clear();
    // Those that have the words in their own names come first.
    for (const bool by_name : {true, false}) {
        for (int index = 0; index < std::ssize(commands_); ++index) {
            const auto& [action, name, place] = commands_[index];
            if (!action || has_all(name) != by_name || !has_all(name + ' ' + place + ' ' + action->toolTip())) continue;
            auto* item =
                new QTreeWidgetItem(matches_, {name, place, action->shortcut().toString(QKeySequence::NativeText)});
            item->setData(0, Qt::UserRole, index);
            item->setForeground(1, palette().placeholderText());
        }
    }
    if (matches_->topLevelItemCount() == 0)
        (new QTreeWidgetItem(matches_, {tr("No command has these words.")}))->setDisabled(true);
    else
        matches_->setCurrentItem(matches_->topLevelItem(0));
}

void CommandSearch::run_current() {
    const QTreeWidgetItem* item = matches_->currentItem();
    if (!item || item->isDisabled()) return;
    // Queued, as the command may open a dialog of its own.
    if (QAction* action = commands_.at(item->data(0, Qt::UserRole).toInt()).action)
        QMetaObject::invokeMethod(action, &QAction::trigger, Qt::QueuedConnection);
    accept();
}

bool CommandSearch::eventFilter(QObject*, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key != Qt::Key_Up && key != Qt::Key_Down && key != Qt::Key_PageUp && key != Qt::Key_PageDown) return false;
    QApplication::sendEvent(matches_, event);
    return true;
}

}  // namespace depthlens::ui
