// Joins the compiler to the outside: reads its sources from files, and prints what it reports.
#pragma once

#include "driver/options.hpp"
#include "driver/pass_times.hpp"
#include "tools/toolchain/toolchain.hpp"

namespace polyc::driver {

/// By `--lang`, or else by the extension. Throws a `Failure` if neither tells.
const Language& language_of(const std::string& path, const Options& options);

class FileCompilation : public Compilation {
public:
    explicit FileCompilation(const Options& chosen)
        : Compilation(chosen.languages, chosen.compile), chosen_(chosen) {}

    /// Reads a file, or standard input for `-`, and runs its front-end.
    const Unit& add_file(const std::string& path);
    void add_files(std::span<const std::string> paths);
    /// Compiles the command line's sources and links them with its object files.
    std::optional<std::string> make_executable(const CommandLine& line, Backend backend);

    /// Give this to a build, so that `--print-after` and `--time-passes` see its passes.
    PassListener pass_listener();
    /// Prints the diagnostics, and returns the exit status that they mean.
    int report() const;

private:
    const Options& chosen_;
    PassTimes times_;
};

} // namespace polyc::driver
