// Predication: if-conversion for arms that load and store. It takes the branches of an innermost
// loop that compare what the loop loads, as in sorting and merging, since no processor can predict
// those. Each access is first made harmless for the rounds in which its arm would not have run:
//
// - If both arms store to one cell, one store of the selected value does for both.
// - A store to a cell whose contents are known writes those back.
// - Any other access selects its address, and goes to a spare slot instead.
//
// Needs: gvn, if-convert and cfg. Keeps: loops.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/diamonds.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

#include <map>

namespace polyc::ir {
namespace {

/// In instructions, for the two arms and all the selects together.
constexpr int max_cost = 16;
constexpr int cost_of_diverting = 3;
constexpr int max_diverted = 2;
/// How many instructions before the branch are searched for the contents of a cell.
constexpr int max_look_back = 24;
/// Of branches within branches. The inner ones go first.
constexpr int max_nesting = 3;

class Predicator {
public:
    Predicator(Function& function, Machine machine)
        : function_(function), machine_(machine), out_(function) {}

    bool run() {
        const auto is_candidate = [&](BlockId block) {
            const std::optional<Diamond> diamond = diamond_at(function_, block);
            return diamond && is_unpredictable(*diamond) && is_affordable(*diamond) ? diamond
                                                                                    : std::nullopt;
        };
        std::vector<BlockId> heads;
        for (const BlockId block : function_.blocks.ids()) {
            if (is_candidate(block))
                heads.push_back(block);
        }
        if (heads.empty())
            return false;

        const ControlFlow flow(function_);
        IdVector<LoopId, bool> is_wanted;
        for (const LoopId loop : flow.loops.ids())
            is_wanted.add(is_tight(function_, flow.loops, loop));
        bool changed = false;
        for (const BlockId head : heads) {
            const LoopId loop = flow.loops.loop_of(head);
            const auto diamond = loop && is_wanted[loop] ? is_candidate(head) : std::nullopt;
            if (diamond && !stores_to_fixed_cell(*diamond, flow.loops)) {
                make_harmless(*diamond);
                flatten(function_, *diamond);
                changed = true;
            }
        }
        return changed;
    }

private:
    /// Whether a value is a load from an array, or a sum with one.
    bool is_data(ValueId value, int depth = 2) const {
        const Instruction& instruction = function_[value];
        if (instruction.is(Opcode::Load))
            return static_cast<bool>(location_of(function_, value).index);
        const auto is_data_too = [&](ValueId operand) { return is_data(operand, depth - 1); };
        return depth > 0 && (instruction.is(Opcode::Add) || instruction.is(Opcode::Sub)) &&
               std::ranges::any_of(instruction.operands, is_data_too);
    }

    /// A test for one particular constant mostly has the same answer.
    bool is_unpredictable(const Diamond& diamond) const {
        const Instruction& test = function_[diamond.condition(function_)];
        if (!is_comparison(test.opcode))
            return false;
        const bool is_equality = test.is(Opcode::Eq) || test.is(Opcode::Ne);
        if (is_equality && (function_[test.operands[1]].is(Opcode::Constant) ||
                            !is_integer(function_[test.operands[0]].type)))
            return false;
        return (is_data(test.operands[0]) || is_data(test.operands[1])) &&
               !is_search(function_, diamond);
    }

    SmallList<ValueId> stores_of(const Diamond& diamond, std::size_t arm) const {
        SmallList<ValueId> stores;
        for (const ValueId value : diamond.body(function_, arm)) {
            if (function_[value].is(Opcode::Store))
                stores.push_back(value);
        }
        return stores;
    }

    bool can_select(ValueId store) const {
        return cost_of_type(accessed_type(function_, function_[store]), machine_) < too_costly;
    }

    /// Whether each arm's last access is its only store, and both go to one cell.
    bool share_a_store(const Diamond& diamond) const {
        for (const std::size_t arm : {0, 1}) {
            bool has_stored = false;
            for (const ValueId value : diamond.body(function_, arm)) {
                if (has_stored && is_access(function_[value]))
                    return false;
                has_stored |= function_[value].is(Opcode::Store);
            }
            if (!has_stored)
                return false;
        }
        const ValueId first = stores_of(diamond, 0)[0];
        return can_select(first) &&
               is_access_of(function_, stores_of(diamond, 1)[0], location_of(function_, first));
    }

    /// What the cell of a store holds at the branch, if it was loaded or stored just before.
    ValueId contents_before(const Diamond& diamond, ValueId store) const {
        const Location cell = location_of(function_, store);
        int budget = max_look_back;
        for (BlockId block = diamond.head;; block = function_[block].predecessors[0]) {
            const std::vector<ValueId>& all = function_[block].instructions;
            for (auto at = all.rbegin(); at != all.rend(); ++at) {
                const Instruction& earlier = function_[*at];
                if (is_access_of(function_, *at, cell))
                    return earlier.is(Opcode::Load) ? *at : earlier.operands[1];
                if (has(earlier.opcode, Writes) || --budget == 0)
                    return {};
            }
            if (function_[block].predecessors.size() != 1)
                return {};
        }
    }

    /// Writing back is wrong if the other arm may have changed the cell.
    ValueId value_to_write_back(const Diamond& diamond, std::size_t arm, ValueId access) const {
        if (!function_[access].is(Opcode::Store) || !can_select(access) ||
            !stores_of(diamond, 1 - arm).empty())
            return {};
        return contents_before(diamond, access);
    }

    /// Whether later rounds would have to wait for a store that is made in every round. They do if
    /// they load its cell again, as may be when the data choose that. A cell that the test
    /// has loaded is likely to be loaded again too, and a diverted store to it is slow to be found.
    bool would_chain_rounds(const Diamond& diamond, ValueId store) const {
        const ValueId index = location_of(function_, store).index;
        if (!index || is_data(index))
            return true;
        return !can_select(store) && contents_before(diamond, store);
    }

    /// Such a cell is better left to a branch, since the next round loads it again.
    bool stores_to_fixed_cell(const Diamond& diamond, const LoopForest& loops) const {
        const auto is_fixed = [&](ValueId store) {
            const ValueId address = function_[store].operands[0];
            return !loops.contains(loops.loop_of(diamond.head), function_[address].block);
        };
        return std::ranges::any_of(stores_of(diamond, 0), is_fixed) ||
               std::ranges::any_of(stores_of(diamond, 1), is_fixed);
    }

    bool is_affordable(const Diamond& diamond) const {
        if (diamond.body(function_, 0).size() + diamond.body(function_, 1).size() > max_cost)
            return false;
        const bool shares = share_a_store(diamond);
        int diverted = 0;
        int cost = cost_of_selects(function_, diamond, machine_);
        for (const std::size_t arm : {0, 1}) {
            for (const ValueId value : diamond.body(function_, arm)) {
                const Instruction& instruction = function_[value];
                if (instruction.is(Opcode::Element))
                    continue; // It becomes part of an access.
                if (instruction.is(Opcode::Store) && !shares && would_chain_rounds(diamond, value))
                    return false;
                if (!is_access(instruction))
                    cost += has(instruction.opcode, Pure) ? cost_of_type(instruction.type, machine_)
                                                          : too_costly;
                else if (shares && instruction.is(Opcode::Store))
                    cost += 1;
                else if (value_to_write_back(diamond, arm, value))
                    cost += 2;
                else if (can_divert(diamond, instruction) && ++diverted <= max_diverted)
                    cost += 1 + cost_of_diverting;
                else
                    return false;
            }
        }
        return cost <= max_cost;
    }

    /// This is dear, so it is not done where the test often has a pattern: for a comparison with a
    /// constant, or for a store after a test of equality, as in dropping duplicates.
    bool can_divert(const Diamond& diamond, const Instruction& access) const {
        const Type type = accessed_type(function_, access);
        const Instruction& test = function_[diamond.condition(function_)];
        if (function_[test.operands[1]].is(Opcode::Constant) ||
            (access.is(Opcode::Store) && (test.is(Opcode::Eq) || test.is(Opcode::Ne))))
            return false;
        return type == Type::I8 || type == Type::F64 || cost_of_type(type, machine_) < too_costly;
    }

    /// Loads and stores have a slot each, or a load would have to wait for the stores before it.
    ValueId spare_slot(const Instruction& access) {
        const Type type = accessed_type(function_, access);
        ValueId& slot = spares_[{access.opcode, type}];
        if (slot)
            return slot;
        const bool is_load = access.is(Opcode::Load);
        slot = function_.add_slot(type, 1);
        if (is_load) {
            const ValueId zero = function_.constant(type, 0);
            const ValueId store = function_.values.add({.opcode = Opcode::Store,
                                                        .position = function_.position,
                                                        .block = entry_block,
                                                        .operands = {slot, zero}});
            std::vector<ValueId>& entry = function_[entry_block].instructions;
            entry.insert(entry.begin(), store);
        }
        return slot;
    }

    /// Has an operand of `user` be `otherwise` in the rounds that belong to the other arm.
    void select_operand(const Diamond& diamond, std::size_t arm, ValueId user, std::size_t at,
                        ValueId otherwise) {
        const ValueId own = function_[user].operands[at];
        const ValueId chosen = out_.emit(
            Opcode::Select, function_[own].type,
            {diamond.condition(function_), arm == 0 ? own : otherwise, arm == 0 ? otherwise : own});
        function_[user].operands[at] = chosen;
    }

    void make_harmless(const Diamond& diamond) {
        // The second arm's store does for both.
        ValueId merged;
        if (share_a_store(diamond)) {
            const ValueId dropped = stores_of(diamond, 0)[0];
            merged = function_[dropped].operands[1];
            function_.erase(dropped);
        }
        for (const std::size_t arm : {0, 1}) {
            if (diamond.arms[arm] == diamond.head)
                continue;
            out_.rewrite(diamond.arms[arm], [&](ValueId value) {
                if (!is_access(function_[value]))
                    return;
                if (merged && function_[value].is(Opcode::Store))
                    select_operand(diamond, arm, value, 1, merged);
                else if (const ValueId old = value_to_write_back(diamond, arm, value))
                    select_operand(diamond, arm, value, 1, old);
                else
                    select_operand(diamond, arm, value, 0, spare_slot(function_[value]));
            });
        }
    }

    Function& function_;
    Machine machine_;
    Rewriter out_;
    std::map<std::pair<Opcode, Type>, ValueId> spares_;
};

} // namespace

bool predicate_accesses(Function& function, Machine machine) {
    if (!may_have_loops(function))
        return false;
    Predicator predicator(function, machine);
    int nesting = 0;
    for (; nesting < max_nesting && predicator.run(); ++nesting) {
        function.remove_unreachable_blocks();
        function.sweep();
        clean_control_flow(function, machine);
    }
    return nesting > 0;
}

} // namespace polyc::ir
