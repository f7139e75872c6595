// If-conversion: where both arms of a branch are short and harmless, both are run and `select`
// picks the results. A few wasted instructions cost less than a branch that is predicted wrongly.
// Needs: cfg and dce before it, and cfg after. Keeps: loops.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// In instructions, for the two arms and the selects together.
constexpr int max_cost = 7;
constexpr int too_costly = max_cost + 1;

class Converter {
public:
    Converter(Function& function, Machine machine) : function_(function), machine_(machine) {}

    bool convert(BlockId head) {
        const SmallList<BlockId> successors = function_[head].successors;
        if (successors.size() != 2)
            return false;
        const BlockId join = past_arm(successors[0]);
        if (join != past_arm(successors[1]) || join == head)
            return false;

        // An arm that is missing is the edge from the head itself.
        const BlockId if_true = successors[0] == join ? head : successors[0];
        const BlockId if_false = successors[1] == join ? head : successors[1];
        const std::size_t true_way = function_[join].predecessors.index_of(if_true);
        const std::size_t false_way = function_[join].predecessors.index_of(if_false);
        int cost = cost_of_arm(if_true, head) + cost_of_arm(if_false, head);
        for (const ValueId phi : function_.phis(join)) {
            if (function_[phi].operands[true_way] != function_[phi].operands[false_way])
                cost += cost_of_type(function_[phi].type);
        }
        if (cost > max_cost || is_search(head, join, true_way, false_way))
            return false;

        empty_arm(if_true, head);
        empty_arm(if_false, head);
        for (const ValueId phi : function_.phis(join)) {
            const ValueId chosen = select(head, phi, true_way, false_way);
            function_[phi].operands[true_way] = function_[phi].operands[false_way] = chosen;
        }
        jump_to_join(head, join, true_way);
        return true;
    }

private:
    BlockId past_arm(BlockId block) const {
        const Block& arm = function_[block];
        return arm.predecessors.size() == 1 && arm.successors.size() == 1 ? arm.successors[0]
                                                                          : block;
    }

    /// Only what fits in one integer register can be moved conditionally.
    int cost_of_type(Type type) const {
        const bool fits = type == Type::I32 || type == Type::Ptr ||
                          (type == Type::I64 && machine_ == Machine::Registers64);
        return fits ? 1 : too_costly;
    }

    int cost_of_arm(BlockId arm, BlockId head) const {
        int cost = 0;
        for (std::size_t at = 0; arm != head && at + 1 < function_[arm].instructions.size(); ++at) {
            const Instruction& instruction = function_[function_[arm].instructions[at]];
            cost += has(instruction.opcode, Pure) ? cost_of_type(instruction.type) : too_costly;
        }
        return cost;
    }

    /// Whether the test loads through a loop's variable that one arm leaves alone and the other
    /// sets, as in the search for a least element. Such a branch is seldom taken, and a `select`
    /// would make each round wait for the load of the round before.
    bool is_search(BlockId head, BlockId join, std::size_t true_way, std::size_t false_way) const {
        const ValueId test = function_[function_[head].terminator()].operands[0];
        for (const ValueId compared : function_[test].operands) {
            if (!function_[compared].is(Opcode::Load))
                continue;
            const ValueId index = location_of(function_, compared).index;
            if (!index || !function_[index].is(Opcode::Phi))
                continue;
            for (const ValueId phi : function_.phis(join)) {
                const SmallList<ValueId>& ways = function_[phi].operands;
                if (function_[index].operands.contains(phi) &&
                    (ways[true_way] == index) != (ways[false_way] == index) &&
                    function_[ways[ways[true_way] == index ? false_way : true_way]].is(Opcode::Phi))
                    return true;
            }
        }
        return false;
    }

    void empty_arm(BlockId arm, BlockId head) {
        if (arm == head)
            return;
        std::vector<ValueId>& all = function_[arm].instructions;
        for (std::size_t at = 0; at + 1 < all.size(); ++at)
            move_to_end(function_, all[at], head);
        all.erase(all.begin(), all.end() - 1);
    }

    ValueId select(BlockId head, ValueId phi, std::size_t true_way, std::size_t false_way) {
        Instruction selection = function_[phi];
        const ValueId if_true = selection.operands[true_way];
        const ValueId if_false = selection.operands[false_way];
        if (if_true == if_false)
            return if_true;
        const Instruction& branch = function_[function_[head].terminator()];
        selection.opcode = Opcode::Select;
        selection.position = branch.position;
        selection.operands = {branch.operands[0], if_true, if_false};
        return function_.insert_before_terminator(head, std::move(selection));
    }

    void jump_to_join(BlockId head, BlockId join, std::size_t way) {
        if (!function_[head].successors.contains(join)) {
            add_edge_like(function_, head, join, way);
            function_.remove_edge(head, function_[head].successors[0]);
        }
        decide_branch(function_, head, join);
    }

    Function& function_;
    Machine machine_;
};

} // namespace

bool convert_ifs(Function& function, Machine machine) {
    // Backwards, so that the last test of an `else if` chain becomes an arm of the one before.
    bool changed = false;
    for (std::size_t at = function.blocks.size(); at-- > 0;)
        changed |= Converter(function, machine).convert(BlockId(at));
    if (changed)
        function.remove_unreachable_blocks();
    return changed;
}

} // namespace polyc::ir
