#pragma once

#include "core/data/depth_encoding.h"
#include "ui/widgets/banner.h"

namespace depthlens::ui {

class Document;

/// Says above the panes when the depth's file could as well be read another way, and switches with one click.
class DoubtBar : public Banner {
    Q_OBJECT

public:
    explicit DoubtBar(Document& document);

private:
    void show_doubt();
    void read_with(const EncodingOverrides& overrides, const std::function<void()>& then);

    Document& document_;
};

}  // namespace depthlens::ui
