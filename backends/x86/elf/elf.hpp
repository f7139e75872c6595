// The two files that can be made of an object.
#pragma once

#include "backends/x86/encode/object.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace polyc::x86 {

/// The bytes of a `.o` file, for ld to link with others.
std::string object_file(Object object);

struct Executable {
    std::string bytes = {};                  ///< Empty if either list below is not.
    std::vector<std::string> undefined = {}; ///< What neither the program nor the runtime defines.
    std::vector<std::string> doubled = {};   ///< What both define.
};

/// Lays a whole program beside the runtime, which is librts as ld linked it when polyc was built.
/// Throws a `Failure` if the program's variables do not fit in memory.
Executable executable(Object program, std::string_view runtime);

} // namespace polyc::x86
