// The x86 back end: IR to assembly or to machine code, for i386 or x86-64.
#pragma once

#include "ir/cpu.hpp"
#include "ir/module.hpp"
#include "support/listing.hpp"

namespace polyc {
class Sources;
}

namespace polyc::x86 {

enum class Architecture : std::uint8_t { I386, X64 };

struct Options {
    Architecture architecture = Architecture::X64;
    /// The module's vectors must suit this: see ir/passes/vectorise/scalarise.hpp.
    ir::Cpu cpu = ir::Cpu::Sse2;
    bool optimise = true;     ///< Order and align the blocks for speed.
    bool debug_lines = false; ///< Write `%line` directives, for `yasm -g dwarf2`.
    bool comments = true;     ///< Quote the source lines, and name the variables in the frame.
    /// Let i386 code link with the IST course's librts as well as with ours.
    bool course_library = true;
    bool dwarf = false;              ///< Let `encode` describe the program to a debugger.
    std::string working_folder = {}; ///< Where the debugger finds sources with relative names.
    std::size_t threads = 1;         ///< The code is the same for any number.
};

/// Gives assembly for yasm or nasm.
Listing generate(const ir::Module& module, const Sources& sources, const Options& options);

struct Object;
/// Gives the same code as bytes. backends/x86/elf/elf.hpp makes files of them.
Object encode(const ir::Module& module, const Sources& sources, const Options& options);

} // namespace polyc::x86
