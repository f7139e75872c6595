#include "backends/vm/forest.hpp"

#include <algorithm>

namespace polyc::stack {

using namespace ir;

namespace {

/// A chain of operators is cut at this depth, so that walking a tree may recurse.
constexpr int max_tree_depth = 200;

} // namespace

/// The instructions of a block that have no place in a tree yet, by what they do. Trees are grown
/// from the last evaluated to the first, so these will all run before the one being placed.
struct Forest::Barriers {
    std::vector<ValueId> reads;
    std::vector<ValueId> writes;
    std::vector<ValueId> traps;
};

Forest::Forest(const Module& module, const Function& function)
    : module_(module), function_(function), roles_(function.values.size()),
      sources_(function.values.size()), uses_(function.values.size()),
      ranks_(function.values.size()), roots_(function.blocks.size()),
      edges_(function.blocks.size()) {
    for (const BlockId block : function.blocks.ids()) {
        std::uint32_t index = 0;
        for (const BlockId from : function[block].predecessors)
            edges_[from][function[from].successors.index_of(block)] = index++;
    }
    find_sources();
    find_objects();
    count_uses();
    for (const BlockId block : function.blocks.ids())
        grow_trees(block);
}

void Forest::find_sources() {
    const auto does_nothing = [&](const Instruction& instruction) {
        if (!instruction.block || !instruction.is(Opcode::Convert))
            return instruction.block && instruction.is(Opcode::Bound);
        const Type from = function_[instruction.operands[0]].type;
        return is_integer(instruction.type) && from < instruction.type;
    };
    for (const ValueId value : function_.values.ids()) {
        ValueId last = value;
        while (!sources_[last] && does_nothing(function_[last]))
            last = function_[last].operands[0];
        if (!sources_[last])
            sources_[last] = last;
        for (ValueId link = value; link != last; link = function_[link].operands[0])
            sources_[link] = sources_[last];
    }
}

void Forest::find_objects() {
    objects_ = function_.slots;
    std::int64_t room = stack_bytes / 2;
    for (const ValueId value : function_[entry_block].instructions) {
        const Instruction& allocation = function_[value];
        if (!allocation.is(Opcode::Allocate))
            continue;
        const std::int64_t count = count_of(value);
        if (count >= 0 && count <= room / size_of(allocation.element)) {
            room -= count * size_of(allocation.element);
            objects_.push_back(value);
        }
    }
    for (const ValueId object : objects_)
        roles_[object] = Role::Known;
}

/// Negative if it is not a constant.
std::int64_t Forest::count_of(ValueId object) const {
    const Instruction& instruction = function_[object];
    if (instruction.is(Opcode::Allocate))
        return function_.integer_constant(source(instruction.operands[0])).value_or(-1);
    return instruction.is(Opcode::Slot) ? instruction.immediate
                                        : module_[instruction.global()].count;
}

Place Forest::place(ValueId value) const {
    const auto is_object = [&](ValueId base) {
        const Instruction& instruction = function_[base];
        if (!instruction.is(Opcode::Global))
            return instruction.is(Opcode::Slot) ||
                   (instruction.is(Opcode::Allocate) && role(base) == Role::Known);
        const Global& global = module_[instruction.global()];
        return !global.text && global.linkage != Linkage::External;
    };
    const Instruction& element = function_[value];
    if (!element.is(Opcode::Element))
        return is_object(value) ? Place{value} : Place();
    const ValueId base = element.operands[0];
    const auto index = function_.integer_constant(source(element.operands[1]));
    if (!is_object(base) || !index || *index < 0 || *index >= std::min(count_of(base), stack_bytes))
        return {};
    const std::int64_t offset = *index * size_of(element.element);
    return offset % 4 == 0 ? Place{base, offset} : Place();
}

bool Forest::is_known(ValueId value) const {
    const Instruction& instruction = function_[value];
    return (is_leaf(instruction.opcode) && !instruction.is(Opcode::Parameter)) ||
           place(value).object;
}

/// Counts only the uses that some effect depends on. Until its tree grows, a used value is held.
void Forest::count_uses() {
    std::vector<ValueId> work;
    for (const Block& block : function_.blocks) {
        for (const ValueId value : block.instructions) {
            if (role(value) == Role::Unused && function_.has_effect(function_[value])) {
                roles_[value] = Role::Statement;
                work.push_back(value);
            }
        }
    }
    while (!work.empty()) {
        const Instruction& user = function_[work.back()];
        work.pop_back();
        for (const ValueId operand : user.operands) {
            const ValueId value = source(operand);
            if (uses_[value]++ > 0)
                continue;
            const Role found = is_known(value) ? Role::Known : Role::Held;
            if (std::exchange(roles_[value], found) == Role::Unused && found == Role::Held)
                work.push_back(value);
        }
    }
}

void Forest::grow_trees(BlockId block) {
    std::vector<ValueId>& roots = roots_[block];
    Barriers barriers;
    for (const ValueId value : function_[block].instructions) {
        const Instruction& instruction = function_[value];
        if (role(value) < Role::Statement || instruction.is(Opcode::Phi))
            continue;
        roots.push_back(value);
        ranks_[value] = static_cast<std::uint32_t>(roots.size());
        if (has(instruction.opcode, Reads))
            barriers.reads.push_back(value);
        if (has(instruction.opcode, Writes))
            barriers.writes.push_back(value);
        if (function_.may_trap(instruction))
            barriers.traps.push_back(value);
    }

    for (std::size_t at = roots.size(); at-- > 0;) {
        const ValueId root = roots[at];
        if (role(root) == Role::Inner)
            continue;
        for (auto* list : {&barriers.reads, &barriers.writes, &barriers.traps}) {
            while (!list->empty() && ranks_[list->back()] > at)
                list->pop_back();
        }
        if (function_[root].is(Opcode::Jump)) {
            const std::vector<Copy> all = copies(block, 0);
            for (auto copy = all.rbegin(); copy != all.rend(); ++copy)
                adopt(copy->source, block, 0, barriers);
        }
        adopt_operands(root, 0, barriers);
    }
    std::erase_if(roots, [&](ValueId value) { return role(value) == Role::Inner; });
}

void Forest::adopt_operands(ValueId user, int depth, Barriers& barriers) {
    const Instruction& instruction = function_[user];
    const auto adopt_operand = [&](std::size_t at) {
        adopt(source(instruction.operands[at]), instruction.block, depth + 1, barriers);
    };
    // A `select` evaluates only one of its choices, and a `call` evaluates its callee last.
    const bool takes_first_alone = instruction.is(Opcode::Select) || instruction.is(Opcode::Call);
    if (takes_first_alone)
        adopt_operand(0);
    if (!instruction.is(Opcode::Select)) {
        for (std::size_t at = instruction.operands.size(); at-- > (takes_first_alone ? 1 : 0);)
            adopt_operand(at);
    }
}

void Forest::adopt(ValueId value, BlockId block, int depth, Barriers& barriers) {
    const Instruction& instruction = function_[value];
    // An allocation grows the frame, so the stack must have nothing else on it.
    if (role(value) != Role::Held || uses_[value] != 1 || instruction.block != block ||
        instruction.is(Opcode::Phi) || instruction.is(Opcode::Allocate) || depth > max_tree_depth)
        return;
    const auto would_pass = [&](std::vector<ValueId>& list) {
        while (!list.empty() && role(list.back()) == Role::Inner)
            list.pop_back();
        return !list.empty() && ranks_[list.back()] > ranks_[value];
    };
    const bool writes = instruction.is(Opcode::Runtime)
                            ? info(instruction.routine()).touches >= Touches::WritesArguments
                            : has(instruction.opcode, Writes);
    const bool traps = function_.may_trap(instruction);
    if (((has(instruction.opcode, Reads) || traps) && would_pass(barriers.writes)) ||
        (traps && would_pass(barriers.traps)) || (writes && would_pass(barriers.reads)))
        return;
    roles_[value] = Role::Inner;
    adopt_operands(value, depth, barriers);
}

std::vector<Copy> Forest::copies(BlockId block, std::size_t successor) const {
    std::vector<Copy> all;
    for (const ValueId phi : function_.phis(function_[block].successors[successor])) {
        if (role(phi) == Role::Held)
            all.push_back({phi, source(function_[phi].operands[edges_[block][successor]])});
    }
    // Keeping the block's own order lets the most sources move into the copies.
    std::ranges::stable_sort(all, {}, [&](const Copy& copy) {
        return function_[copy.source].block == block ? ranks_[copy.source] : 0;
    });
    return all;
}

} // namespace polyc::stack
