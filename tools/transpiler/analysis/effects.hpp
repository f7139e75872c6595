// What evaluating an expression may read and change, and so whether two may swap places.
#pragma once

#include "tools/transpiler/analysis/usage.hpp"

namespace polyc::transpiler {

struct Effects {
    /// A null symbol stands for all memory that a pointer or an array parameter can reach.
    std::set<SymbolId> reads;
    std::set<SymbolId> writes;
    bool talks = false;    ///< It reads the input or prints.
    bool may_fail = false; ///< It may stop the program with a run-time error.
    /// It calls a function in a language whose arguments travel in globals.
    bool uses_mailboxes = false;

    void add(const Effects& more);
    /// Whether it only gives a value, so that it may be evaluated twice or not at all.
    bool is_pure() const { return writes.empty() && !talks && !may_fail; }
    /// Whether the order of the two can show.
    bool conflicts_with(const Effects& other) const;
    bool operator==(const Effects&) const = default;
};

class EffectAnalysis {
public:
    explicit EffectAnalysis(const Draft& draft);

    const Effects& of(ExpressionId id);
    Effects of(StatementId id);

private:
    Effects work_out(ExpressionId id);
    Effects of_call(const Call& call) const;
    void access(ExpressionId place, Effects& effects, std::set<SymbolId> Effects::*kind);
    SymbolId location_of(SymbolId variable) const;

    const Draft& draft_;
    const Usage usage_;
    std::map<FunctionId, Effects> summaries_; ///< What a caller can see of each function.
    std::map<ExpressionId, Effects> known_;
};

} // namespace polyc::transpiler
