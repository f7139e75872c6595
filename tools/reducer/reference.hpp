// Asks the checking interpreter what a program must do, and whether that is defined at all.
#pragma once

#include "tools/reducer/draft.hpp"
#include "tools/reducer/probes.hpp"

namespace polyc::reducer {

/// What polyc defines but a manual does not. A right compiler may differ there, so a reduced
/// program takes none of these liberties unless the original did.
struct Liberties {
    bool uses_extension = false;
    bool wraps = false;
    bool reads_unset_variable = false;
    bool reads_past_the_input = false;
    bool lacks_return = false;
    bool divides_by_zero = false;
};

/// Such as "an integer wraps", for each that is taken.
std::vector<std::string_view> describe(const Liberties& liberties);

struct Expectation {
    std::string output;
    int status = 0;
    std::uint64_t steps = 0;
    std::string objection = {}; ///< Why the program will not do. Empty if it will.
};

class Reference {
public:
    /// Each program is called `name`, and gets `arguments`.
    Reference(const Language& language, std::string name, std::vector<std::string> arguments)
        : languages_({language}), name_(std::move(name)), arguments_(std::move(arguments)) {}

    std::unique_ptr<Draft> read(Example example, const Liberties& allowed) const;
    Expectation run(Draft& draft, const Liberties& allowed, std::uint64_t max_steps) const;
    /// Throws a `Failure` if the program is wrong, undefined or endless.
    Liberties liberties_of(const Example& example) const;
    SeenValues values_in(Draft& draft) const;

    /// How long a program may run before it is taken to be endless.
    static constexpr std::uint64_t most_steps = 1'000'000'000;

private:
    Expectation interpret(const Draft& draft, const Build& build, std::uint64_t max_steps) const;

    LanguageList languages_;
    std::string name_;
    std::vector<std::string> arguments_;
};

} // namespace polyc::reducer
