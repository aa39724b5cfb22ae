#include "ui/widgets/figure_printer.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgRenderer>

#include "core/base/error.h"

namespace depthlens::ui {
namespace {

void write_pdf(const std::string& svg, QIODevice& device) {
    QSvgRenderer renderer(QByteArray::fromStdString(svg));
    if (!renderer.isValid()) throw InputError("the figure is not SVG");
    // A pixel is a point, so the page is a whole number of either.
    QPdfWriter writer(&device);
    writer.setResolution(72);
    writer.setPageSize(QPageSize(renderer.defaultSize(), QPageSize::Point, {}, QPageSize::ExactMatch));
    writer.setPageMargins({});
    writer.setCreator("DepthLens");
    QPainter painter(&writer);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    renderer.render(&painter, QRectF({0, 0}, renderer.defaultSize()));
}

}  // namespace

QImage figure_image(const std::string& svg, QSize most) {
    QSvgRenderer renderer(QByteArray::fromStdString(svg));
    if (!renderer.isValid()) throw InputError("the figure is not SVG");
    QImage image(renderer.defaultSize(), QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    renderer.render(&painter);
    painter.end();
    const bool fits = most.isEmpty() || (image.width() <= most.width() && image.height() <= most.height());
    return fits ? image : image.scaled(most, Qt::KeepAspectRatio, Qt::SmoothTransformation);
}

void print_figure(const std::string& svg, const Path& path) {
    if (extension_of(path) == ".svg") return write_file(path, svg);
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    if (extension_of(path) == ".pdf")
        write_pdf(svg, bytes);
    else if (!figure_image(svg).save(&bytes, "PNG"))
        throw InputError(path, "the figure could not be encoded as PNG");
    write_file(path, std::string_view(bytes.data().constData(), bytes.size()));
}

}  // namespace depthlens::ui
