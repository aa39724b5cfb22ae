#include "ui/window/report_printer.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QImageReader>
#include <QPainter>
#include <QPdfWriter>
#include <QTextDocument>
#include <QTextTable>

#include "core/base/error.h"
#include "core/studies/report/page.h"

namespace depthlens::ui {
namespace {

/// Draws the charts finely enough for paper.
class PrintedPage : public QTextDocument {
protected:
    QVariant loadResource(int, const QUrl& name) override {
        const QString address = name.toString();
        QByteArray bytes = QByteArray::fromBase64(address.mid(address.indexOf(',') + 1).toLatin1());
        QBuffer buffer(&bytes);
        QImageReader reader(&buffer);
        if (address.startsWith("data:image/svg")) reader.setScaledSize(3 * reader.size());
        const QImage image = reader.read();
        addResource(ImageResource, name, image);
        return image;
    }
};

/// Qt would part a picture from its caption, and a heading from what follows it.
void keep_together(QTextDocument& page) {
    const double height = page.pageSize().height();
    const auto page_at = [height](double y) { return static_cast<int>(y / height); };
    for (QTextFrame* table : page.rootFrame()->childFrames()) {
        const QRectF area = page.documentLayout()->frameBoundingRect(table);
        QTextBlock before = page.findBlock(table->firstPosition() - 1);
        if (before.previous().blockFormat().headingLevel() > 0) before = before.previous();  // over an introduction
        const bool has_heading = before.blockFormat().headingLevel() > 0;
        const double top = has_heading ? page.documentLayout()->blockBoundingRect(before).top() : area.top();
        if (page_at(top) == page_at(area.bottom()) || area.height() > 0.8 * height) continue;
        if (has_heading) {
            QTextBlockFormat format;
            format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
            QTextCursor(before).mergeBlockFormat(format);
        } else {
            QTextFrameFormat format = table->frameFormat();
            format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
            table->setFrameFormat(format);
        }
    }
}

}  // namespace

void print_report(const std::string& html, const Path& pdf) {
    if (!QImageReader::supportedImageFormats().contains("svg"))
        throw InputError(pdf, "printing the charts needs Qt's SVG plug-in; install it, or write .html instead");
    PrintedPage page;
    page.setHtml(QString::fromStdString(html));
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    QPdfWriter writer(&bytes);
    writer.setPageSize(QPageSize::A4);
    writer.setPageMargins({14, 14, 14, 14}, QPageLayout::Millimeter);
    writer.setTitle(page.metaInformation(QTextDocument::DocumentTitle));
    writer.setCreator("DepthLens");
    const double scale = 1.0 * writer.width() / report_width;
    page.setDocumentMargin(0);
    page.setPageSize({report_width, std::floor(writer.height() / scale)});
    keep_together(page);

    QPainter painter(&writer);
    painter.scale(scale, scale);
    QAbstractTextDocumentLayout::PaintContext context;
    context.palette = QPalette(Qt::white);
    for (int number = 0; number < page.pageCount(); ++number) {
        if (number > 0) writer.newPage();
        context.clip = QRectF({0, number * page.pageSize().height()}, page.pageSize());
        painter.save();
        painter.translate(-context.clip.topLeft());
        painter.setClipRect(context.clip);
        page.documentLayout()->draw(&painter, context);
        painter.restore();
    }
    painter.end();
    write_file(pdf, std::string_view(bytes.data().constData(), bytes.size()));
}

}  // namespace depthlens::ui
