#include "ir/passes/diamonds.hpp"

#include "ir/analysis/aliases.hpp"
#include "ir/passes/editing.hpp"

namespace polyc::ir {
namespace {

BlockId past_arm(const Function& function, BlockId block) {
    const Block& arm = function[block];
    return arm.predecessors.size() == 1 && arm.successors.size() == 1 ? arm.successors[0] : block;
}

ValueId select(Function& function, const Diamond& diamond, ValueId phi) {
    Instruction selection = function[phi];
    const ValueId if_true = selection.operands[diamond.ways[0]];
    const ValueId if_false = selection.operands[diamond.ways[1]];
    if (if_true == if_false)
        return if_true;
    const Instruction& branch = function[function[diamond.head].terminator()];
    selection.opcode = Opcode::Select;
    selection.position = branch.position;
    selection.set_inlined_call(branch.inlined_call());
    selection.operands = {branch.operands[0], if_true, if_false};
    return function.insert_before_terminator(diamond.head, std::move(selection));
}

} // namespace

std::optional<Diamond> diamond_at(const Function& function, BlockId head) {
    const SmallList<BlockId>& successors = function[head].successors;
    if (successors.size() != 2)
        return std::nullopt;
    const BlockId join = past_arm(function, successors[0]);
    if (join != past_arm(function, successors[1]) || join == head)
        return std::nullopt;
    Diamond diamond{.head = head, .arms = {}, .join = join, .ways = {}};
    for (const std::size_t arm : {0, 1}) {
        diamond.arms[arm] = successors[arm] == join ? head : successors[arm];
        diamond.ways[arm] = function[join].predecessors.index_of(diamond.arms[arm]);
    }
    return diamond;
}

int cost_of_type(Type type, Machine machine) {
    const bool fits = type == Type::I32 || type == Type::Ptr ||
                      (type == Type::I64 && machine == Machine::Registers64);
    return fits ? 1 : too_costly;
}

int cost_of_selects(const Function& function, const Diamond& diamond, Machine machine) {
    int cost = 0;
    for (const ValueId phi : function.phis(diamond.join)) {
        if (function[phi].operands[diamond.ways[0]] != function[phi].operands[diamond.ways[1]])
            cost += cost_of_type(function[phi].type, machine);
    }
    return cost;
}

bool is_search(const Function& function, const Diamond& diamond) {
    for (const ValueId compared : function[diamond.condition(function)].operands) {
        if (!function[compared].is(Opcode::Load))
            continue;
        const ValueId index = location_of(function, compared).index;
        if (!index || !function[index].is(Opcode::Phi))
            continue;
        for (const ValueId phi : function.phis(diamond.join)) {
            const ValueId if_true = function[phi].operands[diamond.ways[0]];
            const ValueId if_false = function[phi].operands[diamond.ways[1]];
            if (function[index].operands.contains(phi) &&
                (if_true == index) != (if_false == index) &&
                function[if_true == index ? if_false : if_true].is(Opcode::Phi))
                return true;
        }
    }
    return false;
}

void flatten(Function& function, const Diamond& diamond) {
    for (const std::size_t arm : {0, 1}) {
        const std::span<const ValueId> body = diamond.body(function, arm);
        for (const ValueId value : body)
            move_to_end(function, value, diamond.head);
        std::vector<ValueId>& all = function[diamond.arms[arm]].instructions;
        all.erase(all.begin(), all.begin() + std::ssize(body));
    }
    for (const ValueId phi : function.phis(diamond.join)) {
        const ValueId chosen = select(function, diamond, phi);
        for (const std::size_t way : diamond.ways)
            function[phi].operands[way] = chosen;
    }
    if (!function[diamond.head].successors.contains(diamond.join)) {
        add_edge_like(function, diamond.head, diamond.join, diamond.ways[0]);
        function.remove_edge(diamond.head, function[diamond.head].successors[0]);
    }
    decide_branch(function, diamond.head, diamond.join);
}

} // namespace polyc::ir
