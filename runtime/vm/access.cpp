// The instructions that read and write cells, and the checks that keep them inside the machine.
#include "runtime/text/errors.hpp"
#include "runtime/vm/machine.hpp"

#include <fmt/core.h>

namespace polyc::vm {

void Machine::run_access(Opcode opcode, std::int64_t operand) {
    using enum Opcode;
    switch (opcode) {
    case Pushg:
    case Pushl: {
        const std::int64_t cell = opcode == Pushl ? fp + operand : operand;
        if (cell > sp)
            wild_address(cell);
        return push(read_cell(cell));
    }
    case Storeg: return write_cell(operand, pop());
    case Storel: return write_cell(fp + operand, pop());
    case Padd: {
        const std::int64_t offset = pop_integer();
        return push(moved(pop(), offset));
    }
    case Load:
    case Loadn: {
        const std::int64_t offset = opcode == Loadn ? pop_integer() : operand;
        return push(load(pop(), offset));
    }
    default: {
        const Value value = pop();
        const std::int64_t offset = opcode == Storen ? pop_integer() : operand;
        const bool is_address =
            value.is(Tag::Address) || value.is(Tag::Code) || value.is(Tag::Block);
        if (opcode == Storen && rules == Rules::Ewvm && is_address)
            wrong_type(value, "a number or a string to store");
        return store(pop(), offset, value);
    }
    }
}

void Machine::run_block(Opcode opcode, std::int64_t operand) {
    const Value fill = {rules == Rules::Ewvm ? Tag::Unset : Tag::Integer, 0};
    switch (opcode) {
    case Opcode::Alloc: return push(objects_.add_block(operand, fill));
    case Opcode::Allocn: return push(objects_.add_block(pop_integer(), fill));
    case Opcode::Pushst: return push(objects_.block_address(operand));
    case Opcode::Popst: return objects_.free_newest_block();
    default:
        // vms keeps its strings on the same heap. Ours are collected anyway.
        if (const Value address = pop(); address.is(Tag::Block))
            objects_.free_block(address);
        else if (!address.is(Tag::String) || rules != Rules::Vms)
            wrong_type(address, "the address of a block");
    }
}

/// Outside the stack, EWVM reads "unset" wherever the program has not written.
Value Machine::read_cell(std::int64_t cell) const {
    if (cell >= 0 && cell < sp)
        return memory.get(cell);
    if (rules != Rules::Ewvm)
        wild_address(cell);
    return objects_.stray({Objects::the_stack, cell});
}

/// EWVM grows its stack to reach a cell above it.
void Machine::write_cell(std::int64_t cell, Value value) {
    if (cell < 0 || cell >= sp) {
        if (rules != Rules::Ewvm)
            wild_address(cell);
        if (cell < 0)
            return write_stray({Objects::the_stack, cell}, value);
        need_room(cell + 1 - sp);
        while (sp <= cell)
            push({Tag::Unset, 0});
    }
    memory.set(cell, value);
}

void Machine::write_stray(Objects::Stray place, Value value) {
    if (is_first_warning()) {
        warn(fmt::format("cell {} is below {}; EWVM keeps the value there, but vms does not",
                         place.cell,
                         place.owner == Objects::the_stack ? "the stack" : "the block"));
    }
    objects_.set_stray(place, value);
}

Value Machine::moved(Value address, std::int64_t offset) {
    if (address.is(Tag::Address) || (address.is(Tag::Integer) && rules == Rules::Polyc))
        return {address.tag, advance(address.bits, offset, cell_bytes)};
    if (address.is(Tag::Block))
        return objects_.moved(address, offset);
    if (rules != Rules::Vms || !(address.is(Tag::Code) || address.is(Tag::String)))
        wrong_type(address, "an address");
    if (address.is(Tag::Code)) {
        if (offset < -address.bits || offset > std::ssize(program.instructions) - address.bits)
            throw Fault{"wild address: outside the program"};
        return {Tag::Code, address.bits + offset};
    }
    const std::string& text = objects_.text_of(address);
    if (offset < 0 || offset > std::ssize(text))
        throw Fault{"wild address: outside the string"};
    return objects_.add_string(text.substr(offset), memory, sp);
}

/// EWVM checks that an index into a block is not negative, but only in `loadn` and `storen`.
bool Machine::is_below_block(Value address, std::int64_t offset) const {
    return address.is(Tag::Block) && rules == Rules::Ewvm && address.detail() + offset < 0 &&
           info(current_->opcode).syntax == Syntax::Integer;
}

Value Machine::load(Value address, std::int64_t offset) {
    if (is_below_block(address, offset))
        return objects_.stray(objects_.stray_at(address, offset));
    if (address.is(Tag::Block))
        return objects_.cell_at(address, offset);
    if (address.is(Tag::Address) && rules != Rules::Polyc)
        return read_cell(Memory::cell_of(advance(address.bits, offset, cell_bytes)));
    const std::int64_t at = checked(address, offset, cell_bytes);
    return at % cell_bytes == 0 ? memory.get(Memory::cell_of(at))
                                : Value::integer(memory.get_number(at, cell_bytes));
}

void Machine::store(Value address, std::int64_t offset, Value value) {
    if (is_below_block(address, offset)) {
        write_stray(objects_.stray_at(address, offset), value);
    } else if (address.is(Tag::Block)) {
        objects_.cell_at(address, offset) = value;
    } else if (address.is(Tag::Address) && rules != Rules::Polyc) {
        const std::int64_t cell = Memory::cell_of(advance(address.bits, offset, cell_bytes));
        if (rules == Rules::Ewvm || (cell >= 0 && cell < sp))
            write_cell(cell, value);
        else if (is_first_warning())
            warn(fmt::format("cell {} is outside the stack, so vms stores nothing", cell));
    } else if (const std::int64_t at = checked(address, offset, cell_bytes); at % cell_bytes == 0) {
        memory.set(Memory::cell_of(at), value);
    } else if (value.is(Tag::Integer)) {
        memory.set_number(at, cell_bytes, value.bits);
    } else {
        wrong_type(value, "an integer to store across two cells");
    }
}

Value Machine::pop_pointer() {
    const Value pointer = pop();
    if (!pointer.is(Tag::Address) && !pointer.is(Tag::Integer))
        wrong_type(pointer, "an address");
    return pointer;
}

std::int64_t Machine::extent(Value address) const {
    if (address.is(Tag::Integer) && rules == Rules::Polyc)
        throw Fault{fmt::format("{} through a null pointer", text::wild_access_error)};
    if (!address.is(Tag::Address))
        wrong_type(address, "an address");
    const std::int64_t cell = Memory::cell_of(address.bits);
    const std::int64_t end =
        cell < memory.heap_start() ? sp : memory.heap_start() + memory.heap_size();
    if (cell < 0 || cell >= end)
        wild_address(cell);
    return Value::address_of(end).bits - address.bits;
}

std::int64_t Machine::checked(Value address, std::int64_t index, std::int64_t size) const {
    if (address.is(Tag::Address))
        address.bits = advance(address.bits, index, size);
    if (const std::int64_t room = extent(address); room < size)
        wild_address(Memory::cell_of(address.bits + room));
    return address.bits;
}

void Machine::wild_address(std::int64_t cell) const {
    throw Fault{fmt::format("{}: cell {} is outside the stack, which has {}",
                            text::wild_access_error, cell, sp)};
}

} // namespace polyc::vm
