// One look over a file for what several warnings ask: what changes each variable, and where the
// calls and the jumps are. Questions about a stretch of the source are binary searches, so nested
// loops are not walked again for each level.
#pragma once

#include "frontends/checked/walk.hpp"

namespace polyc::warnings {

using namespace checked;

/// Positions of one kind of thing, in order.
class Positions {
public:
    void add(Position position) { positions_.push_back(position); }
    void sort();
    bool any_in(SourceRange range) const;
    bool has(Position position) const { return any_in({position, {position.offset + 1}}); }

private:
    std::vector<Position> positions_;
};

/// What happens to one variable after its declaration.
struct Changes {
    std::uint32_t count = 0;           ///< Assignments and updates, of it or of its cells.
    Position last;                     ///< Where the last of them is in the source.
    ExpressionId value;                ///< What the last plain assignment gives it.
    bool is_shared = false;            ///< Its address is taken, or another module can see it.
    bool is_changed_by_callee = false; ///< A function other than its owner changes it.
};

class Survey {
public:
    explicit Survey(const Tree& tree);

    /// How many times the code in `range` changes a variable by its name.
    std::size_t count_changes(SymbolId variable, SourceRange range) const;
    /// Whether the code in `range` could change a variable without naming it.
    bool may_change_unseen(SymbolId variable, SourceRange range) const;
    /// The one value that a variable is ever given, or null.
    ExpressionId only_value(SymbolId variable) const;

    IdVector<SymbolId, Changes> changes;
    std::vector<ExpressionId> texts;
    std::vector<ExpressionId> zero_divisions; ///< Of integers, by a constant.
    /// Each `Index`, unless only its address is taken: that touches nothing, and may be just past
    /// the end.
    std::vector<ExpressionId> cells;
    Positions calls;
    Positions exits;     ///< Jumps that leave a loop or a function.
    Positions continues; ///< Jumps to the next round of the innermost loop.
    /// If the file uses another module's function, then any call might end the program.
    bool uses_external_function = false;

private:
    void add_expression(ExpressionId id);
    void add_division(ExpressionId id, Operation operation, ExpressionId divisor);
    void add_name(const Expression& use, const Name& name);

    const Tree& tree_;
};

/// Calls `visit` on an expression and on those of its parts that are always evaluated with it.
template <class Visit>
void for_each_sure_part(const Tree& tree, ExpressionId id, const Visit& visit) {
    const Expression& expression = tree[id];
    visit(id);
    if (const auto* choice = expression.as<Conditional>())
        return for_each_sure_part(tree, choice->condition, visit);
    if (const auto* logical = expression.as<Binary>(); logical && is_logical(logical->operation))
        return for_each_sure_part(tree, logical->left, visit);
    if (expression.is<SizeOf>())
        return;
    for (const ExpressionId operand : operands_of(expression))
        for_each_sure_part(tree, operand, visit);
}

} // namespace polyc::warnings
