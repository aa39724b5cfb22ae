#pragma once

#include <QTextBrowser>

namespace depthlens::ui {

/// Shows the pages of docs/, which are compiled into the program, and follows the links between them.
class ManualPage : public QTextBrowser {
public:
    ManualPage();

    /// `page` counts from docs/, and may end in #heading.
    static QUrl address_of(const QString& page);

protected:
    void doSetSource(const QUrl& address, QTextDocument::ResourceType type) override;
    void resizeEvent(QResizeEvent* event) override;
    QVariant loadResource(int type, const QUrl& address) override;

private:
    void typeset();
    void fit_pictures();

    QUrl loading_;  ///< source() still names the old page while the new one is laid out
};

}  // namespace depthlens::ui
