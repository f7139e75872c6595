// Binds each use of a name to its symbol, and reports the names that are declared twice, are not
// declared, or are a function where a variable is needed or the reverse.
#pragma once

#include "frontends/checked/tree.hpp"
#include "frontends/common/scopes.hpp"

#include <set>

namespace polyc::frontend {

class Resolver : public Scopes<checked::SymbolId> {
public:
    Resolver(const Tree& syntax, const checked::Tree& checked, Diagnostics& diagnostics);

    /// Reports a name that this scope has already.
    void introduce(Node name, checked::SymbolId symbol);
    /// Gives null, and reports nothing, for a name that is not visible.
    checked::SymbolId look_up(Node name) const { return find(name).value_or(checked::SymbolId()); }

    // These two give null for a name that they report. They also give null for a name that was
    // declared twice: either declaration may be the one meant, so its uses cannot be judged.
    checked::SymbolId variable(Node name) { return resolve(name, false); }
    checked::SymbolId function(Node name) { return resolve(name, true); }

    /// Reports that a name which is visible here is not the sort of thing that its use needs.
    void report_misuse(Node name);

private:
    bool fits(BindingId binding, Node use, Code code) const override;
    checked::SymbolId resolve(Node name, bool wants_function);
    bool is_function(checked::SymbolId symbol) const;

    const Tokens& tokens_;
    const checked::Tree& checked_;
    Diagnostics& diagnostics_;
    std::set<checked::SymbolId> contested_;
};

} // namespace polyc::frontend
