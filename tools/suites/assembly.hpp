// The commands that make an executable of another compiler's assembly.
#pragma once

#include "compiler/backend.hpp"

#include <string>
#include <vector>

namespace polyc::suites {

/// The courses' assembly is for i386, and seldom says so. This looks for signs of x86-64.
Backend target_of(std::string_view assembly);

/// The call of yasm and the call of ld, each with the tool's bare name first.
std::array<std::vector<std::string>, 2>
assembling_commands(const std::string& assembly, const std::string& executable, Backend target,
                    const std::vector<std::string>& runtime_folders);

} // namespace polyc::suites
