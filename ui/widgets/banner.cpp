#include "ui/widgets/banner.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

#include "ui/widgets/parts.h"

namespace depthlens::ui {

Banner::Banner(Tone tone) : text_(plain_label()), remedy_(new QPushButton) {
    setObjectName(tone == Tone::Error ? "banner" : "doubt");
    setStyleSheet(QString("#%1 { background: rgba(%2, 50); border-left: 4px solid rgb(%2); }")
                      .arg(objectName(), tone == Tone::Error ? "220, 70, 50" : "230, 160, 20"));
    text_->setWordWrap(true);
    text_->setMinimumWidth(100);
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QToolButton* dismiss = flat_button(tr("Dismiss"), tr("Hide this message (Esc)."));
    connect(dismiss, &QToolButton::clicked, this, &QWidget::hide);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(12, 6, 6, 6);
    layout->addWidget(text_, 1);
    layout->addWidget(remedy_);
    layout->addWidget(dismiss);
    hide();
}

void Banner::show_message(const QString& message) {
    text_->setText(message);
    remedy_->hide();
    show();
}

void Banner::offer(const QString& text, const std::function<void()>& act) {
    remedy_->setText(text);
    disconnect(remedy_, &QPushButton::clicked, this, nullptr);
    connect(remedy_, &QPushButton::clicked, this, act);
    remedy_->show();
}

QString Banner::message() const {
    return isHidden() ? QString() : text_->text();
}

}  // namespace depthlens::ui
