#include "ui/help/manual_page.h"

#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

namespace depthlens::ui {
namespace {

/// As the links in Markdown spell a heading.
QString anchor_of(const QString& heading) {
    static const QRegularExpression punctuation("[^\\w -]");
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

QTextCursor selection_of(QTextDocument* document, int start, int length) {
    QTextCursor cursor(document);
    cursor.setPosition(start);
    cursor.setPosition(start + length, QTextCursor::KeepAnchor);
    return cursor;
}

/// Calls `change` with the format of each run of text, and applies what it returns true for.
void restyle_runs(QTextDocument* document, const std::function<bool(QTextCharFormat&)>& change) {
    std::vector<std::pair<QTextCursor, QTextCharFormat>> changes;
    for (QTextBlock block = document->begin(); block.isValid(); block = block.next()) {
        for (auto run = block.begin(); !run.atEnd(); ++run) {
            if (QTextCharFormat format = run.fragment().charFormat(); change(format))
                changes.emplace_back(selection_of(document, run.fragment().position(), run.fragment().length()),
                                     format);
        }
    }
    for (auto& [cursor, format] : changes) cursor.setCharFormat(format);
}

}  // namespace

ManualPage::ManualPage() {
    setFrameShape(QFrame::NoFrame);
    QFont larger = font();
    larger.setPointSizeF(larger.pointSizeF() * 1.1);
    setFont(larger);
}

QUrl ManualPage::address_of(const QString& page) {
    return {"qrc:/docs/" + page};
}

void ManualPage::doSetSource(const QUrl& address, QTextDocument::ResourceType) {
    const QUrl whole = source().resolved(address);

    loading_ = whole;
    QTextBrowser::doSetSource(whole, QTextDocument::MarkdownResource);
    typeset();
    if (whole.hasFragment()) scrollToAnchor(whole.fragment());
}

QVariant ManualPage::loadResource(int type, const QUrl& address) {
    if (type != QTextDocument::ImageResource) return QTextBrowser::loadResource(type, address);
    return QImage(":" + loading_.resolved(address).path());
}

void ManualPage::resizeEvent(QResizeEvent* event) {
    QTextBrowser::resizeEvent(event);
    fit_pictures();
}

void ManualPage::typeset() {
    const int em = fontMetrics().height();
    QTextCursor editing(document());
    editing.beginEditBlock();
    document()->setDocumentMargin(1.3 * em);
    document()->setIndentWidth(1.5 * em);
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 0) {
            format.setTopMargin(format.headingLevel() > 1 ? 1.2 * em : 0);
            format.setBottomMargin(0.4 * em);
            QTextCharFormat anchor;
            anchor.setAnchor(true);
            anchor.setAnchorNames({anchor_of(block.text())});
            selection_of(document(), block.position(), 1).mergeCharFormat(anchor);
        } else if (format.hasProperty(QTextFormat::BlockCodeLanguage)) {
            format.setBackground(QColor(128, 128, 128, 35));
            format.setNonBreakableLines(false);
        }
        QTextCursor(block).setBlockFormat(format);
    }
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        auto* table = qobject_cast<QTextTable*>(frame);
        if (!table) continue;
        QTextTableFormat format = table->format();
        format.setBorderCollapse(true);
        format.setBorder(1);
        format.setBorderBrush(QColor(128, 128, 128, 110));
        format.setCellPadding(0.3 * em);
        format.setTopMargin(0.4 * em);
        format.setBottomMargin(0.6 * em);
        table->setFormat(format);
    }
    restyle_runs(document(), [this](QTextCharFormat& format) {
        if (format.fontFixedPitch()) format.setFontPointSize(font().pointSizeF() * 0.95);
        if (!format.anchorHref().isEmpty()) format.setForeground(palette().link());
        return true;
    });
    editing.endEditBlock();
    fit_pictures();
}

/// Qt would scale them without smoothing, so each gets a copy of the right size.
void ManualPage::fit_pictures() {
    const double room = std::max(100.0, viewport()->width() - 2 * document()->documentMargin() - 4);
    restyle_runs(document(), [&](QTextCharFormat& format) {
        if (!format.isImageFormat() || format.toImageFormat().width() == room) return false;
        const QUrl address = format.toImageFormat().name();
        const QImage picture = loadResource(QTextDocument::ImageResource, address)
                                   .value<QImage>()
                                   .scaledToWidth(qRound(room * devicePixelRatioF()), Qt::SmoothTransformation);
        document()->addResource(QTextDocument::ImageResource, document()->baseUrl().resolved(address), picture);
        format.setProperty(QTextFormat::ImageWidth, room);
        return true;
    });
}

}  // namespace depthlens::ui
