// The step, and the instructions that shape the stack or direct control.
#include "runtime/vm/machine.hpp"

#include "runtime/text/errors.hpp"
#include "runtime/vm/numerals.hpp"
#include "support/source.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::vm {
namespace {

// A program has as much room here as it has natively.
constexpr std::int64_t stack_cells = (256 << 20) / cell_bytes;
constexpr std::int64_t max_global_cells = (1 << 30) / cell_bytes;
constexpr std::int64_t heap_cells = (std::int64_t{2} << 30) / cell_bytes;
constexpr std::size_t max_calls = 16 << 20;

/// The cells that the opening run of pushes reserves are globals, and leave the stack its room.
std::int64_t count_global_cells(const Program& program) {
    std::int64_t cells = 0;
    for (const Instruction& instruction : program.instructions) {
        if (info(instruction.opcode).group == Group::Control)
            break;
        cells += instruction.opcode == Opcode::Pushn
                     ? std::clamp<std::int64_t>(instruction.operand.bits, 0, max_global_cells)
                     : 1;
    }
    return std::min(cells, max_global_cells);
}

} // namespace

Machine::Machine(const Program& to_run, const Sources& sources, const Execution& execution)
    : program(to_run), rules(to_run.rules), system(execution), budget(execution),
      memory(stack_cells + count_global_cells(to_run), heap_cells, budget), frames(256),
      sources_(sources), arguments_(execution.arguments), environment_(execution.environment),
      console_(system.console()), objects_(to_run.strings, budget) {}

void Machine::step() {
    current_ = &program.instructions[pc++];
    ++steps;
    const Opcode opcode = current_->opcode;
    const Value operand = current_->operand;
    switch (info(opcode).group) {
    case Group::Stack: return run_stack(opcode, operand);
    case Group::Access: return run_access(opcode, operand.bits);
    case Group::Control: return run_control(opcode, operand);
    case Group::Integer: return run_integer(opcode);
    case Group::Real: return run_real(opcode);
    case Group::String: return run_string(opcode, operand.bits);
    case Group::Block: return run_block(opcode, operand.bits);
    case Group::Sized: return run_sized(opcode, operand.bits);
    case Group::Library: return run_library(opcode);
    }
}

void Machine::run_stack(Opcode opcode, Value operand) {
    using enum Opcode;
    switch (opcode) {
    case Pushn: return push_zeros(operand.bits);
    case Pushgp: return push(Value::address_of(0));
    case Pushfp: return push(Value::address_of(fp));
    case Pushsp: return push(Value::address_of(rules == Rules::Vms ? sp : sp - 1));
    case Pop:
    case Popn: {
        const std::int64_t count = opcode == Pop ? operand.bits : pop_count();
        // This is how portable code, which has no way to fail, refuses to allocate.
        if (count < 0 && opcode == Popn && rules == Rules::Polyc)
            throw Fault{std::string(text::negative_allocation_error)};
        need_cells(count);
        sp -= std::max<std::int64_t>(count, 0);
        return;
    }
    case Dup: return push_copies(operand.bits, rules == Rules::Vms);
    case Dupn: return push_copies(pop_count(), rules == Rules::Vms);
    case Copy: return push_copies(operand.bits, true);
    case Copyn: return push_copies(pop_count(), true);
    case Swap: {
        const Value top = pop();
        const Value under = pop();
        push(top);
        return push(under);
    }
    case Pusha: return push({Tag::Code, target_of(operand)});
    default: return push(operand);
    }
}

void Machine::run_control(Opcode opcode, Value operand) {
    using enum Opcode;
    switch (opcode) {
    case Jump: pc = target_of(operand); break;
    case Jz:
        if (is_zero(rules == Rules::Vms ? pop(Tag::Integer, "an integer") : pop()))
            pc = target_of(operand);
        break;
    case Call: call(pop(Tag::Code, "a code address").bits); break;
    case Return:
        if (calls == 0)
            throw Fault{"'return' without a call"};
        sp = rules == Rules::Ewvm ? sp : fp;
        pc = frames[calls].return_pc;
        fp = frames[calls--].fp;
        break;
    case Start:
        fp = sp;
        frames[calls].resume = 0; // The caller will not find the stack as it left it.
        break;
    case Stop: status = 0; break;
    case Err:
        if (rules != Rules::Vms)
            throw Fault{program.strings[operand.bits]};
        console_.print_text(program.strings[operand.bits]);
        break;
    case Check:
        if (rules != Rules::Vms) {
            const Value number = pop();
            if (!number.is(Tag::Integer) && (!number.is(Tag::Real) || rules != Rules::Ewvm))
                wrong_type(number, rules == Rules::Ewvm ? "a number" : "an integer");
            const auto [least, greatest] = program.ranges[operand.bits];
            if (real_in(number, rules) < least || real_in(number, rules) > greatest)
                throw Fault{fmt::format("{} is not from {} to {}", show(number), least, greatest)};
            push(number);
        }
        break;
    default: break;
    }
}

std::int64_t Machine::target_of(Value label) const {
    if (label.is(Tag::Unset))
        throw Fault{program.strings[label.bits]};
    return label.bits;
}

void Machine::call(std::int64_t target) {
    if (calls == max_calls)
        throw Fault{std::string(text::stack_overflow_error)};
    if (calls + 1 == frames.size())
        grow_frames();
    frames[++calls] = {static_cast<std::uint32_t>(pc), static_cast<std::uint32_t>(fp)};
    fp = sp;
    pc = target;
}

void Machine::grow_frames() {
    const std::size_t size = std::min(2 * frames.size(), max_calls + 1);
    budget.take(static_cast<std::int64_t>((size - frames.size()) * sizeof(Frame)));
    try {
        frames.reserve(size);
    } catch (const std::bad_alloc&) {
        throw Fault{std::string(text::stack_refused_error)};
    }
    frames.resize(size);
}

void Machine::push(Value value) {
    need_room(1);
    memory.stack.view().set(sp++, value);
}

void Machine::push_zeros(std::int64_t count) {
    if (count <= 0)
        return;
    need_room(count);
    memory.clear_cells(sp, count);
    sp += count;
}

void Machine::push_copies(std::int64_t count, bool in_order) {
    if (rules != Rules::Vms || count > sp)
        need_cells(count);
    need_room(count);
    for (std::int64_t done = 0; done < count; ++done)
        push(memory.get(sp - (in_order ? count : 1)));
}

void Machine::need_room(std::int64_t count) {
    if (count > memory.stack.size() - sp) [[unlikely]]
        grow_stack(count);
}

void Machine::grow_stack(std::int64_t count) {
    if (count > memory.stack.max_size() - sp)
        throw Fault{std::string(text::stack_overflow_error)};
    if (!memory.stack.grow(sp + count))
        throw Fault{std::string(text::stack_refused_error)};
}

void Machine::need_cells(std::int64_t count) const {
    if (count > sp - fp) {
        throw Fault{fmt::format("stack underflow: '{}' needs more cells than the frame has",
                                info(current_->opcode).mnemonic)};
    }
}

Value Machine::pop() {
    need_cells(1);
    return memory.stack.view().get(--sp);
}

Value Machine::pop(Tag tag, std::string_view wanted) {
    const Value value = pop();
    if (!value.is(tag))
        wrong_type(value, wanted);
    return value;
}

void Machine::wrong_type(Value found, std::string_view wanted) const {
    throw Fault{describe_wrong_type(found, wanted)};
}

std::string Machine::describe_wrong_type(Value found, std::string_view wanted) const {
    constexpr std::array kinds = {"the integer ",      "the address ", "the real ",
                                  "the code address ", "the string ",  "the address ",
                                  "a cell that is "};
    return fmt::format("wrong type: '{}' needs {}, but found {}{}", info(current_->opcode).mnemonic,
                       wanted, kinds[static_cast<std::size_t>(found.tag)], show(found));
}

void Machine::report(Position position, std::string_view prefix, std::string_view message) {
    const SourceFile* file = sources_.file_of(position);
    const std::string place =
        file != nullptr ? fmt::format("{}:{}: ", file->name(), file->line_of(position)) : "";
    system.report(fmt::format("{}{}{}\n", place, prefix, visible(message)));
}

bool Machine::is_first_warning() {
    return warned_.insert(current_).second;
}

void Machine::warn(std::string_view message) {
    report(current_->position, "warning: ", message);
}

std::string Machine::show(Value value) const {
    switch (value.tag) {
    case Tag::Integer: return std::to_string(value.bits);
    case Tag::Real: {
        const std::string digits = format_real(real_in(value, rules), Rules::Ewvm);
        return digits.find_first_not_of("-0123456789") == std::string::npos ? digits + ".0"
                                                                            : digits;
    }
    case Tag::Address: {
        const std::int64_t byte = value.bits & (cell_bytes - 1);
        const std::int64_t cell = Memory::cell_of(value.bits);
        return byte == 0 ? fmt::format("@{}", cell) : fmt::format("@{}+{}", cell, byte);
    }
    case Tag::Code: return fmt::format("code#{}", value.bits);
    case Tag::String: {
        const std::string_view whole = objects_.text_of(value);
        const std::string_view start = text::cut(whole, 24);
        return fmt::format("\"{}\"{}", start, start.size() < whole.size() ? "..." : "");
    }
    case Tag::Block: return fmt::format("block#{}[{}]", value.index(), value.detail());
    default: return "unset";
    }
}

} // namespace polyc::vm
