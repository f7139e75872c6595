// Runs the cases in tests/golden, whose format CONTRIBUTING.md describes.
#include "support/codes.hpp"
#include "support/words.hpp"
#include "system/file.hpp"
#include "system/process.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <filesystem>
#include <set>

namespace polyc {
namespace {

namespace fs = std::filesystem;

struct Case {
    std::size_t line = 0;
    std::string title;
    std::string command;
    std::string input;
    std::string expected; ///< From the status line on.
};

struct CaseFile {
    std::string preface;
    std::vector<Case> cases;
};

CaseFile parse_cases(std::string_view text) {
    CaseFile file;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view line =
            text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
        text.remove_prefix(line.size());
        if (line.starts_with("=== "))
            file.cases.push_back({number, std::string(line), {}, {}, {}});
        else if (file.cases.empty())
            file.preface += line;
        else if (Case& last = file.cases.back(); last.command.empty())
            last.command = line;
        else if (!last.expected.empty() || line.starts_with("--- status"))
            last.expected += line;
        else
            last.input += line;
    }
    return file;
}

/// Blank lines may part the cases, so the line ends at the very end do not count.
std::string trimmed(std::string text) {
    text.erase(text.find_last_not_of('\n') + 1);
    return text;
}

std::string result_of(const Case& golden, const fs::path& folder) {
    std::vector<std::string> arguments = split_words(golden.command);
    REQUIRE((!arguments.empty() && arguments[0] == "$"));
    arguments[0] = POLYC_BINARY;
    const Completion done = run_process({.arguments = arguments,
                                         .input = golden.input,
                                         .folder = folder,
                                         .time_limit = std::chrono::seconds(60),
                                         .output_limit = 1 << 20});
    INFO(done.errors);
    CHECK(done.ending == Ending::Exited);
    return trimmed(fmt::format("--- status {}\n{}{}", done.status, done.output, done.errors));
}

std::set<fs::path> golden_files(std::string_view filter = {}) {
    std::set<fs::path> paths;
    for (const auto& entry : fs::recursive_directory_iterator(POLYC_SOURCE_DIR "/tests/golden")) {
        const std::string name = entry.path().lexically_relative(POLYC_SOURCE_DIR);
        if (name.ends_with(".txt") && name.find(filter) != std::string::npos)
            paths.insert(entry.path());
    }
    return paths;
}

TEST_CASE("polyc answers each golden case as recorded", "[golden]") {
    const char* filter = std::getenv("POLYC_GOLDEN");
    const bool update = std::getenv("POLYC_UPDATE_GOLDENS") != nullptr;
    const std::set<fs::path> paths = golden_files(filter != nullptr ? filter : "");
    REQUIRE(!paths.empty());
    for (const fs::path& path : paths) {
        const std::string text = read_file(path);
        const CaseFile file = parse_cases(text);
        INFO(path.string());
        CHECK(!file.cases.empty());
        std::string updated = file.preface;
        for (const Case& golden : file.cases) {
            INFO("line " << golden.line << ": " << golden.title << golden.command);
            const std::string actual = result_of(golden, path.parent_path());
            if (!update)
                CHECK(actual == trimmed(golden.expected));
            updated += golden.title + golden.command + golden.input + actual +
                       (&golden == &file.cases.back() ? "\n" : "\n\n");
        }
        if (update && updated != text)
            write_file(path, updated);
    }
}

TEST_CASE("every diagnostic code is shown by a golden case", "[codes]") {
    std::string shown;
    for (const fs::path& path : golden_files()) {
        for (const Case& golden : parse_cases(read_file(path)).cases)
            shown += golden.expected;
    }
    for (const std::string_view code : code_names) {
        INFO(code);
        const bool is_shown = shown.find(fmt::format(" [{}]\n", code)) != std::string::npos;
        CHECK(is_shown);
    }
}

} // namespace
} // namespace polyc
