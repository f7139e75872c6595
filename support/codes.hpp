// The codes that diagnostics carry. They are stable words, shared by all languages, that graders
// may match on; docs/diagnostics.md explains each.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc {

// clang-format off
#define POLYC_CODES(X)                                      \
    /* Files */                                             \
    X(BinaryFile,           "binary-file")                  \
    X(WrongLanguage,        "wrong-language")               \
    X(FileTooLarge,         "file-too-large")               \
    /* Tokens */                                            \
    X(InvalidCharacter,     "invalid-character")            \
    X(InvalidNumber,        "invalid-number")               \
    X(NumberOutOfRange,     "number-out-of-range")          \
    X(InvalidEscape,        "invalid-escape")               \
    X(InvalidLiteral,       "invalid-literal")              \
    X(TokenTooLong,         "token-too-long")               \
    X(UnclosedString,       "unclosed-string")              \
    X(UnclosedComment,      "unclosed-comment")             \
    X(Indentation,          "indentation")                  \
    /* Grammar */                                           \
    X(Syntax,               "syntax")                       \
    X(UnclosedBlock,        "unclosed-block")               \
    X(MisplacedDeclaration, "misplaced-declaration")        \
    X(MisplacedStatement,   "misplaced-statement")          \
    X(TooDeep,              "too-deep")                     \
    X(Extension,            "extension")                    \
    /* Names */                                             \
    X(UndeclaredVariable,   "undeclared-variable")          \
    X(UndeclaredFunction,   "undeclared-function")          \
    X(RedeclaredVariable,   "redeclared-variable")          \
    X(RedeclaredFunction,   "redeclared-function")          \
    X(NameClash,            "name-clash")                   \
    X(DeclarationMismatch,  "declaration-mismatch")         \
    X(InvalidQualifier,     "invalid-qualifier")            \
    /* Types and meaning */                                 \
    X(TypeMismatch,         "type-mismatch")                \
    X(InvalidType,          "invalid-type")                 \
    X(NotAssignable,        "not-assignable")               \
    X(NotCallable,          "not-callable")                 \
    X(NotIndexable,         "not-indexable")                \
    X(NotConstant,          "not-constant")                 \
    X(ArgumentCount,        "argument-count")               \
    X(InvalidInitialiser,   "invalid-initialiser")          \
    X(ObjectTooLarge,       "object-too-large")             \
    X(OutsideLoop,          "outside-loop")                 \
    X(InvalidReturn,        "invalid-return")               \
    X(MissingReturn,        "missing-return")               \
    X(InvalidMain,          "invalid-main")                 \
    X(TruncatedString,      "truncated-string")             \
    /* Linking */                                           \
    X(UndefinedSymbol,      "undefined-symbol")             \
    X(DuplicateSymbol,      "duplicate-symbol")             \
    X(MissingMain,          "missing-main")                 \
    /* IR text and VM code */                               \
    X(InvalidIr,            "invalid-ir")                   \
    X(UnknownInstruction,   "unknown-instruction")          \
    X(InvalidOperand,       "invalid-operand")              \
    X(UndefinedLabel,       "undefined-label")              \
    X(DuplicateLabel,       "duplicate-label")              \
    X(NotPortable,          "not-portable")                 \
    /* Warnings */                                          \
    X(UnusedVariable,       "unused-variable")              \
    X(NeverRead,            "never-read")                   \
    X(UnreachableCode,      "unreachable-code")             \
    X(NoEffect,             "no-effect")                    \
    X(AssignedCondition,    "assigned-condition")           \
    X(DivisionByZero,       "division-by-zero")             \
    X(IndexOutOfRange,      "index-out-of-range")           \
    X(DanglingAddress,      "dangling-address")             \
    X(EndlessLoop,          "endless-loop")                 \
    X(EndlessRecursion,     "endless-recursion")            \
    X(ForeignEscape,        "foreign-escape")

enum class Code : std::uint8_t {
#define POLYC_ENUMERATOR(code, name) code,
    POLYC_CODES(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

inline constexpr std::array code_names = {
#define POLYC_NAME(code, name) std::string_view(name),
    POLYC_CODES(POLYC_NAME)
#undef POLYC_NAME
};
// clang-format on

constexpr std::string_view name_of(Code code) {
    return code_names[static_cast<std::size_t>(code)];
}

} // namespace polyc
