// How each symbol of a draft is used, and which functions use which.
#pragma once

#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {

struct Uses {
    std::size_t all = 0;
    // These count some of the uses again, by what is done with the name itself.
    std::size_t assignments = 0;
    std::size_t addresses = 0; ///< For an array, those of its cells.
    std::size_t calls = 0;
    std::size_t indexings = 0;
    std::size_t passes = 0; ///< As a whole argument.

    bool is_assigned_midway = false; ///< An assignment to it is part of a larger expression.
    ExpressionId initial = {};       ///< The value in its declaration.
    ExpressionId assigned = {};      ///< The value in one of its assignments.
    std::set<FunctionId> users = {}; ///< Null stands for the initial values of globals.
    std::set<FunctionId> assigners = {};

    /// Whether a variable keeps the value that it starts with.
    bool is_fixed() const { return assignments == 0 && addresses == 0; }
    bool is_only_used_by(FunctionId function) const {
        return users.size() == users.count(function);
    }
};

class Usage {
public:
    explicit Usage(const Draft& draft);

    /// A symbol that is younger than this analysis has no uses.
    const Uses& operator[](SymbolId symbol) const;
    /// The symbols that a function's own body names.
    const std::set<SymbolId>& named_by(FunctionId function) const;
    /// The functions with bodies that a function may call directly.
    std::set<FunctionId> callees(FunctionId function) const;
    bool is_recursive(FunctionId function) const;
    /// The functions that are used as values, and so may be called from anywhere.
    const std::vector<FunctionId>& values() const { return values_; }

private:
    void visit(StatementId id);
    void visit(ExpressionId id, bool is_statement);
    void count_assignment(ExpressionId target, ExpressionId value, bool is_statement);
    Uses& uses_of(ExpressionId name);

    const Draft& draft_;
    FunctionId function_;
    IdVector<SymbolId, Uses> uses_;
    std::map<FunctionId, std::set<SymbolId>> named_;
    std::set<FunctionId> indirect_callers_;
    std::vector<FunctionId> values_;
    Uses ignored_;
    const Uses unused_;
    const std::set<SymbolId> no_symbols_;
};

/// Removes the declarations of those of the candidates that nothing uses.
void drop_if_unused(Draft& draft, const std::set<SymbolId>& candidates);

/// The variable or the function that a statement declares, or null.
SymbolId declared_by(const Draft& draft, StatementId id);

} // namespace polyc::transpiler
