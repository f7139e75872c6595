#include "ir/interpreter/routines.hpp"

#include "runtime/text/errors.hpp"

#include <cstring>

namespace polyc::ir::interpreter {
namespace {

Value of_real(double real) {
    return {std::bit_cast<std::int64_t>(real)};
}

double real_of(Value value) {
    return std::bit_cast<double>(value.bits);
}

int int_of(Value value) {
    return static_cast<int>(value.bits);
}

Value item_or_null(const std::vector<Value>& items, Value index) {
    return index.bits >= 0 && index.bits < std::ssize(items) ? items[index.bits] : Value();
}

} // namespace

Routines::Routines(Memory& memory, text::HostedSystem& system, const Execution& execution,
                   std::optional<Value> error_number)
    : memory_(memory), system_(system), error_number_(error_number) {
    for (const std::string& argument : execution.arguments)
        arguments_.push_back(add_string("argv", argument));
    for (const std::string& variable : execution.environment)
        environment_.push_back(add_string("envp", variable));
}

Value Routines::add_string(std::string_view name, std::string_view text) {
    return memory_.add_static({Storage::Global, Type::I8, name}, std::ssize(text) + 1, text);
}

Value Routines::call(Routine routine, const std::array<Value, 3>& arguments, OriginId site) {
    text::Console& console = system_.console();
    const auto [a, b, c] = arguments;
    switch (routine) {
        using enum Routine;
    case PrintI32:
    case PrintI64: console.print_integer(a.bits); break;
    case PrintScientific: console.print_scientific(real_of(a)); break;
    case PrintFixed: console.print_fixed(real_of(a)); break;
    case PrintByte: console.print_byte(int_of(a)); break;
    case PrintText: console.print_text(memory_.read_text(a)); break;
    case PrintNewline: console.print_byte('\n'); break;
    case PrintSpace: console.print_byte(' '); break;
    case ReadI32: return {console.read_i32()};
    case ReadI32OrLeast: return {console.read_i32(INT32_MIN)};
    case ReadI64: return {console.read_i64()};
    case ReadF64: return of_real(console.read_f64());
    case ReadF64OrZero: return of_real(console.read_f64(0.0));
    case ReadBool: return {console.read_bool()};
    case ReadWord: read_word(a, std::max(int_of(b), 0)); break;
    case ReadByte: return {console.read_byte()};
    case ReadLine: return read_line(a, b.bits);
    case CopyText: write_text(a, text::cut(memory_.read_text(c), std::max(int_of(b), 0))); break;
    case EqualText: {
        const std::string_view left = memory_.read_text(a);
        return {left == memory_.read_text(b)};
    }
    case TextLength: return {std::ssize(memory_.read_text(a))};
    case ParseI32: return {text::parse_i32(memory_.read_text(a))};
    case ParseF64: return of_real(text::parse_f64(memory_.read_text(a)));
    case ArgumentCount: return {std::ssize(arguments_)};
    case Argument: return item_or_null(arguments_, a);
    case Environment: return item_or_null(environment_, a);
    case Exit:
    case SysExit: throw interpreter::Exit{int_of(a)};
    case Malloc:
        if (a.bits < 0)
            throw text::RunTimeError(std::string(text::negative_allocation_error));
        return memory_.allocate(site, a.bits);
    case Free: memory_.free(a); break;
    case SysRead: return sys_read(int_of(a), b, int_of(c));
    case SysWrite: return sys_write(int_of(a), b, int_of(c));
    case SysOpen:
        return system_result(
            system_.sys_open(std::string(memory_.read_text(a)), int_of(b), int_of(c)));
    case SysClose: return system_result(system_.sys_close(int_of(a)));
    case CopyCharacters:
        write_text(a, text::first_characters(memory_.read_text(c), std::max(int_of(b), 0)));
        break;
    case ReadCharacters: read_characters(a, std::max(int_of(b), 0)); break;
    case CountCharacters:
        return {static_cast<std::int64_t>(text::count_characters(memory_.read_text(a)))};
    case FormatI32: write_text(a, text::format_integer(b.bits).view()); break;
    case FormatF64: write_text(a, text::format_scientific(real_of(b), int_of(c)).view()); break;
    }
    return {};
}

void Routines::write_text(Value buffer, std::string_view text) {
    char* bytes = memory_.write(buffer, std::ssize(text) + 1);
    std::memmove(bytes, text.data(), text.size());
    bytes[text.size()] = '\0';
}

/// Input goes here first, because overstating a buffer's size is a fault only once the input needs
/// the room. A few bytes more than the buffer has are enough to find that out.
std::string Routines::scratch_for(Value buffer, std::int64_t size) const {
    std::string scratch(std::clamp<std::int64_t>(size, 0, memory_.room(buffer) + 8), '\0');
    return scratch;
}

void Routines::read_word(Value buffer, std::int64_t capacity) {
    std::string word = scratch_for(buffer, capacity + 1);
    word.resize(system_.console().read_word(word.data(), word.size() - 1));
    write_text(buffer, word);
}

void Routines::read_characters(Value buffer, std::int64_t capacity) {
    std::string word = scratch_for(buffer, capacity * text::CharacterCounter::max_bytes + 1);
    word.resize(system_.console().read_characters(word.data(), capacity, word.size() - 1));
    write_text(buffer, word);
}

Value Routines::read_line(Value buffer, std::int64_t size) {
    std::string line = scratch_for(buffer, size);
    const auto length = system_.console().read_line(line.data(), std::ssize(line));
    if (!length)
        return {};
    line.resize(*length);
    write_text(buffer, line);
    return buffer;
}

Value Routines::sys_read(int descriptor, Value buffer, int size) {
    std::string bytes = scratch_for(buffer, size);
    const int result =
        system_.sys_read(descriptor, bytes.data(), std::min(size, static_cast<int>(bytes.size())));
    if (result > 0)
        bytes.copy(memory_.write(buffer, result), result);
    return system_result(result);
}

Value Routines::sys_write(int descriptor, Value bytes, int size) {
    const char* start = size > 0 ? memory_.read(bytes, size).data() : "";
    return system_result(system_.sys_write(descriptor, start, size));
}

Value Routines::system_result(int result) {
    if (result < 0 && error_number_)
        memory_.store(Type::I32, *error_number_, {-result});
    return {std::max(result, -1)};
}

} // namespace polyc::ir::interpreter
