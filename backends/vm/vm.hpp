// The stack-VM back end: turns IR into instructions for the Minho virtual machine. Our VM runs them
// as they are, and `print` spells them for people and for the real VMs.
#pragma once

#include "ir/module.hpp"
#include "runtime/vm/program.hpp"
#include "support/listing.hpp"

#include <optional>
#include <string>
#include <vector>

namespace polyc {
class Diagnostics;
class Sources;
} // namespace polyc

namespace polyc::stack {

/// A part of a program's text that the machine has no use for.
struct Annotation {
    enum class Kind : std::uint8_t {
        // Each of these is a line of its own, above the instruction.
        Comment,
        BlankLine,
        Label,
        // These are on the instruction's line.
        Target, ///< The name of the label that the operand stands for.
        Note,   ///< A comment at the end of the line.
    };

    Kind kind;
    std::uint8_t size;         ///< The annotation's text has this many bytes.
    std::uint32_t instruction; ///< An index into the program's instructions, or their count.
};

struct AnnotatedProgram {
    vm::Program program;
    std::vector<Annotation> annotations; ///< In the order in which they are printed.
    std::string annotation_text;         ///< The texts of the annotations, one after another.
};

struct Options {
    bool portable = false; ///< Refuse a program that the real VMs cannot run.
};

/// Takes a module that was linked with `Extent::Whole`. Gives nothing after reporting errors.
std::optional<AnnotatedProgram> generate(const ir::Module& module, const Options& options,
                                         Diagnostics& diagnostics);

/// Gives VM text, with one instruction to a line and each source line quoted above its code.
Listing print(const AnnotatedProgram& annotated, const Sources& sources);

} // namespace polyc::stack
