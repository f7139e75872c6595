// Inlines a small recursive function into itself, a few levels deep, so that one call does the work
// of several. Equal calls that this brings together can then be numbered alike.
// Needs: ssa and dce; then simplify, cfg and gvn. Keeps: the recursion.
#include "ir/analysis/call_graph.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/splicing.hpp"

namespace polyc::ir {
namespace {

constexpr int max_levels = 5;
/// A processor predicts only the last few dozen returns, so a deep recursion gains from more.
constexpr int max_levels_when_nested = 13;
/// In instructions. A longer function hides the cost of its calls.
constexpr std::size_t max_size = 60;
constexpr std::size_t max_unfolded_size = 300;

/// Whether what a call of itself gives becomes an argument again, as in Ackermann's function. Such
/// a recursion tends to run deep. The outer call is a loop by now, and its parameters are phis.
bool is_nested(const Function& function, FunctionId id) {
    const auto is_parameter = [&](ValueId value) { return function[value].is(Opcode::Parameter); };
    const auto recurses = [&](ValueId value) {
        return function[value].is(Opcode::Call) && function.direct_callee(function[value]) == id;
    };
    return any_instruction(function, [&](ValueId value) {
        const Instruction& phi = function[value];
        return phi.is(Opcode::Phi) && std::ranges::any_of(phi.operands, is_parameter) &&
               std::ranges::any_of(phi.operands, recurses);
    });
}

bool unfold(Module& module, FunctionId id) {
    Function& function = module[id];
    const std::size_t size = function.instruction_count();
    if (size > max_size || !function.slots.empty() || contains_opcode(function, Opcode::Allocate))
        return false;
    const int levels = is_nested(function, id) ? max_levels_when_nested : max_levels;
    const Function original = function;
    bool changed = false;
    for (int level = 0; level < levels; ++level) {
        std::vector<Splice> splices;
        for (const Block& block : function.blocks) {
            for (const ValueId value : block.instructions) {
                if (function[value].is(Opcode::Call) &&
                    known_callee(module, function, function[value]) == id)
                    splices.push_back({value, &original});
            }
        }
        if (splices.empty() ||
            function.instruction_count() + splices.size() * size > max_unfolded_size)
            break;
        splice_calls(function, splices);
        changed = true;
    }
    return changed;
}

} // namespace

bool unfold_recursion(Module& module, Machine /*machine*/) {
    const CallGraph graph(module);
    bool changed = false;
    for (const FunctionId function : graph.bottom_up())
        changed |= graph.is_recursive(function) && unfold(module, function);
    return changed;
}

} // namespace polyc::ir
