#include "tools/suites/suite.hpp"

#include "support/failure.hpp"
#include "support/words.hpp"
#include "system/file.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <set>

namespace polyc::suites {
namespace {

namespace fs = std::filesystem;

bool is_reject_folder(const fs::path& folder) {
    return (fs::absolute(folder / ".").lexically_normal().parent_path()).filename() == "reject";
}

TestCase test_at(const fs::path& path, const Language* language, bool must_be_refused) {
    TestCase test;
    test.path = path;
    test.language = language;
    test.must_be_refused = must_be_refused;
    return test;
}

/// Skips hidden files, and links to folders, which could make a cycle.
void walk(const fs::path& folder, bool rejecting, const LanguageList& languages,
          std::vector<TestCase>& found) {
    rejecting = rejecting || is_reject_folder(folder);
    std::error_code error;
    std::set<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
    if (error)
        throw Failure("cannot read '{}': {}", folder.string(), error.message());
    for (const fs::directory_entry& entry : entries) {
        if (entry.path().filename().string().starts_with('.'))
            continue;
        const Language* language = languages.of_file(entry.path().string());
        if (entry.is_directory(error) && !entry.is_symlink(error))
            walk(entry.path(), rejecting, languages, found);
        else if (language != nullptr && entry.is_regular_file(error))
            found.push_back(test_at(entry.path(), language, rejecting));
    }
}

void gather(const fs::path& path, const Selection& selection, const LanguageList& languages,
            std::vector<TestCase>& found) {
    if (fs::is_directory(path)) {
        walk(path, false, languages, found);
        return;
    }
    if (!fs::is_regular_file(path))
        throw Failure("there is no folder or file '{}'", path.string());
    const Language* language = languages.of_file(path.string());
    if (language == nullptr && selection.language == nullptr)
        throw Failure("cannot tell the language of '{}'; name it with --lang", path.string());
    found.push_back(test_at(path, language != nullptr ? language : selection.language,
                            is_reject_folder(path.parent_path())));
    found.back().has_foreign_extension = language == nullptr;
}

bool is_wanted(const TestCase& test, const Selection& selection) {
    return (selection.language == nullptr || selection.language == test.language) &&
           (selection.includes_vm_code || !is_vm_code(*test.language));
}

std::string read_text(const std::string& path) {
    return decode_text(read_file(path)).text;
}

int read_status(const std::string& path) {
    const std::vector<std::string> words = split_words(read_text(path));
    const std::string word = words.size() == 1 ? words[0] : "";
    std::uint8_t status = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), status);
    if (error != std::errc() || end != word.data() + word.size())
        throw Failure("'{}' should hold one number from 0 to 255", path);
    return status;
}

LineRange read_lines(const std::string& path) {
    std::string text;
    for (const std::string& word : split_words(read_text(path)))
        text += (text.empty() || text.back() == '-' || word[0] == '-' ? "" : " ") + word;
    const char* const end = text.data() + text.size();
    LineRange lines;
    const char* rest = std::from_chars(text.data(), end, lines.first).ptr;
    lines.last = lines.first;
    if (end - rest > 1 && *rest == '-')
        rest = std::from_chars(rest + 1, end, lines.last).ptr;
    if (rest != end || lines.first == 0 || lines.last < lines.first)
        throw Failure("'{}' should hold the number of a line, or a range such as 3-5", path);
    return lines;
}

/// NAME.out beside the program, or else in the folder `expected` if there is one.
std::string output_path_of(const fs::path& stem) {
    std::string beside = stem.string() + ".out";
    const fs::path folder = stem.parent_path() / "expected";
    if (file_exists(beside) || !fs::is_directory(folder))
        return beside;
    return folder / (stem.filename().string() + ".out");
}

void read_expectations(TestCase& test) {
    const std::string stem(without_extension(test.path));
    if (file_exists(stem + ".in")) {
        test.input_path = stem + ".in";
        test.input = read_text(test.input_path);
    }
    if (file_exists(stem + ".args"))
        test.arguments = split_words(read_text(stem + ".args"));
    test.output_path = output_path_of(stem);
    if (file_exists(test.output_path))
        test.output = read_file(test.output_path);
    test.status_path = stem + ".status";
    if (file_exists(test.status_path))
        test.status = read_status(test.status_path);
    if (test.must_be_refused && file_exists(stem + ".line"))
        test.lines = read_lines(stem + ".line");
}

TestCase read_test(TestCase test, bool with_expectations) {
    try {
        test.source = read_file(test.path, max_source_bytes);
        if (with_expectations)
            read_expectations(test);
    } catch (const Failure& failure) {
        test.defect = failure.what();
    }
    return test;
}

} // namespace

Suite find_suite(const Selection& selection, const LanguageList& languages) {
    if (selection.paths.empty())
        throw Failure("name a folder or a program to test");
    std::vector<TestCase> found;
    for (const std::string& path : selection.paths)
        gather(path, selection, languages, found);
    std::set<fs::path> seen;
    std::erase_if(found, [&](const TestCase& test) {
        return !is_wanted(test, selection) ||
               !seen.insert(fs::absolute(test.path).lexically_normal()).second;
    });

    Suite suite;
    std::size_t matching = 0;
    for (TestCase& test : found) {
        if (test.path.find(selection.filter) != std::string::npos &&
            matching++ % selection.shard_count == selection.shard - 1)
            suite.tests.push_back(read_test(std::move(test), true));
        else if (!test.must_be_refused)
            suite.controls.push_back(read_test(std::move(test), false));
    }
    if (matching == 0) {
        throw Failure("no tests found in {}{}", quote_words(selection.paths),
                      selection.filter.empty() ? "" : " that match the filter");
    }
    return suite;
}

void refuse_to_overwrite(const Suite& suite, const std::string& report) {
    for (const TestCase& test : suite.tests) {
        for (const std::string& path :
             {test.path, test.input_path, test.output_path, test.status_path}) {
            if (would_overwrite(report, path))
                throw Failure("the report '{}' would overwrite a file of the suite", path);
        }
    }
}

} // namespace polyc::suites
