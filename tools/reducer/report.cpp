#include "tools/reducer/report.hpp"

#include "support/words.hpp"
#include "tools/suites/difference.hpp"

#include <filesystem>

namespace polyc::reducer {
namespace {

std::string section(std::string_view title, std::string_view text) {
    if (text.empty())
        return fmt::format("  {}: nothing\n", title);
    return fmt::format("  {}:\n{}", title, suites::indented(suites::first_lines(text)));
}

bool starts_alike(std::string_view one, std::string_view other) {
    return suites::first_lines(one) == suites::first_lines(other);
}

std::string outputs(const Counterexample& failure) {
    const Expectation& expected = failure.expected;
    const Completion& done = failure.trial.completion;
    const bool ran = failure.trial.compiled;
    std::string text = section("expected output", expected.output);
    if (ran)
        text += section("actual output", done.output);
    if (ran && done.ending == Ending::Exited && done.status != expected.status)
        text += fmt::format("  status: {}, expected {}\n", done.status, expected.status);
    if (ran && done.output != expected.output && starts_alike(done.output, expected.output))
        text += "  they differ further on:\n" +
                suites::indented(suites::difference(expected.output, done.output, false));
    if (const std::string complaint = complaint_of(failure.trial); !complaint.empty())
        text += "  messages:\n" + suites::indented(suites::first_and_last_lines(complaint));
    return text;
}

} // namespace

std::string describe(const Reduction& reduction, std::string_view name, bool colour) {
    const Counterexample& failure = reduction.smallest;
    const suites::Configuration& configuration = failure.trial.configuration;
    std::string text = fmt::format("{} {}{}: {}\n", colour ? "\033[1;31mFAIL\033[0m" : "FAIL", name,
                                   configuration.backend ? " (" + configuration.label() + ")" : "",
                                   failure.symptom.kind);
    text += fmt::format("  program, {} of {} tokens:\n{}", reduction.tokens,
                        reduction.original_tokens, suites::indented(failure.example.source));
    if (!text.ends_with('\n'))
        text += '\n';
    if (!failure.example.input.empty())
        text += section("input", failure.example.input);
    text += outputs(failure);
    if (!configuration.backend) {
        for (const std::string_view liberty : describe(reduction.liberties))
            text += fmt::format("  note: {}, so a right compiler may differ from polyc\n", liberty);
    }
    return text;
}

void cite(Counterexample& failure, const std::string& temporary, std::string_view lasting) {
    for (std::string* text : {&failure.trial.messages, &failure.trial.completion.errors}) {
        for (std::size_t at = 0; (at = text->find(temporary, at)) != std::string::npos;
             at += lasting.size())
            text->replace(at, temporary.size(), lasting);
    }
}

std::array<std::string, 5> files_of_test(const std::string& path) {
    const auto beside = [&](const char* extension) {
        return std::filesystem::path(path).replace_extension(extension).string();
    };
    return {path, beside(".in"), beside(".out"), beside(".status"), beside(".args")};
}

void save_test(const Counterexample& failure, const std::string& path,
               std::span<const std::string> arguments) {
    const auto [program, input, output, status, words] = files_of_test(path);
    write_file(program, failure.example.source);
    write_file(input, failure.example.input);
    write_file(output, failure.expected.output);
    std::error_code ignored;
    std::filesystem::remove(status, ignored);
    std::filesystem::remove(words, ignored);
    if (failure.expected.status != 0)
        write_file(status, fmt::format("{}\n", failure.expected.status));
    if (!arguments.empty())
        write_file(words, quote_words(arguments) + '\n');
}

} // namespace polyc::reducer
