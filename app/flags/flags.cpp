#include "app/flags/flags.h"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <cmath>
#include <utility>

#include "app/flags/man_page.h"
#include "core/base/error.h"
#include "core/base/version.h"

namespace depthlens {

Flags::Flags(const std::string& program, const std::string& description)
    : root_(std::make_shared<CLI::App>(description, program)), app_(root_.get()) {
    app_->set_version_flag("--version", fmt::format("DepthLens {}", version()));
    app_->add_flag_callback("--man-page", [app = app_] { throw CLI::CallForVersion(man_page(*app), 0); })->group("");
    app_->require_subcommand(0, 1);
    app_->option_defaults()->take_last();
}

Flags Flags::command(const std::string& name, const std::string& description) {
    return {root_, app_->add_subcommand(name, description)->group("Commands")};
}

bool Flags::was_given() const {
    return app_->parsed();
}

void Flags::text(const std::string& names, const std::string& value_name, const std::string& help,
                 const std::function<void(const std::string&)>& take) {
    app_->add_option_function<std::string>(names, take, help)->type_name(value_name)->group(group_);
}

void Flags::texts(const std::string& names, const std::string& value_name, const std::string& help,
                  const std::function<void(const std::string&)>& take) {
    app_->add_option(names, CLI::callback_t(), help)->each(take)->take_all()->type_name(value_name)->group(group_);
}

void Flags::path(const std::string& names, std::filesystem::path& target, const std::string& help) {
    text(names, "PATH", help, [&target](const std::string& value) { target = value; });
}

void Flags::output(const std::string& names, std::filesystem::path& target, const std::string& help) {
    const std::string before = std::exchange(group_, outputs);
    path(names, target, help);
    group_ = before;
}

void Flags::number(const std::string& names, std::optional<double>& target, const std::string& help) {
    text(names, "N", help, [&target, names](const std::string& value) { target = parse_numbers(names, value, 1)[0]; });
}

void Flags::toggle(const std::string& names, bool& target, const std::string& help) {
    app_->add_flag(names, target, help)->group(group_);
}

void Flags::bare_paths(std::vector<std::filesystem::path>& target, const std::string& help) {
    const auto take = [&target](const std::vector<std::string>& values) {
        target.insert(target.end(), values.begin(), values.end());
    };
    app_->add_option_function<std::vector<std::string>>("paths", take, help)->type_name("PATH")->take_all();
}

void Flags::options(OptionValues& target, const std::set<std::string_view>& left_out) {
    for (const OptionInfo& info : target.infos()) {
        if (left_out.contains(info.key)) continue;
        text(fmt::format("--{}", info.key), range_of(info), help_of(info),
             [&target, &info](const std::string& value) { target.parse(info.key, value); });
    }
}

std::vector<DeclaredFlag> Flags::declared() const {
    std::vector<DeclaredFlag> all;
    for (const CLI::Option* flag : app_->get_options()) {
        const bool is_built_in =
            flag == app_->get_help_ptr() || flag == app_->get_version_ptr() || flag->get_group().empty();
        if (!is_built_in && !flag->get_lnames().empty())
            all.push_back({flag->get_lnames()[0], flag->get_type_name(), flag->get_description(), flag->get_group()});
    }
    return all;
}

bool Flags::parse(int argc, const char* const* argv) {
    try {
        root_->parse(argc, argv);
        return true;
    } catch (const CLI::Success& request) {
        root_->exit(request);
        return false;
    } catch (const CLI::ParseError& error) {
        throw InputError(fmt::format("{}; see --help", error.what()));
    }
}

void Flags::parse(const std::vector<std::string>& words) {
    std::vector<const char*> arguments{""};
    for (const std::string& word : words) arguments.push_back(word.c_str());
    parse(static_cast<int>(arguments.size()), arguments.data());
}

int whole_number(const std::optional<double>& given, int fallback, std::string_view flag, int least, int most) {
    const double value = given.value_or(fallback);
    if (!(value >= least && value <= most) || value != std::floor(value))
        throw InputError(fmt::format("{} must be a whole number from {} to {}", flag, least, most));
    return static_cast<int>(value);
}

}  // namespace depthlens
