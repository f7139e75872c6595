// Turns a program into an executable with yasm and ld.
#pragma once

#include "driver/compilation.hpp"

namespace polyc::driver {

/// The path of a program that polyc needs. Throws a `Failure` that names its Debian package.
std::string require_tool(std::string_view name, std::string_view package);
/// What runs i386 programs where the kernel will not.
std::string require_emulator();

/// The path of a native back end's librts.a.
std::string runtime_library(const Options& options, Backend backend);

/// Whether it is a `.o` or `.a` file, which goes to ld as it is.
bool is_object_file(std::string_view path);

/// Compiles and links the options' files, and gives the executable's bytes.
std::optional<std::string> make_executable(Compilation& compilation, Backend backend);

} // namespace polyc::driver
