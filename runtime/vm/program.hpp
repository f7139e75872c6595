// What the machine runs: instructions whose operands are decoded and whose labels are resolved.
// The loader makes a program from VM text, and the back end makes one from IR.
#pragma once

#include "runtime/vm/instruction.hpp"
#include "runtime/vm/value.hpp"
#include "support/id.hpp"
#include "support/position.hpp"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace polyc {
class SourceFile;
}

namespace polyc::vm {

/// A program runs in the dialect of a real VM, or by the rules of polyc's languages.
enum class Rules : std::uint8_t { Ewvm, Vms, Polyc };

// VM text asks for `Rules::Polyc` with one of these first lines. The real VMs see a comment.
inline constexpr std::string_view rules_comment = "// polyc-rules: 1";
inline constexpr std::string_view least_at_end_comment = "// polyc-rules: 1 eof=least";

struct Instruction {
    Opcode opcode = Opcode::Nop;
    /// True if a jump, a call or a return can lead here.
    bool starts_block = false;
    /// Where the instruction stands in VM text, or else the source that it was compiled from.
    Position position = {};
    /// A number or a code address. For a string or a range, its index in `strings` or `ranges`.
    /// For a label that vms lets stay undefined, `Tag::Unset` and the index of a message.
    Value operand = {};
};

using BodyId = Id<struct BodyTag>;

/// A function of the source, or an inlined copy of one.
struct Body {
    std::string function;
    // These two are set only for a copy.
    Position call = {};
    BodyId caller = {};
};

/// The instructions from `first` up to the next stretch were compiled from this body.
struct Stretch {
    std::size_t first;
    BodyId body;
};

struct Program {
    Rules rules = Rules::Ewvm;
    /// If true, reading a number at the end of input gives the least integer rather than a fault.
    bool reads_least_at_end = false;
    std::vector<Instruction> instructions;
    std::vector<std::string> strings;
    std::vector<std::pair<double, double>> ranges; ///< The bounds of each `check`.
    /// What vms prints while it loads: the line breaks that it leaves out of strings.
    std::string printed_on_loading;
    const SourceFile* text = nullptr; ///< The VM text that was loaded. Null for compiled code.
    // Compiled code has these, so that a run-time error can list the calls that led to it.
    IdVector<BodyId, Body> bodies;
    std::vector<Stretch> stretches;

    // These two keep `starts_block` true to its word.
    void append(Instruction instruction) {
        instruction.starts_block =
            !instructions.empty() && instructions.back().opcode == Opcode::Call;
        instructions.push_back(instruction);
    }
    /// Makes instruction `target`, which may be just past the last, the operand of `user`.
    void resolve(std::size_t user, std::size_t target) {
        instructions[user].operand = {Tag::Code, static_cast<std::int64_t>(target)};
        if (target < instructions.size())
            instructions[target].starts_block = true;
    }
};

} // namespace polyc::vm
