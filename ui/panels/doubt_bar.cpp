#include "ui/panels/doubt_bar.h"

#include "ui/document/document.h"
#include "ui/widgets/conversions.h"

namespace depthlens::ui {

DoubtBar::DoubtBar(Document& document) : Banner(Tone::Question), document_(document) {
    connect(&document, &Document::source_changed, this, &DoubtBar::show_doubt);
}

void DoubtBar::read_with(const EncodingOverrides& overrides, const std::function<void()>& then) {
    InputSpec spec = document_.spec();
    spec.overrides = overrides;
    document_.open(spec, document_.wanted_frame(), then);
}

void DoubtBar::show_doubt() {
    const std::vector<Doubt>& doubts = document_.snapshot()->frame->doubts;
    setVisible(!doubts.empty());
    if (doubts.empty()) return;
    show_message(qt(doubts[0].sentence));
    offer(qt(doubts[0].remedy), [this, doubt = doubts[0], before = document_.spec().overrides] {
        read_with(doubt.overrides, [this, before] {
            if (!isHidden()) return;  // there is a further doubt
            show_message(tr("The depth is now read the other way."));
            offer(tr("Switch back"), [this, before] { read_with(before, {}); });
        });
    });
}

}  // namespace depthlens::ui
