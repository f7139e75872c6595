// The table of commands, and the choice among them.
#include "driver/driver.hpp"

#include "driver/command_line.hpp"
#include "driver/commands.hpp"
#include "driver/compilation.hpp"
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
constexpr Command translation = {
    "", Translate, "FILE", "Compile programs to x86 or stack-VM code, or show a stage on the way",
    "  polyc run hello.gr8\n"
    "  polyc --emit x86 hello.gr8 -o hello.asm\n"
    "  polyc --lang mml --emit ir -O1 < hello.mml", translate_command};

constexpr Command course = {
    "", Course, "FILE", "Compile as the IST course's compiler does, to NAME.asm beside the source",
    "  gr8 --target asm f.gr8 && yasm -felf32 f.asm && ld -melf_i386 -o f f.o -lrts\n"
    "  mml --target xml f.mml", translate_command};

constexpr auto subcommands = std::to_array<Command>({
    {"build", Build, "FILE", "Link an executable",
     "  polyc build main.mml lib.gr8 -o program\n"
     "  polyc build --backend x86 -g -O0 main.mml helper.o", build_command},
    {"run", Run, "FILE", "Compile and run; the program's arguments follow --",
     "  polyc run main.gr8 factorial.gr8 -- 10\n"
     "  polyc run --backend ir sort.grc\n"
     "  polyc run --dialect vms --trace sum.vm", run_command},
    {"check", Check, "FILE", "Give diagnostics only, for each file by itself",
     "  polyc check --strict *.grc\n"
     "  polyc check --stop-after syntax --diagnostics json *.ced", check_command},
    {"test", Test, "PATH", "Run a regression suite",
     "  polyc test examples\n"
     "  polyc test --backends vm --levels 0,2 --junit report.xml tests\n"
     "  polyc test --compiler './mycc {source} -o {output}' tests", test_command},
    {"generate", Generate, "", "Write a random valid program",
     "  polyc generate --lang grace --seed 7 --rich -o random.grc", generate_command},
    {"explain", Explain, "FILE", "Make a page that follows one program through every stage",
     "  polyc explain sieve.mml -o sieve.html", explain_command},
    {"compare", Compare, "FILE", "Set several programs side by side",
     "  polyc compare sieve.gr8 sieve.mml sieve.lpis\n"
     "  polyc compare sieve.gr8 sieve.grc -o sieve.html", compare_command},
    {"languages", Languages, "", "List the front-ends and their extensions",
     "  polyc languages", languages_command},
});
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
        for (const Command& command : subcommands) {
            if (*word == command.name) {
                arguments.erase(word);
                return command;
            }
        }
    }
    return translation;
}

std::string footer_of(const Command& command) {
    std::string text;
    if (command.bit == Translate) {
        text = "Commands, each with a --help of its own:\n";
        for (const Command& subcommand : subcommands)
            text += fmt::format("  {:<11}{}\n", subcommand.name, subcommand.summary);
        text += '\n';
    }
    return text + fmt::format("Examples:\n{}", command.examples);
}

void refuse_misspelt_command(const std::string& word) {
    if (word == standard_stream || !extension_of(word).empty() || file_exists(word))
        return;
    std::vector<std::string_view> names;
    names.reserve(subcommands.size());
    for (const Command& command : subcommands)
        names.push_back(command.name);
    const std::string hint = did_you_mean(word, names);
    throw Failure("unknown command '{}'{}", word, hint.empty() ? "; see --help" : hint);
}

/// The front-end that polyc was started as, through a link such as `gr8`, or null.
const Language* course_language(std::string_view name, const LanguageList& languages) {
    for (const Language& language : languages.all()) {
        if (language.name == name && (name == "gr8" || name == "mml"))
            return &language;
    }
    return nullptr;
}

void apply_course_defaults(Options& options) {
    options.emit = options.emit.value_or(Emit::X86);
    if (options.output.empty() && options.files[0] != standard_stream) {
        options.output = fmt::format("{}.{}", without_extension(options.files[0]),
                                     options.emit == Emit::Xml ? "xml" : "asm");
    }
}

int dispatch(Arguments arguments, Options& options) {
    std::string called_as(file_name_of(options.called_as));
    options.language = course_language(called_as, options.languages);
    const Command& command = options.language != nullptr ? course : take_command(arguments);
    if (!command.name.empty())
        called_as += fmt::format(" {}", command.name);
    const auto dashes = std::find(arguments.begin(), arguments.end(), "--");
    if (command.bit == Run && dashes != arguments.end()) {
        options.run.arguments.assign(dashes + 1, arguments.end());
        arguments.erase(dashes, arguments.end());
    }
    if (!parse_command_line(command, called_as, footer_of(command), std::move(arguments), options))
        return success_status;

    if (options.files.empty() && command.operands == "FILE")
        options.files.emplace_back(standard_stream);
    if (command.bit == Course)
        apply_course_defaults(options);
    if (command.bit == Translate && !options.emit)
        refuse_misspelt_command(options.files[0]);
    refuse_to_overwrite_input(options, options.output);
    return command.run(options);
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

int main(int argc, char** argv, std::vector<Language> languages, const char* runtime_folder) {
    prepare_process();
    Options options;
    options.languages = LanguageList(std::move(languages));
    options.runtime_folder = runtime_folder;
    options.called_as = argc > 0 ? argv[0] : "polyc";
    options.executable = own_executable();
    int status = success_status;
    try {
        call_on_large_stack([&] {
            status = dispatch({argv + std::min(argc, 1), argv + argc}, options);
        });
    } catch (const std::bad_alloc&) {
        return report_failure("out of memory");
    } catch (const std::exception& failure) {
        return report_failure(failure.what());
    }
    return status;
}

} // namespace polyc::driver
