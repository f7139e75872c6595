#include "runtime/vm/inspection.hpp"

#include "runtime/vm/lexer.hpp"
#include "support/source.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::vm {
namespace {

/// The trace shows this many cells from the top of the stack.
constexpr std::int64_t traced_cells = 64;

std::string spell_operand(const Program& program, const Instruction& instruction) {
    const OpcodeInfo& row = info(instruction.opcode);
    if (row.syntax == Syntax::Range) {
        const auto [least, greatest] = program.ranges[instruction.operand.bits];
        return fmt::format("{}, {}", least, greatest);
    }
    const std::size_t offset = program.text->offset_of(instruction.position) + row.mnemonic.size();
    Lexer lexer(program.text->text().substr(offset), program.rules != Rules::Ewvm);
    const std::string_view word = lexer.next().text;
    const bool is_number = row.syntax == Syntax::Integer || row.syntax == Syntax::Real;
    return std::string(is_number ? leading_number(word, row.syntax == Syntax::Real) : word);
}

/// Compiled code has no text, so its operand is shown as a value.
std::string spell_compiled(const Machine& machine, const Instruction& instruction) {
    const OpcodeInfo& row = info(instruction.opcode);
    if (row.syntax == Syntax::None || row.syntax == Syntax::Range)
        return spell(machine.program, instruction);
    const Value operand = row.syntax == Syntax::String
                              ? Value::object(Tag::String, instruction.operand.index(), 0)
                              : instruction.operand;
    return fmt::format("{} {}", row.mnemonic, machine.show(operand));
}

std::vector<Run::Variable> cells_of(const Machine& machine, std::int64_t first, std::int64_t end,
                                    std::size_t limit) {
    std::vector<Run::Variable> cells;
    for (std::int64_t cell = first; cell < end && cells.size() < limit; ++cell)
        cells.push_back({std::to_string(cell - first), machine.show(machine.memory.get(cell))});
    return cells;
}

/// Adds the call that is at instruction `pc`, after those that were inlined there.
void add_calls(const Program& program, std::size_t pc, const Sources& sources,
               text::CallStack& calls) {
    const auto after = std::ranges::upper_bound(program.stretches, pc, {}, &Stretch::first);
    if (after == program.stretches.begin())
        return;
    Position position = program.instructions[pc].position;
    for (BodyId id = std::prev(after)->body; id; id = program.bodies[id].caller) {
        if (const SourceFile* file = sources.file_of(position)) {
            calls.add({.line = static_cast<std::uint32_t>(file->line_of(position)),
                       .function = program.bodies[id].function,
                       .file = file->name()});
        }
        position = program.bodies[id].call;
    }
}

} // namespace

std::string spell(const Program& program, const Instruction& instruction) {
    const OpcodeInfo& row = info(instruction.opcode);
    if (row.syntax == Syntax::None)
        return std::string(row.mnemonic);
    return fmt::format("{} {}", row.mnemonic, spell_operand(program, instruction));
}

std::string trace_line(const Machine& machine, const Sources& sources) {
    const Instruction& instruction = *machine.current();
    const std::string spelling = machine.program.text != nullptr
                                     ? spell(machine.program, instruction)
                                     : spell_compiled(machine, instruction);

    const std::int64_t first = std::max<std::int64_t>(0, machine.sp - traced_cells);
    std::string stack = first > 0 ? fmt::format(" ({} more)", first) : "";
    for (std::int64_t cell = first; cell <= machine.sp; ++cell) {
        if (cell == machine.fp && cell > 0)
            stack += " |"; // The floor of the frame.
        if (cell < machine.sp)
            stack += ' ' + machine.show(machine.memory.get(cell));
    }
    const SourceFile* file = sources.file_of(instruction.position);
    return fmt::format("{:>4}  {:<16} [{}]\n",
                       file != nullptr ? std::to_string(file->line_of(instruction.position)) : "",
                       visible(spelling), visible(stack.erase(0, 1)));
}

std::vector<Run::Call> calls_of(const Machine& machine, Position position, std::size_t limit) {
    std::vector<Run::Call> calls;
    std::int64_t first = machine.fp;
    std::int64_t end = machine.sp;
    for (std::size_t depth = machine.calls; calls.size() < limit; --depth) {
        calls.push_back({{}, position, cells_of(machine, first, end, limit)});
        if (depth == 0)
            break;
        const Frame& frame = machine.frames[depth];
        position = machine.program.instructions[frame.return_pc - 1].position;
        end = std::exchange(first, frame.fp);
    }
    return calls;
}

text::CallStack call_stack_of(const Machine& machine, std::size_t pc, const Sources& sources) {
    text::CallStack calls;
    add_calls(machine.program, pc, sources, calls);
    for (std::size_t depth = machine.calls; depth > 0;) {
        const std::size_t return_pc = machine.frames[depth].return_pc;
        std::int64_t rounds = 0;
        for (; depth > 0 && machine.frames[depth].return_pc == return_pc; --depth)
            ++rounds;
        calls.repeat(rounds, [&] { add_calls(machine.program, return_pc - 1, sources, calls); });
    }
    return calls;
}

std::string name_of_call(const Machine& machine, std::size_t depth, std::size_t pc) {
    const Program& program = machine.program;
    if (program.text != nullptr) {
        const std::size_t after_call = depth > 0 ? machine.frames[depth].return_pc : 0;
        if (after_call < 2 || program.instructions[after_call - 2].opcode != Opcode::Pusha)
            return {};
        return spell_operand(program, program.instructions[after_call - 2]);
    }
    const auto after = std::ranges::upper_bound(program.stretches, pc, {}, &Stretch::first);
    BodyId body = after != program.stretches.begin() ? std::prev(after)->body : BodyId();
    while (body && program.bodies[body].caller)
        body = program.bodies[body].caller;
    return body ? program.bodies[body].function : "";
}

std::vector<Run::Variable> globals_of(const Machine& machine, std::size_t limit) {
    return cells_of(machine, 0, machine.calls == 0 ? machine.fp : machine.frames[1].fp, limit);
}

} // namespace polyc::vm
