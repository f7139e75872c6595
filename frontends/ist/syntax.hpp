// The syntax tree that the grammars of GR8 and MML both build. The two are languages of the
// compilers course at IST, and differ far more in spelling than in meaning; so this folder checks
// both.
#pragma once

#include "frontends/common/checks.hpp"
#include "frontends/common/parts.hpp"

#include <array>

namespace polyc::ist {

using frontend::Node;
using frontend::Nodes;
using frontend::Parts;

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
    X(FunctionType, "function-type")                                                               \
    X(Evaluate,     "evaluate")      /* expression */                                              \
    X(Sweep,        "sweep")                                                                       \
    X(LineEnd,      "line-end")                                                                    \
    X(Null,         "null")                                                                        \
    X(Pieces,       "pieces")        /* strings */                                                 \
    X(Lambda,       "lambda")                                                                      \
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

struct VariableParts : Parts {
    Node qualifier = next();
    Node type = next(); ///< Absent if the value decides it.
    Node name = next();
    Node value = next();
};

struct FunctionParts : Parts {
    Node qualifier = next();
    Node result = next();
    Node name = next();
    Node parameters = next();
    Node body = next(); ///< Absent in a prototype.
};

struct LambdaParts : Parts {
    Node parameters = next();
    Node result = next();
    Node body = next();
};

struct ParameterParts : Parts {
    Node type = next();
    Node name = next();
};

struct FunctionTypeParts : Parts {
    Node result = next();
    Nodes parameters = rest();
};

struct SweepParts : Parts {
    Node variable = next();
    Node start = next();
    Node bound = next();
    Node step = next();
    Node body = next();
};

} // namespace polyc::ist
