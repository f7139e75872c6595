// Chooses the command that the arguments name, and turns what it throws into an exit status.
#include "driver/driver.hpp"

#include "driver/commands.hpp"
#include "support/failure.hpp"
#include "support/spelling.hpp"
#include "system/file.hpp"
#include "system/heap.hpp"
#include "system/large_stack.hpp"
#include "system/process.hpp"
#include "system/terminal.hpp"

#include <algorithm>
#include <csignal>

namespace polyc::driver {
namespace {

using Arguments = std::vector<std::string>;

// clang-format off
#define POLYC_ADDRESS(name) &name##_command,
constexpr std::array subcommands = {POLYC_SUBCOMMANDS(POLYC_ADDRESS)};
#undef POLYC_ADDRESS
// clang-format on

/// Removes the word that names a subcommand, which flags may precede.
const Command& take_command(Arguments& arguments) {
    const auto end = std::find(arguments.begin(), arguments.end(), "--");
    const bool emits = std::any_of(arguments.begin(), end, [](const std::string& argument) {
        return argument.starts_with("--emit");
    });
    for (auto word = arguments.begin(); word != end; ++word) {
        if (word != arguments.begin() && (emits || word[-1] == "-o"))
            continue;
        for (const Command* command : subcommands) {
            if (*word == command->name) {
                arguments.erase(word);
                return *command;
            }
        }
    }
    return emit_command;
}

std::string footer_of(const Command& command) {
    std::string text;
    if (&command == &emit_command) {
        text = "Commands, each with a --help of its own:\n";
        for (const Command* subcommand : subcommands)
            text += fmt::format("  {:<11}{}\n", subcommand->name, subcommand->summary);
        text += '\n';
    }
    return text + fmt::format("Examples:\n{}", command.examples);
}

/// Whether polyc was started through the link `gr8` or `mml`, and has that front-end.
bool is_course_compiler(const Installation& polyc) {
    const std::string_view name = file_name_of(polyc.called_as);
    const std::span<const Language> all = polyc.languages.all();
    return (name == "gr8" || name == "mml") &&
           std::any_of(all.begin(), all.end(),
                       [&](const Language& language) { return language.name == name; });
}

int dispatch(const Installation& polyc, Arguments arguments) {
    const Command& command = is_course_compiler(polyc) ? course_command : take_command(arguments);
    CommandLine line(polyc, command, std::move(arguments), footer_of(command));
    return command.run(line);
}

/// PREFIX/lib/polyc for PREFIX/bin/polyc, so that an installation can be moved.
std::string runtime_folder_beside(std::string executable) {
    for (int level = 0; level < 2; ++level)
        executable.erase(std::min(executable.rfind('/'), executable.size()));
    return executable + "/lib/polyc";
}

void prepare_process() {
    // A closed pipe or a file over its quota is then a failed write, which is reported.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    // An ignored SIGCHLD, which may be inherited, would lose the statuses of yasm and ld.
    std::signal(SIGCHLD, SIG_DFL);
    tune_heap();
}

} // namespace

int report_failure(std::string_view message) {
    print_error(fmt::format("polyc: error: {}\n", message));
    return failure_status;
}

void refuse_unknown_subcommand(const std::string& word) {
    if (word == standard_stream || !extension_of(word).empty() || file_exists(word))
        return;
    std::vector<std::string_view> names;
    names.reserve(subcommands.size());
    for (const Command* command : subcommands)
        names.push_back(command->name);
    const std::string hint = did_you_mean(word, names);
    throw Failure("unknown command '{}'{}", word, hint.empty() ? "; see --help" : hint);
}

int main(int argc, char** argv, std::vector<Language> languages, const char* runtime_folder) {
    prepare_process();
    const std::string executable = own_executable();
    Installation polyc = {.languages = LanguageList(std::move(languages)),
                          .called_as = argc > 0 ? argv[0] : "polyc",
                          .executable = executable,
                          .runtime_folders = {runtime_folder_beside(executable)}};
    if (*runtime_folder != '\0')
        polyc.runtime_folders.emplace_back(runtime_folder);
    int status = success_status;
    try {
        call_on_large_stack([&] {
            status = dispatch(polyc, {argv + std::min(argc, 1), argv + argc});
        });
    } catch (const std::bad_alloc&) {
        return report_failure("out of memory");
    } catch (const std::exception& failure) {
        return report_failure(failure.what());
    }
    return status;
}

} // namespace polyc::driver
