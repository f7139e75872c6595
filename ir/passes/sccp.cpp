// Sparse conditional constant propagation, after Wegman and Zadeck. Every value is taken to be
// constant and every edge to be dead until shown otherwise, so it sees through loops.
// Needs: ssa. Keeps: the blocks that can run.
#include "ir/passes/editing.hpp"
#include "ir/passes/folding.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// The lattice. A value only ever moves down it, from unseen through one constant to varying.
using Level = ValueId;
constexpr Level unseen;
constexpr Level varying(Level::none - 1);

class Propagator {
public:
    explicit Propagator(Function& function)
        : function_(function), levels_(function.values.size()), last_uses_(function.values.size()),
          blocks_(function.blocks.size()) {}

    bool run() {
        reach(entry_block);
        while (!reached_.empty() || !lowered_.empty()) {
            if (!lowered_.empty()) {
                const ValueId value = lowered_.back();
                lowered_.pop_back();
                revisit_users(value);
            } else {
                const BlockId block = reached_.back();
                reached_.pop_back();
                visit_block(block);
            }
        }
        return rewrite();
    }

private:
    using UseId = Id<struct UseTag>;
    /// Recorded only while the value that is used can still move down.
    struct Use {
        ValueId user;
        UseId previous;
    };
    struct BlockState {
        bool is_reached = false;
        std::array<bool, 2> takes = {}; ///< For each successor.
    };

    Level level_of(ValueId value) const {
        const Instruction& instruction = function_[value];
        if (!is_leaf(instruction.opcode))
            return levels_[value];
        return instruction.is(Opcode::Constant) ? value : varying;
    }

    void note_use(ValueId value, ValueId user) {
        if (!is_leaf(function_[value].opcode) && levels_[value] != varying)
            last_uses_[value] = uses_.add({user, last_uses_[value]});
    }

    void lower(ValueId value, Level to) {
        Level& level = levels_[value];
        if (to == unseen || to == level || level == varying)
            return;
        level = level == unseen ? to : varying;
        if (last_uses_[value])
            lowered_.push_back(value);
    }

    void reach(BlockId block) {
        if (!std::exchange(blocks_[block].is_reached, true))
            reached_.push_back(block);
    }

    void take_edge(BlockId from, std::size_t successor) {
        if (std::exchange(blocks_[from].takes[successor], true))
            return;
        const BlockId to = function_[from].successors[successor];
        reach(to);
        const std::span<const ValueId> phis = function_.phis(to);
        const std::size_t way = phis.empty() ? 0 : function_[to].predecessors.index_of(from);
        for (const ValueId phi : phis) {
            note_use(function_[phi].operands[way], phi);
            lower(phi, level_of(function_[phi].operands[way]));
        }
    }

    void visit_block(BlockId block) {
        for (const ValueId value : function_[block].instructions) {
            if (function_[value].is(Opcode::Phi))
                continue;
            visit(value);
            if (levels_[value] == varying)
                continue;
            for (const ValueId operand : function_[value].operands)
                note_use(operand, value);
        }
    }

    void revisit_users(ValueId value) {
        for (UseId use = last_uses_[value]; use; use = uses_[use].previous) {
            const ValueId user = uses_[use].user;
            if (function_[user].is(Opcode::Phi))
                lower(user, levels_[value]);
            else
                visit(user);
        }
    }

    /// The operands dominate it, so they have all been seen.
    void visit(ValueId value) {
        const Instruction& instruction = function_[value];
        if (instruction.is(Opcode::Jump)) {
            take_edge(instruction.block, 0);
        } else if (instruction.is(Opcode::Branch)) {
            const Level condition = level_of(instruction.operands[0]);
            if (condition == varying || function_[condition].immediate != 0)
                take_edge(instruction.block, 0);
            if (condition == varying || function_[condition].immediate == 0)
                take_edge(instruction.block, 1);
        } else {
            lower(value, is_foldable(instruction) ? evaluate(instruction) : varying);
        }
    }

    Level evaluate(const Instruction& instruction) {
        const Level first = level_of(instruction.operands[0]);
        const Level last = level_of(instruction.operands.back());
        if (first == varying || last == varying)
            return varying;
        const auto bits =
            fold(function_, instruction, function_[first].immediate, function_[last].immediate);
        return bits ? function_.constant(instruction.type, *bits) : varying;
    }

    bool rewrite() {
        bool changed = false;
        for (const BlockId block : function_.blocks.ids()) {
            for (const ValueId value : function_[block].instructions) {
                if (levels_[value] != unseen && levels_[value] != varying) {
                    function_.replace(value, levels_[value]);
                    changed = true;
                }
            }
            const SmallList<BlockId>& successors = function_[block].successors;
            const auto [first, second] = blocks_[block].takes;
            if (successors.size() == 2 && first != second) {
                decide_branch(function_, block, successors[first ? 0 : 1]);
                changed = true;
            }
        }
        if (changed) {
            function_.remove_unreachable_blocks();
            function_.sweep();
        }
        return changed;
    }

    Function& function_;
    IdVector<ValueId, Level> levels_;
    IdVector<ValueId, UseId> last_uses_;
    IdVector<UseId, Use> uses_;
    IdVector<BlockId, BlockState> blocks_;
    std::vector<BlockId> reached_;
    std::vector<ValueId> lowered_;
};

} // namespace

bool propagate_constants(Function& function, Machine /*machine*/) {
    return Propagator(function).run();
}

} // namespace polyc::ir
