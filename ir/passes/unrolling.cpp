// Unrolls counted loops of one small block. One with a few known rounds becomes that many copies.
// Any other gets a second loop in front of it that does several rounds at a time, for as long as
// one more would remain. The original then does the rest, so it alone leads out.
// Other tiny loops, such as searches, get a second copy of their round, with all its tests. That
// saves only the jump back, but a processor can take no more than one or two jumps in a cycle.
// Needs: rotate and if-convert; then simplify, gvn, dce and cfg. Keeps: the loops around it.
#include "ir/analysis/counts.hpp"
#include "ir/passes/duplicator.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/folding.hpp"
#include "ir/passes/passes.hpp"
#include "ir/vectors.hpp"

#include <unordered_map>

namespace polyc::ir {
namespace {

constexpr std::int64_t factor = 4;
/// In instructions. A longer round hides the cost of its test.
constexpr std::size_t max_round_size = 22;
constexpr std::size_t max_unrolled_size = 96;
/// With fewer rounds than this, the second loop would hardly run.
constexpr std::int64_t least_rounds = 4 * factor;

/// In instructions.
constexpr std::size_t max_size_to_double = 12;

class Unroller {
public:
    Unroller(Function& function, BlockId body, BlockId preheader)
        : function_(function), body_(body), preheader_(preheader),
          way_in_(function[body].predecessors.index_of(preheader)), phis_(function.phis(body)) {}

    bool run(const Count& count, Machine machine) {
        const std::size_t size = function_[body_].instructions.size() - phis_.size();
        if (const auto rounds = known_rounds(function_, count, least_rounds - 1)) {
            if (size * *rounds > max_unrolled_size)
                return false;
            peel(*rounds - 1);
            const SmallList<BlockId>& successors = function_[body_].successors;
            decide_branch(function_, body_, successors[successors[0] == body_ ? 1 : 0]);
            return true;
        }
        // Pairs of registers would run out.
        const bool has_pairs =
            machine == Machine::Registers32 && function_[count.counter].type == Type::I64;
        if (size + phis_.size() > max_round_size || has_pairs || waits_anyway() ||
            role_of(function_[function_[body_].terminator()]) != LoopRole::Plain)
            return false;
        add_fast_loop(count);
        return true;
    }

private:
    ValueId& first_value(ValueId phi) { return function_[phi].operands[way_in_]; }
    ValueId next_value(ValueId phi) const { return function_[phi].operands[1 - way_in_]; }

    /// Whether a round waits for a division, or for a chain of work in the round before it.
    bool waits_anyway() const {
        const std::vector<ValueId>& all = function_[body_].instructions;
        const auto is_slow = [&](ValueId value) {
            return has(function_[value].opcode, Traps) && !function_[value].is(Opcode::Check);
        };
        const auto is_chained = [&](ValueId phi) {
            const ValueId next = next_value(phi);
            SmallList<ValueId> chain = {phi};
            for (const ValueId value : all) {
                const SmallList<ValueId>& operands = function_[value].operands;
                if (!function_[value].is(Opcode::Phi) &&
                    std::find_first_of(operands.begin(), operands.end(), chain.begin(),
                                       chain.end()) != operands.end())
                    chain.push_back(value);
            }
            const Instruction& last = function_[next];
            return chain.contains(next) && (last.type == Type::F64 || !last.operands.contains(phi));
        };
        return std::any_of(all.begin(), all.end(), is_slow) ||
               std::any_of(phis_.begin(), phis_.end(), is_chained);
    }

    /// Runs a round at the end of `block`. `state` has a value for each phi, before and after it.
    void copy_round(BlockId block, SmallList<ValueId>& state) {
        std::unordered_map<std::uint32_t, ValueId> copies;
        const auto copy_of = [&](ValueId value) {
            return function_[value].block == body_ ? copies.at(value.index) : value;
        };
        const std::vector<ValueId>& all = function_[body_].instructions;
        for (std::size_t at = 0; at + 1 < all.size(); ++at) {
            Instruction copy = function_[all[at]];
            if (at < state.size()) {
                copies[all[at].index] = state[at];
                continue;
            }
            for (ValueId& operand : copy.operands)
                operand = copy_of(operand);
            copies[all[at].index] = function_.insert_before_terminator(block, std::move(copy));
        }
        for (std::size_t at = 0; at < state.size(); ++at)
            state[at] = copy_of(next_value(phis_[at]));
    }

    void peel(std::int64_t rounds) {
        SmallList<ValueId> state;
        for (const ValueId phi : phis_)
            state.push_back(first_value(phi));
        for (; rounds > 0; --rounds)
            copy_round(preheader_, state);
        for (std::size_t at = 0; at < state.size(); ++at)
            first_value(phis_[at]) = state[at];
    }

    ValueId emit(BlockId block, Opcode opcode, SmallList<ValueId> operands) {
        const Type type = is_comparison(opcode) ? Type::I32 : function_[operands.back()].type;
        const Position position = function_[function_[body_].terminator()].position;
        return function_.insert_before_terminator(block, {.opcode = opcode,
                                                          .type = type,
                                                          .position = position,
                                                          .operands = std::move(operands)});
    }

    void branch_on(BlockId block, ValueId condition) {
        function_[function_[block].terminator()].opcode = Opcode::Branch;
        function_[function_[block].terminator()].operands = {condition};
    }

    void add_fast_loop(const Count& count) {
        const Type type = function_[count.counter].type;
        const ValueId stride = function_.constant(type, -factor * count.step);
        const ValueId limit = emit(preheader_, Opcode::Add, {count.limit, stride});
        const ValueId has_not_wrapped = emit(preheader_, count.relation, {limit, count.limit});
        const ValueId has_room =
            emit(preheader_, count.relation, {first_value(count.counter), limit});

        const BlockId check = function_.split_edge(preheader_, body_);
        const BlockId fast = function_.split_edge(check, body_);
        const BlockId rest = function_.split_edge(fast, body_);
        branch_on(preheader_, has_room);
        branch_on(check, has_not_wrapped);
        function_.add_edge(preheader_, rest);
        function_.add_edge(check, rest);
        function_.add_edge(fast, fast);
        std::swap(function_[fast].successors[0], function_[fast].successors[1]);

        const auto add_phi_like = [&](BlockId block, ValueId phi, SmallList<ValueId> operands) {
            Instruction copy = function_[phi];
            copy.operands = std::move(operands);
            return add_phi(function_, block, std::move(copy));
        };
        SmallList<ValueId> state;
        for (const ValueId phi : phis_)
            state.push_back(add_phi_like(fast, phi, {first_value(phi)}));
        const SmallList<ValueId> fast_phis = state;
        for (std::int64_t round = 0; round < factor; ++round)
            copy_round(fast, state);
        branch_on(fast, emit(fast, count.relation, {state[phis_.index_of(count.counter)], limit}));
        for (std::size_t at = 0; at < state.size(); ++at) {
            function_[fast_phis[at]].operands.push_back(state[at]);
            const ValueId first = first_value(phis_[at]);
            const ValueId resumed = add_phi_like(rest, phis_[at], {state[at], first, first});
            first_value(phis_[at]) = resumed;
        }
    }

    Function& function_;
    BlockId body_;
    BlockId preheader_;
    std::size_t way_in_;
    SmallList<ValueId> phis_;
};

/// The block that leads back to the header, if the loop is worth doubling.
BlockId latch_to_double(const Function& function, const LoopForest& loops, LoopId loop) {
    const SmallList<BlockId>& ways = function[loops[loop].header].predecessors;
    if (!loops[loop].parent || ways.size() != 2 || !is_tight(function, loops, loop) ||
        size_of_loop(function, loops, loop) > max_size_to_double)
        return {};
    const std::optional<Count> count = find_count(function, loops, loop);
    if (count && (loops[loop].size == 1 || known_rounds(function, *count, least_rounds)))
        return {};
    const auto counts = [&](ValueId phi) {
        return static_cast<bool>(counter_step(function, loops, loop, phi));
    };
    if (std::ranges::none_of(function.phis(loops[loop].header), counts))
        return {};
    // Rounds that divide or select wait for those, not for the jump. Vectors have their own copies.
    for (const BlockId block : loops.blocks(loop)) {
        for (const ValueId value : function[block].instructions) {
            const Instruction& instruction = function[value];
            if (is_integer_division(instruction) || instruction.is(Opcode::Select) ||
                size_of(instruction.type) > size_of(Type::I64))
                return {};
        }
    }
    return ways[loops.contains(loop, ways[0]) ? 0 : 1];
}

bool double_loops(Function& function) {
    const ControlFlow flow(function);
    std::vector<std::pair<LoopId, BlockId>> chosen;
    for (const LoopId loop : flow.loops.ids()) {
        if (const BlockId latch = latch_to_double(function, flow.loops, loop))
            chosen.emplace_back(loop, latch);
    }
    Duplicator duplicator(function);
    for (const auto& [loop, latch] : chosen)
        duplicator.copy_round(latch, flow.loops.blocks(loop));
    return duplicator.finish();
}

} // namespace

bool unroll_loops(Function& function, Machine machine) {
    bool may_double = false;
    const bool changed = for_each_tight_loop(function, [&](const ControlFlow& flow, LoopId loop) {
        may_double |= static_cast<bool>(latch_to_double(function, flow.loops, loop));
        const std::optional<Count> count = find_count(function, flow.loops, loop);
        return count && flow.loops[loop].size == 1 &&
               Unroller(function, flow.loops[loop].header, flow.loops.preheader(function, loop))
                   .run(*count, machine);
    });
    return (may_double && double_loops(function)) || changed;
}

} // namespace polyc::ir
