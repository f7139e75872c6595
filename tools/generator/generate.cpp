// Says which features and which rewrites each language takes.
#include "tools/generator/generate.hpp"

#include "support/failure.hpp"
#include "tools/generator/array_loops.hpp"
#include "tools/generator/checked_tree.hpp"
#include "tools/generator/functions.hpp"
#include "tools/generator/rewrites.hpp"
#include "tools/generator/running_time.hpp"
#include "tools/transpiler/transpile.hpp"
#include "tools/transpiler/writers/notation.hpp"

namespace polyc::generator {
namespace {

using enum Feature;

/// What can be said, with one meaning, in all languages.
constexpr FeatureSet plain_features = {Branches, Loops, Feature::Jumps, Functions, Recursion,
                                       Arrays,   Logic, Division,       Remainder, LongRuns};
/// What no manual defines, or the real VMs lack.
constexpr FeatureSet unportable_features = {LongRuns, OwnRules, AssignmentValues,   Subprograms,
                                            Reals,    Letters,  PointerDifferences, WideIntegers};

/// Leaves one function without jumps.
void flatten(AbstractProgram& program) {
    replace_jumps(program, {});
    inline_calls(program);
}

void for_cedilha(AbstractProgram& program, const Features& features) {
    replace_jumps(program, {.has_break = true, .has_return = true});
    if (!features.has(Arrays) || (features.is_portable && program.functions.empty()))
        copy_globals(program);
    else
        replace_globals(program);
    if (!features.has(WideIntegers) && !features.is_portable)
        wrap_to_32_bits(program);
}

void for_lpis(AbstractProgram& program, const Features& features) {
    if (!features.has(Subprograms))
        return flatten(program);
    replace_jumps(program, {.has_return = true});
    pass_arguments_in_globals(program);
}

void for_grace(AbstractProgram& program, const Features& /*features*/) {
    replace_jumps(program, {.has_break = true, .has_continue = true, .has_return = true});
}

struct Target {
    std::string_view language;
    void (*rewrite)(AbstractProgram&, const Features&) = nullptr;
    FeatureSet rich = {};     ///< What a rich program adds.
    FeatureSet optional = {}; ///< What else may be asked for.
    FeatureSet portable = {}; ///< What a portable program adds, since this manual defines it.
    Traits traits = {};
};

constexpr FeatureSet ist_features = {OwnRules, InnerCalls,   Reals,
                                     Strings,  Pointers,     PointerDifferences,
                                     Matrices, RunTimeSizes, TruthValues};

constexpr std::array targets = {
    Target{.language = "gr8",
           .rich = ist_features,
           .optional = {ArrayLoops, Input, ShortCircuit},
           .portable = {ShortCircuit},
           .traits = {.orders_arguments = true}},
    Target{.language = "mml",
           .rich = ist_features | FeatureSet{FunctionValues, AssignmentValues},
           .optional = {ArrayLoops, Input, ShortCircuit},
           .portable = {ShortCircuit},
           .traits = {.orders_arguments = true}},
    Target{.language = "cedilha",
           .rewrite = for_cedilha,
           .rich = {OwnRules, InnerCalls, Reals, Letters, WideIntegers, RunTimeSizes},
           .optional = {ArrayLoops, Input, ShortCircuit},
           .traits = {.narrows = true}},
    // Its report makes AND a product and OR a sum, so no program relies on a short circuit.
    Target{.language = "lpis",
           .rewrite = for_lpis,
           .rich = {OwnRules, Matrices, Subprograms},
           .optional = {ArrayLoops, Input}},
    Target{.language = "grace",
           .rewrite = for_grace,
           .rich = {OwnRules, InnerCalls, Booleans, Strings, Ternary, NestedFunctions},
           .optional = {ArrayLoops, Input, ShortCircuit},
           .traits = {.copies_text = true}},
};

Target target_for(const Language& language, const LanguageList& languages) {
    if (language.notation != nullptr)
        return {.language = language.name, .optional = {ShortCircuit}};
    for (const Target& target : targets) {
        if (target.language == language.name)
            return target;
    }
    std::string choices;
    for (const Target& target : targets)
        choices.append(choices.empty() ? "" : ", ").append(target.language);
    for (const Language& other : languages.all()) {
        if (other.notation != nullptr)
            choices.append(", ").append(other.name);
    }
    throw Failure("cannot generate programs in {}; the choices are {}", language.name, choices);
}

FeatureSet choose_features(const Target& target, const Settings& settings) {
    FeatureSet chosen = settings.rich ? plain_features | target.rich : plain_features;
    if (settings.portable) {
        chosen = (chosen | target.portable) - unportable_features;
        if (target.traits.copies_text) // The real VMs cannot copy a text.
            chosen = chosen - FeatureSet{Strings};
        if (settings.size < 6) // Filling and printing an array would be most of the program.
            chosen = chosen - FeatureSet{Arrays};
    }
    chosen = (chosen | settings.with) - settings.without;

    // Where there are pointers, a matrix is an array of them.
    if (target.rich.has(Pointers) && !chosen.has(Pointers))
        chosen = chosen - FeatureSet{Matrices};
    // Calls that are to be inlined must be whole statements.
    if (target.rich.has(Subprograms) && !chosen.has(Subprograms))
        chosen = chosen - FeatureSet{OwnRules};
    // Wide integers are cut to 32 bits by a function that takes a remainder.
    if (!settings.portable && !(chosen.has(Functions) && chosen.has(Remainder)))
        chosen = chosen | (target.rich & FeatureSet{WideIntegers});
    return chosen;
}

/// Makes ever smaller programs, until one is sure to end soon enough.
AbstractProgram make(const Settings& settings, const Features& features) {
    std::uint64_t seed = settings.seed;
    int size = features.has(LongRuns) ? settings.size : std::min(settings.size, 400);
    while (true) {
        AbstractProgram program = make_program(seed, size, features);
        if (features.has(ArrayLoops))
            add_array_loops(program, seed, size, features);
        if (!features.has(Loops))
            unroll_loops(program);
        if (features.is_portable)
            keep_values_small(program, features);
        if (features.has(LongRuns) || most_instructions(program) < ewvm_instruction_limit)
            return program;
        seed += 0x1'0000'0001;
        size -= size / 10;
        size = std::max(size - 1, 1);
    }
}

} // namespace

FeatureSet features_of(const Language& language, const LanguageList& languages) {
    const Target target = target_for(language, languages);
    return plain_features | target.rich | target.optional;
}

Generated generate(const Language& language, const LanguageList& languages,
                   const Settings& settings) {
    const FeatureSet available = features_of(language, languages);
    if (const FeatureSet lacking = settings.with - available; !lacking.empty())
        throw Failure("programs in {} cannot have {}; the choices are {}", language.title,
                      lacking.names(), available.names());
    if (!settings.portable && settings.without.has(LongRuns))
        throw Failure("only a portable program can do without long-runs");
    if (settings.portable && settings.with.has(ArrayLoops))
        throw Failure("a portable program cannot have array-loops, whose integers wrap");
    const Target target = target_for(language, languages);
    const Features features(choose_features(target, settings), target.traits, settings.portable);
    AbstractProgram program = make(settings, features);
    if (language.notation != nullptr) {
        flatten(program);
        return {transpiler::write_in(*language.notation, plain_tree(program)), program.input};
    }
    if (target.rewrite != nullptr)
        target.rewrite(program, features);
    const transpiler::Target& writer = transpiler::target_named(language.name);
    return {transpiler::write(tree_for(writer, program), writer), program.input};
}

} // namespace polyc::generator
