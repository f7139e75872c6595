// Writes the recipe: turns each instruction of the loop into a node, and its branches into masks.
//
// All lanes go through all blocks. Where paths meet, a phi becomes a selection by the conditions of
// the branches that led there. Only loads and stores have to know which lanes really came their
// way.
#include "ir/passes/vectorise/plan.hpp"

#include <algorithm>
#include <map>

namespace polyc::ir::vectoriser {
namespace {

Type wider(Type first, Type second) {
    return size_of(first) < size_of(second) ? second : first;
}

class Widener {
public:
    Widener(InnerLoop& loop, const Aliases& aliases, Plan& plan)
        : loop_(loop), function_(loop.function), aliases_(aliases), plan_(plan),
          accesses_(plan.accesses), recipe_(plan.recipe), waiting_(accesses_.size()) {}

    Verdict run() {
        for (const AccessId id : accesses_.ids()) {
            recipe_.origin = accesses_[id].instruction;
            if (accesses_[id].is_store)
                store(id);
            else
                nodes_[{accesses_[id].instruction, accesses_[id].type}] = load(id);
        }
        for (const ValueId phi : function_.phis(loop_.header)) {
            if (!loop_.step_of(phi))
                plan_.reductions.push_back({phi, widen(loop_.next_value(phi))});
        }
        return verdict_;
    }

private:
    using enum Opcode;

    /// Gives a node to go on with.
    NodeId refuse(const Obstacle& obstacle, Type lane) {
        verdict_ = verdict_ ? verdict_ : obstacle;
        return recipe_.constant(lane, 0);
    }

    // Control.

    /// Works back from the end of the body. `known` gives the answer for some edges, or none. A
    /// branch then `merge`s the answers of its two sides, unless only one has any.
    template <class Known, class Merge>
    NodeId decide(Known known, Merge merge) {
        std::vector<NodeId> answers(loop_.blocks.size());
        for (std::size_t at = loop_.blocks.size() - 1; at-- > 0;) {
            const Block& block = function_[loop_.blocks[at]];
            const auto along = [&](BlockId to) {
                const NodeId answer = known(loop_.blocks[at], to);
                return answer ? answer : answers[loop_.index_of(to)];
            };
            const NodeId first = along(block.successors[0]);
            const NodeId second = along(block.successors.back());
            if (first && second && first != second)
                answers[at] =
                    merge(condition(function_[block.terminator()].operands[0]), first, second);
            else
                answers[at] = first ? first : second;
        }
        return answers[0];
    }

    /// The lanes whose rounds run any of the blocks.
    NodeId mask_of(BlockSet blocks) {
        if (loop_.always_runs(blocks))
            return recipe_.truth(true);
        return decide(
            [&](BlockId /*from*/, BlockId to) {
                const bool is_one = (loop_.set_of(to) & blocks) != 0;
                return is_one || to == loop_.latch ? recipe_.truth(is_one) : NodeId();
            },
            [&](NodeId mask, NodeId a, NodeId b) { return recipe_.select_mask(mask, a, b); });
    }

    NodeId join(const Instruction& phi, Type lane) {
        const SmallList<BlockId>& ways = function_[phi.block].predecessors;
        return decide(
            [&](BlockId from, BlockId to) {
                return to == phi.block ? widen(phi.operands[ways.index_of(from)], lane) : NodeId();
            },
            [&](NodeId mask, NodeId a, NodeId b) { return recipe_.select(mask, a, b); });
    }

    NodeId condition(ValueId value) {
        const NodeId truth = widen(value, loop_.contains(value) ? least_lane(value) : Type::I32);
        return recipe_.compare(Ne, truth, recipe_.constant(recipe_.lane_of(truth), 0));
    }

    // Memory.

    BlockId block_of(AccessId id) const { return function_[accesses_[id].instruction].block; }

    /// Whether every round touches the element anyway, so that all lanes may.
    bool is_always_touched(AccessId id) const {
        BlockSet touching = 0;
        for (const AccessId other : accesses_.ids())
            touching |=
                accesses_[other].cell == accesses_[id].cell ? loop_.set_of(block_of(other)) : 0;
        return loop_.always_runs(touching);
    }

    /// Two loads of a cell are one node, unless a store comes between them.
    NodeId memory(Opcode opcode, AccessId id, SmallList<NodeId> operands) {
        const Access& access = accesses_[id];
        stores_ += has(opcode, Writes) ? 1 : 0;
        return recipe_.add({.kind = Kind::Memory,
                            .opcode = opcode,
                            .lane = access.type,
                            .operands = std::move(operands),
                            .immediate = stores_,
                            .access = has(opcode, Writes) ? id : first_load(id),
                            .is_fixed = access.pattern == Pattern::Fixed});
    }

    AccessId first_load(AccessId id) const {
        for (const AccessId other : accesses_.ids()) {
            if (accesses_[other].cell == accesses_[id].cell && !accesses_[other].is_store)
                return other;
        }
        return id;
    }

    NodeId load(AccessId id) {
        if (is_always_touched(id))
            return memory(Load, id, {});
        const NodeId mask = mask_of(loop_.set_of(block_of(id)));
        return memory(LoadIf, id, {recipe_.mask_for(accesses_[id].type, mask)});
    }

    /// The next store to the same cell, if the stores in `blocks` can wait for it because nothing
    /// that follows them may look at the cell meanwhile.
    AccessId partner_of(AccessId id, BlockSet blocks) const {
        BlockSet following = 0;
        for (const BlockId block : loop_.blocks)
            following |= (loop_.set_of(block) & blocks) != 0 ? loop_.reached_from(block) : 0;
        for (AccessId next(id.index + 1); next.index < accesses_.size(); ++next.index) {
            if (accesses_[next].is_store && accesses_[next].cell == accesses_[id].cell)
                return next;
            if ((loop_.set_of(block_of(next)) & following) != 0 &&
                may_alias(aliases_, accesses_[id], accesses_[next]))
                break;
        }
        return {};
    }

    /// A string literal can be read but not written, not even with the bytes that it has.
    bool is_writable(const Access& access) const {
        return access.type != Type::I8 ||
               (aliases_.objects({.base = access.address}) & outside) == 0;
    }

    /// Stores to one cell in both arms of an `if` become one store of a selection.
    void store(AccessId id) {
        const Access& access = accesses_[id];
        const BlockSet own = loop_.set_of(block_of(id));
        const auto [earlier_blocks, earlier] = waiting_[id];
        const BlockSet blocks = earlier_blocks | own;
        NodeId value = widen(function_[access.instruction].operands[1]);
        if (earlier)
            value = recipe_.select(mask_of(own), value, earlier);
        if (const AccessId partner = partner_of(id, blocks)) {
            waiting_[partner] = {blocks, value};
            return;
        }
        const NodeId mask = mask_of(blocks);
        if (recipe_.is_constant(mask, -1))
            memory(Store, id, {value});
        else if (is_always_touched(id) && is_writable(access))
            memory(Store, id, {recipe_.select(mask, value, memory(Load, id, {}))});
        else
            memory(StoreIf, id, {recipe_.mask_for(access.type, mask), value});
    }

    // Values.

    /// The narrowest lanes that are known to hold a value.
    Type least_lane(ValueId value) const {
        const Instruction& instruction = function_[value];
        if (const auto constant = function_.integer_constant(value)) {
            for (const Type lane : {Type::I8, Type::I32}) {
                if (wrap(lane, *constant) == *constant)
                    return lane;
            }
        }
        if (!instruction.is(Convert) || !is_integer(instruction.type))
            return instruction.type;
        const Type from = function_[instruction.operands[0]].type;
        return is_integer(from) && size_of(from) < size_of(instruction.type) ? from
                                                                             : instruction.type;
    }

    NodeId widen(ValueId value) { return widen(value, function_[value].type); }

    /// `lane` may be narrower than an integer's type, and then only its low bits are computed. So
    /// arithmetic on bytes stays in bytes, although the IR widens them first.
    NodeId widen(ValueId value, Type lane) {
        if (const auto known = nodes_.find({value, lane}); known != nodes_.end())
            return known->second;
        const ValueId outer = recipe_.origin;
        recipe_.origin = loop_.contains(value) ? value : outer;
        const NodeId node = recipe_.convert(lane, make(value, lane));
        recipe_.origin = outer;
        return nodes_[{value, lane}] = node;
    }

    /// The result may have lanes of another width than is asked for.
    NodeId make(ValueId value, Type lane) {
        const Instruction instruction = function_[value];
        if (instruction.type == Type::Ptr || instruction.is(Difference))
            return refuse({"it computes with pointers, and only numbers fit in vectors", value},
                          lane);
        if (instruction.is(Constant))
            return recipe_.constant(lane, instruction.immediate);
        if (!loop_.contains(value))
            return recipe_.add({.kind = Kind::Invariant, .lane = lane, .source = value});
        if (const std::optional<Linear> form = loop_.linear(value);
            form && (form->is_exact || size_of(lane) <= 4))
            return recipe_.add({.kind = Kind::Induction, .lane = lane, .source = value});
        if (is_comparison(instruction.opcode))
            return compare(instruction);
        const auto in = [&](std::size_t at) { return widen(instruction.operands[at], lane); };
        switch (instruction.opcode) {
        case Load: return widen(value);
        case Phi:
            if (instruction.block != loop_.header)
                return join(instruction, lane);
            return recipe_.add({.kind = Kind::Carried, .lane = instruction.type, .source = value});
        case Select: {
            const NodeId mask = condition(instruction.operands[0]);
            const NodeId if_true = in(1);
            return recipe_.select(mask, if_true, in(2));
        }
        case Convert: return convert(instruction, lane);
        case Neg: return recipe_.negate(in(0));
        default: return arithmetic(value, lane);
        }
    }

    NodeId compare(const Instruction& comparison) {
        const ValueId left = comparison.operands[0];
        const ValueId right = comparison.operands[1];
        const Type lane = wider(least_lane(left), least_lane(right));
        const NodeId first = widen(left, lane);
        return recipe_.negate(recipe_.compare(comparison.opcode, first, widen(right, lane)));
    }

    NodeId convert(const Instruction& conversion, Type lane) {
        const ValueId from = conversion.operands[0];
        const Type type = function_[from].type;
        if (type == Type::F64)
            return recipe_.convert(conversion.type, widen(from));
        if (lane == Type::F64)
            return recipe_.convert(wider(least_lane(from), Type::I32),
                                   widen(from, least_lane(from)));
        return widen(from, size_of(lane) < size_of(type) ? lane : type);
    }

    NodeId arithmetic(ValueId value, Type lane) {
        const Instruction instruction = function_[value];
        const Opcode opcode = instruction.opcode;
        const ValueId left = instruction.operands[0];
        const ValueId right = instruction.operands[1];
        if (opcode == Bound)
            return widen(left, lane);
        if ((opcode == Div || opcode == Rem) && is_integer(lane))
            return refuse({"no vector instruction does this division", value}, lane);
        if (const NodeId quotient = high_product(instruction))
            return quotient;
        if (opcode == Shl || opcode == Sar || opcode == Shr)
            return recipe_.shift(opcode, widen(left), function_[right].immediate);
        if (opcode == MulHigh)
            lane = instruction.type;
        // Bytes have no multiplication, but the product of two fits in 32 bits.
        if (opcode == Mul &&
            (lane == Type::I8 || wider(least_lane(left), least_lane(right)) == Type::I8))
            lane = Type::I32;
        const NodeId first = widen(left, lane);
        return recipe_.binary(opcode, first, widen(right, lane));
    }

    /// On x86-64 the pass `divide` multiplies an i32 in 64 bits, and shifts the lower half out. A
    /// vector is better off with `mulhigh`, for which the factor has a sign.
    NodeId high_product(const Instruction& shift) {
        if (!shift.is(Sar) || shift.type != Type::I64)
            return {};
        const Instruction product = function_[shift.operands[0]];
        const std::int64_t count = function_[shift.operands[1]].immediate;
        const std::int64_t factor =
            product.is(Mul) ? function_.integer_constant(product.operands[1]).value_or(-1) : -1;
        if (count < 32 || factor < 0 || factor > UINT32_MAX ||
            least_lane(product.operands[0]) == Type::I64)
            return {};
        const NodeId dividend = widen(product.operands[0], Type::I32);
        NodeId high = recipe_.binary(MulHigh, dividend, recipe_.constant(Type::I32, factor));
        if (factor > INT32_MAX)
            high = recipe_.binary(Add, high, dividend);
        return recipe_.shift(Sar, high, count - 32);
    }

    InnerLoop& loop_;
    const ir::Function& function_;
    const Aliases& aliases_;
    Plan& plan_;
    const Accesses& accesses_;
    Recipe& recipe_;
    std::map<std::pair<ValueId, Type>, NodeId> nodes_;
    /// For a store, the blocks of the earlier ones that have waited for it, and what they store.
    IdVector<AccessId, std::pair<BlockSet, NodeId>> waiting_;
    int stores_ = 0; ///< The number of stores in the recipe so far.
    Verdict verdict_;
};

} // namespace

Verdict write_recipe(InnerLoop& loop, const Aliases& aliases, Plan& plan) {
    return Widener(loop, aliases, plan).run();
}

} // namespace polyc::ir::vectoriser
