#include "ir/passes/pipeline.hpp"

#include "ir/analysis/aliases.hpp"
#include "ir/passes/passes.hpp"
#include "support/parallel.hpp"

#include <array>

#include <atomic>

namespace polyc::ir {
namespace {

template <bool (*pass)(Function&, Machine)>
bool each_function(Module& module, const PassContext& context) {
    std::atomic<bool> changed = false;
    for_each_in_parallel(module.functions.size(), context.threads, [&](std::size_t at) {
        Function& function = module[FunctionId(at)];
        if (!function.blocks.empty() && pass(function, context.machine))
            changed = true;
    });
    return changed;
}

template <bool (*pass)(Module&, Machine)>
bool whole_module(Module& module, const PassContext& context) {
    return pass(module, context.machine);
}

/// The aliases look at the functions that are called, so these passes keep to one thread.
template <bool (*pass)(Function&, const Aliases&, Machine)>
bool with_aliases(Module& module, const PassContext& context) {
    const PointsTo points_to(module);
    bool changed = false;
    for (const FunctionId id : module.functions.ids()) {
        changed |= !module[id].blocks.empty() &&
                   pass(module[id], Aliases(module, points_to, id), context.machine);
    }
    return changed;
}

constexpr std::array passes = {
    Pass{"ssa", "Turns variables into values, with a phi where two of them meet.",
         each_function<build_ssa>},
    Pass{"sccp", "Finds the values that are always the same, and the branches that never run.",
         each_function<propagate_constants>},
    Pass{"simplify", "Rewrites single instructions by the laws of arithmetic.",
         each_function<simplify>},
    Pass{"gvn", "Reuses a value that has already been computed, loaded or stored.",
         with_aliases<number_values>},
    Pass{"dce", "Removes computations whose results are never needed.",
         each_function<remove_dead_code>},
    Pass{"dse", "Removes stores whose values are never read.", with_aliases<remove_dead_stores>},
    Pass{"cfg", "Removes needless jumps and joins the blocks that follow each other.",
         each_function<clean_control_flow>},
    Pass{"thread", "Leads a path past a test whose answer it already knows.",
         each_function<thread_jumps>},
    Pass{"ranges", "Drops the tests and divisions that the bounds of an integer make needless.",
         each_function<apply_ranges>},
    Pass{"divide", "Replaces division by a constant with multiplication and shifts.",
         each_function<expand_divisions>},
    Pass{"divmod", "Puts a quotient beside its remainder, so that one division gives both.",
         each_function<pair_divisions>},
    Pass{"fast-divide", "Gives a division a cheaper path for its usual operands.",
         each_function<add_fast_divisions>},
    Pass{"if-convert", "Computes both arms of a short branch and selects the result.",
         each_function<convert_ifs>},
    Pass{"predicate", "Does without a branch the loads and stores that depend on a loop's data.",
         each_function<predicate_accesses>},
    Pass{"rotate", "Moves a loop's test from its top to its bottom.", each_function<rotate_loops>},
    Pass{"peel", "Replaces a loop of a few known rounds with that many copies.",
         each_function<peel_loops>},
    Pass{"unswitch", "Makes a test before a loop if it has the same answer in every round.",
         each_function<unswitch_loops>},
    Pass{"licm", "Moves what is the same in every round out of its loop.",
         with_aliases<hoist_invariants>},
    Pass{"promote", "Keeps a global or an array cell in a value while a loop runs.",
         with_aliases<promote_in_loops>},
    Pass{"addresses", "Computes the fixed part of an address before its loop.",
         each_function<split_addresses>},
    Pass{"strength", "Replaces the multiplication of a loop's counter with addition.",
         each_function<reduce_strength>},
    Pass{"recurrences", "Hands a stored value to the next round of a loop without loading it.",
         with_aliases<forward_recurrences>},
    Pass{"reassociate", "Regroups a loop's sums so that each round waits less for the one before.",
         each_function<reassociate>},
    Pass{"narrow", "Does in 32 bits the 64-bit arithmetic that needs no more.",
         each_function<narrow_integers>},
    Pass{"jam", "Has an inner loop do the work of several rounds of the loop around it.",
         whole_module<jam_loops>},
    Pass{"vectorise", "Does several rounds of a loop at once, one in each lane of a vector.",
         vectorise_loops},
    Pass{"pair", "Does like operations on neighbouring elements as one, on a vector.",
         pair_operations},
    Pass{"unroll", "Does several rounds of a short loop for each test.",
         each_function<unroll_loops>},
    Pass{"counters", "Stops using a counter's old value once the new one is known.",
         each_function<rebase_counters>},
    Pass{"layout", "Puts the blocks in reading order.", each_function<lay_out_blocks>},
    Pass{"globals", "Makes constants of unchanging globals, and locals of those only main uses.",
         whole_module<simplify_globals>},
    Pass{"arrays", "Gives arrays of a known size a fixed place.", whole_module<place_arrays>},
    Pass{"arguments", "Drops the parameters that are unused or always the same.",
         whole_module<propagate_arguments>},
    Pass{"tail-calls", "Turns a function's last call of itself into a loop.",
         whole_module<remove_tail_calls>},
    Pass{"inline", "Replaces a call with the body of the function that it calls.",
         whole_module<inline_calls>},
    Pass{"unfold", "Inlines a small recursive function into itself.",
         whole_module<unfold_recursion>},
    Pass{"base-cases", "Tests for a recursive function's base case before calling it.",
         whole_module<inline_base_cases>},
    Pass{"unused", "Removes the functions and globals that nothing uses.",
         whole_module<remove_unused_symbols>},
};

enum class For : std::uint8_t { All, Registers, Registers32 };

bool includes(For machines, Machine machine) {
    return machines == For::All || machine == Machine::Registers32 ||
           (machines == For::Registers && machine == Machine::Registers64);
}

struct Step {
    std::string_view pass;
    int least_level;
    For machines = For::All;
};

// -O0 runs nothing. ordering.hpp gives the reasons for this order.
constexpr std::array steps = {
    // Each function by itself.
    Step{"globals", 1},
    Step{"ssa", 1},
    Step{"sccp", 1},
    Step{"simplify", 1},
    Step{"dce", 1},
    Step{"cfg", 2},
    // Across calls.
    Step{"unused", 2},
    Step{"arrays", 2},
    Step{"arguments", 2},
    Step{"tail-calls", 2},
    Step{"inline", 2},
    Step{"unfold", 2, For::Registers},
    Step{"base-cases", 2, For::Registers},
    Step{"unused", 2},
    Step{"globals", 2},
    Step{"ssa", 2},
    Step{"simplify", 2},
    Step{"cfg", 2},
    // Loops and memory.
    Step{"rotate", 2, For::Registers},
    Step{"thread", 2},
    Step{"simplify", 2},
    Step{"cfg", 2},
    Step{"peel", 2, For::Registers},
    Step{"gvn", 1},
    Step{"unswitch", 2, For::Registers},
    Step{"licm", 2},
    Step{"promote", 2, For::Registers},
    Step{"dse", 2},
    Step{"simplify", 1},
    Step{"ranges", 2},
    // For the machine.
    Step{"divide", 2, For::Registers},
    Step{"dce", 2, For::Registers},
    Step{"cfg", 2, For::Registers},
    Step{"if-convert", 2, For::Registers},
    Step{"cfg", 2, For::Registers},
    Step{"jam", 2, For::Registers},
    Step{"vectorise", 2, For::Registers},
    Step{"thread", 2, For::Registers},
    Step{"predicate", 2, For::Registers},
    Step{"addresses", 2, For::Registers},
    Step{"recurrences", 2, For::Registers},
    Step{"strength", 2, For::Registers},
    Step{"reassociate", 2, For::Registers},
    Step{"narrow", 2, For::Registers32},
    Step{"unroll", 2, For::Registers},
    Step{"divmod", 2, For::Registers},
    Step{"fast-divide", 2, For::Registers},
    Step{"simplify", 2},
    Step{"gvn", 2, For::Registers},
    Step{"pair", 2, For::Registers},
    Step{"dce", 1},
    Step{"cfg", 1},
    Step{"counters", 2, For::Registers},
    Step{"unused", 1},
    Step{"layout", 2},
};

} // namespace

std::span<const Pass> all_passes() {
    return passes;
}

const Pass* find_pass(std::string_view name) {
    for (const Pass& pass : passes) {
        if (pass.name == name)
            return &pass;
    }
    return nullptr;
}

std::vector<const Pass*> pipeline(int level, Machine machine) {
    std::vector<const Pass*> chosen;
    for (const Step& step : steps) {
        if (level >= step.least_level && includes(step.machines, machine))
            chosen.push_back(find_pass(step.pass));
    }
    return chosen;
}

void run_passes(Module& module, std::span<const Pass* const> chosen, const PassContext& context,
                const PassObserver& after_each) {
    for (const Pass* pass : chosen) {
        const bool changed = pass->run(module, context);
        if (after_each)
            after_each(*pass, changed);
    }
}

} // namespace polyc::ir
