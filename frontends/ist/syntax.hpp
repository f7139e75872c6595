// The syntax tree that the grammars of GR8 and MML both build. The two are languages of the
// compilers course at IST, and differ far more in spelling than in meaning; so this folder checks
// and lowers both.
#pragma once

#include "frontends/common/checks.hpp"

#include <array>

namespace polyc::ist {

using frontend::Node;
using frontend::ungrouped;

// The common kinds have these children:
//   Variable   qualifier or none, type or none, name, initial value or none
//   Function   qualifier or none, result type, name, list of parameters, block or none
//   Parameter  type, name
//   Assign     target, value
//   Call       callee, arguments
//   Index      pointer, index
//   Print      values, perhaps a line end
//   Return     a value or none; Break and Continue, a level or none
// clang-format off
#define POLYC_IST_KINDS(X)                                                                         \
    X(Main,         "main")          /* block */                                                   \
    X(Public,       "public")                                                                      \
    X(Imported,     "imported")                                                                    \
    X(Foreign,      "foreign")                                                                     \
    X(IntegerType,  "integer-type")                                                                \
    X(RealType,     "real-type")                                                                   \
    X(StringType,   "string-type")                                                                 \
    X(VoidType,     "void-type")                                                                   \
    X(PointerType,  "pointer-type")  /* what it points to */                                       \
    X(FunctionType, "function-type") /* result, parameters */                                      \
    X(Evaluate,     "evaluate")      /* expression */                                              \
    X(Sweep,        "sweep")         /* variable, start, bound, step or none, block */             \
    X(LineEnd,      "line-end")                                                                    \
    X(Null,         "null")                                                                        \
    X(Pieces,       "pieces")        /* strings */                                                 \
    X(Lambda,       "lambda")        /* list of parameters, result type, block */                  \
    X(Self,         "self")                                                                        \
    X(Address,      "address")       /* operand */                                                 \
    X(Allocate,     "allocate")      /* count */                                                   \
    X(SizeOf,       "sizeof")        /* operand */

struct Kind : frontend::Kind {
    enum : frontend::NodeKind {
        LastCommon = FirstOwn - 1,
#define POLYC_ENUMERATOR(kind, name) kind,
        POLYC_IST_KINDS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
    };
};

inline constexpr std::array own_kinds = {
#define POLYC_NAME(kind, name) std::string_view(name),
    POLYC_IST_KINDS(POLYC_NAME)
#undef POLYC_NAME
};
// clang-format on

/// The bytes of a `String` or of `Pieces`.
inline std::string text_of(Node literal) {
    std::string text = literal.is(Kind::String) ? literal.string() : std::string();
    for (const Node piece : literal)
        text += piece.string();
    return text;
}

} // namespace polyc::ist
