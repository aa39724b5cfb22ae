#include "ui/panels/figures_card.h"

#include <QHeaderView>
#include <QLabel>
#include <QTreeWidget>
#include <QVBoxLayout>

#include <cmath>

#include "core/pipeline/run_method.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QString in_lines(const QString& text, const QFontMetrics& metrics, int width) {
    QStringList lines;
    for (const QString& word : text.split(' ', Qt::SkipEmptyParts)) {
        if (!lines.isEmpty() && metrics.horizontalAdvance(lines.back() + ' ' + word) <= width)
            lines.back() += ' ' + word;
        else
            lines << metrics.elidedText(word, Qt::ElideRight, 3 * width / 2);
    }
    return lines.join('\n');
}

}  // namespace

FiguresCard::FiguresCard(const Document& document, const SequenceScores& scores)
    : document_(document), scores_(scores), table_(plain_table({""})), remarks_(hint_label()) {
    table_->setObjectName("figures");
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    table_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    remarks_->setObjectName("remarks");
    QVBoxLayout* layout = column_layout(this, 0, 4);
    layout->addWidget(table_);
    layout->addWidget(remarks_);
}

void FiguresCard::show_results(const std::vector<const Step*>& steps) {
    std::vector<const Layer*> layers;
    QStringList remarks, headings{""};
    for (const Step* step : steps) {
        const Layer* layer = document_.layer(step->id);
        if (layer && !layer->failure.empty()) remarks << qt(layer->failure);
        if (!layer || !layer->result) continue;
        layers.push_back(layer);
        const Layer* input = document_.layer(step->input);
        headings << qt(input ? input->name : step->input);
        if (layer->result->evidence) remarks << qt(layer->result->evidence->sentence());
        for (const Figure& figure : layer->result->figures) {
            if (!figure.why_none.empty() && std::isnan(figure.value)) remarks << qt(figure.why_none);
        }
        for (const std::string& remark : layer->result->remarks) remarks << qt(remark);
    }
    remarks.removeDuplicates();
    remarks_->setText(remarks.join('\n'));
    remarks_->setVisible(!remarks.isEmpty());
    table_->setVisible(!layers.empty() && !layers[0]->result->figures.empty());
    if (layers.empty()) return;

    QList<QStringList> rows;
    QStringList tooltips;
    const std::vector<int> averaged = frames_to_average(*steps[0]->method, static_cast<int>(scores_.frames().size()));
    for (const Figure& figure : layers[0]->result->figures) {
        QStringList now{qt(figure.label)}, mean{tr("    mean")};
        for (const Layer* layer : layers) {
            const std::vector<Figure>& own = layer->result->figures;
            const auto same = std::ranges::find(own, figure.key, &Figure::key);
            now << number_text(same == own.end() ? NAN : same->value);
            mean << number_text(mean_score(scores_.frames(), averaged, layer->id, figure.key));
        }
        rows << now;
        tooltips << qt(figure.label + "\n" + figure.help);
        if (averaged.size() < 2) continue;
        rows << mean;
        tooltips << tr("The mean over %1 frames, once they have all been scored.").arg(averaged.size());
    }
    table_->setColumnCount(1 + static_cast<int>(layers.size()));
    // A column is no wider than a quarter of the card, so a long name takes more lines.
    for (int column = 0; column < headings.size(); ++column) {
        table_->headerItem()->setText(column, in_lines(headings[column], fontMetrics(), std::max(width() / 4, 60)));
        table_->headerItem()->setToolTip(column, tooltip_text(headings[column]));
    }
    table_->setHeaderHidden(layers.size() < 2);
    set_rows(*table_, rows);
    for (int row = 0; row < rows.size(); ++row) {
        for (int column = 0; column < table_->columnCount(); ++column)
            table_->topLevelItem(row)->setToolTip(column, tooltip_text(tooltips[row]));
    }
    table_->setFixedHeight(static_cast<int>(rows.size()) * std::max(0, table_->sizeHintForRow(0)) +
                           (layers.size() < 2 ? 0 : table_->header()->sizeHint().height()) + 4);
}

}  // namespace depthlens::ui
