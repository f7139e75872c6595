// The least and the greatest value of each integer expression, by interval analysis. It tells where
// the width of integers cannot matter, so that no note and no helper function is needed there.
#pragma once

#include "tools/transpiler/analysis/usage.hpp"

namespace polyc::transpiler {

/// Both ends are included. The default one is empty.
struct Interval {
    std::int64_t low = INT64_MAX;
    std::int64_t high = INT64_MIN;

    bool is_empty() const { return low > high; }
    bool contains(std::int64_t value) const { return low <= value && value <= high; }
    bool is_within(Interval other) const { return low >= other.low && high <= other.high; }
    Interval operator|(Interval other) const {
        return {std::min(low, other.low), std::max(high, other.high)};
    }
    Interval operator&(Interval other) const;
    bool operator==(const Interval&) const = default;
};

/// All the values of an integer type.
Interval interval_of(TypeId type);

/// The results of an operation in arithmetic without bounds. Nothing if 64 bits cannot hold them.
std::optional<Interval> exact_result(Operation operation, Interval left, Interval right);

/// The draft must have no `Sweep`.
class Ranges {
public:
    explicit Ranges(const Draft& draft);

    /// Of an expression that is younger than this analysis, only the type is known.
    Interval of(ExpressionId id) const;
    /// Whether the true result of an operation may not fit its type.
    bool may_wrap(ExpressionId id) const { return wrapping_.contains(id); }
    /// Whether a division or a remainder may be of the least value of `type` by -1.
    bool may_overflow(const Binary& division, TypeId type) const;

private:
    /// What is known at one point of a function, beyond what always holds.
    using Facts = std::map<SymbolId, Interval>;

    void go_over_program();
    void run(StatementId id, Facts& facts);
    void run_if(const If& choice, Facts& facts);
    void run_loop(const Loop& loop, Facts& facts);
    void forget_assigned(StatementId id, Facts& facts) const;
    void assume(ExpressionId condition, bool holds, Facts& facts);
    void narrow(ExpressionId variable, Operation comparison, Interval other, Facts& facts);

    Interval value(ExpressionId id, Facts& facts);
    Interval work_out(ExpressionId id, Facts& facts);
    Interval operate(ExpressionId id, const Binary& binary, Facts& facts);
    Interval fitted(ExpressionId id, std::optional<Interval> exact);
    Interval call(const Call& invocation, Facts& facts);
    Interval load(SymbolId variable, const Facts& facts) const;
    void store(SymbolId variable, Interval stored, Facts& facts);
    bool is_tracked(SymbolId variable) const;
    SymbolId home_of(SymbolId variable) const;

    const Draft& draft_;
    const Usage usage_;
    FunctionId function_;
    /// All that each variable may hold, and each function give. Null stands for all cells.
    Facts always_;
    Facts stored_; ///< The same, as the current round over the program finds it.
    std::map<ExpressionId, Interval> values_;
    std::set<ExpressionId> wrapping_;
};

} // namespace polyc::transpiler
