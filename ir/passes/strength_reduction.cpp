// Strength reduction: in an innermost loop, the product of a counter and an invariant becomes a
// counter of its own, which grows by addition. Integers wrap, so this is always exact.
// Needs: rotate and licm; then simplify. Keeps: loops; it adds preheaders.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

class Reducer {
public:
    Reducer(Function& function, const ControlFlow& flow, LoopId loop)
        : function_(function), flow_(flow), loop_(loop), header_(flow.loops[loop].header),
          preheader_(flow.loops.preheader(function, loop)),
          way_in_(function[header_].predecessors.index_of(preheader_)) {}

    /// Each new counter takes a register, so there is a limit to them.
    bool run(std::size_t max_counters) {
        if (function_[header_].predecessors.size() != 2)
            return false;
        std::vector<std::pair<ValueId, std::size_t>> products;
        for (const BlockId block : flow_.loops.blocks(loop_)) {
            if (!flow_.tree.dominates(block, latch()))
                continue;
            for (const ValueId value : function_[block].instructions) {
                for (const std::size_t side : {0, 1}) {
                    if (products.size() < max_counters && is_reducible(function_[value], side))
                        products.emplace_back(value, side);
                }
            }
        }
        for (const auto& [product, side] : products)
            reduce(product, side);
        return !products.empty();
    }

private:
    BlockId latch() const { return function_[header_].predecessors[1 - way_in_]; }
    bool varies(ValueId value) const { return flow_.loops.contains(loop_, function_[value].block); }
    ValueId step_of(ValueId value) const {
        return counter_step(function_, flow_.loops, loop_, value);
    }

    /// Whether it multiplies the counter on `side` by something that a shift cannot.
    bool is_reducible(const Instruction& product, std::size_t side) const {
        if (!product.is(Opcode::Mul) || !is_integer(product.type))
            return false;
        const ValueId factor = product.operands[1 - side];
        const auto constant =
            static_cast<std::uint64_t>(function_.integer_constant(factor).value_or(0));
        return step_of(product.operands[side]) && !varies(factor) && !std::has_single_bit(constant);
    }

    void reduce(ValueId product, std::size_t side) {
        const Instruction original = function_[product];
        const ValueId counter = original.operands[side];
        const ValueId factor = function_.resolve(original.operands[1 - side]);
        const auto add_to = [&](BlockId block, Opcode opcode, ValueId left, ValueId right) {
            Instruction instruction = original;
            instruction.opcode = opcode;
            instruction.operands = {left, right};
            return function_.insert_before_terminator(block, std::move(instruction));
        };
        const ValueId start = function_[counter].operands[way_in_];
        const ValueId first = add_to(preheader_, Opcode::Mul, factor, start);
        const ValueId step = add_to(preheader_, Opcode::Mul, factor, step_of(counter));
        const ValueId phi = add_phi(function_, header_, original);
        const ValueId next = add_to(latch(), Opcode::Add, phi, step);
        function_[phi].operands[way_in_] = first;
        function_[phi].operands[1 - way_in_] = next;
        function_.replace(product, phi);
    }

    Function& function_;
    const ControlFlow& flow_;
    LoopId loop_;
    BlockId header_;
    BlockId preheader_;
    std::size_t way_in_;
};

} // namespace

bool reduce_strength(Function& function, Machine machine) {
    const bool changed = for_each_tight_loop(function, [&](const ControlFlow& flow, LoopId loop) {
        return Reducer(function, flow, loop).run(machine == Machine::Registers64 ? 3 : 1);
    });
    if (changed)
        function.sweep();
    return changed;
}

} // namespace polyc::ir
