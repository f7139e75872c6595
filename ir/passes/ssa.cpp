// Turns the slots that hold one value, and whose address goes nowhere, into SSA values.
// Needs: nothing. Keeps: the control-flow graph, except where very many paths meet.
#include "ir/access.hpp"
#include "ir/analysis/loops.hpp"
#include "ir/passes/joins.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/ssa_builder.hpp"

namespace polyc::ir {
namespace {

// Every later stage pays for each edge on which a value is live, and thousands of variables that
// live across thousands of branches would make that quadratic. So each access earns some edges for
// its variable, the function has some more to share out, and what needs more stays in its slot.
constexpr std::int64_t edges_per_access = 32;
constexpr std::int64_t shared_edges_per_instruction = 4;
constexpr std::int64_t least_shared_edges = 5'000;
constexpr std::int64_t most_shared_edges = 500'000;

std::int64_t shared_edges_of(const Function& function) {
    const auto size = static_cast<std::int64_t>(function.instruction_count());
    return std::min(least_shared_edges + shared_edges_per_instruction * size, most_shared_edges);
}

class SlotPromoter {
public:
    explicit SlotPromoter(Function& function)
        : function_(function), builder_(function), variables_(function.values.size()) {}

    bool run() {
        for (const ValueId slot : function_.slots) {
            if (function_[slot].immediate == 1)
                variables_[slot] =
                    builder_.add_variable(function_[slot].element, function_[slot].name);
        }
        variables_.resize(function_.values.size());
        accesses_.resize(function_.slots.size());
        for (const BlockId block : function_.blocks.ids())
            note_accesses(block);
        for (const ValueId slot : busiest_first())
            promote(slot);
        if (std::erase_if(function_.slots, [&](ValueId slot) { return bool(variables_[slot]); }) ==
            0)
            return false;
        builder_.rename([&](BlockId block) { rename(block); });
        function_.sweep();
        return true;
    }

private:
    /// A slot that is used in any other way stops being a variable.
    void note_accesses(BlockId block) {
        for (const ValueId value : function_[block].instructions) {
            const Instruction& user = function_[value];
            for (std::size_t at = 0; at < user.operands.size(); ++at) {
                VariableId& variable = variables_[user.operands[at]];
                if (!variable)
                    continue;
                ++accesses_[variable];
                if (!is_whole_access(function_, user, at, function_[user.operands[at]].element))
                    variable = {};
                else if (user.is(Opcode::Load))
                    builder_.note_read(variable, block);
                else
                    builder_.note_write(variable, block);
            }
        }
    }

    /// The order matters only if the shared edges may run out.
    std::vector<ValueId> busiest_first() const {
        std::vector<ValueId> slots = function_.slots;
        if (std::ssize(slots) * 2 * std::ssize(function_.blocks) <= edges_left_)
            return slots;
        const LoopForest loops(function_, builder_.dominator_tree());
        IdVector<ValueId, std::uint64_t> weights(function_.values.size());
        for (const BlockId block : function_.blocks.ids()) {
            for (const ValueId value : function_[block].instructions) {
                if (is_access(function_[value]))
                    weights[function_[value].operands[0]] += 1
                                                             << 3 * std::min(loops.depth(block), 8);
            }
        }
        std::ranges::stable_sort(slots, std::greater(),
                                 [&](ValueId slot) { return weights[slot]; });
        return slots;
    }

    void promote(ValueId slot) {
        VariableId& variable = variables_[slot];
        if (!variable)
            return;
        std::int64_t budget = edges_left_ + edges_per_access * accesses_[variable];
        if (!builder_.place_phis(variable, budget))
            variable = {};
        edges_left_ = std::min(edges_left_, budget);
    }

    void rename(BlockId block) {
        for (const ValueId value : function_[block].instructions) {
            const Instruction& access = function_[value];
            if (!is_access(access))
                continue;
            const ValueId slot = access.operands[0];
            if (!variables_[slot])
                continue;
            if (access.is(Opcode::Load)) {
                function_.replace(value, builder_.read(variables_[slot]));
                continue;
            }
            const ValueId stored = function_.resolve(access.operands[1]);
            if (!function_[stored].name && !is_leaf(function_[stored].opcode))
                function_[stored].name = function_[slot].name;
            builder_.write(variables_[slot], stored);
            function_.erase(value);
        }
    }

    Function& function_;
    SsaBuilder builder_;
    IdVector<ValueId, VariableId> variables_;
    IdVector<VariableId, std::int64_t> accesses_;
    std::int64_t edges_left_ = shared_edges_of(function_);
};

} // namespace

bool build_ssa(Function& function, Machine /*machine*/) {
    const auto is_scalar = [&](ValueId slot) { return function[slot].immediate == 1; };
    const bool has_split = split_wide_joins(function);
    return (std::any_of(function.slots.begin(), function.slots.end(), is_scalar) &&
            SlotPromoter(function).run()) ||
           has_split;
}

} // namespace polyc::ir
