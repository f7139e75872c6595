// The least and greatest value that each integer can have, sharpened by the branches around a use.
#pragma once

#include "ir/analysis/loops.hpp"

#include <optional>

namespace polyc::ir {

struct Range {
    std::int64_t low = INT64_MIN;
    std::int64_t high = INT64_MAX;

    static Range of(Type type) { return {least_of(type), ~least_of(type)}; }
    bool contains(std::int64_t value) const { return low <= value && value <= high; }
    bool is_within(Range other) const { return other.low <= low && high <= other.high; }
    /// The greatest absolute value.
    std::uint64_t magnitude() const;
};

/// What a branch has found to be true. With no `right`, `left` is compared with zero.
struct Condition {
    Opcode opcode = Opcode::Ne;
    ValueId left = {};
    ValueId right = {};
};

class Ranges {
public:
    Ranges(const Function& function, const ControlFlow& flow);

    /// The range of an integer wherever `block` uses it. A value that was added after the analysis
    /// has the whole range of its type.
    Range at(ValueId value, BlockId block) const;
    /// True if `test` is never zero in `block`, false if it always is, and otherwise nothing.
    std::optional<bool> decide(ValueId test, BlockId block) const;
    /// Whether `value` is surely less than `limit` in `block`.
    bool is_below(ValueId value, ValueId limit, BlockId block) const;

    /// Calls `test` on the nearest few conditions that are known to be true in `block`, and says
    /// whether it accepted one.
    template <class Test>
    bool any_condition(BlockId block, Test test) const {
        BlockId guarded = guards_[block].nearest;
        for (int count = 0; guarded && count < max_conditions; ++count) {
            if (test(guards_[guarded].condition))
                return true;
            guarded = guards_[flow_.tree.parent(guarded)].nearest;
        }
        return false;
    }

private:
    static constexpr int max_conditions = 8;

    struct Guard {
        /// If one side of a branch is the only way into the block, this is true on that side.
        Condition condition;
        /// The nearest block that has a condition, among this one and its dominators.
        BlockId nearest;
    };
    struct Known {
        Range range;
        bool is_compared = false; ///< True if some condition mentions the value.
        /// True for a loop's phi that is assumed not to be negative, until that is disproved.
        bool is_hoped = false;
    };

    void find_guards();
    Condition condition_of(ValueId test) const;
    Condition condition_on(BlockId from, BlockId to) const;
    Range anywhere(ValueId value) const;
    Range narrowed(Range range, ValueId value, const Condition& condition) const;
    Range merged(ValueId phi, LoopId leaving_out = {}) const;
    Range computed(const Instruction& instruction) const;
    void visit(BlockId block);
    void solve(LoopId loop);

    const Function& function_;
    const ControlFlow& flow_;
    IdVector<BlockId, Guard> guards_;
    IdVector<ValueId, Known> known_;
};

} // namespace polyc::ir
