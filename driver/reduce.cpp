// `polyc reduce`: shrinks a program on which a compiler fails.
#include "tools/reducer/reduce.hpp"

#include "driver/commands.hpp"
#include "driver/compiler_flags.hpp"
#include "driver/options.hpp"
#include "support/wording.hpp"
#include "system/terminal.hpp"
#include "tools/reducer/report.hpp"

#include <filesystem>

namespace polyc::driver {
namespace {

using reducer::Patience;

/// The program, with its NAME.in and NAME.args.
suites::TestCase read_program(const CommandLine& line, const Language* language) {
    std::error_code ignored;
    if (line.files.size() != 1 || std::filesystem::is_directory(line.files[0], ignored))
        throw Failure("'reduce' takes one program; see --help");
    const suites::Suite suite = suites::find_suite({line.files, language}, line.polyc.languages);
    refuse_to_overwrite(suite, line.output);
    suites::TestCase test = suite.tests.front();
    if (!line.polyc.languages.is_front_end(*test.language))
        throw Failure("only source programs can be reduced, and '{}' is {}", test.path,
                      test.language->title);
    if (!test.defect.empty())
        throw Failure("{}", test.defect);
    return test;
}

/// Whether the result can be saved as a test, without touching the files of any other program.
bool is_saved_as_test(const CommandLine& line, const suites::TestCase& original) {
    namespace fs = std::filesystem;
    const auto stem = [](const std::string& path) {
        return fs::weakly_canonical(fs::absolute(path)).replace_extension();
    };
    return line.polyc.languages.of_file(line.output) != nullptr &&
           stem(line.output) != stem(original.path);
}

/// A hang is first sought with a short time limit. If that misled, all is done again without it.
std::optional<reducer::Reduction> shrink(const suites::TestCase& test, reducer::Subject& subject) {
    const reducer::Reference reference(*test.language, test.path, test.arguments);
    const std::optional<reducer::Counterexample> failure =
        find_failure({test.source, test.input}, reference, subject, Patience::Full);
    if (!failure)
        return std::nullopt;
    StatusLine status;
    const reducer::ProgressListener show = [&](std::size_t tokens) {
        status.show(fmt::format("{}: {} left, after {} of the compiler", failure->symptom.kind,
                                counted(tokens, "token"), counted(subject.calls(), "call")));
    };
    reducer::Reduction reduction = reduce(*failure, reference, subject, {Patience::Short}, show);
    if (is_confirmed(reduction.smallest, subject))
        return reduction;
    return reduce(*failure, reference, subject, {Patience::Full}, show);
}

int reduce_program(CommandLine& line) {
    suites::Settings settings;
    const Language* language = nullptr;
    const Flags flags = {
        language_flag(line.polyc.languages, language,
                      "The language, if the extension does not tell"),
        line.output_flag(),
    };
    if (!line.parse(subject_flags(settings, line.polyc) + flags))
        return success_status;
    check_compiler_flags(settings.compiler);
    const suites::TestCase test = read_program(line, language);

    // While this lives, Ctrl-C only ends the search, so the best program so far is still shown.
    reducer::Subject subject(settings, *test.language, file_name_of(test.path), test.arguments);
    std::optional<reducer::Reduction> reduction = shrink(test, subject);
    if (!reduction) {
        if (!is_interrupted())
            print_error(
                fmt::format("nothing to reduce: {} right on '{}'\n",
                            settings.has_other_compiler() ? "the compiler is" : "every back end is",
                            test.path));
        return errors_status;
    }
    if (line.output == standard_stream) {
        print_output(reduction->smallest.example.source);
        return success_status;
    }
    const std::string name = line.output.empty() ? test.path : line.output;
    cite(reduction->smallest, subject.path(), name);
    print_output(describe(*reduction, name, wants_colour(StandardStream::Output)));
    print_output(fmt::format("{} of the compiler\n", counted(subject.calls(), "call")));
    if (!line.output.empty() && is_saved_as_test(line, test))
        save_test(reduction->smallest, line.output, test.arguments);
    else if (!line.output.empty())
        line.write_output(reduction->smallest.example.source);
    return success_status;
}

} // namespace

const Command reduce_command = {
    .name = "reduce",
    .operands = Operands::Paths,
    .summary = "Shrink a program on which a compiler fails",
    .examples = "  polyc reduce big.mml --compiler './mycc {source} -o {output}' -o small.mml\n"
                "  polyc reduce big.grc     # where one of polyc's own back ends is wrong",
    .run = reduce_program,
};

} // namespace polyc::driver
