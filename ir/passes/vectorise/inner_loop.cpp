// May it? The first question: does the loop have a shape that can run several rounds at once?
#include "ir/passes/vectorise/inner_loop.hpp"

#include "ir/vectors.hpp"

#include <algorithm>

namespace polyc::ir::vectoriser {
namespace {

constexpr std::size_t max_blocks = 32;
constexpr std::size_t max_instructions = 300;
constexpr std::int64_t max_step = 1 << 16;

} // namespace

InnerLoop::InnerLoop(Function& owner, const LoopForest& loops, LoopId loop)
    : function(owner), blocks(loops.blocks(loop)), preheader(loops.preheader(owner, loop)),
      header(blocks.front()), latch(blocks.back()),
      way_in(owner[header].predecessors.index_of(preheader)), loops_(loops), loop_(loop) {}

Verdict InnerLoop::examine() {
    if (loops_[loop_].height > 1)
        return Obstacle{"it has another loop inside it"};
    std::size_t size = 0;
    for (const BlockId block : blocks) {
        size += function[block].instructions.size();
        for (const ValueId value : function[block].instructions) {
            if (const Verdict verdict = examine_instruction(value))
                return verdict;
        }
    }
    if (blocks.size() > max_blocks || size > max_instructions)
        return Obstacle{"its body is too long"};
    const Verdict verdict = examine_exits();
    return verdict ? verdict : find_test();
}

/// What others can see must happen in its order, and so must whatever can be a run-time error.
Verdict InnerLoop::examine_instruction(ValueId value) const {
    const Instruction& instruction = function[value];
    if (works_on_vectors(function, instruction) ||
        (instruction.is(Opcode::Branch) && role_of(instruction) != LoopRole::Plain))
        return Obstacle{"it is vectorised already"};
    switch (instruction.opcode) {
    case Opcode::Call: return Obstacle{"it calls {0}", value};
    case Opcode::Runtime: {
        const std::string_view name = info(instruction.routine()).name;
        const bool is_text = name.starts_with("print") || name.starts_with("read");
        return Obstacle{is_text ? "it reads input or prints" : "it calls the library", value};
    }
    case Opcode::Allocate:
    case Opcode::Clear: return Obstacle{"it makes a new array in each round", value};
    case Opcode::Check: return Obstacle{"--check tests its index into {0} in each round", value};
    default: break;
    }
    if (function.may_trap(instruction))
        return Obstacle{"it has a division that could be a run-time error", value};
    return {};
}

Verdict InnerLoop::examine_exits() const {
    for (const BlockId block : blocks) {
        for (const BlockId successor : function[block].successors) {
            const ValueId end = function[block].terminator();
            if (block != latch && !loops_.contains(loop_, successor))
                return Obstacle{"it can stop early, so its number of rounds is not known", end};
            // The order of the blocks lets only the way back to the header go backwards.
            if (block != latch && index_of(successor) <= index_of(block))
                return Obstacle{"it starts its next round from several places", end};
        }
    }
    if (function[latch].successors.size() != 2 ||
        loops_.contains(loop_, function[latch].successors[0]) ==
            loops_.contains(loop_, function[latch].successors[1]))
        return Obstacle{"it never ends"};
    return {};
}

Verdict InnerLoop::find_test() {
    const ValueId condition = function[function[latch].terminator()].operands[0];
    const Obstacle unknown = {"its number of rounds is not known when it starts", condition};
    const Instruction compared = function[condition];
    if (is_comparison(compared.opcode))
        test = {compared.operands[0], compared.opcode, compared.operands[1]};
    else
        test = {condition, Opcode::Ne, function.constant(Type::I32, 0)};
    if (function[latch].successors[0] != header)
        test.relation = negated(test.relation);

    const Type type = function[test.left].type;
    const auto constant_step = [&](ValueId value) -> std::optional<std::int64_t> {
        const std::optional<Linear> form = linear(value);
        if (!form || !form->step || !form->is_exact || type == Type::F64 || type == Type::I8)
            return std::nullopt;
        const std::int64_t step =
            wrap(type == Type::Ptr ? Type::I32 : type, static_cast<std::int64_t>(*form->step));
        return step >= -max_step && step <= max_step ? std::optional(step) : std::nullopt;
    };
    std::optional<std::int64_t> rise = constant_step(test.left);
    std::optional<std::int64_t> fall = constant_step(test.right);
    if (!rise || !fall)
        return unknown;
    if (test.relation == Opcode::Gt || test.relation == Opcode::Ge ||
        (test.relation == Opcode::Ne && *rise < *fall)) {
        test = {test.right, mirrored(test.relation), test.left};
        std::swap(rise, fall);
    }
    // While the two only move towards each other, neither can wrap.
    test.step = *rise - *fall;
    if (*rise < 0 || *fall > 0 || test.step == 0 || test.relation == Opcode::Eq ||
        (test.relation == Opcode::Ne && test.step != 1))
        return unknown;
    return {};
}

BlockId InnerLoop::branching_block() const {
    const auto stays = [&](BlockId to) { return loops_.contains(loop_, to); };
    const auto found = std::find_if(blocks.rbegin(), blocks.rend(), [&](BlockId block) {
        return loops_.loop_of(block) == loop_ &&
               !std::ranges::all_of(function[block].successors, stays);
    });
    return found == blocks.rend() ? header : *found;
}

std::size_t InnerLoop::index_of(BlockId block) const {
    return std::find(blocks.begin(), blocks.end(), block) - blocks.begin();
}

BlockSet InnerLoop::reached_from(BlockId block) const {
    BlockSet reached = set_of(block);
    for (std::size_t at = index_of(block); blocks[at] != latch; ++at) {
        for (const BlockId successor : function[blocks[at]].successors)
            reached |= (reached >> at & 1) != 0 ? set_of(successor) : 0;
    }
    return reached;
}

bool InnerLoop::always_runs(BlockSet some) const {
    BlockSet avoiding = set_of(header) & ~some; // What a round can reach without running any.
    for (std::size_t at = 0; blocks[at] != latch; ++at) {
        for (const BlockId successor : function[blocks[at]].successors)
            avoiding |= (avoiding >> at & 1) != 0 ? set_of(successor) & ~some : 0;
    }
    return (avoiding & set_of(latch)) == 0;
}

} // namespace polyc::ir::vectoriser
