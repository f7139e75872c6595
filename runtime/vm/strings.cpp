// The real VMs' instructions on strings, with their input and output.
#include "runtime/vm/machine.hpp"
#include "runtime/vm/numerals.hpp"
#include "support/decoding.hpp"

#include <fmt/core.h>

namespace polyc::vm {
namespace {

std::int64_t unit_at(std::string_view text, std::int64_t index) {
    const std::u16string units = to_utf16(text);
    if (index < 0 || index >= std::ssize(units))
        throw Fault{fmt::format("a string of length {} has no character {}", units.size(), index)};
    return units[index];
}

std::string concatenate(std::string first, std::string_view second, Rules rules) {
    first += second;
    if (rules == Rules::Vms && !first.empty())
        first.pop_back();
    return first;
}

} // namespace

void Machine::run_string(Opcode opcode, std::int64_t operand) {
    using enum Opcode;
    switch (opcode) {
    case Pushs: return push(objects_.push_literal(operand));
    case Atoi:
        if (const std::optional<Value> number = parse_integer(pop_string(), rules))
            return push(*number);
        throw Fault{fmt::format("'atoi' found no integer in {}", show(memory.get(sp)))};
    case Atof: return push(parse_real(pop_string(), rules));
    case Stri:
        return push_string(
            format_whole(rules == Rules::Vms ? pop(Tag::Integer, "an integer") : pop_whole()));
    case Strf:
        return push_string(format_real(
            rules == Rules::Vms ? real_in(pop(Tag::Real, "a real"), rules) : pop_real(), rules));
    case Concat: {
        std::string top = pop_string();
        return push_string(concatenate(std::move(top), pop_string(), rules));
    }
    case Strlen: return push_integer(std::ssize(to_utf16(pop_string())));
    case Charat:
    case Chrcode: {
        const std::int64_t index = opcode == Charat ? pop_integer() : 0;
        return push_integer(unit_at(pop_string(), index));
    }
    case Writei: return console_.print_text(format_whole(pop_whole()));
    case Writef: return console_.print_text(format_real(pop_real(), rules));
    case Writes: return write_string();
    case Writeln: return console_.print_byte('\n');
    case Writechr: return write_unit(pop_integer());
    default: return push_string(read_text());
    }
}

void Machine::push_string(std::string text) {
    push(objects_.add_string(std::move(text), memory, sp));
}

/// Under polyc's rules an address will do too, of bytes that end in a NUL.
std::string Machine::pop_string() {
    const Value value = pop();
    if (value.is(Tag::String))
        return objects_.text_of(value);
    if (rules != Rules::Polyc || value.tag > Tag::Address)
        wrong_type(value, "a string");
    const std::int64_t room = extent(value);
    for (std::int64_t length = 0; length < room; ++length) {
        if (memory.get_byte(value.bits + length) == '\0')
            return memory.get_bytes(value.bits, length);
    }
    wild_address(Memory::cell_of(value.bits + room));
}

/// vms takes any value for a place in its heap, and prints what happens to be there.
void Machine::write_string() {
    if (rules != Rules::Vms || sp == fp || memory.get(sp - 1).is(Tag::String))
        return console_.print_text(pop_string());
    if (const Value value = pop(); is_first_warning())
        warn(describe_wrong_type(value, "a string"));
}

std::string Machine::format_whole(Value number) const {
    return number.is(Tag::Real) ? format_real(number.as_real(), rules)
                                : std::to_string(number.bits);
}

/// Under polyc's rules, `read` before `atoi` takes one number wherever the lines end.
std::string Machine::read_text() {
    if (rules == Rules::Polyc && is_running() && program.instructions[pc].opcode == Opcode::Atoi) {
        return std::to_string(program.reads_least_at_end ? console_.read_i32(INT32_MIN)
                                                         : console_.read_i32());
    }
    int byte = console_.read_byte();
    if (byte < 0 && rules != Rules::Vms)
        throw Fault{"expected a line, but the input has ended"};
    std::string line;
    for (; byte >= 0 && byte != '\n'; byte = console_.read_byte()) {
        if (std::ssize(line) == Objects::max_string_bytes)
            throw Fault{"the line of input is too long"};
        budget.require(std::ssize(line));
        line += static_cast<char>(byte);
    }
    return line;
}

void Machine::write_unit(std::int64_t unit) {
    if (rules == Rules::Polyc)
        return console_.print_byte(static_cast<int>(unit & 0xFF));
    auto character = static_cast<char32_t>(unit & 0xFFFF);
    const char32_t high = std::exchange(high_surrogate_, 0);
    if (character >= 0xD800 && character < 0xDC00) {
        high_surrogate_ = character;
        return;
    }
    if (character >= 0xDC00 && character < 0xE000)
        character = high == 0 ? 0xFFFD : 0x10000 + ((high - 0xD800) << 10) + (character - 0xDC00);
    std::string bytes;
    append_utf8(bytes, character);
    console_.print_text(bytes);
}

} // namespace polyc::vm
