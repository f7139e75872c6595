// The loop vectoriser: does several rounds of an innermost loop at once, one in each lane of a
// vector. This file takes each loop through the stages, and docs/vectorising.md explains them.
// Needs: rotate, licm and divide; then simplify, gvn and dce. Keeps: the loops around it.
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/vectorise/plan.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

namespace polyc::ir {
namespace {

using namespace vectoriser;

/// For each loop, the values that it computes and others use. Only innermost loops are right.
IdVector<LoopId, std::vector<ValueId>> find_uses_after(const Function& function,
                                                       const LoopForest& loops) {
    IdVector<LoopId, std::vector<ValueId>> used(loops.size());
    IdVector<ValueId, bool> is_listed(function.values.size());
    for (const BlockId block : loops.order()) {
        for (const ValueId user : function[block].instructions) {
            for (const ValueId value : function[user].operands) {
                const LoopId home =
                    function[value].block ? loops.loop_of(function[value].block) : LoopId();
                if (home && !loops.contains(home, block) && !is_listed[value]) {
                    is_listed[value] = true;
                    used[home].push_back(value);
                }
            }
        }
    }
    return used;
}

class Vectoriser {
public:
    Vectoriser(Module& module, FunctionId id, const PointsTo& points_to, const PassContext& context)
        : module_(module), function_(module[id]), aliases_(module, points_to, id),
          context_(context) {}

    bool run() {
        bool has_preheaders = false;
        const ControlFlow flow = with_preheaders(function_, has_preheaders);
        IdVector<LoopId, std::vector<ValueId>> used_after;
        for (const LoopId id : flow.loops.ids()) {
            InnerLoop loop(function_, flow.loops, id);
            Plan plan;
            const Verdict verdict = make_plan(loop, plan);
            if (context_.remarks != nullptr)
                context_.remarks->push_back(verdict ? explain(loop, *verdict)
                                                    : describe(loop, plan));
            if (verdict)
                continue;
            if (used_after.empty())
                used_after = find_uses_after(function_, flow.loops);
            add_vector_loop(loop, plan, context_.machine, used_after[id]);
        }
        // Of a loop of a known length, some tests and loops are needless.
        if (!used_after.empty())
            clean_control_flow(function_, context_.machine);
        return has_preheaders || !used_after.empty();
    }

private:
    Verdict make_plan(InnerLoop& loop, Plan& plan) const {
        Verdict verdict = loop.examine();
        if (!verdict)
            verdict = check_length(loop);
        if (!verdict)
            verdict = find_accesses(loop, plan.accesses);
        if (!verdict)
            verdict = write_recipe(loop, aliases_, plan);
        if (!verdict)
            verdict = find_reductions(plan);
        return verdict ? verdict : choose_lanes(loop, aliases_, context_, plan);
    }

    /// What the source calls the array that an instruction accesses, the function that it calls, or
    /// else the variable that it gives.
    std::string name_in_source(ValueId value) const {
        if (!value)
            return {};
        const Instruction& instruction = function_[value];
        if (instruction.is(Opcode::Call)) {
            const FunctionId callee = function_.direct_callee(instruction);
            return callee ? in_quotes(module_[callee].source_name) : "a function";
        }
        const bool is_array = is_access(instruction) || instruction.is(Opcode::Check);
        const std::string_view name =
            is_access(instruction) ? variable_behind(module_, function_, instruction.operands[0])
                                   : module_.spelling(instruction.name);
        return !name.empty() ? in_quotes(name) : is_array ? "an array" : "a value";
    }

    /// The position of one of the loop's own branches, which tells it from the loops inside it.
    Position position_of(const InnerLoop& loop) const {
        return function_[function_[loop.branching_block()].terminator()].position;
    }

    Remark explain(const InnerLoop& loop, const Obstacle& obstacle) const {
        const bool has_place = obstacle.culprit && !function_[obstacle.culprit].is(Opcode::Phi);
        return {position_of(loop),
                "not vectorised: " + fmt::format(fmt::runtime(obstacle.reason),
                                                 name_in_source(obstacle.culprit),
                                                 name_in_source(obstacle.other)),
                has_place ? function_[obstacle.culprit].position : Position()};
    }

    Remark describe(const InnerLoop& loop, const Plan& plan) const {
        if (plan.lanes == 1)
            return {
                position_of(loop),
                "not vectorised: vectors would be no faster, so its rounds are only interleaved"};
        std::string text = fmt::format("vectorised: {} rounds at a time", plan.lanes);
        if (plan.copies > 1)
            text += fmt::format(", and {} vectors for each test", plan.copies);
        for (const Reduction& reduction : plan.reductions) {
            if (reduction.method == Reduction::Method::InOrder)
                text += fmt::format("; the terms of {} are still added one by one",
                                    name_in_source(reduction.phi));
        }
        for (const OverlapCheck& check : plan.checks) {
            const std::string from = name_in_source(plan.accesses[check.from].instruction);
            const std::string to = name_in_source(plan.accesses[check.to].instruction);
            const std::string test =
                from == to
                    ? fmt::format("; it first tests that its uses of {} are far enough apart", from)
                    : fmt::format("; it first tests that {} and {} do not overlap", from, to);
            text += text.find(test) == std::string::npos ? test : "";
        }
        return {position_of(loop), text, {}, true};
    }

    const Module& module_;
    Function& function_;
    Aliases aliases_;
    const PassContext& context_;
};

} // namespace

bool vectorise_loops(Module& module, const PassContext& context) {
    if (context.machine == Machine::Stack)
        return false;
    const PointsTo points_to(module);
    bool changed = false;
    for (const FunctionId id : module.functions.ids())
        changed |= may_have_loops(module[id]) && Vectoriser(module, id, points_to, context).run();
    return changed;
}

} // namespace polyc::ir
