// Jump threading. Where paths meet only to test a value that some of them have just settled, as
// after `a && b` or an inlined predicate, each of those gets its own copy of the test.
// Likewise where the two sides of a test meet only to make that test again.
// Needs: ssa; then simplify and cfg, to decide the copied tests. Keeps: loops natural.
#include "ir/passes/duplicator.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// The phi that decides the branch at the end of a small block, if one does.
ValueId deciding_phi(const Function& function, BlockId block, Machine machine) {
    const std::size_t max_size = machine == Machine::Stack ? 2 : 6;
    const Instruction& branch = function[function[block].terminator()];
    if (!branch.is(Opcode::Branch) ||
        function[block].instructions.size() - function.phis(block).size() > max_size)
        return {};
    ValueId tested = branch.operands[0];
    if (const Instruction& test = function[tested]; is_comparison(test.opcode) &&
                                                    test.block == block &&
                                                    function[test.operands[1]].is(Opcode::Constant))
        tested = test.operands[0];
    return function[tested].is(Opcode::Phi) && function[tested].block == block ? tested : ValueId();
}

/// A comparison does not settle the test, but can then be branched on where it is made.
bool is_worth_a_copy(const Function& function, ValueId incoming, BlockId from) {
    return function[incoming].is(Opcode::Constant) ||
           (is_comparison(function[incoming].opcode) && function[incoming].block == from);
}

bool thread_settled_phis(Function& function, Machine machine) {
    std::vector<ValueId> phis;
    for (const BlockId block : function.blocks.ids()) {
        if (const ValueId phi = deciding_phi(function, block, machine))
            phis.push_back(phi);
    }
    if (phis.empty())
        return false;

    // A copy of a loop's header would be a second way into the loop.
    const DominatorTree tree(function);
    std::erase_if(phis, [&](ValueId phi) {
        const SmallList<BlockId>& ways = function[function[phi].block].predecessors;
        return std::any_of(ways.begin(), ways.end(),
                           [&](BlockId from) { return tree.dominates(function[phi].block, from); });
    });

    Duplicator duplicator(function);
    std::size_t budget = function.instruction_count();
    for (const ValueId phi : phis) {
        const BlockId block = function[phi].block;
        const std::size_t size = function[block].instructions.size();
        for (std::size_t way = function[block].predecessors.size(); way-- > 0;) {
            const BlockId from = function[block].predecessors[way];
            if (function[block].predecessors.size() > 1 && size <= budget &&
                is_worth_a_copy(function, function[phi].operands[way], from)) {
                duplicator.copy_for_edge(from, block);
                budget -= size;
            }
        }
    }
    return duplicator.finish();
}

/// In instructions: how much may be copied to save a repeated test.
constexpr std::size_t max_size_between_tests = 16;

ValueId condition_of(const Function& function, BlockId block) {
    const Instruction& last = function[function[block].terminator()];
    return last.is(Opcode::Branch) && !function[last.operands[0]].is(Opcode::Constant)
               ? last.operands[0]
               : ValueId();
}

bool thread_repeated_tests(Function& function, Machine machine) {
    std::vector<BlockId> joins;
    for (const BlockId block : function.blocks.ids()) {
        const ValueId condition = condition_of(function, block);
        if (condition && function[condition].block != block &&
            function[block].predecessors.size() == 2 &&
            function[block].instructions.size() <= max_size_between_tests)
            joins.push_back(block);
    }
    if (joins.empty() || machine == Machine::Stack)
        return false;

    struct Way {
        BlockId from;
        BlockId join;
        bool answer;
    };
    const DominatorTree tree(function);
    std::vector<Way> ways;
    for (const BlockId join : joins) {
        const BlockId first = tree.parent(join);
        const auto answer_from = [&](BlockId from) -> std::optional<bool> {
            for (const bool answer : {true, false}) {
                const BlockId side = function[first].successors[answer ? 0 : 1];
                if (from == first
                        ? side == join
                        : function[side].predecessors.size() == 1 && tree.dominates(side, from))
                    return answer;
            }
            return std::nullopt;
        };
        if (condition_of(function, first) != condition_of(function, join))
            continue;
        const SmallList<BlockId>& from = function[join].predecessors;
        const std::optional<bool> answer = answer_from(from[0]);
        if (answer && answer_from(from[1]) == !*answer)
            ways.insert(ways.end(), {{from[0], join, *answer}, {from[1], join, !*answer}});
    }

    // The original stays for the copies of other blocks that come to lead to it.
    Duplicator duplicator(function);
    for (const Way& way : ways) {
        const BlockId copy = duplicator.copy_for_edge(way.from, way.join);
        const ValueId answer = function.constant(Type::I32, way.answer ? 1 : 0);
        function[function[copy].terminator()].operands[0] = answer;
    }
    if (!duplicator.finish())
        return false;
    clean_control_flow(function, machine);
    return true;
}

} // namespace

bool thread_jumps(Function& function, Machine machine) {
    const bool changed = thread_settled_phis(function, machine);
    return thread_repeated_tests(function, machine) || changed;
}

} // namespace polyc::ir
