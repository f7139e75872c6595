#include "ir/passes/splicing.hpp"

#include "ir/passes/editing.hpp"

namespace polyc::ir {
namespace {

/// One copy of a callee's body, in new blocks at the end of the caller.
class BodyCopy {
public:
    BodyCopy(Function& caller, const Function& callee, ValueId call)
        : caller_(caller), callee_(callee), call_(call), first_block_(caller.blocks.size()),
          values_(callee.values.size()), inner_calls_(callee.inlined_calls.size()),
          inlined_(caller.inlined_calls.add({callee.source_name, caller[call].position,
                                             caller[call].inlined_call(), callee.position})) {}

    /// Ends `before` with a jump into the copy, and returns the open block that follows the copy.
    BlockId splice(BlockId before) {
        for (std::size_t at = 0; at < callee_.parameters.size(); ++at)
            values_[callee_.parameters[at]] = caller_[call_].operands[at + 1];
        for (const ValueId slot : callee_.slots)
            caller_.slots.push_back(values_[slot] = caller_.values.add(callee_[slot]));
        if (caller_.lost_stores && callee_.lost_stores) {
            caller_.lost_stores->insert(caller_.lost_stores->end(), callee_.lost_stores->begin(),
                                        callee_.lost_stores->end());
        }
        for (const Block& block : callee_.blocks)
            copy_block(block);
        const BlockId after = caller_.add_block();
        Instruction result = caller_[call_];
        result.operands.clear();
        for (const BlockId block : callee_.blocks.ids())
            connect(copy_of(block), after, result.operands);

        const ValueId jump =
            caller_.append(before, {.opcode = Opcode::Jump, .position = result.position});
        caller_[jump].set_inlined_call(result.inlined_call());
        caller_.add_edge(before, copy_of(entry_block));
        if (result.type == Type::Void)
            caller_.erase(call_);
        else
            caller_.replace(call_, add_phi(caller_, after, std::move(result)));
        return after;
    }

private:
    BlockId copy_of(BlockId block) const { return BlockId(first_block_ + block.index); }

    void copy_block(const Block& block) {
        const BlockId copy = caller_.add_block();
        for (const BlockId predecessor : block.predecessors)
            caller_[copy].predecessors.push_back(copy_of(predecessor));
        for (const BlockId successor : block.successors)
            caller_[copy].successors.push_back(copy_of(successor));
        for (const ValueId value : block.instructions) {
            const Instruction& original = callee_[value];
            const auto [position, within] = place_of(original.position, original.inlined_call());
            values_[value] = caller_.append(copy, original);
            caller_[values_[value]].position = position;
            caller_[values_[value]].set_inlined_call(within);
        }
    }

    /// Translates a place in the callee to one in the caller. Code that is nowhere in the source,
    /// such as the library's, counts as part of the call.
    std::pair<Position, InlinedCallId> place_of(Position position, InlinedCallId within) {
        if (!position)
            return {caller_[call_].position, caller_[call_].inlined_call()};
        if (!within)
            return {position, inlined_};
        if (!inner_calls_[within]) {
            const InlinedCall& inner = callee_.inlined_calls[within];
            const auto [made_at, outer] = place_of(inner.position, inner.within);
            inner_calls_[within] =
                caller_.inlined_calls.add({inner.callee, made_at, outer, inner.definition});
        }
        return {position, inner_calls_[within]};
    }

    /// Gives a copied block the caller's values for operands, and turns a return into a jump.
    void connect(BlockId block, BlockId after, SmallList<ValueId>& results) {
        for (const ValueId value : caller_[block].instructions) {
            for (std::size_t at = 0; at < caller_[value].operands.size(); ++at) {
                const ValueId operand = caller_[value].operands[at];
                if (!values_[operand])
                    values_[operand] = import_leaf(caller_, callee_[operand]);
                caller_[value].operands[at] = values_[operand];
            }
        }
        Instruction& last = caller_[caller_[block].terminator()];
        if (last.is(Opcode::Return)) {
            results.append(std::exchange(last.operands, {}));
            last.opcode = Opcode::Jump;
            caller_.add_edge(block, after);
        }
    }

    Function& caller_;
    const Function& callee_;
    ValueId call_;
    std::size_t first_block_;
    IdVector<ValueId, ValueId> values_;
    /// The caller's record of each call that had been inlined into the callee.
    IdVector<InlinedCallId, InlinedCallId> inner_calls_;
    InlinedCallId inlined_; ///< The caller's record of this call.
};

} // namespace

void splice_calls(Function& caller, std::span<const Splice> splices) {
    IdVector<ValueId, const Function*> callees(caller.values.size());
    for (const Splice& splice : splices)
        callees[splice.call] = splice.callee;

    std::vector<BlockId> order;
    for (const BlockId block : caller.blocks.ids()) {
        const std::size_t first_new = caller.blocks.size();
        BlockId current = block;
        for (const ValueId value : std::exchange(caller[block].instructions, {})) {
            if (callees[value] == nullptr) {
                caller[value].block = current;
                caller[current].instructions.push_back(value);
                continue;
            }
            SmallList<BlockId> successors = std::exchange(caller[current].successors, {});
            current = BodyCopy(caller, *callees[value], value).splice(current);
            caller[current].successors = std::move(successors);
        }
        if (current != block) {
            for (const BlockId successor : caller[current].successors) {
                SmallList<BlockId>& predecessors = caller[successor].predecessors;
                predecessors[predecessors.index_of(block)] = current;
            }
        }
        order.push_back(block);
        for (std::size_t at = first_new; at < caller.blocks.size(); ++at)
            order.emplace_back(at);
    }
    caller.reorder_blocks(order);
    caller.remove_unreachable_blocks(); // A callee may never return.
    caller.sweep();
    if (caller.lost_stores) {
        std::vector<LostStore>& lost = *caller.lost_stores;
        std::sort(lost.begin(), lost.end());
        lost.erase(std::unique(lost.begin(), lost.end()), lost.end());
    }
}

} // namespace polyc::ir
