// A program on its way to another language: its checked tree, and the means to rewrite it.
//
// Expressions and statements never change. A rewrite makes new nodes, which may share old ones, and
// gives functions new bodies. So the arenas also hold dead nodes, and the uses that symbols list
// are out of date: analyses walk from the declarations instead. Every body is a `Block`.
#pragma once

#include "frontends/checked/tree.hpp"
#include "frontends/checked/walk.hpp"
#include "tools/transpiler/target.hpp"

#include <functional>
#include <map>
#include <optional>
#include <set>

namespace polyc::transpiler {

using namespace checked;

using Statements = std::vector<StatementId>;
using Expressions = std::vector<ExpressionId>;

struct Native;

class Draft {
public:
    Draft(Tree checked, const Target& wanted);

    bool has(Feature feature) const { return target.has(feature); }

    // A reference to an expression or a statement stays valid when more are added.
    const Expression& operator[](ExpressionId id) const { return tree[id]; }
    const Statement& operator[](StatementId id) const { return tree[id]; }
    // One to a symbol or a function does not.
    Symbol& operator[](SymbolId id) { return tree.symbols[id]; }
    const Symbol& operator[](SymbolId id) const { return tree[id]; }
    Function& operator[](FunctionId id) { return tree.functions[id]; }
    const Function& operator[](FunctionId id) const { return tree[id]; }
    Types& types() { return tree.types; }
    const Types& types() const { return tree.types; }
    TypeId type_of(ExpressionId id) const { return tree.type_of(id); }
    TypeId result_of(FunctionId id) const { return types().result(tree[id].type); }

    // Questions.
    /// The statements of a block. None for null.
    const Statements& inside(StatementId block) const;
    /// The symbol that an expression is the name of, or null.
    SymbolId symbol_of(ExpressionId id) const;
    /// The assignment that a statement is, or null.
    const Assign* assignment_of(StatementId id) const;
    /// The value of a literal integer, letter or boolean.
    std::optional<std::int64_t> integer_of(ExpressionId id) const;
    /// Whether it is a literal, or is worked out from literal numbers.
    bool is_constant(ExpressionId id) const;
    /// Whether it is a comparison or a logical operation.
    bool is_test(ExpressionId id) const;
    bool mentions(ExpressionId id, SymbolId symbol) const;
    bool mentions(StatementId id, SymbolId symbol) const;
    /// False if control surely never gets to what follows.
    bool can_complete(StatementId id) const;
    /// Whether a loop's body has a `Break`, or a `Continue`, for that loop.
    bool has_break(StatementId body) const { return has_jump(body, 1, true); }
    bool has_continue(StatementId body) const { return has_jump(body, 1, false); }
    /// Those that have bodies, each after the one around it.
    std::vector<FunctionId> functions() const;
    /// Calls `visit` on a statement and on all inside it, but not on those of nested functions.
    void each_statement(StatementId id, const std::function<void(StatementId)>& visit) const;
    /// Likewise for expressions, the outer ones first.
    void each_expression(ExpressionId id, const std::function<void(ExpressionId)>& visit) const;
    void each_expression(StatementId id, const std::function<void(ExpressionId)>& visit) const;

    // New expressions, which stand at `here`.
    ExpressionId add(TypeId type, Expression::Form form);
    /// One that takes the place and, unless another is given, the type of `old`.
    ExpressionId like(ExpressionId old, Expression::Form form, TypeId type = {});
    ExpressionId number(std::int64_t value, TypeId type = integer_type);
    ExpressionId truth(bool value) { return number(value ? 1 : 0, boolean_type); }
    ExpressionId text(std::string bytes);
    /// What a variable of this type starts as.
    ExpressionId zero(TypeId type);
    ExpressionId name(SymbolId symbol);
    ExpressionId cell(ExpressionId base, ExpressionId index);
    ExpressionId address(ExpressionId place);
    ExpressionId binary(Operation operation, ExpressionId left, ExpressionId right);
    /// The opposite condition, with as few `Not` as will do.
    ExpressionId negation(ExpressionId condition);
    ExpressionId call(SymbolId callee, const Expressions& arguments);
    /// The same expression, with the type that its symbol or its operands now give it.
    ExpressionId retyped(ExpressionId id);

    // New statements, which stand at `here` too.
    StatementId add(Statement::Form form);
    StatementId like(StatementId old, Statement::Form form);
    StatementId block(Statements statements);
    StatementId assign(ExpressionId place, ExpressionId value);
    StatementId when(ExpressionId condition, Statements body, Statements otherwise = {});
    /// A declaration that has a place in the source, but takes none of its comments.
    StatementId declare(SymbolId variable, ExpressionId value = {});

    // New symbols. Their names are words with `_` between them, and give way to the user's.
    /// A local of `function`, or a global if that is null. The caller declares it.
    SymbolId add_variable(std::string words, TypeId type);
    /// The caller gives it a body, and defines it.
    FunctionId add_function(std::string words, TypeId result, std::vector<SymbolId> parameters);
    /// Makes a function's type agree with its parameters again.
    void update_type(FunctionId id, TypeId result = {});

    // Rewriting. While these run, `function` and `here` say where they are.
    using ExpressionMap = std::function<ExpressionId(ExpressionId)>;
    using StatementMap = std::function<StatementId(StatementId)>;
    /// Is given the node with its operands already rewritten, and the node as it was.
    using ExpressionRule = std::function<ExpressionId(ExpressionId now, ExpressionId before)>;
    /// Is given a statement with its insides already rewritten, and adds what replaces it to `out`.
    using StatementRule = std::function<void(StatementId id, Statements& out)>;

    // These three map what is directly inside a node, and give the same node if nothing changes.
    ExpressionId with_operands(ExpressionId id, const ExpressionMap& map);
    StatementId with_operands(StatementId id, const ExpressionMap& map);
    StatementId with_children(StatementId id, const StatementMap& map);

    ExpressionId rewrite(ExpressionId id, const ExpressionRule& rule);
    StatementId rewrite(StatementId id, const ExpressionRule& rule);
    StatementId rewrite(StatementId id, const StatementRule& rule);
    /// Maps each whole expression of a statement, and of those inside it.
    StatementId map_expressions(StatementId id, const ExpressionMap& map);

    // The same for the whole program, its globals included.
    void rewrite_expressions(const ExpressionRule& rule);
    void rewrite_statements(const StatementRule& rule);
    void map_expressions(const ExpressionMap& map);
    /// Replaces the body of each function.
    void map_bodies(const StatementMap& map);
    /// Puts statements at the start of a function.
    void prepend(FunctionId id, Statements statements);

    // What the user is told. Each message is kept once, with its first place in the source.
    /// `lack` completes a sentence that starts with the target's title.
    void refuse(Position position, std::string_view lack);
    void note(Position position, std::string_view remark);
    /// A note with its `consequence`, or a refusal if the translation must be exact.
    void differs(Position position, std::string_view difference, std::string_view consequence);

    Tree tree;
    const Target& target;
    bool is_exact = false;
    bool is_foreign = false;       ///< The source is in another language.
    TypeId integer = integer_type; ///< The type of the source's integers.

    FunctionId function;
    SourceRange here;

    std::set<SymbolId> invented; ///< The symbols that the source did not name.
    /// What to put before a name that is taken: the function that a new global came from.
    std::map<SymbolId, std::string> qualifiers;
    /// Functions that are to stand just before the first declaration that uses them.
    std::set<SymbolId> floating;
    std::map<std::string, SymbolId, std::less<>> helpers;
    std::map<FunctionId, std::string> explanations; ///< The comment above each helper.
    std::map<SymbolId, const Native*> natives;

    std::map<std::string, Position> notes;
    std::map<std::string, Position> refusals;

private:
    bool has_jump(StatementId id, std::uint32_t level, bool is_break) const;
    void collect_functions(StatementId id, std::vector<FunctionId>& found) const;
    void map_program(const StatementMap& map);

    /// An arena that grows by copying itself, and keeps the old copies for references into them.
    template <class Key, class Node>
    struct Growth {
        std::size_t room = 0;
        std::vector<IdVector<Key, Node>> retired;

        Key add(IdVector<Key, Node>& arena, Node node);
    };

    Growth<ExpressionId, Expression> expression_growth_;
    Growth<StatementId, Statement> statement_growth_;
    Statements nothing_;
};

template <class Item>
void append(std::vector<Item>& list, const std::vector<Item>& more) {
    list.insert(list.end(), more.begin(), more.end());
}

/// The comparison that holds of two integers just when this one does not.
Operation opposite(Operation comparison);

constexpr bool is_integral(TypeId type) {
    return type >= boolean_type && type <= long_type;
}

} // namespace polyc::transpiler
