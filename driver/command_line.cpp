#include "driver/command_line.hpp"

#include "support/failure.hpp"
#include "support/spelling.hpp"
#include "system/file.hpp"
#include "system/terminal.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

namespace polyc::driver {
namespace {

std::string_view long_name(const Flag& flag) {
    return flag.names.substr(flag.names.rfind(',') + 1);
}

void declare(CLI::App& app, const Flag& flag, Options& options) {
    const auto set = [&flag, &options](const std::string& value) {
        try {
            flag.set(options, value);
        } catch (const Failure& failure) {
            throw Failure("{}: {}", long_name(flag), failure.what());
        }
    };
    if (flag.value.empty()) {
        app.add_flag_callback(
               std::string(flag.names), [set] { set({}); }, std::string(flag.help))
            ->disable_flag_override();
        return;
    }
    const CLI::callback_t set_each = [set](const CLI::results_t& values) {
        std::for_each(values.begin(), values.end(), set);
        return true;
    };
    app.add_option(std::string(flag.names), set_each, std::string(flag.help))
        ->type_name(std::string(flag.value))
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->required(flag.required);
}

[[noreturn]] void refuse_extra(const std::string& argument, const Command& command,
                               const std::string& called_as) {
    std::vector<std::string_view> known;
    for (const Flag& flag : all_flags()) {
        if ((flag.commands & command.bit) != 0)
            known.push_back(long_name(flag));
    }
    const std::string hint = did_you_mean(argument, known);
    throw Failure("'{}' takes no {} '{}'{}", called_as,
                  argument.starts_with('-') ? "option" : "argument", argument,
                  hint.empty() ? "; see --help" : hint);
}

} // namespace

bool parse_command_line(const Command& command, const std::string& called_as,
                        const std::string& footer, std::vector<std::string> arguments,
                        Options& options) {
    CLI::App app(std::string(command.summary), called_as);
    app.footer(footer);
    app.allow_extras();
    app.get_formatter()->column_width(28);
    app.set_version_flag("--version", "polyc " POLYC_VERSION);
    for (const Flag& flag : all_flags()) {
        if ((flag.commands & command.bit) != 0)
            declare(app, flag, options);
    }
    if (!command.operands.empty()) {
        app.add_option(std::string(command.operands), options.files,
                       command.bit == Test ? "Programs, and folders of them"
                                           : "Source files; - or none is standard input")
            ->type_name("");
    }

    try {
        std::reverse(arguments.begin(), arguments.end()); // As CLI11 wants them.
        app.parse(arguments);
    } catch (const CLI::CallForHelp&) {
        print_output(app.help());
        return false;
    } catch (const CLI::CallForVersion& version) {
        print_output(std::string(version.what()) + '\n');
        return false;
    } catch (const CLI::ParseError& error) {
        throw Failure("{}; see '{} --help'", error.what(), called_as);
    }
    for (const std::string& extra : app.remaining()) {
        if (extra != "--")
            refuse_extra(extra, command, called_as);
    }
    return true;
}

} // namespace polyc::driver
