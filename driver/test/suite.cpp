#include "driver/test/suite.hpp"

#include "support/failure.hpp"
#include "support/words.hpp"
#include "system/file.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <set>

namespace polyc::driver::test {
namespace {

namespace fs = std::filesystem;

bool is_reject_folder(const fs::path& folder) {
    return (fs::absolute(folder / ".").lexically_normal().parent_path()).filename() == "reject";
}

Program program_at(const fs::path& path, const Language* language, bool must_be_refused) {
    Program program;
    program.path = path;
    program.language = language;
    program.must_be_refused = must_be_refused;
    return program;
}

/// Skips hidden files, and links to folders, which could make a cycle.
void walk(const fs::path& folder, bool rejecting, const Options& options,
          std::vector<Program>& found) {
    rejecting = rejecting || is_reject_folder(folder);
    std::error_code error;
    std::set<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
    if (error)
        throw Failure("cannot read '{}': {}", folder.string(), error.message());
    for (const fs::directory_entry& entry : entries) {
        if (entry.path().filename().string().starts_with('.'))
            continue;
        const Language* language = options.languages.of_file(entry.path().string());
        if (entry.is_directory(error) && !entry.is_symlink(error))
            walk(entry.path(), rejecting, options, found);
        else if (language != nullptr && entry.is_regular_file(error))
            found.push_back(program_at(entry.path(), language, rejecting));
    }
}

void gather(const fs::path& path, const Options& options, std::vector<Program>& found) {
    if (fs::is_directory(path)) {
        walk(path, false, options, found);
        return;
    }
    if (!fs::is_regular_file(path))
        throw Failure("there is no folder or file '{}'", path.string());
    const Language* language = options.languages.of_file(path.string());
    if (language == nullptr && options.language == nullptr)
        throw Failure("cannot tell the language of '{}'; name it with --lang", path.string());
    found.push_back(program_at(path, language != nullptr ? language : options.language,
                               is_reject_folder(path.parent_path())));
}

bool is_wanted(const Program& program, const Options& options) {
    const std::vector<Backend>& backends = options.test.backends;
    const bool runs_vm_code = options.test.compiler.empty() &&
                              std::count(backends.begin(), backends.end(), Backend::Vm) > 0;
    return program.path.find(options.test.filter) != std::string::npos &&
           (options.language == nullptr || options.language == program.language) &&
           (runs_vm_code || !is_vm_code(*program.language));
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

/// NAME.out beside the program, or else in the folder `expected` if there is one.
std::string output_path_of(const fs::path& stem) {
    std::string beside = stem.string() + ".out";
    const fs::path folder = stem.parent_path() / "expected";
    if (file_exists(beside) || !fs::is_directory(folder))
        return beside;
    return folder / (stem.filename().string() + ".out");
}

void read_expectations(Program& program) {
    const std::string stem(without_extension(program.path));
    if (file_exists(stem + ".in")) {
        program.input_path = stem + ".in";
        program.input = read_text(program.input_path);
    }
    if (file_exists(stem + ".args"))
        program.arguments = split_words(read_text(stem + ".args"));
    program.output_path = output_path_of(stem);
    if (file_exists(program.output_path))
        program.output = read_file(program.output_path);
    program.status_path = stem + ".status";
    if (file_exists(program.status_path))
        program.status = read_status(program.status_path);
}

} // namespace

std::vector<Program> find_programs(const Options& options) {
    if (options.files.empty())
        throw Failure("name a folder or a program to test");
    std::vector<Program> found;
    for (const std::string& path : options.files)
        gather(path, options, found);
    std::set<fs::path> seen;
    std::erase_if(found, [&](const Program& program) {
        return !is_wanted(program, options) ||
               !seen.insert(fs::absolute(program.path).lexically_normal()).second;
    });
    if (found.empty()) {
        throw Failure("no tests found in {}{}", quote_words(options.files),
                      options.test.filter.empty() ? "" : " that match the filter");
    }

    std::vector<Program> share;
    for (auto index = options.test.shard - 1; index < found.size();
         index += options.test.shard_count) {
        Program& program = share.emplace_back(std::move(found[index]));
        try {
            read_expectations(program);
        } catch (const Failure& failure) {
            program.defect = failure.what();
        }
    }
    return share;
}

} // namespace polyc::driver::test
