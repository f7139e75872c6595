// If-conversion: where both arms of a branch are short and harmless, both are run and `select`
// picks the results. A few wasted instructions cost less than a branch that is predicted wrongly.
// Needs: cfg and dce before it, and cfg after. Keeps: loops.
#include "ir/passes/diamonds.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// In instructions, for the two arms and the selects together.
constexpr int max_cost = 7;

bool is_worth_converting(const Function& function, const Diamond& diamond, Machine machine) {
    int cost = cost_of_selects(function, diamond, machine);
    for (const std::size_t arm : {0, 1}) {
        for (const ValueId value : diamond.body(function, arm)) {
            if (!has(function[value].opcode, Pure))
                return false;
            cost += cost_of_type(function[value].type, machine);
        }
    }
    return cost <= max_cost && !is_search(function, diamond);
}

} // namespace

bool convert_ifs(Function& function, Machine machine) {
    // Backwards, so that the last test of an `else if` chain becomes an arm of the one before.
    bool changed = false;
    for (std::size_t at = function.blocks.size(); at-- > 0;) {
        const std::optional<Diamond> diamond = diamond_at(function, BlockId(at));
        if (diamond && is_worth_converting(function, *diamond, machine)) {
            flatten(function, *diamond);
            changed = true;
        }
    }
    if (changed)
        function.remove_unreachable_blocks();
    return changed;
}

} // namespace polyc::ir
