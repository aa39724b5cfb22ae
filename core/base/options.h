#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <variant>
#include <vector>

namespace depthlens {

enum class OptionType { Number, Whole, Switch, Choice, List, File };

/// A file that an option names. Whoever runs the method reads it, so that the method need not.
struct OptionFile {
    std::filesystem::path path;  ///< empty for none
    std::vector<unsigned char> content;

    bool operator==(const OptionFile&) const = default;
};

/// A switch or a choice is held as its index.
using OptionValue = std::variant<double, std::vector<double>, OptionFile>;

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
    std::pair<std::string_view, std::string_view>
        implies;  ///< another option's key, and the choice that giving this one makes

    bool is_slow = false;  ///< it buys a better result with time, so the window first shows the result at its minimum

    // These follow from the member of the options struct.
    OptionType type = OptionType::Number;
    double default_value = 0;  ///< a list or a file is empty by default

    bool is_numeric() const { return type == OptionType::Number || type == OptionType::Whole; }
    bool is_choice() const { return type == OptionType::Switch || type == OptionType::Choice; }

    /// Lists and files belong to one input, so presets and Reset leave them alone.
    bool is_scalar() const { return is_numeric() || is_choice(); }
};

/// The help, followed by the default.
std::string help_of(const OptionInfo& info);

/// Such as "5..101", "sparse|fgs" or "PATH".
std::string range_of(const OptionInfo& info);

/// The values of a method's options, for code that does not know the method: controls, flags and files.
class OptionValues {
public:
    OptionValues() = default;
    explicit OptionValues(std::span<const OptionInfo> infos);

    std::span<const OptionInfo> infos() const { return infos_; }
    bool has(std::string_view key) const;
    const OptionValue& value(std::string_view key) const { return values_.at(index_of(key)); }
    double get(std::string_view key) const { return std::get<double>(value(key)); }
    const std::vector<double>& list(std::string_view key) const { return std::get<std::vector<double>>(value(key)); }
    const OptionFile& file(std::string_view key) const { return std::get<OptionFile>(value(key)); }

    /// The value must be of the option's type.
    void set(std::string_view key, OptionValue value);
    void set(std::string_view key, double number) { set(key, OptionValue(number)); }

    /// The numbers and the lists, to tell settings apart in a cache.
    std::vector<double> numbers() const;

    /// With the defaults of all but the lists and the files.
    OptionValues with_default_scalars() const;

    /// Sets an option from its text, as a flag gives it. Throws InputError if that is not of its type.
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
    std::vector<OptionValue> values_;
};

/// A member of an options struct as an OptionValue, and back.
template <class T>
OptionValue option_value_of(const T& member) {
    if constexpr (std::is_scalar_v<T>)
        return static_cast<double>(member);
    else if constexpr (std::is_same_v<T, OptionFile>)
        return member;
    else
        return std::vector<double>(member.begin(), member.end());
}

template <class T>
T option_member_of(const OptionValue& value) {
    if constexpr (std::is_scalar_v<T>)
        return static_cast<T>(
            static_cast<std::conditional_t<std::is_floating_point_v<T>, double, int>>(std::get<double>(value)));
    else if constexpr (std::is_same_v<T, OptionFile>)
        return std::get<OptionFile>(value);
    else
        return {std::get<std::vector<double>>(value).begin(), std::get<std::vector<double>>(value).end()};
}

/// `declared`, with the type and the default that its member gives it.
OptionInfo completed_option(OptionInfo declared, const OptionValue& by_default, bool is_bool);

/// An option, and the member that holds it.
template <class Member>
struct DeclaredOption {
    Member member;
    OptionInfo info;
};

/// `rest` holds the limits or the choices.
template <class Member>
DeclaredOption<Member> option(Member member, std::string_view key, std::string_view label, std::string_view help,
                              OptionInfo rest = {}) {
    std::tie(rest.key, rest.label, rest.help) = std::tuple(key, label, help);
    return {member, std::move(rest)};
}

/// Ties each OptionInfo to its member of a plain options struct. Tables are static: values refer to them.
template <class Options>
class OptionTable {
public:
    struct Field {
        template <class T>
        Field(T Options::*member, const OptionInfo& declared)
            : info(completed_option(declared, option_value_of(Options{}.*member), std::is_same_v<T, bool>)),
              get([member](const Options& options) { return option_value_of(options.*member); }),
              set([member](Options& options, const OptionValue& value) {
                  options.*member = option_member_of<T>(value);
              }) {}

        /// The member may be an inherited one.
        template <class T, class Owner>
        Field(const DeclaredOption<T Owner::*>& declared)
            : Field(static_cast<T Options::*>(declared.member), declared.info) {}

        OptionInfo info;
        std::function<OptionValue(const Options&)> get;
        std::function<void(Options&, const OptionValue&)> set;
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
        for (const Field& field : fields_) field.set(options, values.value(field.info.key));
        return options;
    }

    void validate(const Options& options) const { values(options).validate(); }

private:
    std::vector<Field> fields_;
    std::vector<OptionInfo> infos_;
};

}  // namespace depthlens
