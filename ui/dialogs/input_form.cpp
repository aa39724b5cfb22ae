#include "ui/dialogs/input_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include <cmath>

#include "core/base/text.h"
#include "ui/widgets/conversions.h"
#include "ui/widgets/number_box.h"
#include "ui/widgets/parts.h"

namespace depthlens::ui {
namespace {

QHBoxLayout* row_of(std::initializer_list<QWidget*> widgets) {
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (QWidget* widget : widgets) row->addWidget(widget);
    return row;
}

std::optional<double> number_in(const QLineEdit* field) {
    const QString text = field->text().trimmed();
    if (text.isEmpty()) return std::nullopt;
    if (const std::optional<double> number = typed_number(text); number && std::abs(*number) < 1e9) return number;
    throw InputError(InputForm::tr("'%1' is not a number; write it like 1234.5").arg(text).toStdString());
}

std::optional<int> whole_number_in(const QLineEdit* field) {
    const std::optional<double> number = number_in(field);
    return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

}  // namespace

InputForm::InputForm(const InputSpec& spec) : initial_(spec) {
    auto* form = new QFormLayout(this);
    form->setContentsMargins(0, 0, 8, 0);
    form->setVerticalSpacing(4);
    add_paths(*form);
    form->addRow(heading_label(tr("What the depth's numbers mean")));
    add_encoding(*form);
    add_layout(*form);
    form->addRow(heading_label(tr("Cameras")));
    add_camera(*form);
    add_depth_camera(*form);
}

QLineEdit* InputForm::field(const char* name, const QString& help, const QString& text) {
    auto* edit = new QLineEdit(text);
    edit->setObjectName(name);
    edit->setToolTip(tooltip_text(help));
    edit->setAccessibleName(help);
    edit->setMinimumWidth(40);
    connect(edit, &QLineEdit::textChanged, this, &InputForm::changed);
    return edit;
}

QLineEdit* InputForm::number_field(const char* name, const QString& help, std::optional<double> value) {
    return field(name, help, value ? QString::number(*value, 'g', 12) : "");
}

QWidget* InputForm::choice(const char* name, const QString& help, const QStringList& entries, int current,
                           const std::function<void(InputSpec&, int)>& store) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setToolTip(tooltip_text(help));
    box->addItems(entries);
    box->setCurrentIndex(current);
    connect(box, &QComboBox::currentIndexChanged, this, &InputForm::changed);
    readers_.emplace_back([=](InputSpec& spec) { store(spec, box->currentIndex()); });
    return box;
}

QWidget* InputForm::toggle(const char* name, const QString& text, bool on,
                           const std::function<void(InputSpec&, bool)>& store) {
    auto* box = new QCheckBox(text);
    box->setObjectName(name);
    box->setChecked(on);
    connect(box, &QCheckBox::toggled, this, &InputForm::changed);
    readers_.emplace_back([=](InputSpec& spec) { store(spec, box->isChecked()); });
    return box;
}

void InputForm::add_paths(QFormLayout& form) {
    std::vector<int> folded_rows;
    for (const InputRole& role : input_roles()) {
        const QString initial = qt((initial_.*role.path).string());
        QLineEdit* edit = field(role.key.data(), qt(role.help), initial);
        QToolButton* file = flat_button(tr("File…"), tr("Choose a file."));
        QToolButton* folder = flat_button(tr("Folder…"), tr("Choose a folder of frames."));
        const auto take = [edit](const QString& name) {
            if (!name.isEmpty()) edit->setText(name);
        };
        const auto start = [this] { return qt(initial_.main_path().parent_path().string()); };
        connect(file, &QToolButton::clicked, this,
                [=, this, &role] { take(QFileDialog::getOpenFileName(this, qt(role.label), start())); });
        connect(folder, &QToolButton::clicked, this,
                [=, this, &role] { take(QFileDialog::getExistingDirectory(this, qt(role.label), start())); });
        folder->setEnabled(!role.key.ends_with("camera") && role.path != &InputSpec::region &&
                           role.path != &InputSpec::trajectory);
        const bool is_usual = role.path == &InputSpec::texture || role.path == &InputSpec::depth ||
                              role.path == &InputSpec::truth || role.path == &InputSpec::camera ||
                              role.path == &InputSpec::other_texture;
        if (!is_usual && initial.isEmpty()) folded_rows.push_back(form.rowCount());
        form.addRow(qt(role.label), row_of({edit, file, folder}));
        readers_.emplace_back([=, &role](InputSpec& spec) {
            if (edit->text() == initial) return;
            spec.replace(role.path, path_of(edit->text().trimmed()));
            spec.reasons.clear();
            spec.demo.clear();
        });
        if (role.has_streams) add_stream_choice(form, role, edit);
    }
    QToolButton* more = fold_button(tr("More files"), tr("Further views, a mask, or a multiview file."));
    const auto unfold = [&form, folded_rows](bool open) {
        for (const int row : folded_rows) form.setRowVisible(row, open);
    };
    connect(more, &QToolButton::toggled, this, unfold);
    form.addRow(more);
    unfold(false);

    const FrameRange& frames = initial_.frames;
    QLineEdit* first = number_field("first-frame", tr("The first frame, counted from 0."), frames.first);
    QLineEdit* last = number_field("last-frame", tr("The last frame."), frames.last);
    QLineEdit* step = number_field("frame-step", tr("Take every so many frames."), frames.step);
    last->setPlaceholderText(tr("end"));
    form.addRow(tr("Frames"), row_of({first, plain_label(tr("to")), last, plain_label(tr("step")), step}));
    readers_.emplace_back([=](InputSpec& spec) {
        spec.frames = {whole_number_in(first).value_or(0), whole_number_in(last), whole_number_in(step).value_or(1)};
    });
}

void InputForm::add_stream_choice(QFormLayout& form, const InputRole& role, QLineEdit* path) {
    auto* box = new QComboBox;
    box->setObjectName(qt(role.key) + "-stream");
    box->setToolTip(tooltip_text(tr("Which topic, track or array of the file.")));
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->addItem(tr("Guess"));
    if (const QString given = qt(initial_.stream_of(role.path)); !given.isEmpty()) box->addItem(given, given);
    box->setCurrentIndex(box->count() - 1);
    form.addRow(tr("from stream"), box);
    form.setRowVisible(box, box->count() > 1);
    connect(box, &QComboBox::currentIndexChanged, this, &InputForm::changed);
    connect(path, &QLineEdit::textChanged, box, [box] { box->setCurrentIndex(0); });
    readers_.emplace_back([box, key = std::string(role.key)](InputSpec& spec) {
        spec.streams.erase(key);
        if (box->currentIndex() > 0) spec.streams[key] = box->currentData().toString().toStdString();
    });
}

void InputForm::show_streams(const std::vector<StreamOffer>& offers) {
    for (const StreamOffer& offer : offers) {
        auto* box = findChild<QComboBox*>(qt(offer.role) + "-stream");
        const QSignalBlocker quiet(box);
        const QVariant chosen = box->currentData();
        box->clear();
        box->addItem(offer.likeliest.empty() ? tr("Guess") : tr("Guess: %1").arg(qt(offer.likeliest)));
        for (const StreamOffer::Stream& stream : offer.streams) {
            box->addItem(tr("%1 (%2 × %3, %4)")
                             .arg(qt(stream.name))
                             .arg(stream.size.width)
                             .arg(stream.size.height)
                             .arg(stream.frames == 1 ? tr("one frame") : tr("%1 frames").arg(stream.frames)),
                         qt(stream.name));
        }
        if (chosen.isValid() && box->findData(chosen) < 0) box->addItem(chosen.toString(), chosen);
        box->setCurrentIndex(chosen.isValid() ? box->findData(chosen) : 0);
        qobject_cast<QFormLayout*>(layout())->setRowVisible(box, box->count() > 1);
    }
}

void InputForm::add_encoding(QFormLayout& form) {
    const EncodingOverrides& given = initial_.overrides;
    const QStringList kinds{tr("Guess"),       tr("Depth (metres)"),         tr("Disparity (pixels)"),
                            tr("MPEG levels"), tr("Relative inverse depth"), tr("Affine depth")};
    const auto index_of = [](std::optional<DepthKind> kind) { return kind ? static_cast<int>(*kind) + 1 : 0; };
    const auto kind_at = [](int index) {
        return index > 0 ? std::optional(static_cast<DepthKind>(index - 1)) : std::nullopt;
    };
    QLineEdit* scale = number_field("depth-scale", tr("The stored number for one metre or one pixel."), given.scale);
    QLineEdit* truth_scale =
        number_field("truth-scale", tr("The truth's scale, if it is not the depth's."), initial_.truth_scale);
    form.addRow(tr("Kind"), row_of({choice("depth-kind", tr("What stored / scale is."), kinds, index_of(given.kind),
                                           [=](InputSpec& spec, int index) { spec.overrides.kind = kind_at(index); }),
                                    plain_label(tr("scale")), scale}));
    form.addRow(tr("Truth's kind"),
                row_of({choice("truth-kind", tr("The truth's kind, if it is not the depth's."), kinds,
                               index_of(initial_.truth_kind),
                               [=](InputSpec& spec, int index) { spec.truth_kind = kind_at(index); }),
                        plain_label(tr("scale")), truth_scale}));

    QLineEdit* invalid =
        number_field("invalid", tr("The stored number that marks a missing pixel, or 'none'."), given.invalid);
    if (given.invalid && std::isnan(*given.invalid)) invalid->setText("none");
    QLineEdit* z_near = number_field("near", tr("For levels: the distance of the highest."),
                                     given.range ? std::optional(given.range->z_near) : std::nullopt);
    QLineEdit* z_far = number_field("far", tr("For levels: the distance of level 0."),
                                    given.range ? std::optional(given.range->z_far) : std::nullopt);
    form.addRow(tr("Missing value"), row_of({invalid, plain_label(tr("near")), z_near, plain_label(tr("far")), z_far}));
    readers_.emplace_back([=](InputSpec& spec) {
        spec.overrides.scale = number_in(scale);
        spec.truth_scale = number_in(truth_scale);
        spec.overrides.invalid = invalid->text().trimmed() == "none" ? NAN : number_in(invalid);
        const auto nearest = number_in(z_near), farthest = number_in(z_far);
        if (nearest.has_value() != farthest.has_value())
            throw InputError(tr("Give both near and far, or neither.").toStdString());
        spec.overrides.range = nearest ? std::optional(DepthRange{*nearest, *farthest}) : std::nullopt;
    });
}

void InputForm::add_layout(QFormLayout& form) {
    const auto side = [](int pixels) { return pixels > 0 ? std::optional<double>(pixels) : std::nullopt; };
    QLineEdit* width =
        number_field("raw-width", tr("The width of a file without a header."), side(initial_.raw.size.width));
    QLineEdit* height = number_field("raw-height", tr("Its height."), side(initial_.raw.size.height));
    readers_.emplace_back([=](InputSpec& spec) {
        spec.raw.size = {whole_number_in(width).value_or(0), whole_number_in(height).value_or(0)};
    });
    form.addRow(tr("Raw size"), row_of({width, plain_label("×"), height}));

    const auto format_choice = [this](const char* name, const QString& help, const std::string& given,
                                      const std::function<std::string&(InputSpec&)>& member) {
        QStringList formats{tr("Guess")};
        for (const std::string& format : raw_pixel_formats()) formats << qt(format);
        if (!given.empty() && !formats.contains(qt(given))) formats << qt(given);
        return choice(
            name, help, formats, std::max(0, static_cast<int>(formats.indexOf(qt(given)))),
            [=](InputSpec& spec, int index) { member(spec) = index > 0 ? formats[index].toStdString() : ""; });
    };
    form.addRow(
        tr("Raw format"),
        row_of({format_choice("pixel-format", tr("A raw depth file's samples."), initial_.raw.pixel_format,
                              [](InputSpec& spec) -> std::string& { return spec.raw.pixel_format; }),
                plain_label(tr("texture's")),
                format_choice("texture-pixel-format", tr("A raw texture's samples."), initial_.texture_pixel_format,
                              [](InputSpec& spec) -> std::string& { return spec.texture_pixel_format; })}));
    const auto either = [this](const char* name, const QString& help, const QString& no, const QString& yes,
                               std::optional<bool> EncodingOverrides::*member) {
        const std::optional<bool> given = initial_.overrides.*member;
        return choice(name, help, {tr("Guess"), no, yes}, given ? 1 + *given : 0, [member](InputSpec& spec, int index) {
            spec.overrides.*member = index > 0 ? std::optional(index == 2) : std::nullopt;
        });
    };
    form.addRow(tr("Byte order"), row_of({either("swap-bytes", tr("Of 16-bit depth."), tr("As stored"), tr("Swapped"),
                                                 &EncodingOverrides::swap_bytes),
                                          plain_label(tr("rows")),
                                          either("flip", tr("Some writers leave a PFM upside down."), tr("As stored"),
                                                 tr("Upside down"), &EncodingOverrides::flip)}));
    form.addRow(tr("Distances"),
                row_of({either("along-ray", tr("Some renderers measure from the camera's centre."),
                               tr("Along the axis"), tr("Along the ray"), &EncodingOverrides::along_ray),
                        toggle("stretch", tr("Stretch to fit"), initial_.stretch,
                               [](InputSpec& spec, bool on) { spec.stretch = on; })}));
}

void InputForm::add_depth_camera(QFormLayout& form) {
    const auto numbers_field = [this](const char* name, const QString& help, const auto& initial) {
        QStringList numbers;
        for (const double number : initial ? std::span<const double>(initial->val) : std::span<const double>())
            numbers << QString::number(number, 'g', 10);
        return field(name, help, numbers.join(", "));
    };
    QLineEdit* lens = numbers_field(
        "depth-intrinsics",
        tr("fx, fy, cx, cy of the depth camera, if it is not the colour camera. The depth is then registered."),
        initial_.depth_intrinsics);
    QLineEdit* pose =
        numbers_field("depth-pose", tr("Colour-from-depth: the twelve numbers of [R t], row by row, in metres."),
                      initial_.colour_from_depth);
    QLineEdit* lag =
        number_field("depth-lag", tr("Pair each colour frame with the depth that comes so many frames later."),
                     initial_.depth_lag != 0 ? std::optional<double>(initial_.depth_lag) : std::nullopt);
    lens->setPlaceholderText(tr("fx, fy, cx, cy"));
    pose->setPlaceholderText(tr("R11, R12, R13, tx, …, tz"));
    lag->setPlaceholderText("0");
    form.addRow(tr("Depth's lens"), lens);
    auto* row = row_of({pose, plain_label(tr("lag")), lag});
    row->setStretch(0, 4);
    row->setStretch(2, 1);
    form.addRow(tr("Depth's pose"), row);
    readers_.emplace_back([=](InputSpec& spec) {
        const auto read = [](const QLineEdit* edit, const QString& name, auto& matrix) {
            matrix.reset();
            if (edit->text().trimmed().isEmpty()) return;
            matrix.emplace();
            std::ranges::copy(parse_numbers(name.toStdString(), edit->text().toStdString(), std::size(matrix->val)),
                              matrix->val);
        };
        read(lens, tr("The depth's lens"), spec.depth_intrinsics);
        read(pose, tr("The depth's pose"), spec.colour_from_depth);
        spec.depth_lag = whole_number_in(lag).value_or(0);
    });
}

void InputForm::add_camera(QFormLayout& form) {
    const auto intrinsic = [this](const char* name, int index) {
        return number_field(name, tr("%1, in pixels.").arg(name),
                            initial_.intrinsics ? std::optional((*initial_.intrinsics)[index]) : std::nullopt);
    };
    const std::array fields{intrinsic("fx", 0), intrinsic("fy", 1), intrinsic("cx", 2), intrinsic("cy", 3)};
    form.addRow("fx, fy, cx, cy", row_of({fields[0], fields[1], fields[2], fields[3]}));
    QLineEdit* name = field("camera-name", tr("Which camera of the file."), qt(initial_.camera_name));
    QLineEdit* other_name = field("other-camera-name", tr("Which camera of the file is the second view's."),
                                  qt(initial_.other_camera_name));
    QLineEdit* position = number_field(
        "other-position", tr("How many baselines to the right a rectified second view is."), initial_.other_position);
    QLineEdit* third_position =
        number_field("third-position", tr("The same for the third view."), initial_.third_position);
    third_position->setPlaceholderText("-1");
    form.addRow(tr("Name in file"), row_of({name, plain_label(tr("second")), other_name}));
    form.addRow(tr("Second's position"), row_of({position, plain_label(tr("third's")), third_position}));
    form.addRow("", row_of({toggle("no-camera", tr("Look for no camera file"), initial_.no_camera,
                                   [](InputSpec& spec, bool on) { spec.no_camera = on; }),
                            toggle("world-origin", tr("Z from the world's origin"), initial_.range_from_world_origin,
                                   [](InputSpec& spec, bool on) { spec.range_from_world_origin = on; })}));
    readers_.emplace_back([=](InputSpec& spec) {
        spec.camera_name = name->text().trimmed().toStdString();
        spec.other_camera_name = other_name->text().trimmed().toStdString();
        spec.other_position = number_in(position);
        spec.third_position = number_in(third_position);
        spec.intrinsics.reset();
        if (std::ranges::none_of(fields, [](const QLineEdit* edit) { return number_in(edit).has_value(); })) return;
        // A field left empty keeps the value that it shows.
        const auto value = [&](size_t index) {
            return number_in(fields[index]).value_or(fields[index]->placeholderText().toDouble());
        };
        spec.intrinsics = {value(0), value(1), value(2), value(3)};
    });
}

InputSpec InputForm::spec() const {
    InputSpec spec = initial_;
    for (const auto& read : readers_) read(spec);
    return spec;
}

void InputForm::show_guesses(const Frame& frame) {
    const auto show = [this](const char* name, std::optional<double> value, const QString& otherwise = {}) {
        findChild<QLineEdit*>(name)->setPlaceholderText(value ? QString::number(*value, 'g', 7) : otherwise);
    };
    const Camera& camera = frame.first().camera;
    show("fx", camera.fx);
    show("fy", camera.fy);
    show("cx", camera.cx);
    show("cy", camera.cy);
    show("camera-name", {}, qt(camera.name));
    show("other-camera-name", {}, frame.view(1).is_calibrated ? qt(frame.view(1).camera.name) : "");
    show("other-position", frame.view(1).is_calibrated
                               ? std::nullopt
                               : std::optional(frame.sides().empty() ? 1 : frame.view(1).position));
    show("truth-scale", frame.truth() ? std::optional(frame.truth()->encoding.scale) : std::nullopt);
    if (!frame.first().depth) return;
    const DepthEncoding& encoding = frame.first().depth->encoding;
    auto* kind = findChild<QComboBox*>("depth-kind");
    if (kind->currentIndex() == 0) kind->setItemText(0, tr("Guess: %1").arg(qt(name_of(encoding.kind))));
    show("depth-scale", encoding.scale);
    show("invalid", encoding.invalid, "none");
    show("near", encoding.range ? std::optional(encoding.range->z_near) : std::nullopt);
    show("far", encoding.range ? std::optional(encoding.range->z_far) : std::nullopt);
}

}  // namespace depthlens::ui
