// Unroll and jam. In `for k: for j: c[j] = c[j] + x[k] * b[k][j]` each round of the outer loop
// loads and stores the whole row `c` again. So a second nest goes in front, whose inner loop does
// the work of several outer rounds on each element while that is in a register. Each element still
// gets its terms in their order. The original nest does the last rounds, so it alone leads out.
// Needs: rotate, licm and cfg; then vectorise. Keeps: the loops around it.
#include "ir/analysis/counts.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/vectorise/accesses.hpp"
#include "ir/passes/vectorise/writer.hpp"

#include <map>

namespace polyc::ir {
namespace {

using namespace vectoriser;

/// In instructions. A longer body hides the cost of its loads and stores.
constexpr std::size_t max_body = 24;
/// With fewer outer rounds than this, the second nest would hardly run.
constexpr std::int64_t least_outer_rounds = 12;

/// Whether a block is a loop by itself, and all that is in the loop around it but for one block
/// before it and one after. This needs no analysis, and so spares most functions that.
bool is_middle_of_nest(const Function& function, BlockId body) {
    const Block& block = function[body];
    if (!block.successors.contains(body) || block.successors.size() != 2 ||
        block.predecessors.size() != 2 || block.instructions.size() > max_body)
        return false;
    const BlockId top = block.predecessors[block.predecessors[0] == body ? 1 : 0];
    const BlockId bottom = block.successors[block.successors[0] == body ? 1 : 0];
    const auto stores = [&](ValueId value) { return function[value].is(Opcode::Store); };
    return top != bottom && function[top].successors.size() == 1 &&
           function[bottom].successors.contains(top) &&
           std::ranges::any_of(block.instructions, stores);
}

class Jammer {
public:
    Jammer(Function& function, const LoopForest& loops, LoopId inner, const Count& count,
           const Aliases& aliases)
        : function_(function), loops_(loops), outer_(loops[inner].parent),
          inner_(function, loops, inner), top_(inner_.preheader), count_(count), aliases_(aliases),
          out_(inner_) {}

    bool is_possible() {
        return function_.phis(top_).size() == 1 && !inner_.examine() &&
               !find_accesses(inner_, accesses_) && has_same_rounds_each_time() &&
               has_plain_top_and_bottom() && keeps_elements_apart();
    }

    void jam(int factor) {
        const BlockId before = loops_.preheader(function_, outer_);
        const std::size_t way_in = function_[top_].predecessors.index_of(before);
        const ValueId first = count_.start;
        const BlockId resume = function_.split_edge(before, top_);
        function_.remove_edge(before, resume);
        function_[before].instructions.pop_back();

        const BlockId check = function_.add_block();
        const BlockId top = function_.add_block();
        out_.block = before;
        const ValueId limit = out_.binary(Opcode::Add, count_.limit, -factor * count_.step);
        out_.branch(out_.binary(count_.relation, first, limit), check, resume);
        out_.block = check;
        out_.branch(out_.binary(count_.relation, limit, count_.limit), top,
                    resume); // It may have wrapped.

        out_.block = top;
        const ValueId counter = out_.emit(Opcode::Phi, out_.type_of(first), {first});
        std::vector<Copies> rounds(factor);
        for (int round = 0; round < factor; ++round) {
            rounds[round][count_.counter] = out_.binary(Opcode::Add, counter, round * count_.step);
            for (const ValueId value : work_of(top_))
                copy(value, rounds[round]);
        }
        add_inner_loop(rounds);
        const ValueId next = out_.binary(Opcode::Add, counter, factor * count_.step);
        function_[counter].operands.push_back(next);
        out_.branch(out_.binary(count_.relation, next, limit), top, resume);

        Instruction resumed = function_[count_.counter];
        resumed.operands = {first, first, next};
        const ValueId start = add_phi(function_, resume, std::move(resumed));
        function_[count_.counter].operands[way_in] = start;
    }

private:
    /// What each value of the original nest is in one round of the outer loop.
    using Copies = std::map<ValueId, ValueId>;

    /// The instructions between a block's phis and its terminator.
    std::vector<ValueId> work_of(BlockId block) const {
        const std::vector<ValueId>& all = function_[block].instructions;
        return {all.begin() + std::ssize(function_.phis(block)), all.end() - 1};
    }

    /// Whether a linear value of the inner loop depends on nothing that the outer one changes.
    bool ignores_outer_loop(ValueId value) const {
        const Instruction& instruction = function_[value];
        if (!loops_.contains(outer_, instruction.block))
            return true;
        if (!inner_.contains(value))
            return false;
        if (instruction.is(Opcode::Phi))
            return ignores_outer_loop(inner_.first_value(value)) &&
                   ignores_outer_loop(inner_.step_of(value));
        return std::ranges::all_of(instruction.operands,
                                   [&](ValueId operand) { return ignores_outer_loop(operand); });
    }

    bool has_same_rounds_each_time() const {
        const auto is_fixed_counter = [&](ValueId phi) {
            return inner_.step_of(phi) && ignores_outer_loop(phi);
        };
        return std::ranges::all_of(function_.phis(inner_.header), is_fixed_counter) &&
               ignores_outer_loop(inner_.test.left) && ignores_outer_loop(inner_.test.right);
    }

    /// The loads of later outer rounds move up past the stores of earlier ones.
    bool has_plain_top_and_bottom() const {
        const auto is_pure = [&](ValueId value) { return has(function_[value].opcode, Pure); };
        const auto can_move_up = [&](ValueId value) {
            const Access load = {value, function_[value].operands[0], function_[value].type, false};
            return std::ranges::none_of(accesses_, [&](const Access& other) {
                return other.is_store && may_alias(aliases_, load, other);
            });
        };
        return std::ranges::all_of(work_of(count_.latch), is_pure) &&
               std::ranges::all_of(work_of(top_), [&](ValueId value) {
                   return is_pure(value) ||
                          (function_[value].is(Opcode::Load) && can_move_up(value));
               });
    }

    /// Each inner round must store to an element of its own, which no other inner round touches.
    bool keeps_elements_apart() const {
        for (const Access& store : accesses_) {
            if (!store.is_store)
                continue;
            if (store.pattern == Pattern::Strided || !ignores_outer_loop(store.address))
                return false;
            for (const Access& other : accesses_) {
                if (other.cell != store.cell && may_alias(aliases_, store, other))
                    return false;
                if (other.cell == store.cell && !ignores_outer_loop(other.address))
                    return false;
            }
        }
        return true;
    }

    static ValueId copy_of(ValueId value, const Copies& copies) {
        const auto found = copies.find(value);
        return found == copies.end() ? value : found->second;
    }

    void copy(ValueId value, Copies& copies) {
        Instruction instruction = function_[value];
        for (ValueId& operand : instruction.operands)
            operand = copy_of(operand, copies);
        copies[value] = function_.append(out_.block, std::move(instruction));
    }

    /// Leaves the writer in the block after the loop.
    void add_inner_loop(std::vector<Copies>& rounds) {
        const BlockId body = function_.add_block();
        const BlockId bottom = function_.add_block();
        out_.jump(body);
        out_.block = body;
        const SmallList<ValueId> phis(function_.phis(inner_.header));
        for (const ValueId phi : phis) {
            const ValueId shared =
                out_.emit(Opcode::Phi, out_.type_of(phi), {inner_.first_value(phi)});
            for (Copies& copies : rounds)
                copies[phi] = shared;
        }
        // Only the last round stores. The others hand their values on.
        IdVector<AccessId, ValueId> contents(accesses_.size());
        for (Copies& copies : rounds) {
            for (const ValueId value : work_of(inner_.header)) {
                const auto access = std::ranges::find(accesses_, value, &Access::instruction);
                const bool is_access = access != accesses_.end();
                if (is_access && access->is_store)
                    contents[access->cell] = copy_of(function_[value].operands[1], copies);
                if (is_access && !access->is_store && contents[access->cell])
                    copies[value] = contents[access->cell];
                else if (!is_access || !access->is_store || &copies == &rounds.back())
                    copy(value, copies);
            }
        }
        for (const ValueId phi : phis)
            function_[rounds[0][phi]].operands.push_back(rounds[0][inner_.next_value(phi)]);
        const ExitTest& test = inner_.test;
        const ValueId left = copy_of(test.left, rounds[0]);
        out_.branch(out_.binary(test.relation, left, copy_of(test.right, rounds[0])), body, bottom);
        out_.block = bottom;
    }

    Function& function_;
    const LoopForest& loops_;
    LoopId outer_;
    InnerLoop inner_;
    BlockId top_; ///< The outer loop's header, which leads into the inner loop.
    Count count_; ///< How the outer loop counts.
    const Aliases& aliases_;
    Writer out_;
    Accesses accesses_;
};

bool jam_in(Function& function, const Aliases& aliases, Machine machine) {
    bool changed = false;
    const ControlFlow flow = with_preheaders(function, changed);
    for (const LoopId inner : flow.loops.ids()) {
        const LoopId outer = flow.loops[inner].parent;
        if (!outer || flow.loops[outer].size != 3 ||
            !is_middle_of_nest(function, flow.loops[inner].header))
            continue;
        const std::optional<Count> count = find_count(function, flow.loops, outer);
        if (!count || known_rounds(function, *count, least_outer_rounds))
            continue;
        // Each copy takes a register for its row.
        if (Jammer jammer(function, flow.loops, inner, *count, aliases); jammer.is_possible()) {
            jammer.jam(machine == Machine::Registers64 ? 4 : 2);
            changed = true;
        }
    }
    return changed;
}

} // namespace

bool jam_loops(Module& module, Machine machine) {
    std::optional<PointsTo> points_to;
    bool changed = false;
    for (const FunctionId id : module.functions.ids()) {
        bool has_nest = false;
        for (const BlockId block : module[id].blocks.ids())
            has_nest |= is_middle_of_nest(module[id], block);
        if (has_nest && !points_to)
            points_to.emplace(module);
        if (has_nest && points_to)
            changed |= jam_in(module[id], Aliases(module, *points_to, id), machine);
    }
    return changed;
}

} // namespace polyc::ir
