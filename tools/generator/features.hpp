// The parts of a language that a generated program may use, each of which can be switched.
#pragma once

#include "tools/generator/program.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string_view>

namespace polyc::generator {

// clang-format off
#define POLYC_FEATURES(X)                                                                         \
    X(Branches,           "branches")                                                             \
    X(Loops,              "loops")                                                                \
    X(Jumps,              "jumps")               /* Leaving a loop or a function early. */        \
    X(Functions,          "functions")                                                            \
    X(Recursion,          "recursion")                                                            \
    X(Arrays,             "arrays")                                                               \
    X(Logic,              "logic")                                                                \
    X(Division,           "division")                                                             \
    X(Remainder,          "remainder")                                                            \
    X(LongRuns,           "long-runs")           /* More instructions than EWVM will run. */      \
    X(Input,              "input")                                                                \
    X(ShortCircuit,       "short-circuit")       /* Right operands that must not be evaluated. */ \
    X(InnerCalls,         "inner-calls")         /* Calls inside expressions. */                  \
    X(OwnRules,           "own-rules")           /* The order of operands, and initial zeros. */  \
    X(Booleans,           "booleans")                                                             \
    X(Reals,              "reals")                                                                \
    X(Letters,            "letters")                                                              \
    X(Strings,            "strings")                                                              \
    X(WideIntegers,       "wide-integers")                                                        \
    X(Pointers,           "pointers")                                                             \
    X(PointerDifferences, "pointer-differences")                                                  \
    X(Matrices,           "matrices")                                                             \
    X(RunTimeSizes,       "run-time-sizes")                                                       \
    X(TruthValues,        "truth-values")        /* A condition as an integer. */                 \
    X(AssignmentValues,   "assignment-values")                                                    \
    X(FunctionValues,     "function-values")                                                      \
    X(Ternary,            "ternary")                                                              \
    X(NestedFunctions,    "nested-functions")                                                     \
    X(Subprograms,        "subprograms")         /* Those of LPIS, which take no arguments. */ \
    X(ArrayLoops,         "array-loops")         /* Loops for a vectoriser, on long arrays. */

enum class Feature : std::uint8_t {
#define POLYC_ENUMERATOR(feature, name) feature,
    POLYC_FEATURES(POLYC_ENUMERATOR)
#undef POLYC_ENUMERATOR
};

inline constexpr std::array feature_names = {
#define POLYC_NAME(feature, name) std::string_view(name),
    POLYC_FEATURES(POLYC_NAME)
#undef POLYC_NAME
};
// clang-format on

class FeatureSet {
public:
    constexpr FeatureSet() = default;
    constexpr FeatureSet(std::initializer_list<Feature> features) {
        for (const Feature feature : features)
            bits_ |= std::uint64_t{1} << static_cast<int>(feature);
    }
    /// Bit n stands for the n-th feature.
    static constexpr FeatureSet of_bits(std::uint64_t bits) {
        FeatureSet set;
        set.bits_ = bits;
        return set;
    }

    constexpr bool has(Feature feature) const { return !(*this & FeatureSet{feature}).empty(); }
    constexpr bool empty() const { return bits_ == 0; }
    constexpr FeatureSet operator|(FeatureSet other) const { return of_bits(bits_ | other.bits_); }
    constexpr FeatureSet operator&(FeatureSet other) const { return of_bits(bits_ & other.bits_); }
    constexpr FeatureSet operator-(FeatureSet other) const { return of_bits(bits_ & ~other.bits_); }

    /// Such as "loops,arrays", which is how the flags take them.
    std::string names() const;

private:
    std::uint64_t bits_ = 0;
};

/// The facts about a language that change what may be generated for it.
struct Traits {
    bool narrows = false;          ///< Any number converts to any other.
    bool copies_text = false;      ///< Strings are copied, cut to fit, and compared.
    bool orders_arguments = false; ///< The manual says in which order arguments are evaluated.
};

/// What one program may use.
struct Features {
    Features(FeatureSet wanted, Traits language, bool portable);

    bool has(Feature feature) const { return chosen.has(feature); }
    bool has(Scalar scalar) const { return std::ranges::count(scalars, scalar) > 0; }

    FeatureSet chosen; ///< Those that were wanted, less any that needs one that was not.
    Traits traits;
    /// The program keeps to the manual. It also has less set-up, and prints instead of summing.
    bool is_portable;
    std::vector<Scalar> scalars = {Scalar::Int};
};

} // namespace polyc::generator
