// Finds the programs of a suite, and what each must do.
#pragma once

#include "driver/options.hpp"

namespace polyc::driver::test {

struct Program {
    std::string path;
    const Language* language = nullptr;
    bool must_be_refused = false;

    std::string input_path; ///< Empty if there is no NAME.in.
    std::string input;
    std::vector<std::string> arguments;
    std::string output_path;           ///< Where NAME.out is, or would be.
    std::optional<std::string> output; ///< Its bytes, not yet decoded.
    std::string status_path;
    std::optional<int> status;
    std::string defect; ///< Why those files could not be read, which fails the program.
};

/// This shard's programs, in the order of their paths. Throws if the suite has none at all.
std::vector<Program> find_programs(const Options& options);

} // namespace polyc::driver::test
