#include "ui/widgets/parts.h"

#include <QComboBox>
#include <QHBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QScrollArea>
#include <QStyledItemDelegate>
#include <QToolButton>
#include <QTreeWidget>
#include <QVBoxLayout>

#include "ui/widgets/conversions.h"

namespace depthlens::ui {
namespace {

class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeWidget& table) : QStyledItemDelegate(&table), table_(table) {}

    /// A file's name has no spaces, so a line may also end after its underscores.
    QString displayText(const QVariant& value, const QLocale&) const override {
        return value.toString().replace('_', "_\u200b");
    }

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        QStyleOptionViewItem item = option;
        initStyleOption(&item, index);
        const int levels = (table_.rootIsDecorated() ? 1 : 0) + (index.parent().isValid() ? 1 : 0);
        const int room = table_.columnWidth(0) - levels * table_.indentation() -
                         (item.icon.isNull() ? 0 : item.decorationSize.width() + 6) - 8;
        const QRect text = item.fontMetrics.boundingRect(0, 0, std::max(room, 20), 0, Qt::TextWordWrap, item.text);
        return {room, std::min(text.height(), 4 * item.fontMetrics.lineSpacing()) + 4};
    }

private:
    QTreeWidget& table_;
};

}  // namespace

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

QWidget* section(const QString& title, QWidget* body, QWidget* extra) {
    QToolButton* heading = fold_button(title, QObject::tr("Fold this part away, or show it again."));
    heading->setObjectName("fold_" + title.toLower());
    heading->setStyleSheet("QToolButton { border: none; font-weight: bold; padding: 2px 0; }");
    heading->setChecked(true);
    QObject::connect(heading, &QToolButton::toggled, body, &QWidget::setVisible);
    auto* top = new QHBoxLayout;
    top->addWidget(heading);
    top->addStretch();
    if (extra) top->addWidget(extra);
    auto* whole = new QWidget;
    QVBoxLayout* layout = column_layout(whole, 0, 2);
    layout->addLayout(top);
    layout->addWidget(body, 1);
    layout->addStretch();
    return whole;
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

void wrap_first_column(QTreeWidget& table) {
    table.setUniformRowHeights(false);
    table.setWordWrap(true);
    table.setTextElideMode(Qt::ElideRight);
    table.setItemDelegateForColumn(0, new WrappingDelegate(table));
    QObject::connect(
        table.header(), &QHeaderView::sectionResized, &table,
        [&table](int column) {
            if (column == 0) table.doItemsLayout();
        },
        Qt::QueuedConnection);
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
