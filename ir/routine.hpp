// The services that a program asks of its runtime. librts, the stack VM and the interpreter each
// provide all of them. Text is bytes that end in a NUL, and a capacity does not count that NUL.
#pragma once

#include "ir/type.hpp"

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace polyc::ir {

/// What a routine does to the program's own memory. None keeps a pointer that it is given.
enum class Touches : std::uint8_t { Nothing, ReadsArguments, WritesArguments, Anything };

// The third column is the routine's name in the IST course's library, which programs may declare.
// The columns after `touches` are the type of the result, and then those of the parameters.
// clang-format off
#define POLYC_ROUTINES(X)                                                                          \
    X(PrintI32,        "print_i32",         "printi",    Nothing,         Void, I32)               \
    X(PrintI64,        "print_i64",         "",          Nothing,         Void, I64)               \
    X(PrintScientific, "print_scientific",  "printd",    Nothing,         Void, F64)               \
    X(PrintFixed,      "print_fixed",       "",          Nothing,         Void, F64)               \
    X(PrintByte,       "print_byte",        "",          Nothing,         Void, I32)               \
    X(PrintText,       "print_text",        "prints",    ReadsArguments,  Void, Ptr)               \
    X(PrintNewline,    "print_newline",     "println",   Nothing,         Void)                    \
    X(PrintSpace,      "print_space",       "",          Nothing,         Void)                    \
    /* The end of input is a run-time error, except where the name says what it gives. */          \
    X(ReadI32,         "read_i32",          "",          Nothing,         I32)                     \
    X(ReadI32OrLeast,  "read_i32_or_least", "readi",     Nothing,         I32)                     \
    X(ReadI64,         "read_i64",          "",          Nothing,         I64)                     \
    X(ReadF64,         "read_f64",          "",          Nothing,         F64)                     \
    X(ReadF64OrZero,   "read_f64_or_zero",  "readd",     Nothing,         F64)                     \
    X(ReadBool,        "read_bool",         "",          Nothing,         I32)                     \
    /* buffer, capacity; cut like copy_text */                                                     \
    X(ReadWord,        "read_word",         "",          WritesArguments, Void, Ptr, I32)          \
    /* 0 to 255, or -1 at the end */                                                               \
    X(ReadByte,        "read_byte",         "readb",     Nothing,         I32)                     \
    /* buffer, its whole size; drops the line end, and gives the buffer, or null at the end */     \
    X(ReadLine,        "read_line",         "readln",    Anything,        Ptr, Ptr, I32)           \
    /* buffer, capacity, text; cuts between characters, and the two may be the same */             \
    X(CopyText,        "copy_text",         "",          WritesArguments, Void, Ptr, I32, Ptr)     \
    X(EqualText,       "equal_text",        "",          ReadsArguments,  I32, Ptr, Ptr)           \
    X(TextLength,      "text_length",       "strlen",    ReadsArguments,  I32, Ptr)                \
    X(ParseI32,        "parse_i32",         "atoi",      ReadsArguments,  I32, Ptr)                \
    X(ParseF64,        "parse_f64",         "atod",      ReadsArguments,  F64, Ptr)                \
    X(ArgumentCount,   "argument_count",    "argc",      Nothing,         I32)                     \
    X(Argument,        "argument",          "argv",      Nothing,         Ptr, I32)                \
    X(Environment,     "environment",       "envp",      Nothing,         Ptr, I32)                \
    X(Exit,            "exit",              "_exit",     Nothing,         Void, I32)               \
    X(Malloc,          "malloc",            "malloc",    Nothing,         Ptr, I32)                \
    X(Free,            "free",              "free",      WritesArguments, Void, Ptr)               \
    /* A system call that fails gives -1 and sets the library's variable. */                       \
    X(SysRead,         "sys_read",          "sys_read",  Anything,        I32, I32, Ptr, I32)      \
    X(SysWrite,        "sys_write",         "sys_write", Anything,        I32, I32, Ptr, I32)      \
    X(SysOpen,         "sys_open",          "sys_open",  Anything,        I32, Ptr, I32, I32)      \
    X(SysClose,        "sys_close",         "sys_close", Anything,        I32, I32)                \
    X(SysExit,         "sys_exit",          "sys_exit",  Nothing,         Void, I32)               \
    /* As copy_text, read_word and text_length, but they count characters. A character is a */     \
    /* byte and the UTF-8 continuation bytes after it, of which it takes at most three. */         \
    X(CopyCharacters,  "copy_characters",   "",          WritesArguments, Void, Ptr, I32, Ptr)     \
    X(ReadCharacters,  "read_characters",   "",          WritesArguments, Void, Ptr, I32)          \
    X(CountCharacters, "count_characters",  "",          ReadsArguments,  I32, Ptr)                \
    /* buffer, number, and for a real its significant digits; they write it as it is printed */    \
    X(FormatI32,       "format_i32",        "",          WritesArguments, Void, Ptr, I32)          \
    X(FormatF64,       "format_f64",        "",          WritesArguments, Void, Ptr, F64, I32)

enum class Routine : std::uint8_t {
#define POLYC_ENUMERATOR(routine, ...) routine,
    POLYC_ROUTINES(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};
// clang-format on

struct RoutineInfo {
    std::string_view name; ///< In IR text. With `polyc_` before it, the symbol in librts.
    std::string_view library_name;
    Touches touches;
    std::array<Type, 4> types; ///< The result, then the parameters, then `Void`.

    constexpr Type result() const { return types[0]; }
    constexpr std::span<const Type> parameters() const {
        std::size_t count = 0;
        while (count + 1 < types.size() && types[count + 1] != Type::Void)
            ++count;
        return {types.data() + 1, count};
    }
};

inline constexpr auto routine_table = [] {
    using enum Type;
#define POLYC_ROW(routine, name, library_name, touches, ...)                                       \
    RoutineInfo{name, library_name, Touches::touches, {__VA_ARGS__}},
    return std::array{POLYC_ROUTINES(POLYC_ROW)};
#undef POLYC_ROW
}();

constexpr const RoutineInfo& info(Routine routine) {
    return routine_table[static_cast<std::size_t>(routine)];
}

/// The most bytes that `format_i32` and `format_f64` write, with the NUL.
inline constexpr int max_numeral_bytes = 25;

/// The library's one variable, an i32. A program that declares it leaves it external.
inline constexpr std::string_view library_variable = "errno";

} // namespace polyc::ir
