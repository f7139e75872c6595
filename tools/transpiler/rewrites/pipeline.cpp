// The order of the rewrites, and when each is needed.
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// A program that stays in its language needs only the steps that are `Always` taken.
enum When : std::uint8_t { Always, IfForeign };

struct Step {
    void (*rewrite)(Draft& draft);
    When when = IfForeign;
    std::optional<Feature> without = {}; ///< Only for a target that lacks this.
    std::optional<Feature> with = {};    ///< Only for a target that has this.
};

using enum Feature;

constexpr auto steps = std::to_array<Step>({
    {normalise, Always},
    {separate_main},
    {name_functions, IfForeign, Lambdas},
    {wrap_function_values, IfForeign, Lambdas},
    {simplify_conditions},
    {lower_sweeps, IfForeign, Feature::Sweep},
    // An initial value decides a buffer's capacity, so it must not yet be an assignment.
    {replace_buffers, IfForeign, Buffers},
    {inline_constant_texts},
    {move_initialisers, Always, ComputedGlobals},
    {localise_globals},

    // The source's own arithmetic comes first, as what later steps add cannot overflow.
    {fit_integers},
    {fit_conversions},
    {fit_console},

    // Lifting makes pointers, and pointers make arrays.
    {flatten_matrices},
    {lift_functions, IfForeign, NestedFunctions},
    {replace_pointers, IfForeign, Allocation},
    {specialise_functions, IfForeign, Parameters},
    {fit_arrays},
    {complete_returns, Always},
    {drop_exit_status, Always, ExitStatus},
    {use_heap, IfForeign, Allocation, Pointers},
    {bind_natives, IfForeign, {}, CLibrary},
    {expand_real_comparisons, IfForeign, AllComparisons},

    // From here on every helper with loops or conditions is part of the program.
    {recognise_loops},
    {merge_prints},
    {separate_truth, IfForeign, TruthValues},
    {sequence},
    // A loop keeps its step apart until its jumps are replaced.
    {replace_jumps},
    {shape_loops, Always},
    {tidy_statements, Always},
    {separate_truth, IfForeign, TruthValues}, // For the flags.
    {make_buffers, IfForeign, {}, Buffers},
    {split_texts, Always, Escapes},
    {refuse_lacks},
    {place_declarations, Always},
    {order_declarations},
    {choose_names, Always},
});

} // namespace

void rewrite_for_target(Draft& draft) {
    if (!draft.has(Modules))
        refuse_modules(draft);
    if (!draft.refusals.empty())
        return;
    for (const Step& step : steps) {
        if ((step.when == Always || draft.is_foreign) &&
            !(step.without && draft.has(*step.without)) && (!step.with || draft.has(*step.with)))
            step.rewrite(draft);
    }
}

} // namespace polyc::transpiler
