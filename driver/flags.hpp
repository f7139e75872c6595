// Every flag, listed once with the commands that take it.
#pragma once

#include "driver/options.hpp"

#include <span>

namespace polyc::driver {

/// A bit for each way of calling polyc. `Course` is under the name `gr8` or `mml`.
enum CommandSet : std::uint16_t {
    Translate = 1 << 0,
    Build = 1 << 1,
    Run = 1 << 2,
    Check = 1 << 3,
    Test = 1 << 4,
    Generate = 1 << 5,
    Explain = 1 << 6,
    Compare = 1 << 7,
    Languages = 1 << 8,
    Course = 1 << 9,
};

struct Flag {
    std::string_view names; ///< Such as "-o,--output".
    std::string_view value; ///< What help calls its value. Empty if it takes none.
    unsigned commands;
    std::string_view help;
    /// Throws a `Failure` for a value that will not do.
    void (*set)(Options& options, const std::string& value);
    bool required = false;
};

std::span<const Flag> all_flags();

} // namespace polyc::driver
