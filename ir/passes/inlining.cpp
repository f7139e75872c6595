// Inlining, callees first. A call is worth more the deeper its loop, and each caller has a budget
// for growth that it spends on the best ones.
// Needs: ssa and dce, so that sizes are true; then simplify, cfg and unused. Keeps: every function.
#include "ir/analysis/call_graph.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/splicing.hpp"

namespace polyc::ir {
namespace {

// The largest callee for each kind of call, in instructions.
constexpr std::size_t size_of_a_call = 8; ///< This one costs no budget.
constexpr std::size_t max_size_anywhere = 30;
constexpr std::size_t max_size_when_hot = 120;
constexpr std::size_t max_size_when_only_call = 300;

/// A caller may grow by its own size and this much.
constexpr std::size_t extra_budget = 600;

/// A callee's slots take stack for as long as its caller runs, and recursion multiplies that.
constexpr std::int64_t max_frame = stack_bytes / 64;
constexpr std::int64_t max_recursive_frame = 64;

struct Callee {
    bool can_be_inlined = false;
    std::size_t size = 0;
    std::int64_t frame = 0;
};

struct Candidate {
    ValueId call;
    FunctionId callee;
    int depth;
};

class Inliner {
public:
    explicit Inliner(Module& module)
        : module_(module), graph_(module), callees_(module.functions.size()) {}

    bool run() {
        bool changed = false;
        for (const FunctionId id : graph_.bottom_up()) {
            Function& function = module_[id];
            if (const std::vector<Splice> splices = choose(id); !splices.empty()) {
                splice_calls(function, splices);
                changed = true;
            }
            // Allocated stack is given back only by a return.
            const std::size_t size = function.instruction_count();
            callees_[id] = {size <= max_size_when_only_call && !graph_.is_recursive(id) &&
                                !contains_opcode(function, Opcode::Allocate),
                            size, frame_bytes(function)};
        }
        return changed;
    }

private:
    /// The best first.
    std::vector<Candidate> candidates_in(const Function& caller) const {
        std::vector<Candidate> candidates;
        for (const Block& block : caller.blocks) {
            for (const ValueId value : block.instructions) {
                if (!caller[value].is(Opcode::Call))
                    continue;
                const FunctionId callee = known_callee(module_, caller, caller[value]);
                if (callee && callees_[callee].can_be_inlined)
                    candidates.push_back({value, callee, 0});
            }
        }
        if (candidates.empty())
            return candidates;
        const ControlFlow flow(caller);
        for (Candidate& candidate : candidates)
            candidate.depth = flow.loops.depth(caller[candidate.call].block);
        std::sort(candidates.begin(), candidates.end(),
                  [&](const Candidate& a, const Candidate& b) {
                      return std::tuple(b.depth, callees_[a.callee].size, a.call) <
                             std::tuple(a.depth, callees_[b.callee].size, b.call);
                  });
        return candidates;
    }

    std::size_t max_size(FunctionId caller, const Candidate& candidate) const {
        if (graph_.sites(candidate.callee).size() == 1 && !graph_.is_exposed(candidate.callee))
            return max_size_when_only_call;
        return candidate.depth > 0 || graph_.is_recursive(caller) ? max_size_when_hot
                                                                  : max_size_anywhere;
    }

    std::vector<Splice> choose(FunctionId id) const {
        const Function& caller = module_[id];
        std::size_t budget = caller.instruction_count() + extra_budget;
        std::int64_t room = graph_.is_recursive(id) ? max_recursive_frame : max_frame;
        if (frame_bytes(caller) > stack_bytes / 2)
            room = 0;
        std::vector<Splice> splices;
        for (const Candidate& candidate : candidates_in(caller)) {
            const Callee& callee = callees_[candidate.callee];
            const std::size_t growth = callee.size - std::min(callee.size, size_of_a_call);
            if (callee.size > max_size(id, candidate) || growth > budget || callee.frame > room)
                continue;
            budget -= growth;
            room -= callee.frame;
            splices.push_back({candidate.call, &module_[candidate.callee]});
        }
        return splices;
    }

    Module& module_;
    CallGraph graph_;
    IdVector<FunctionId, Callee> callees_;
};

} // namespace

bool inline_calls(Module& module, Machine /*machine*/) {
    return Inliner(module).run();
}

} // namespace polyc::ir
