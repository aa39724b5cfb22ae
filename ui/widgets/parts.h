#pragma once

#include <QStringList>

class QComboBox;
class QLabel;
class QLayout;
class QToolButton;
class QTreeWidget;
class QVBoxLayout;
class QWidget;

// Small widgets that every panel builds the same way.

namespace depthlens::ui {

/// Never reads markup, so that it can show a file's name.
QLabel* plain_label(const QString& text = {});

/// A wrapping, quieter label for explanations.
QLabel* hint_label(const QString& text = {});

QLabel* heading_label(const QString& text);

QToolButton* flat_button(const QString& text, const QString& tooltip);

/// A toggle with an arrow, for what is folded away at first.
QToolButton* fold_button(const QString& text, const QString& tooltip);

/// A part of a side panel, which a click on its heading folds away. `extra` stands beside the heading.
QWidget* section(const QString& title, QWidget* body, QWidget* extra = nullptr);

/// A flat list with column headings; the first column takes the spare width.
QTreeWidget* plain_table(const QStringList& headings, const QStringList& tooltips = {});

/// Lets long names take more lines, where they would be cut.
void wrap_first_column(QTreeWidget& table);
/// Fills a table, with all but the first column flush right.
void set_rows(QTreeWidget& table, const QList<QStringList>& rows);

/// A drop-down list; one that starts without entries can be narrower than those it gets.
QComboBox* choice_box(const char* name, const QString& tooltip, const QStringList& items);

/// Replaces the entries unless they are these already, keeping the choice if it is still there.
void set_items(QComboBox& box, const QStringList& items);

/// The same for entries with a text and a key.
using ChoiceItems = std::vector<std::pair<QString, QString>>;
void set_items(QComboBox& box, const ChoiceItems& items);

/// A top-to-bottom layout for `owner`.
QVBoxLayout* column_layout(QWidget* owner, int margin = 0, int spacing = 6);

/// Lets a panel scroll up and down when the window is too low for it.
QWidget* scrolling(QWidget* panel);

}  // namespace depthlens::ui
