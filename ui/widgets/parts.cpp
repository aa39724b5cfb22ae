#include "ui/widgets/parts.h"

#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QScrollArea>
#include <QToolButton>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "ui/widgets/conversions.h"

namespace depthlens::ui {

QLabel* plain_label(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    return label;
}

QLabel* hint_label(const QString& text) {
    QLabel* label = plain_label(text);
    label->setWordWrap(true);
    label->setForegroundRole(QPalette::PlaceholderText);
    // A long file name must not widen the panel.
    label->setMinimumWidth(60);
    return label;
}

QLabel* heading_label(const QString& text) {
    QLabel* label = plain_label(text);
    QFont font;
    font.setBold(true);
    label->setFont(font);
    return label;
}

QToolButton* flat_button(const QString& text, const QString& tooltip) {
    auto* button = new QToolButton;
    button->setText(text);
    button->setToolTip(tooltip_text(tooltip));
    button->setAutoRaise(true);
    return button;
}

QToolButton* fold_button(const QString& text, const QString& tooltip) {
    QToolButton* button = flat_button(text, tooltip);
    button->setCheckable(true);
    button->setArrowType(Qt::RightArrow);
    button->setIconSize({10, 10});
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    QObject::connect(button, &QToolButton::toggled, button,
                     [button](bool open) { button->setArrowType(open ? Qt::DownArrow : Qt::RightArrow); });
    return button;
}

QTreeWidget* plain_table(const QStringList& headings, const QStringList& tooltips) {
    auto* table = new QTreeWidget;
    table->setHeaderLabels(headings);
    table->setRootIsDecorated(false);
    table->setUniformRowHeights(true);
    table->setTextElideMode(Qt::ElideMiddle);
    table->setAllColumnsShowFocus(true);
    table->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    table->header()->setStretchLastSection(false);
    table->header()->setMinimumSectionSize(24);
    table->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    for (int column = 0; column < tooltips.size(); ++column)
        table->headerItem()->setToolTip(column, tooltip_text(tooltips[column]));
    return table;
}

void set_rows(QTreeWidget& table, const QList<QStringList>& rows) {
    table.clear();
    QList<QTreeWidgetItem*> items;
    for (const QStringList& row : rows) {
        items << new QTreeWidgetItem(row);
        items.back()->setToolTip(0, tooltip_text(row.value(0)));
        for (int column = 1; column < row.size(); ++column)
            items.back()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
    }
    for (int column = 1; column < table.columnCount(); ++column)
        table.headerItem()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
    table.addTopLevelItems(items);
}

QComboBox* choice_box(const char* name, const QString& tooltip, const QStringList& items) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setToolTip(tooltip_text(tooltip));
    box->setAccessibleName(tooltip);
    box->addItems(items);
    if (items.isEmpty()) box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    return box;
}

void set_items(QComboBox& box, const QStringList& items) {
    ChoiceItems keyed;
    for (const QString& item : items) keyed.emplace_back(item, item);
    set_items(box, keyed);
}

void set_items(QComboBox& box, const ChoiceItems& items) {
    bool same = box.count() == std::ssize(items);
    for (int i = 0; same && i < box.count(); ++i)
        same = box.itemText(i) == items[i].first && box.itemData(i) == items[i].second;
    if (same) return;
    const QVariant chosen = box.currentData();
    box.clear();
    for (const auto& [text, key] : items) box.addItem(text, key);
    box.setCurrentIndex(std::max(0, box.findData(chosen)));
}

QVBoxLayout* column_layout(QWidget* owner, int margin, int spacing) {
    auto* layout = new QVBoxLayout(owner);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(spacing);
    return layout;
}

QWidget* scrolling(QWidget* panel) {
    auto* area = new QScrollArea;
    area->setWidget(panel);
    area->setWidgetResizable(true);
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setMinimumWidth(panel->minimumSizeHint().width() + 4);
    return area;
}

}  // namespace depthlens::ui
