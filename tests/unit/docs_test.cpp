// Runs the examples in docs/: each fenced block that names a language and is followed by one that
// is marked `output`, and each wrong program of diagnostics.md with its repair.
#include "support/codes.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>

#include <algorithm>
#include <filesystem>
#include <set>
#include <sstream>

namespace polyc {
namespace {

struct Fence {
    std::size_t line;
    std::string heading; ///< The last one before the block.
    std::string tag;
    std::string text;
};

std::vector<Fence> fences_of(const std::string& page) {
    std::vector<Fence> fences;
    std::istringstream lines(page);
    bool is_inside = false;
    std::size_t number = 0;
    std::string heading;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        if (line.starts_with("```")) {
            is_inside = !is_inside;
            if (is_inside)
                fences.push_back({number, heading, line.substr(3), {}});
        } else if (is_inside) {
            fences.back().text += line + '\n';
        } else if (line.starts_with('#')) {
            heading = line;
        }
    }
    return fences;
}

/// A fenced block cannot show whether the last line was ended.
void check_example(const Fence& program, const Fence& output) {
    const Completion done = run_process(
        {.arguments = {POLYC_BINARY, "run", "--backend", "ir", "--lang", program.tag, "-"},
         .input = program.text,
         .time_limit = std::chrono::seconds(60)});
    CHECK(done.errors.empty());
    CHECK(done.exited_with(0));
    CHECK((done.output.ends_with('\n') ? done.output : done.output + '\n') == output.text);
}

TEST_CASE("the examples in the docs print what the docs say", "[docs]") {
    const std::set<std::string> languages = {"gr8", "mml", "cedilha", "lpis", "grace"};
    std::set<std::string> seen;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(POLYC_SOURCE_DIR "/docs")) {
        if (entry.path().extension() != ".md")
            continue;
        const std::vector<Fence> fences = fences_of(read_file(entry.path()));
        for (std::size_t at = 1; at < fences.size(); ++at) {
            const Fence& program = fences[at - 1];
            if (fences[at].tag != "output" || !languages.contains(program.tag))
                continue;
            INFO(entry.path().string() << ':' << program.line);
            check_example(program, fences[at]);
            seen.insert(program.tag);
        }
    }
    CHECK(seen == languages);
}

/// What polyc says of one side of a diff, which is a program or a shell script.
std::string diagnostics_of(const Fence& diff, char left_out) {
    std::string text;
    std::istringstream lines(diff.text);
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with(left_out))
            text += line.substr(1) + '\n';
    }
    const Sandbox sandbox;
    const std::string language = diff.tag.substr(diff.tag.find(' ') + 1);
    if (language == "sh")
        return sandbox.shell(text).errors;
    if (language == "vm")
        return sandbox.polyc({"check", "--lang", language, "-"}, text).errors;
    return sandbox.polyc({"--emit", "vm", "--lang", language, "-"}, text).errors;
}

TEST_CASE("the docs show each code with a wrong program and its repair", "[docs]") {
    const std::vector<Fence> fences = fences_of(read_file(POLYC_SOURCE_DIR "/docs/diagnostics.md"));
    for (const std::string_view name : code_names) {
        const std::string code(name);
        INFO(code);
        const auto diff = std::ranges::find(fences, "### `" + code + '`', &Fence::heading);
        REQUIRE(diff != fences.end());
        CHECK_THAT(diagnostics_of(*diff, '+'), Catch::Contains('[' + code + ']'));
        CHECK_THAT(diagnostics_of(*diff, '-'), Catch::Equals(""));
    }
}

} // namespace
} // namespace polyc
