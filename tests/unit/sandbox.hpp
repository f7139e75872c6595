// A private folder in which a test writes files and calls polyc as a user would.
#pragma once

#include "system/file.hpp"
#include "system/process.hpp"

#include <filesystem>
#include <set>

namespace polyc {

class Sandbox {
public:
    Sandbox() { std::filesystem::create_directory(folder_ / ".tmp"); }

    std::string path(std::string_view name) const { return folder_ / name; }
    bool has(std::string_view name) const { return file_exists(path(name)); }
    std::string read(std::string_view name) const { return read_file(path(name)); }
    void write(std::string_view name, std::string_view bytes) const {
        std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
        write_file(path(name), bytes);
    }

    /// All that is here, with whatever was left in the temporary folder.
    std::set<std::string> files() const {
        std::set<std::string> names;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(folder_.path()))
            names.insert(entry.path().lexically_relative(folder_.path()));
        names.erase(".tmp");
        return names;
    }

    Completion polyc(std::vector<std::string> arguments, std::string input = {}) const {
        arguments.insert(arguments.begin(), POLYC_BINARY);
        return run(std::move(arguments), std::move(input));
    }

    /// In the script, `polyc`, `gr8` and `mml` are the ones just built.
    Completion shell(const std::string& script) const {
        return run({"/bin/bash", "-c", "PATH=${0%/*}:$PATH\n" + script, POLYC_BINARY}, {});
    }

private:
    Completion run(std::vector<std::string> arguments, std::string input) const {
        return run_process({.arguments = std::move(arguments),
                            .input = std::move(input),
                            .folder = folder_.path(),
                            .environment = {"TMPDIR=" + path(".tmp")},
                            .time_limit = std::chrono::minutes(5)});
    }

    TemporaryFolder folder_;
};

/// How it ended and all that it wrote, as one text that a failed check shows whole.
inline std::string transcript(const Completion& done) {
    return (done.exited_with(0) ? "" : describe_ending(done) + ": ") + done.output + done.errors;
}

} // namespace polyc
