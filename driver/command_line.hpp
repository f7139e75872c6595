// Parses one command's arguments. This is the only place that knows CLI11, which is slow to
// compile.
#pragma once

#include "driver/flags.hpp"

namespace polyc::driver {

/// One way of calling polyc.
struct Command {
    std::string_view name; ///< The word that selects it, if any does.
    CommandSet bit;
    std::string_view operands; ///< Such as "FILE". Empty if it takes none.
    std::string_view summary;
    std::string_view examples;
    int (*run)(const Options& options);
};

/// Fills in `options`. Returns false after answering `--help` or `--version` instead.
bool parse_command_line(const Command& command, const std::string& called_as,
                        const std::string& footer, std::vector<std::string> arguments,
                        Options& options);

} // namespace polyc::driver
