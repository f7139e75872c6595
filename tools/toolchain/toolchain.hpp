// Turns a program into an executable. That takes ld only if the user has object files, and yasm
// only if the user asks for it.
#pragma once

#include "compiler/compilation.hpp"

namespace polyc::toolchain {

enum class Assembler : std::uint8_t { Builtin, Yasm };
inline constexpr std::array<std::string_view, 2> assembler_names = {"builtin", "yasm"};

struct Settings {
    Backend backend = Backend::X64;
    Assembler assembler = Assembler::Builtin;
    std::vector<std::string> object_files = {}; ///< The user's own `.o` and `.a` files.
    /// Where to look for librts, in order. Each has a folder for each back end.
    std::vector<std::string> runtime_folders = {};
};

/// The path of the back end's librts.a. Throws a `Failure` if no folder has it.
std::string runtime_library(const Settings& settings);

/// Whether it is a `.o` or `.a` file, which goes to ld as it is.
bool is_object_file(std::string_view path);

/// Builds the compilation's units, links them with the object files, and gives the executable's
/// bytes. Gives nothing if there are errors. The compilation can build nothing afterwards.
std::optional<std::string> make_executable(Compilation& compilation, const Settings& settings,
                                           const PassListener& after_pass = {});

} // namespace polyc::toolchain
