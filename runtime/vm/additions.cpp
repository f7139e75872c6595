// polyc's additions to the machine: numbers and memory of other sizes than a cell, and the
// routines of the native runtime.
#include "runtime/text/errors.hpp"
#include "runtime/vm/machine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <memory>

namespace polyc::vm {
namespace {

/// Unsigned, because that wraps in C++.
std::uint64_t long_arithmetic(Opcode opcode, std::int64_t left, std::int64_t right) {
    using enum Opcode;
    const auto a = static_cast<std::uint64_t>(left);
    const auto b = static_cast<std::uint64_t>(right);
    switch (opcode) {
    case Ladd: return a + b;
    case Lsub: return a - b;
    case Lmul: return a * b;
    case Lmulhigh: return static_cast<std::uint64_t>(__int128_t{left} * right >> 64);
    case Land: return a & b;
    case Lor: return a | b;
    case Lxor: return a ^ b;
    case Lshl: return a << b % 64;
    case Lsar: return left >> b % 64;
    default: return a >> b % 64;
    }
}

/// Counts are cut down to this before they are multiplied. It is more than any memory holds.
constexpr std::int64_t too_many = std::int64_t{1} << 40;

std::int64_t checked_size(std::int64_t count) {
    if (count < 0)
        throw Fault{std::string(text::negative_allocation_error)};
    return std::min(count, too_many);
}

} // namespace

void Machine::run_sized(Opcode opcode, std::int64_t operand) {
    using enum Opcode;
    switch (opcode) {
    case Wrap: return push_integer(wrap(pop_integer(), operand));
    case Saturate: return push_integer(saturate(pop_real(), operand));
    case Bstoren: return store_sized(pop_integer(), 1);
    case Lstoren: return store_sized(pop_integer(), 8);
    case Fstoren: return store_sized(Value::real(pop_real()).bits, 8);
    case Reserve: return reserve(pop_integer(), operand);
    case Pushbytes: {
        const std::string& bytes = program.strings[operand];
        const Value address = Value::address_of(sp);
        push_zeros(std::ssize(bytes) / cell_bytes + 1);
        return memory.set_bytes(address.bits, bytes);
    }
    case Distance: {
        const std::int64_t from = pop_pointer().bits;
        const std::int64_t bytes = advance(pop_pointer().bits, from, -1);
        return push_integer(wrap(bytes / operand - (bytes % operand < 0 ? 1 : 0), 32));
    }
    default: break;
    }

    const std::int64_t right = pop_integer();
    switch (opcode) {
    case Bloadn: return push_integer(memory.get_number(checked(pop(), right, 1), 1));
    case Lloadn: return push_integer(memory.get_number(checked(pop(), right, 8), 8));
    case Floadn: return push({Tag::Real, memory.get_number(checked(pop(), right, 8), 8)});
    case Advance: {
        const Value pointer = pop_pointer();
        return push({pointer.tag, advance(pointer.bits, right, operand)});
    }
    case Clear:
        if (const Value address = pop(); right > 0) {
            const std::int64_t bytes = std::min(right, too_many) * operand;
            memory.clear_bytes(checked(address, 0, bytes), bytes);
        }
        return;
    case Ldiv:
    case Lmod: return push_integer(divide(opcode, pop_integer(), right, 64));
    default: return push_integer(wrap(long_arithmetic(opcode, pop_integer(), right), 64));
    }
}

void Machine::store_sized(std::int64_t number, int size) {
    const std::int64_t index = pop_integer();
    memory.set_number(checked(pop(), index, size), size, number);
}

void Machine::reserve(std::int64_t count, std::int64_t size) {
    const Value address = Value::address_of(sp);
    push_zeros((checked_size(count) * size + cell_bytes - 1) / cell_bytes);
    push(address);
}

void Machine::run_library(Opcode opcode) {
    using enum Opcode;
    const auto pop_int = [&] { return static_cast<int>(pop_integer()); };
    switch (opcode) {
    case Writesci: return console_.print_scientific(pop_real());
    case Readleast: return push_integer(console_.read_i32(INT32_MIN));
    case Readlong: return push_integer(console_.read_i64());
    case Readreal: return push(Value::real(console_.read_f64()));
    case Readrealzero: return push(Value::real(console_.read_f64(0.0)));
    case Readbool: return push_integer(console_.read_bool());
    case Readbyte: return push_integer(console_.read_byte());
    case Readword:
    case Readchars:
    case Readline: return read_into_buffer(opcode);
    case Textcopy: return copy_text(text::cut);
    case Charcopy: return copy_text(text::first_characters);
    case Charcount:
        return push_integer(static_cast<std::int64_t>(text::count_characters(pop_string())));
    case Strsci: {
        const int digits = pop_int();
        return push_string(std::string(text::format_scientific(pop_real(), digits).view()));
    }
    case Textequal: {
        const std::string right = pop_string();
        return push_integer(pop_string() == right);
    }
    case Textlength: return push_integer(std::ssize(pop_string()));
    case Argc: return push_integer(std::ssize(arguments_));
    case Argv: return push_entry(arguments_, pop_integer());
    case Envp: return push_entry(environment_, pop_int());
    case Exit: status = pop_int() & 0xFF; return;
    case Malloc: return push_allocation(memory.allocate(checked_size(pop_integer())));
    case Mfree:
        if (const Value address = pop_pointer(); address.bits != 0 && !memory.release(address.bits))
            throw Fault{fmt::format("{}: freeing what is not allocated", text::wild_access_error)};
        return;
    case Pusherrno: return push(errno_address());
    case Sysopen: {
        const int mode = pop_int();
        const int flags = pop_int();
        return push_system_result(system.sys_open(pop_string(), flags, mode));
    }
    case Sysclose: return push_system_result(system.sys_close(pop_int()));
    default: return transfer(opcode);
    }
}

void Machine::write_text(Value buffer, std::string_view bytes) {
    const std::int64_t address = checked(buffer, 0, std::ssize(bytes) + 1);
    memory.set_bytes(address, bytes);
    memory.set_byte(address + std::ssize(bytes), '\0');
}

void Machine::copy_text(std::string_view (*cut)(std::string_view, std::size_t)) {
    const std::string source = pop_string();
    const std::int64_t capacity = std::max<std::int64_t>(pop_integer(), 0);
    write_text(pop(), cut(source, capacity));
}

void Machine::read_into_buffer(Opcode opcode) {
    const std::int64_t stated = std::max<std::int64_t>(pop_integer(), 0);
    const Value buffer = pop();
    // A buffer may claim more than there is; the fault comes only if the text needs it.
    const int unit = opcode == Opcode::Readchars ? text::CharacterCounter::max_bytes : 1;
    const std::int64_t size =
        stated == 0 ? 0 : std::min(std::min(stated, too_many) * unit, extent(buffer) + 1);
    const auto bytes = std::make_unique_for_overwrite<char[]>(size + 1);
    if (opcode == Opcode::Readword)
        return write_text(buffer, {bytes.get(), console_.read_word(bytes.get(), size)});
    if (opcode == Opcode::Readchars)
        return write_text(buffer,
                          {bytes.get(), console_.read_characters(bytes.get(), stated, size)});
    const std::optional<std::size_t> length = console_.read_line(bytes.get(), size);
    if (length)
        write_text(buffer, {bytes.get(), *length});
    push(length ? buffer : Value());
}

void Machine::transfer(Opcode opcode) {
    auto size = static_cast<int>(pop_integer());
    const Value buffer = pop_pointer();
    const auto descriptor = static_cast<int>(pop_integer());
    if (size > 0 && buffer.is(Tag::Integer))
        return push_system_result(-EFAULT);
    if (size > 0)
        size = static_cast<int>(std::min<std::int64_t>(size, extent(buffer)));
    std::string bytes = memory.get_bytes(buffer.bits, std::max(size, 0));
    if (opcode == Opcode::Syswrite)
        return push_system_result(system.sys_write(descriptor, bytes.data(), size));
    const int result = system.sys_read(descriptor, bytes.data(), size);
    bytes.resize(std::max(result, 0));
    memory.set_bytes(buffer.bits, bytes);
    push_system_result(result);
}

void Machine::push_allocation(std::optional<std::int64_t> address) {
    push(address ? Value{Tag::Address, *address} : Value());
}

/// Copies each text once, so that asking again gives the same address and takes no more room.
void Machine::push_entry(const std::vector<std::string>& entries, std::int64_t index) {
    if (index < 0 || index >= std::ssize(entries))
        return push_allocation(std::nullopt);
    const std::string& entry = entries[index];
    std::optional<std::int64_t>& copy = entry_copies_[&entry];
    if (!copy) {
        copy = memory.allocate(std::ssize(entry) + 1);
        if (copy)
            memory.set_bytes(*copy, entry);
    }
    push_allocation(copy);
}

Value Machine::errno_address() {
    if (!errno_address_)
        errno_address_ = memory.allocate(cell_bytes);
    if (!errno_address_)
        throw std::bad_alloc();
    return {Tag::Address, *errno_address_};
}

void Machine::push_system_result(int result) {
    if (result < 0)
        store(errno_address(), 0, Value::integer(-result));
    push_integer(std::max(result, -1));
}

} // namespace polyc::vm
