// The compiler under test, which is someone else's or one of polyc's back ends, and how it fails.
#pragma once

#include "tools/reducer/reference.hpp"
#include "tools/suites/trial.hpp"

#include <set>

namespace polyc::reducer {

/// How a compiler failed on a program. Two programs fail in the same way if these are equal.
struct Symptom {
    std::string kind; ///< Such as "wrong output".
    std::string gist; ///< The error message, without what depends on the program's names and size.

    bool operator==(const Symptom&) const = default;
    bool is_endless() const;
    bool is_wrong_output() const;
};

/// A program on which a compiler fails.
struct Counterexample {
    Example example;
    Expectation expected;
    suites::Trial trial;
    Symptom symptom;
};

/// A program that never ends costs its whole time limit, so the limit is mostly kept short.
enum class Patience : std::uint8_t { Short, Full };

class Subject {
public:
    /// Each program goes in a file called `name`, and gets `arguments`.
    Subject(suites::Settings settings, const Language& language, std::string_view name,
            std::vector<std::string> arguments);

    /// Tries each configuration in turn, until one fails.
    std::optional<Counterexample> find_failure(const Draft& draft, const Expectation& expected,
                                               Patience patience);
    std::optional<Counterexample> try_once(const suites::Configuration& configuration,
                                           const Example& example, const Expectation& expected,
                                           Patience patience);

    std::size_t calls() const { return calls_; }
    /// Where the program is while it is tried, and so what the compiler's messages call it.
    const std::string& path() const { return test_.path; }

private:
    std::optional<Symptom> symptom_of(const suites::Trial& trial,
                                      const Expectation& expected) const;
    std::string gist_of(std::string_view message) const;

    suites::Settings settings_;
    TemporaryFolder folder_;
    OrphanReaper reaper_;
    suites::TestCase test_;
    std::set<std::string, std::less<>> names_; ///< Those of the program that first failed.
    double slowest_ = 0; ///< The seconds of the longest trial that came to an end.
    std::size_t calls_ = 0;
};

/// What the compiler, the assembler or the program wrote about its failure.
std::string complaint_of(const suites::Trial& trial);

} // namespace polyc::reducer
