// One slip should draw one error, near the slip. This makes seeded slips in valid programs.
#include "compiler/compilation.hpp"
#include "frontends/common/token.hpp"
#include "frontends/languages.hpp"
#include "system/file.hpp"
#include "tools/generator/generate.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <filesystem>
#include <random>
#include <set>

namespace polyc {
namespace {

constexpr std::size_t program_count = 200;

struct Sample {
    const Language* language;
    std::string text;
};

const LanguageList& known_languages() {
    static const LanguageList languages(builtin_languages());
    return languages;
}

/// The examples, and then random programs in each language by turns.
std::vector<Sample> samples() {
    const LanguageList& languages = known_languages();
    std::set<std::string> paths;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(POLYC_SOURCE_DIR "/examples"))
        paths.insert(entry.path());
    std::vector<Sample> all;
    for (const std::string& path : paths) {
        const Language* language = languages.of_file(path);
        if (language != nullptr && languages.is_front_end(*language))
            all.push_back({language, read_file(path)});
    }
    for (std::uint64_t seed = 1; all.size() < program_count; ++seed) {
        const Language& language =
            languages.named(builtin_languages()[seed % builtin_languages().size()].name);
        all.push_back({&language, generator::generate(language, languages,
                                                      {.seed = seed, .size = 12, .rich = true})
                                      .source});
    }
    return all;
}

struct Slip {
    std::string text;
    std::size_t first_line;
    std::size_t last_line; ///< A swap may be across a line end.
};

/// Deletes a token, doubles it, or swaps it with the next.
Slip make_slip(const Sample& sample, std::mt19937& random) {
    CompileOptions options;
    options.front_end = {.last_stage = Stage::Tokens, .keeps_tokens = true};
    Compilation compilation(known_languages(), options);
    const Unit& unit = compilation.add("sample", sample.text, *sample.language);
    std::vector<frontend::Token> tokens = unit.translation.lexed->list;
    std::erase_if(tokens, [](const frontend::Token& token) { return token.is_layout(); });

    const SourceFile& file = *unit.file;
    const std::size_t kind = random() % 3;
    const std::size_t place = random() % (tokens.size() - (kind == 2 ? 2 : 1));
    const frontend::Token& first = tokens[place];
    const frontend::Token& last = tokens[kind == 2 ? place + 1 : place];
    const auto between = [&](Position start, Position end) {
        return file.text().substr(file.offset_of(start), end.offset - start.offset);
    };
    const std::string_view word = between(first.position, first.end());
    std::string middle = " ";
    if (kind == 1)
        middle = fmt::format("{0} {0}", word);
    else if (kind == 2)
        middle = fmt::format("{} {} {}", between(last.position, last.end()),
                             between(first.end(), last.position), word);

    // Spaces keep tokens apart, but must not change the indentation.
    std::string text(file.text().substr(0, file.offset_of(first.position)));
    std::string rest = middle + ' ' + std::string(file.text().substr(file.offset_of(last.end())));
    rest.erase(0, rest.find_first_not_of(' '));
    if (const std::size_t end = text.find_last_not_of(" \t");
        end != std::string::npos && text[end] != '\n')
        text += ' ';
    if (const std::size_t gap = rest.rfind('\n', middle.size());
        kind == 2 && gap != std::string::npos && rest[gap + 1] == ' ')
        rest.erase(gap + 1, 1);
    return {text + rest, file.line_of(first.position), file.line_of(last.position)};
}

bool has_syntax_error(const Sample& sample, const Slip& slip) {
    Sources sources;
    Diagnostics diagnostics;
    sample.language->translate(sources.add("sample", slip.text), {.last_stage = Stage::Syntax},
                               diagnostics);
    return diagnostics.has_errors();
}

/// Gives nothing if there is one error within a line of the slip, and otherwise what was said.
std::string fault_in_answer(const Sample& sample, const Slip& slip) {
    CompileOptions options;
    options.warnings = WarningPolicy::Ignore;
    Compilation compilation(known_languages(), options);
    const Unit& unit = compilation.add("sample", slip.text, *sample.language);
    const std::vector<Diagnostic> errors = compilation.diagnostics.sorted();
    const std::size_t line = errors.empty() ? 0 : unit.file->line_of(errors[0].position);
    if (errors.size() == 1 && line + 1 >= slip.first_line && line <= slip.last_line + 1)
        return {};
    std::string said = fmt::format("--- {}, line {}: {}\n", sample.language->name, slip.first_line,
                                   unit.file->line(slip.first_line));
    for (const Diagnostic& error : errors)
        said += render(error, compilation.sources);
    return said;
}

TEST_CASE("a token deleted, doubled or swapped draws one error, within a line", "[recovery]") {
    const char* seed = std::getenv("POLYC_SEED");
    std::mt19937 random(seed != nullptr ? std::stoul(seed) : 1);
    std::size_t broken = 0;
    std::size_t answered = 0;
    std::string faults;
    for (const Sample& sample : samples()) {
        const Slip slip = make_slip(sample, random);
        if (!has_syntax_error(sample, slip))
            continue;
        const std::string fault = fault_in_answer(sample, slip);
        ++broken;
        answered += fault.empty() ? 1 : 0;
        faults += fault;
    }
    INFO(faults);
    CHECK(broken > program_count / 2);
    CHECK(100 * answered >= 90 * broken);
}

} // namespace
} // namespace polyc
