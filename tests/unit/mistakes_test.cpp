// Runs the wrong programs in tests/mistakes, whose format CONTRIBUTING.md describes.
#include "compiler/compilation.hpp"
#include "frontends/languages.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <cstdlib>
#include <sstream>

namespace polyc {
namespace {

struct Mistake {
    std::string heading; ///< With the name of the file that it came from.
    std::string name;
    std::string kind;
    std::size_t first_line = 0;
    std::size_t last_line = 0;
    std::vector<std::string> words;
    std::string program;

    bool is_on(std::size_t line) const { return line >= first_line && line <= last_line; }
};

Mistake parse_heading(const std::string& line) {
    Mistake mistake;
    std::istringstream fields(line.substr(4));
    std::string lines;
    std::string rest;
    fields >> mistake.name >> mistake.kind >> lines >> std::ws;
    mistake.first_line = std::stoul(lines);
    mistake.last_line = std::stoul(lines.substr(lines.find('-') + 1));
    std::getline(fields, rest);
    for (std::size_t start = 0; start < rest.size();) {
        const std::size_t end = std::min(rest.find(" & ", start), rest.size());
        mistake.words.push_back(rest.substr(start, end - start));
        start = end + 3;
    }
    return mistake;
}

std::vector<Mistake> read_mistakes() {
    std::set<std::filesystem::path> paths;
    for (const auto& entry :
         std::filesystem::directory_iterator(POLYC_SOURCE_DIR "/tests/mistakes")) {
        if (entry.path().extension() == ".txt")
            paths.insert(entry.path());
    }
    std::vector<Mistake> mistakes;
    for (const std::filesystem::path& path : paths) {
        std::istringstream text(read_file(path));
        for (std::string line; std::getline(text, line);) {
            if (line.starts_with("=== ")) {
                mistakes.push_back(parse_heading(line));
                mistakes.back().heading = path.filename().string() + ' ' + line;
            } else {
                REQUIRE(!mistakes.empty());
                mistakes.back().program += line + '\n';
            }
        }
    }
    return mistakes;
}

bool has_words(const Mistake& mistake, const std::string& said) {
    return std::ranges::all_of(mistake.words, [&](const std::string& word) {
        return word.starts_with("never:") ? said.find(word.substr(6)) == std::string::npos
                                          : said.find(word) != std::string::npos;
    });
}

bool answers(const Mistake& mistake, const Diagnostic& diagnostic, const SourceFile& file) {
    std::string said = diagnostic.message + '\n' + diagnostic.hint;
    for (const Note& note : diagnostic.notes)
        said += fmt::format("\nline {} {}", file.line_of(note.position), note.message);
    return mistake.is_on(file.line_of(diagnostic.position)) && has_words(mistake, said);
}

void check_diagnostics(const Mistake& mistake, Severity severity) {
    static const LanguageList languages(builtin_languages());
    const Language* language = languages.of_file(mistake.name);
    REQUIRE(language != nullptr);
    Compilation compilation(languages, {});
    const Unit& unit = compilation.add(mistake.name, mistake.program, *language);
    if (unit.translation.module)
        compilation.build({.goal = Goal::LinkedIr});

    std::string shown;
    bool is_answered = false;
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
        shown += render(diagnostic, compilation.sources);
        if (diagnostic.severity == severity && answers(mistake, diagnostic, *unit.file))
            is_answered = true;
    }
    INFO(shown);
    CHECK(is_answered);
    CHECK(compilation.diagnostics.error_count() == (severity == Severity::Error ? 1 : 0));
}

/// Looks for `NAME:LINE: run-time error`, in which a column may follow the line.
bool names_the_place(const Mistake& mistake, const std::string& errors) {
    std::istringstream lines(errors);
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with(mistake.name + ':') &&
            line.find(": run-time error") != std::string::npos)
            return mistake.is_on(std::strtoul(&line[mistake.name.size() + 1], nullptr, 10));
    }
    return false;
}

void check_runs(const Mistake& mistake) {
    const Sandbox box;
    box.write(mistake.name, mistake.program);
    for (const std::string backend : {"ir", "vm", "x86", "x86-64"}) {
        for (const std::string level : {"-O0", "-O1", "-O2"}) {
            const Completion done =
                box.polyc({"run", "--backend", backend, level, mistake.name}, "0\n");
            INFO(backend << ' ' << level << '\n' << done.errors);
            CHECK(done.exited_with(2));
            CHECK(names_the_place(mistake, done.errors));
            CHECK(has_words(mistake, done.errors));
        }
    }
}

TEST_CASE("each mistake gets the answer that it deserves", "[mistakes]") {
    const char* filter = std::getenv("POLYC_MISTAKES");
    std::size_t tried = 0;
    for (const Mistake& mistake : read_mistakes()) {
        if (filter != nullptr && mistake.heading.find(filter) == std::string::npos)
            continue;
        INFO(mistake.heading);
        ++tried;
        REQUIRE(
            (mistake.kind == "error" || mistake.kind == "warning" || mistake.kind == "run-time"));
        if (mistake.kind == "run-time")
            check_runs(mistake);
        else
            check_diagnostics(mistake,
                              mistake.kind == "error" ? Severity::Error : Severity::Warning);
    }
    CHECK(tried > 0);
}

} // namespace
} // namespace polyc
