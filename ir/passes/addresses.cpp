// Splits the addresses of an innermost loop into a part that is computed before the loop and a part
// that changes: `a[i * n + j + 1]` becomes `row[j + 1]`. Addresses wrap, so this is always exact.
// Needs: licm; then dce. Keeps: loops; it adds preheaders.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

#include <map>

namespace polyc::ir {
namespace {

constexpr int max_depth = 3;

/// An index as a sum, sorted by what its terms do in the loop.
struct Terms {
    SmallList<ValueId> invariant;
    SmallList<ValueId> subtracted; ///< These are invariant too.
    SmallList<ValueId> varying;
    SmallList<ValueId> constant;
};

class Splitter {
public:
    Splitter(Function& function, const LoopForest& loops, LoopId loop, Machine machine)
        : function_(function), loops_(loops), loop_(loop), rewriter_(function),
          max_rows_(machine == Machine::Registers64 ? 6 : 3) {}

    bool run() {
        for (const BlockId block : loops_.blocks(loop_)) {
            rewriter_.rewrite(block, [&](ValueId value) {
                if (function_[value].is(Opcode::Element))
                    split(value);
            });
        }
        return !rows_.empty();
    }

private:
    bool varies(ValueId value) const { return loops_.contains(loop_, function_[value].block); }

    void collect(ValueId value, int depth, Terms& terms) const {
        if (!varies(value)) {
            (function_[value].is(Opcode::Constant) ? terms.constant : terms.invariant)
                .push_back(value);
        } else if (function_[value].is(Opcode::Add) && depth < max_depth) {
            collect(function_[value].operands[0], depth + 1, terms);
            collect(function_[value].operands[1], depth + 1, terms);
        } else if (function_[value].is(Opcode::Sub) && depth < max_depth &&
                   !varies(function_[value].operands[1])) {
            collect(function_[value].operands[0], depth + 1, terms);
            terms.subtracted.push_back(function_[value].operands[1]);
        } else {
            terms.varying.push_back(value);
        }
    }

    void split(ValueId element) {
        ValueId base = function_[element].operands[0];
        Terms terms;
        collect(function_[element].operands[1], 0, terms);
        if (varies(base) || terms.invariant.size() + terms.subtracted.size() == 0 ||
            terms.varying.size() != 1)
            return;
        for (const ValueId term : terms.invariant)
            base = base ? row(element, base, term) : base;
        for (const ValueId term : terms.subtracted)
            base = base ? row(element, base, negation(element, term)) : base;
        if (!base)
            return;
        ValueId index = terms.varying[0];
        for (const ValueId term : terms.constant)
            index = rewriter_.binary(Opcode::Add, index, term);
        function_[element].operands = {base, index};
    }

    ValueId negation(ValueId element, ValueId term) {
        ValueId& negated = negations_[term];
        if (!negated) {
            Rewriter before(function_);
            negated = before.append(loops_.preheader(function_, loop_), element, [&] {
                return before.emit(Opcode::Neg, function_[term].type, {term});
            });
        }
        return negated;
    }

    /// An address like `element`, made before the loop. None once the registers would run out.
    ValueId row(ValueId element, ValueId base, ValueId index) {
        Instruction wanted = function_[element];
        wanted.operands = {base, index};
        for (const ValueId row : rows_) {
            if (function_[row].operands == wanted.operands &&
                function_[row].element == wanted.element)
                return row;
        }
        if (rows_.size() == max_rows_)
            return {};
        return rows_.emplace_back(
            function_.insert_before_terminator(loops_.preheader(function_, loop_), wanted));
    }

    Function& function_;
    const LoopForest& loops_;
    LoopId loop_;
    Rewriter rewriter_;
    std::size_t max_rows_;
    std::vector<ValueId> rows_;
    std::map<ValueId, ValueId> negations_;
};

} // namespace

bool split_addresses(Function& function, Machine machine) {
    return for_each_tight_loop(function, [&](const ControlFlow& flow, LoopId loop) {
        return Splitter(function, flow.loops, loop, machine).run();
    });
}

} // namespace polyc::ir
