// VM text after loading: instructions with their operands decoded and their labels resolved.
#pragma once

#include "runtime/vm/instruction.hpp"
#include "runtime/vm/value.hpp"
#include "runtime/vm/vm.hpp"
#include "support/position.hpp"

#include <string>
#include <utility>
#include <vector>

namespace polyc::vm {

/// A dialect, or the rules of polyc's languages when the first line asks for those.
enum class Rules : std::uint8_t { Ewvm, Vms, Polyc };

struct Instruction {
    Opcode opcode = Opcode::Nop;
    /// Whether control can arrive other than from the instruction before.
    bool starts_block = false;
    Position position = {};
    /// A number or a code address; for a string or a range, its index in the program.
    Value operand = {};
};

struct Program {
    Rules rules = Rules::Ewvm;
    /// Whether a number read at the end of input is the least integer, rather than a fault.
    bool reads_least_at_end = false;
    std::vector<Instruction> instructions;
    std::vector<std::string> strings;
    std::vector<std::pair<double, double>> ranges;
    /// What vms prints while it loads: the line breaks that it leaves out of strings.
    std::string printed_on_loading;
};

/// Gives nothing if the text has errors.
std::optional<Program> load(const SourceFile& file, Dialect dialect, Diagnostics& diagnostics);

} // namespace polyc::vm
