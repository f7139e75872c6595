// Scalar promotion. A global or an array cell that a loop writes, and reaches in no other way, is
// loaded before the loop, held in a value during it, and stored on the ways out. A call that may
// use it counts as a way out and back in. A run-time error loses nothing, as it ends the program.
// Needs: licm, to make the address invariant. Keeps: loops; it adds blocks on their edges.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

#include <map>

namespace polyc::ir {
namespace {

// These two bound how often each access is looked at.
constexpr int max_height = 5;
constexpr std::size_t max_cells = 16;

class Promoter {
public:
    Promoter(Function& function, const ControlFlow& flow, const Aliases& aliases)
        : function_(function), loops_(flow.loops), aliases_(aliases),
          is_sure_(blocks_sure_to_run(function, flow)) {}

    bool run() {
        for (const LoopId loop : loops_.ids()) {
            if (loops_[loop].height <= max_height)
                promote_in(loop);
        }
        // Edges are split last, so that the loops stay as they were analysed.
        for (const Exit& exit : exits_) {
            const BlockId to = function_[exit.from].successors[exit.successor];
            append_copy(function_.split_edge(exit.from, to), exit.cell, false);
        }
        for (const BlockId block : loops_.order())
            lend_to_calls(block);
        return changed_;
    }

private:
    struct Cell {
        ValueId address;
        ValueId slot;
        ValueId store; ///< One of the loop's stores, whose place in the source the copies take.
    };
    struct Exit {
        BlockId from;
        std::size_t successor;
        Cell cell;
    };

    void promote_in(LoopId loop) {
        accesses_.clear();
        for (const BlockId block : loops_.blocks(loop)) {
            for (const ValueId value : function_[block].instructions) {
                if (has(function_[value].opcode, Reads | Writes) && !is_promoted(value))
                    accesses_.push_back(value);
            }
        }
        SmallList<ValueId> tried;
        for (const ValueId store : accesses_) {
            if (!function_[store].is(Opcode::Store) || is_promoted(store))
                continue;
            const ValueId address = function_[store].operands[0];
            if (loops_.contains(loop, function_[address].block) || tried.contains(address))
                continue;
            tried.push_back(address);
            if (can_promote(loop, store))
                promote(loop, store);
            if (tried.size() == max_cells)
                break;
        }
    }

    bool is_promoted(ValueId access) const {
        const Instruction& instruction = function_[access];
        return !instruction.operands.empty() &&
               function_[instruction.operands[0]].is(Opcode::Slot) &&
               instruction.operands[0].index >= first_new_;
    }

    bool may_touch(ValueId access, const Location& cell) const {
        return !is_promoted(access) &&
               (aliases_.may_read(access, cell) || aliases_.may_write(access, cell));
    }

    bool can_promote(LoopId loop, ValueId store) const {
        const Location cell = location_of(function_, store);
        if (is_vector(cell.type))
            return false; // No slot can hold one.
        bool is_valid = aliases_.is_always_valid(cell);
        int saved = 0; // Accesses, less the two that each call adds.
        for (const ValueId access : accesses_) {
            const BlockId block = function_[access].block;
            if (is_access_of(function_, access, cell)) {
                ++saved;
                // A byte that can be read may still be part of a literal.
                is_valid |=
                    is_sure_[block] && loops_.loop_of(block) == loop && cell.type != Type::I8;
            } else if (may_touch(access, cell)) {
                // Any other cell might be freed by the call.
                if (!function_[access].is(Opcode::Call) || !aliases_.is_always_valid(cell))
                    return false;
                saved -= 2;
            }
        }
        return is_valid && saved > 0;
    }

    void promote(LoopId loop, ValueId store) {
        const Location location = location_of(function_, store);
        const ValueId address = function_[store].operands[0];
        const Cell cell{address, function_.add_slot(location.type, 1, function_[address].name),
                        store};
        function_.note_lost_store(store);
        for (const ValueId access : accesses_) {
            if (is_access_of(function_, access, location))
                function_[access].operands[0] = cell.slot;
            else if (may_touch(access, location))
                lent_.emplace(access, cell);
        }
        append_copy(loops_.preheader(function_, loop), cell, true);
        for (const BlockId block : loops_.blocks(loop)) {
            for (std::size_t at = 0; at < function_[block].successors.size(); ++at) {
                const BlockId to = function_[block].successors[at];
                if (!loops_.contains(loop, to) && !overflows(function_, to))
                    exits_.push_back({block, at, cell});
            }
        }
        changed_ = true;
    }

    void lend_to_calls(BlockId block) {
        if (lent_.empty())
            return;
        for (const ValueId value : std::exchange(function_[block].instructions, {})) {
            const auto [first, last] = lent_.equal_range(value);
            std::for_each(first, last, [&](const auto& lent) { copy(block, lent.second, false); });
            function_[block].instructions.push_back(value);
            std::for_each(first, last, [&](const auto& lent) { copy(block, lent.second, true); });
        }
    }

    void append_copy(BlockId block, const Cell& cell, bool into_slot) {
        const ValueId terminator = function_[block].terminator();
        function_[block].instructions.pop_back();
        copy(block, cell, into_slot);
        function_[block].instructions.push_back(terminator);
    }

    void copy(BlockId block, const Cell& cell, bool into_slot) {
        Instruction access = function_[cell.store];
        access.opcode = Opcode::Load;
        access.type = function_[cell.slot].element;
        access.operands = {into_slot ? cell.address : cell.slot};
        const ValueId value = function_.append(block, access);
        access.opcode = Opcode::Store;
        access.type = Type::Void;
        access.operands = {into_slot ? cell.slot : cell.address, value};
        function_.append(block, access);
    }

    Function& function_;
    const LoopForest& loops_;
    const Aliases& aliases_;
    IdVector<BlockId, bool> is_sure_;
    std::size_t first_new_ = function_.values.size();
    std::vector<ValueId> accesses_;
    std::vector<Exit> exits_;
    std::multimap<ValueId, Cell> lent_; ///< For each call, the cells that it may use.
    bool changed_ = false;
};

} // namespace

bool promote_in_loops(Function& function, const Aliases& aliases, Machine machine) {
    if (!may_have_loops(function))
        return false;
    bool changed = false;
    const ControlFlow flow = with_preheaders(function, changed);
    return (Promoter(function, flow, aliases).run() && build_ssa(function, machine)) || changed;
}

} // namespace polyc::ir
