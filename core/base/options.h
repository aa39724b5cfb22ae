#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace depthlens {

/// An option, declared once. Its slider, flag, saved setting and help all come from here.
struct OptionInfo {
    std::string_view key;    ///< the flag without its dashes, and the name in saved settings
    std::string_view label;  ///< beside the control
    std::string_view help;
    double min = 0, max = 1;  ///< what is accepted
    double step = 1;          ///< a step of 1 or more admits only min, min + step, ...
    std::string_view unit;
    double slider_max = 0;                  ///< where the slider ends, if before `max`
    std::vector<std::string_view> choices;  ///< for an enum or a bool: each value's name, in order
    std::string_view at_most;               ///< the key of an option that this one may not exceed
    bool advanced = false;
    double default_value = 0;  ///< filled in from the options struct

    bool is_choice() const { return !choices.empty(); }
    bool is_whole() const { return step >= 1; }
};

/// The help, followed by the default.
std::string help_of(const OptionInfo& info);

/// Such as "5..101" or "sparse|fgs".
std::string range_of(const OptionInfo& info);

/// The values of a method's options, for code that does not know the method: controls, flags and files.
class OptionValues {
public:
    OptionValues() = default;
    explicit OptionValues(std::span<const OptionInfo> infos);

    std::span<const OptionInfo> infos() const { return infos_; }
    const std::vector<double>& values() const { return values_; }
    bool has(std::string_view key) const;
    double get(std::string_view key) const;
    void set(std::string_view key, double value);

    /// Sets an option from a number or a choice's name. Throws InputError if it is neither.
    void parse(std::string_view key, std::string_view text);
    std::string text(std::string_view key) const;

    /// Sets an option as a control does: kept in range, and pushing along any option that it would pass.
    void drag(std::string_view key, double value);

    /// Throws InputError, naming the first option that is out of range or out of order.
    void validate() const;

    bool operator==(const OptionValues& other) const {
        return infos_.data() == other.infos_.data() && values_ == other.values_;
    }

private:
    size_t index_of(std::string_view key) const;

    std::span<const OptionInfo> infos_;
    std::vector<double> values_;
};

/// Ties each OptionInfo to its member of a plain options struct. Tables are static: values refer to them.
template <class Options>
class OptionTable {
public:
    struct Field {
        template <class T>
        Field(T Options::*member, OptionInfo declared)
            : info(std::move(declared)),
              get([member](const Options& options) { return static_cast<double>(options.*member); }),
              set([member](Options& options, double value) {
                  using Number = std::conditional_t<std::is_floating_point_v<T>, double, int>;
                  options.*member = static_cast<T>(static_cast<Number>(value));
              }) {
            info.default_value = get(Options{});
            if (info.is_choice()) info.max = static_cast<double>(info.choices.size() - 1);
        }

        OptionInfo info;
        std::function<double(const Options&)> get;
        std::function<void(Options&, double)> set;
    };

    OptionTable(std::initializer_list<Field> fields) : fields_(fields) {
        for (const Field& field : fields_) infos_.push_back(field.info);
    }

    OptionValues values(const Options& options = {}) const {
        OptionValues values(infos_);
        for (const Field& field : fields_) values.set(field.info.key, field.get(options));
        return values;
    }

    /// The struct for `values`, which may hold other options too. Throws InputError if they are not valid.
    Options read(const OptionValues& values) const {
        values.validate();
        Options options;
        for (const Field& field : fields_) field.set(options, values.get(field.info.key));
        return options;
    }

    void validate(const Options& options) const { values(options).validate(); }

private:
    std::vector<Field> fields_;
    std::vector<OptionInfo> infos_;
};

}  // namespace depthlens
