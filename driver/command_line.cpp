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

void declare(CLI::App& app, const Flag& flag) {
    const auto set = [&flag](const std::string& value) {
        try {
            flag.set(value);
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
        ->required(flag.is_required);
}

[[noreturn]] void refuse_extra(const std::string& argument, const Flags& flags,
                               const std::string& called_as) {
    std::vector<std::string_view> known;
    known.reserve(flags.size());
    for (const Flag& flag : flags)
        known.push_back(long_name(flag));
    const std::string hint = did_you_mean(argument, known);
    throw Failure("'{}' takes no {} '{}'{}", called_as,
                  argument.starts_with('-') ? "option" : "argument", argument,
                  hint.empty() ? "; see --help" : hint);
}

} // namespace

CommandLine::CommandLine(const Installation& installed, const Command& command,
                         std::vector<std::string> words, std::string footer)
    : polyc(installed), arguments(std::move(words)), command_(command), footer_(std::move(footer)) {
}

bool CommandLine::parse(const Flags& flags) {
    std::string called_as(file_name_of(polyc.called_as));
    if (!command_.name.empty())
        called_as += fmt::format(" {}", command_.name);
    CLI::App app(std::string(command_.summary), called_as);
    app.footer(footer_);
    app.allow_extras();
    app.get_formatter()->column_width(28);
    app.set_version_flag("--version", "polyc " POLYC_VERSION);
    for (const Flag& flag : flags)
        declare(app, flag);
    if (command_.operands == Operands::Files)
        app.add_option("FILE", files, "Source files; - or none is standard input")->type_name("");
    if (command_.operands == Operands::Paths)
        app.add_option("PATH", files, "Programs, and folders of them")->type_name("");

    try {
        // CLI11 takes the arguments in reverse.
        app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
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
            refuse_extra(extra, flags, called_as);
    }
    if (files.empty() && command_.operands == Operands::Files)
        files.emplace_back(standard_stream);
    set_output(output);
    return true;
}

Flag CommandLine::output_flag() {
    return {"-o,--output", "FILE", "The file to write",
            [this](Value path) { output = not_empty(path); }};
}

void CommandLine::set_output(std::string path) {
    for (const std::string& input : files) {
        if (would_overwrite(path, input))
            throw Failure("the output '{}' would overwrite an input file", path);
    }
    output = std::move(path);
}

void CommandLine::write_output(std::string_view text) const {
    if (output.empty())
        print_output(text);
    else
        write_file(output, text);
}

} // namespace polyc::driver
