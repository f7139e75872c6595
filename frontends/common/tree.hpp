// The syntax tree. Every node is a kind, a token and a run of children in one array, so a tree is
// cheap to build and one grammar library serves all languages. parts.hpp gives the children names.
#pragma once

#include "frontends/common/token.hpp"
#include "ir/opcode.hpp"
#include "support/diagnostics.hpp"
#include "support/prefetch.hpp"

#include <bit>

namespace polyc::frontend {

// The kinds of node that most languages have. Shared code relies on the children given here; the
// others have what their grammar gives them.
// clang-format off
#define POLYC_NODE_KINDS(X)                                                                        \
    X(None,         "none")          /* an optional part that is absent */                         \
    X(Error,        "error")         /* a statement or declaration that did not parse */           \
    X(Program,      "program")                                                                     \
    X(List,         "list")                                                                        \
    X(Type,         "type")                                                                        \
    X(Variable,     "variable")                                                                    \
    X(Parameter,    "parameter")                                                                   \
    X(Function,     "function")                                                                    \
    X(Block,        "block")                                                                       \
    X(If,           "if")            /* a condition and a body for each arm; perhaps an else */    \
    X(While,        "while")         /* condition, body */                                         \
    X(For,          "for")                                                                         \
    X(Break,        "break")                                                                       \
    X(Continue,     "continue")                                                                    \
    X(Return,       "return")                                                                      \
    X(Read,         "read")                                                                        \
    X(Print,        "print")                                                                       \
    X(Assign,       "assign")                                                                      \
    X(Call,         "call")                                                                        \
    X(Index,        "index")                                                                       \
    X(Name,         "name")                                                                        \
    X(Integer,      "integer")                                                                     \
    X(Real,         "real")                                                                        \
    X(Character,    "character")                                                                   \
    X(String,       "string")                                                                      \
    X(Group,        "group")         /* what is between the parentheses */                         \
    X(Identity,     "identity")      /* operators have their operands, from the left */            \
    X(Negate,       "negate")                                                                      \
    X(Not,          "not")                                                                         \
    X(And,          "and")                                                                         \
    X(Or,           "or")                                                                          \
    X(Conditional,  "conditional")                                                                 \
    X(Add,          "add")                                                                         \
    X(Subtract,     "subtract")                                                                    \
    X(Multiply,     "multiply")                                                                    \
    X(Divide,       "divide")                                                                      \
    X(Remainder,    "remainder")                                                                   \
    X(Equal,        "equal")                                                                       \
    X(NotEqual,     "not-equal")                                                                   \
    X(Less,         "less")                                                                        \
    X(LessEqual,    "less-equal")                                                                  \
    X(Greater,      "greater")                                                                     \
    X(GreaterEqual, "greater-equal")

using NodeKind = std::uint8_t;

/// A language adds its own kinds by deriving from this, and numbering them from `FirstOwn`.
struct Kind {
    enum : NodeKind {
#define POLYC_ENUMERATOR(kind, name) kind,
        POLYC_NODE_KINDS(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
        FirstOwn
    };
};
// clang-format on

constexpr bool is_arithmetic(NodeKind kind) {
    return kind >= Kind::Add && kind <= Kind::Remainder;
}

constexpr bool is_comparison(NodeKind kind) {
    return kind >= Kind::Equal && kind <= Kind::GreaterEqual;
}

/// For arithmetic and comparisons.
constexpr ir::Opcode opcode_of(NodeKind kind) {
    using enum ir::Opcode;
    constexpr std::array opcodes = {Add, Sub, Mul, Div, Rem, Eq, Ne, Lt, Le, Gt, Ge};
    return opcodes[kind - Kind::Add];
}

using NodeId = Id<struct NodeTag>;

/// A node as it is stored. Read it through `Node`.
struct NodeRecord {
    NodeKind kind;
    std::uint16_t height;
    std::uint32_t token;
    std::uint32_t first_child;
    std::uint32_t child_count;
    std::uint32_t first_token = 0;
    std::uint32_t last_token = 0;
};

class Node;
struct Stages;

struct Tree {
    const Tokens& tokens;
    std::vector<NodeRecord> records = {}; ///< The root is the last.
    /// The names in text that did not parse. It may have declared them.
    IdVector<NameId, bool> doubtful_names = {};
    /// Whether any text did not parse, so that what seems to be missing may only be lost.
    bool has_gaps = false;
    /// How many errors had been reported before this file was begun.
    std::size_t earlier_errors = 0;
    /// The places where a name is missing, perhaps from its declaration.
    std::vector<Position> lost_names = {};
    /// Those that made the tree, with which a hint is tried before it is given. It may be null.
    const Stages* stages = nullptr;

    Node root() const;
    /// Whether this file has had any, in which case it should not be lowered.
    bool has_errors(const Diagnostics& diagnostics) const {
        return diagnostics.error_count() > earlier_errors;
    }
    /// For side tables.
    std::size_t size() const { return records.size(); }
};

/// A view of one node, to be passed by value. It is also the range of its children.
class Node {
public:
    struct Iterator {
        const Tree* tree;
        const NodeRecord* record;

        Node operator*() const { return {*tree, *record}; }
        void operator++() { ++record; }
        bool operator==(const Iterator&) const = default;
    };

    Node(const Tree& tree, const NodeRecord& record) : tree_(&tree), record_(&record) {}

    NodeId id() const { return NodeId(record_ - tree_->records.data()); }
    NodeKind kind() const { return record_->kind; }
    bool is(NodeKind wanted) const { return kind() == wanted; }
    /// False for an optional part that is absent.
    explicit operator bool() const { return !is(Kind::None); }

    std::size_t size() const { return record_->child_count; }
    Node operator[](std::size_t at) const {
        assert(at < size());
        return {*tree_, children()[at]};
    }
    Node back() const { return (*this)[size() - 1]; }
    Iterator begin() const { return {tree_, children()}; }
    Iterator end() const { return {tree_, children() + size()}; }

    /// The operator, for a node that has one after its first operand; otherwise the first token.
    const Token& token() const { return tree_->tokens.list[record_->token]; }
    Position position() const { return token().position; }
    /// Where its first token is.
    Position start() const { return tree_->tokens.list[record_->first_token].position; }
    /// From its first token to its last, leaving out any layout at its end.
    SourceRange range() const {
        const Token* last = &tree_->tokens.list[record_->last_token];
        while (last->is_layout() && last->position > start())
            --last;
        return {start(), last->end()};
    }
    /// Its token, as written.
    std::string_view text() const {
        return token().kind == TokenKind::Name ? tree_->tokens.names[name()]
                                               : tree_->tokens.text(token());
    }

    /// Asks for the nodes and tokens that a walk will reach soon.
    void prefetch_later_nodes() const {
        prefetch_after(record_);
        prefetch_after(&token());
    }

    // The value of its token.
    NameId name() const { return NameId(token().value); }
    std::int64_t integer() const { return tree_->tokens.numbers[token().value]; }
    double real() const { return std::bit_cast<double>(integer()); }
    const std::string& string() const { return tree_->tokens.strings[token().value]; }

private:
    const NodeRecord* children() const { return tree_->records.data() + record_->first_child; }

    const Tree* tree_;
    const NodeRecord* record_;
};

inline Node Tree::root() const {
    return {*this, records.back()};
}

} // namespace polyc::frontend
