#include <QDirIterator>
#include <QLineEdit>
#include <QListWidget>
#include <QScrollBar>
#include <QTextBlock>

#include "tests/support/window_driver.h"
#include "ui/help/manual_page.h"
#include "ui/help/manual_window.h"

using namespace depthlens;
using namespace depthlens::test;

namespace {

struct Links {
    QList<QUrl> offered;  ///< the page, and its headings
    QList<QUrl> used;
};

void add_links(const ui::ManualPage& page, Links& links) {
    links.offered << page.source();
    for (QTextBlock block = page.document()->begin(); block.isValid(); block = block.next()) {
        for (const auto& run : block.textFormats()) {
            for (const QString& name : run.format.anchorNames()) links.offered << page.source().resolved("#" + name);
            const QString target =
                run.format.isImageFormat() ? run.format.toImageFormat().name() : run.format.anchorHref();
            if (!target.isEmpty()) links.used << page.source().resolved(target);
        }
    }
}

}  // namespace

class ManualTest : public QObject {
    Q_OBJECT

private slots:
    void every_page_is_listed_and_every_link_leads_somewhere() {
        WindowDriver driver;
        driver.trigger("Manual");
        auto* manual = driver.window().findChild<ui::ManualWindow*>();
        auto* contents = manual->findChild<QListWidget*>();
        const auto& page = *static_cast<ui::ManualPage*>(manual->findChild<QTextBrowser*>());
        Links links{{ui::ManualPage::address_of("README.md")}, {}};
        for (int row = 0; row < contents->count(); ++row) {
            if (!contents->item(row)->flags()) continue;
            contents->setCurrentRow(row);
            QVERIFY2(page.toPlainText().size() > 500, qPrintable(page.source().path()));
            add_links(page, links);
        }
        for (QDirIterator files(":/docs", QDir::Files, QDirIterator::Subdirectories); files.hasNext();) {
            const QUrl address("qrc" + files.next());
            (address.path().endsWith(".md") ? links.used : links.offered) << address;
        }
        QVERIFY(links.used.size() > 50);
        for (const QUrl& link : links.used) QVERIFY2(links.offered.contains(link), qPrintable(link.toString()));
    }

    void a_heading_is_scrolled_to_and_a_search_finds_its_page() {
        WindowDriver driver;
        driver.trigger("Keyboard shortcuts");
        auto* manual = driver.window().findChild<ui::ManualWindow*>();
        const auto* page = manual->findChild<QTextBrowser*>();
        QTRY_VERIFY(page->verticalScrollBar()->value() > page->verticalScrollBar()->maximum() / 2);
        QTest::keyClicks(manual->findChild<QLineEdit*>(), "slurm");
        QCOMPARE(page->source().fileName(), "batches.md");
        QCOMPARE(page->textCursor().selectedText(), "Slurm");
    }
};

WINDOW_TEST_MAIN(ManualTest)
#include "manual_test.moc"
