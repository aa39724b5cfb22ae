#pragma once

#include <QWidget>

#include <functional>

#include "core/io/sources/input.h"
#include "core/io/sources/stream_offers.h"

class QFormLayout;
class QLineEdit;

namespace depthlens::ui {

/// A control for each part of an InputSpec. An empty field means "guess", and shows what was guessed.
/// A control's object name is its flag's.
class InputForm : public QWidget {
    Q_OBJECT

public:
    explicit InputForm(const InputSpec& spec);

    /// Throws InputError, naming the field, if one cannot be read.
    InputSpec spec() const;

    void show_guesses(const Frame& frame);
    void show_streams(const std::vector<StreamOffer>& offers);

signals:
    void changed();

private:
    void add_paths(QFormLayout& form);
    void add_stream_choice(QFormLayout& form, const InputRole& role, QLineEdit* path);
    void add_encoding(QFormLayout& form);
    void add_layout(QFormLayout& form);
    void add_camera(QFormLayout& form);
    void add_depth_camera(QFormLayout& form);

    QLineEdit* field(const char* name, const QString& help, const QString& text);
    QLineEdit* number_field(const char* name, const QString& help, std::optional<double> value);
    QWidget* choice(const char* name, const QString& help, const QStringList& entries, int current,
                    const std::function<void(InputSpec&, int)>& store);
    QWidget* toggle(const char* name, const QString& text, bool on, const std::function<void(InputSpec&, bool)>& store);

    InputSpec initial_;
    std::vector<std::function<void(InputSpec&)>> readers_;
};

}  // namespace depthlens::ui
