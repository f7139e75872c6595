// The analysis for lambda lifting. A nested function becomes an ordinary one that is passed the
// outer variables it needs: those that it names, and those that its callees need. Such a function
// is never a value, so all its callers are known, and each of them can see those variables.
#pragma once

#include "frontends/checked/tree.hpp"

namespace polyc::lowering {

using namespace checked;

class Captures {
public:
    explicit Captures(const Tree& tree);

    /// The variables of the functions around `function` that it must be passed.
    std::span<const SymbolId> of(FunctionId function) const { return captures_[function]; }
    /// While a nested function runs, the function around it waits. So a variable that only its
    /// owner changes can be passed as a value, and need not leave its register.
    bool is_by_value(SymbolId variable) const { return is_by_value_[variable]; }

private:
    using Callers = IdVector<FunctionId, std::vector<FunctionId>>;

    void spread(const Tree& tree, SymbolId variable, const Callers& callers);

    IdVector<FunctionId, std::vector<SymbolId>> captures_;
    IdVector<SymbolId, bool> is_by_value_;
};

} // namespace polyc::lowering
