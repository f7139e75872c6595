// Turns a function's last call of itself into a jump back to its start. If the call's result is
// still to be added to or multiplied by something, an accumulator does that on the way down.
// Endless recursion must still end as a stack overflow, so the loop counts its rounds.
// Needs: ssa and dce, since a function with slots is left alone. Keeps: the function's signature.
#include "ir/analysis/aliases.hpp"
#include "ir/analysis/call_graph.hpp"
#include "ir/analysis/ranges.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// Deeper than any recursion can go, since a call takes at least four bytes of stack.
constexpr std::int64_t max_rounds = stack_bytes / 2;
/// How many instructions may follow the call, and how many jumps may lead to the return.
constexpr int max_distance = 8;

struct TailCall {
    ValueId call;
    ValueId result;                 ///< The call, with all that is accumulated after it.
    std::optional<Opcode> combiner; ///< `Add` or `Mul`.
};

/// Whether the function goes from the end of `block` straight to returning `value`.
bool only_returns(const Function& function, BlockId block, ValueId value) {
    for (int jumps = 0; jumps < max_distance; ++jumps) {
        const Instruction& last = function[function[block].terminator()];
        if (!last.is(Opcode::Jump))
            return last.is(Opcode::Return) && (last.operands.empty() || last.operands[0] == value);
        const BlockId next = function[block].successors[0];
        const std::span<const ValueId> phis = function.phis(next);
        if (function[next].instructions.size() != phis.size() + 1 || phis.size() > 1)
            return false;
        const std::size_t way = function[next].predecessors.index_of(block);
        if (!phis.empty() && function[phis[0]].operands[way] == value)
            value = phis[0];
        block = next;
    }
    return false;
}

/// Follows the result of a call through the rest of its block.
std::optional<TailCall> as_tail_call(const Function& function, ValueId call) {
    const std::vector<ValueId>& all = function[function[call].block].instructions;
    const auto after = std::find(
        all.rbegin(), all.rbegin() + std::min<std::size_t>(max_distance, all.size()), call);
    if (after == all.rend() || *after != call)
        return std::nullopt;
    TailCall tail{call, call, std::nullopt};
    SmallList<ValueId> chain = {call};
    for (auto at = after.base(); at + 1 != all.end(); ++at) {
        const Instruction& next = function[*at];
        if (!has(next.opcode, Pure) && (!is_integer_division(next) || function.may_trap(next)))
            return std::nullopt;
        const auto uses = std::count_if(next.operands.begin(), next.operands.end(),
                                        [&](ValueId operand) { return chain.contains(operand); });
        if (uses == 0)
            continue;
        const bool subtracts = next.is(Opcode::Sub) && next.operands[0] == tail.result;
        const Opcode combiner = subtracts ? Opcode::Add : next.opcode;
        if (uses > 1 || !next.operands.contains(tail.result) || !is_integer(next.type) ||
            (combiner != Opcode::Add && combiner != Opcode::Mul) ||
            tail.combiner.value_or(combiner) != combiner)
            return std::nullopt;
        tail = {call, *at, combiner};
        chain.push_back(*at);
    }
    return only_returns(function, function[call].block, tail.result) ? std::optional(tail)
                                                                     : std::nullopt;
}

/// Whether two values are one, or the same pure operation on the same operands.
bool are_equal(const Function& function, ValueId first, ValueId second) {
    const Instruction& a = function[first];
    const Instruction& b = function[second];
    return first == second ||
           (has(a.opcode, Pure) && !is_leaf(a.opcode) && a.opcode == b.opcode && a.type == b.type &&
            a.element == b.element && a.operands == b.operands);
}

/// Whether a function calls itself twice with the same arguments. Once one of the calls is a jump,
/// `gvn` could no longer merge them.
bool has_twin_calls(const Module& module, const CallGraph& graph, FunctionId id) {
    const Function& function = module[id];
    ValueId previous;
    for (const CallSite& site : graph.sites(id)) {
        if (site.caller != id)
            continue;
        const auto agree = [&](ValueId a, ValueId b) { return are_equal(function, a, b); };
        if (previous &&
            std::ranges::equal(function[previous].operands, function[site.call].operands, agree))
            return true;
        previous = site.call;
    }
    return false;
}

class LoopMaker {
public:
    explicit LoopMaker(Function& function) : function_(function) {}

    void consider(ValueId call) {
        const std::optional<TailCall> tail = as_tail_call(function_, call);
        if (!tail || (combiner_ && tail->combiner && combiner_ != tail->combiner)) {
            other_calls_.push_back(call);
            return;
        }
        combiner_ = combiner_ ? combiner_ : tail->combiner;
        calls_.push_back(*tail);
    }

    bool run(Machine machine) {
        if (calls_.empty() || !function_.slots.empty() ||
            contains_opcode(function_, Opcode::Allocate))
            return false;
        // A full tree of calls whose results are summed is quicker when `unfold` copies both calls.
        const bool is_full_tree = is_outrun();
        if (is_full_tree && combiner_ && machine != Machine::Stack)
            return false;
        const bool must_count = !is_full_tree && !always_ends();
        if (must_count && machine == Machine::Stack)
            return false;
        add_header(must_count);
        for (const TailCall& tail : calls_)
            jump_back(tail);
        if (combiner_)
            accumulate_in_returns();
        function_.remove_unreachable_blocks();
        function_.sweep();
        return true;
    }

private:
    /// Whether some parameter moves towards a limit in every round.
    bool always_ends() const {
        const ControlFlow flow(function_);
        const Ranges ranges(function_, flow);
        for (std::size_t at = 0; at < function_.parameters.size(); ++at) {
            const auto shrinks = [&](const TailCall& tail) {
                const Instruction& call = function_[tail.call];
                const ValueId parameter = function_.parameters[at];
                return is_smaller(function_[call.operands[at + 1]], parameter,
                                  ranges.at(parameter, call.block));
            };
            if (std::all_of(calls_.begin(), calls_.end(), shrinks))
                return true;
        }
        return false;
    }

    /// Whether an argument is nearer to zero than the parameter that it is for.
    bool is_smaller(const Instruction& argument, ValueId parameter, Range range) const {
        if (argument.is(Opcode::Rem))
            return argument.operands[1] == parameter;
        if (argument.operands.size() != 2 || argument.operands[0] != parameter)
            return false;
        const std::int64_t by = function_.integer_constant(argument.operands[1]).value_or(0);
        if (argument.is(Opcode::Div))
            return by > 1 && !range.contains(0);
        // Counting down from a billion ends too, but should overflow. With another recursive call
        // in each round, such a depth is out of reach anyway.
        return argument.is(Opcode::Add) && by < 0 && range.low > 0 && range.low + by >= 0 &&
               !other_calls_.empty();
    }

    /// Whether each round first makes another call, which recurses just as deep as the loop would.
    /// That one then overflows the stack, as in the towers of Hanoi with -1 discs.
    bool is_outrun() const {
        if (calls_.size() != 1 || other_calls_.empty())
            return false;
        const Instruction& last = function_[calls_[0].call];
        const Instruction& first = function_[other_calls_[0]];
        if (!DominatorTree(function_).dominates(first.block, last.block))
            return false;
        // Both calls take the same path if they agree on each parameter that steers it.
        std::vector<ValueId> steering = conditions_before(last.block);
        IdVector<ValueId, bool> is_seen(function_.values.size());
        while (!steering.empty()) {
            const ValueId value = steering.back();
            const Instruction& instruction = function_[value];
            steering.pop_back();
            if (is_seen[value])
                continue;
            is_seen[value] = true;
            if (!has(instruction.opcode, Pure) && !is_integer_division(instruction))
                return false;
            steering.insert(steering.end(), instruction.operands.begin(),
                            instruction.operands.end());
            if (instruction.is(Opcode::Parameter)) {
                const std::size_t at = instruction.immediate + 1;
                if (!are_equal(function_, first.operands[at], last.operands[at]))
                    return false;
                steering.push_back(last.operands[at]);
            }
        }
        return true;
    }

    /// The conditions of all the branches on the ways to a block.
    std::vector<ValueId> conditions_before(BlockId block) const {
        std::vector<ValueId> conditions;
        std::vector<BlockId> pending = {block};
        IdVector<BlockId, bool> is_seen(function_.blocks.size());
        while (!pending.empty()) {
            const BlockId later = pending.back();
            pending.pop_back();
            for (const BlockId earlier : function_[later].predecessors) {
                if (is_seen[earlier])
                    continue;
                is_seen[earlier] = true;
                pending.push_back(earlier);
                if (const Instruction& last = function_[function_[earlier].terminator()];
                    last.is(Opcode::Branch))
                    conditions.push_back(last.operands[0]);
            }
        }
        return conditions;
    }

    ValueId add_variable(ValueId first, NameId name = {}) {
        return add_phi(function_, header_,
                       {.type = function_[first].type,
                        .position = function_.position,
                        .name = name,
                        .operands = {first}});
    }

    /// Moves the entry's code to a new block, where phis stand for the parameters.
    void add_header(bool must_count) {
        header_ = function_.add_block();
        std::swap(function_[header_].instructions, function_[entry_block].instructions);
        for (const ValueId value : function_[header_].instructions)
            function_[value].block = header_;
        move_successors(function_, entry_block, header_);
        function_.append(entry_block, {.opcode = Opcode::Jump, .position = function_.position});
        function_.add_edge(entry_block, header_);

        for (ValueId& parameter : function_.parameters) {
            const ValueId fresh = function_.values.add(function_[parameter]);
            function_[fresh].position = {}; // It is the source's variable only in the first round.
            variables_.push_back(add_variable(fresh, function_[fresh].name));
            function_.replace(std::exchange(parameter, fresh), variables_.back());
        }
        if (combiner_)
            accumulator_ = add_variable(
                function_.constant(function_.result, combiner_ == Opcode::Mul ? 1 : 0));
        if (must_count) {
            rounds_left_ = add_variable(function_.constant(Type::I32, max_rounds));
            overflow_ = function_.add_block();
            function_.append(overflow_, {.opcode = Opcode::Overflow,
                                         .position = function_[calls_[0].call].position});
        }
    }

    void jump_back(const TailCall& tail) {
        const Instruction call = function_[tail.call];
        if (!function_[call.block].successors.empty())
            function_.remove_edge(call.block, function_[call.block].successors[0]);
        function_[call.block].instructions.pop_back();
        function_.add_edge(call.block, header_);
        for (std::size_t at = 0; at < variables_.size(); ++at)
            function_[variables_[at]].operands.push_back(call.operands[at + 1]);

        // What was done to the call's result is now done to the accumulator.
        if (accumulator_) {
            function_[accumulator_].operands.push_back(tail.result);
            function_.replace(tail.call, accumulator_);
        } else {
            function_.erase(tail.call);
        }

        Instruction last{.opcode = Opcode::Jump, .position = call.position};
        if (rounds_left_) {
            const ValueId left = function_.append(
                call.block, {.opcode = Opcode::Add,
                             .type = Type::I32,
                             .position = call.position,
                             .operands = {rounds_left_, function_.constant(Type::I32, -1)}});
            function_[rounds_left_].operands.push_back(left);
            function_.add_edge(call.block, overflow_);
            last.opcode = Opcode::Branch;
            last.operands = {left};
        }
        function_.append(call.block, std::move(last));
    }

    void accumulate_in_returns() {
        for (const BlockId block : function_.blocks.ids()) {
            const ValueId last = function_[block].terminator();
            if (!function_[last].is(Opcode::Return))
                continue;
            const ValueId total = function_.insert_before_terminator(
                block, {.opcode = combiner_.value_or(Opcode::Add),
                        .type = function_.result,
                        .position = function_[last].position,
                        .operands = {accumulator_, function_[last].operands[0]}});
            function_[last].operands[0] = total;
        }
    }

    Function& function_;
    std::vector<TailCall> calls_;
    std::optional<Opcode> combiner_;
    std::vector<ValueId> other_calls_; ///< The calls of itself that stay calls.
    BlockId header_;
    BlockId overflow_;
    std::vector<ValueId> variables_; ///< The phi of each parameter.
    ValueId accumulator_;
    ValueId rounds_left_;
};

} // namespace

bool remove_tail_calls(Module& module, Machine machine) {
    const CallGraph graph(module);
    bool changed = false;
    std::optional<PointsTo> points_to;
    for (const FunctionId function : graph.bottom_up()) {
        if (!has_twin_calls(module, graph, function))
            continue;
        if (!points_to)
            points_to.emplace(module);
        changed |= number_values(module[function], Aliases(module, *points_to, function), machine);
    }
    for (const FunctionId function : graph.bottom_up()) {
        LoopMaker maker(module[function]);
        for (const CallSite& site : graph.sites(function)) {
            if (site.caller == function && module[function][site.call].is(Opcode::Call))
                maker.consider(site.call);
        }
        changed |= maker.run(machine);
    }
    return changed;
}

} // namespace polyc::ir
