// Shrinks a program on which a compiler fails, to the least that still fails in the same way.
#pragma once

#include "tools/reducer/subject.hpp"

#include <functional>

namespace polyc::reducer {

struct Reduction {
    Counterexample smallest;
    Liberties liberties = {};
    std::size_t original_tokens = 0;
    std::size_t tokens = 0;
    /// Its keywords and operators, and the kinds of its other tokens.
    std::set<std::string> vocabulary = {};
};

struct Search {
    Patience patience = Patience::Short;
    /// A crash or a hang often follows from a wrong value. If set, a program that can get no
    /// smaller as it is may turn into one that prints such a value.
    bool seeks_wrong_output = false;
};

/// Told how many tokens are left, before each call of the compiler.
using ProgressListener = std::function<void(std::size_t tokens)>;

/// Gives nothing if the compiler does not fail on the program. Throws a `Failure` if the program is
/// wrong or undefined.
std::optional<Counterexample> find_failure(const Example& example, const Reference& reference,
                                           Subject& subject, Patience patience);

/// After Ctrl-C, gives the smallest program so far. With short patience, a program that seems never
/// to end may only be slow.
Reduction reduce(Counterexample failure, const Reference& reference, Subject& subject,
                 Search search, const ProgressListener& on_progress);

/// Whether the program also fails when it is given the whole time limit.
bool is_confirmed(const Counterexample& failure, Subject& subject);

} // namespace polyc::reducer
