#include "tools/reducer/subject.hpp"

#include "support/failure.hpp"
#include "support/wording.hpp"
#include "tools/suites/difference.hpp"

namespace polyc::reducer {
namespace {

constexpr std::string_view endless = "does not end";
constexpr std::string_view wrong_output = "wrong output";

bool was_stopped(const Completion& done) {
    return done.ending == Ending::TimedOut || done.ending == Ending::Flooded;
}

/// The first line that speaks of an error, in English or in Portuguese.
std::string_view error_line(std::string_view messages) {
    for (const std::string_view line : suites::lines_of(messages)) {
        if (lower_case(line).find("erro") != std::string::npos)
            return line;
    }
    return {};
}

} // namespace

bool Symptom::is_endless() const {
    return kind.ends_with(endless);
}

bool Symptom::is_wrong_output() const {
    return kind == wrong_output;
}

std::string complaint_of(const suites::Trial& trial) {
    return trial.completion.errors.empty() && !trial.compiled ? trial.messages
                                                              : trial.completion.errors;
}

Subject::Subject(suites::Settings settings, const Language& language, std::string_view name,
                 std::vector<std::string> arguments)
    : settings_(std::move(settings)) {
    std::erase(settings_.backends, Backend::Ir); // It says what is right, so it cannot be wrong.
    if (settings_.backends.empty())
        throw Failure("the back ends are compared with 'ir', so --backends needs another");
    test_.path = folder_ / name;
    test_.language = &language;
    test_.has_foreign_extension = true;
    test_.arguments = std::move(arguments);
    test_.output.emplace();
}

std::optional<Counterexample> Subject::find_failure(const Draft& draft, const Expectation& expected,
                                                    Patience patience) {
    names_.clear();
    for (const Draft::Token& token : draft.tokens) {
        if (token.kind == "name")
            names_.emplace(token.text);
    }
    for (const suites::Configuration& configuration : configurations_for(test_, settings_)) {
        if (auto found = try_once(configuration, draft.example(), expected, patience))
            return found;
    }
    return std::nullopt;
}

std::optional<Counterexample> Subject::try_once(const suites::Configuration& configuration,
                                                const Example& example, const Expectation& expected,
                                                Patience patience) {
    if (!create_file(test_.path, example.source))
        throw Failure("cannot write '{}'", test_.path);
    test_.source = example.source;
    test_.input = example.input;
    test_.output = expected.output;
    suites::Settings settings = settings_;
    if (patience == Patience::Short && slowest_ > 0)
        settings.compiler.timeout = std::min(settings.compiler.timeout, 0.2 + 4 * slowest_);

    ++calls_;
    suites::Trial trial = run_trial(test_, configuration, settings, folder_.path());
    if (!was_stopped(trial.completion))
        slowest_ = std::max(slowest_, trial.seconds);
    std::optional<Symptom> symptom = symptom_of(trial, expected);
    if (!symptom || is_interrupted())
        return std::nullopt;
    return Counterexample{example, expected, std::move(trial), std::move(*symptom)};
}

std::optional<Symptom> Subject::symptom_of(const suites::Trial& trial,
                                           const Expectation& expected) const {
    const Completion& done = trial.completion;
    const std::string complaint = complaint_of(trial);
    const std::string_view error = error_line(complaint);
    if (was_stopped(done))
        return Symptom{fmt::format("the {} {}", trial.compiled ? "program" : "compiler", endless),
                       {}};
    if (!trial.compiled) {
        return Symptom{trial.problem.empty() ? "did not compile: polyc " + describe_ending(done)
                                             : trial.problem,
                       gist_of(error.empty() ? complaint.substr(0, complaint.find('\n')) : error)};
    }
    if (done.ending != Ending::Exited)
        return Symptom{"the program " + describe_ending(done), {}};
    if (done.status != expected.status)
        return Symptom{error.empty() ? "wrong status" : "run-time error", gist_of(error)};
    const bool is_right =
        settings_.has_other_compiler()
            ? suites::matches(done.output, expected.output, settings_.ignore_whitespace)
            : done.output == expected.output;
    return is_right ? std::nullopt : std::optional(Symptom{std::string(wrong_output), {}});
}

/// Drops numbers and the program's names, also the short ones that it may be given later.
std::string Subject::gist_of(std::string_view message) const {
    std::string gist;
    while (!message.empty()) {
        const auto length = static_cast<std::size_t>(
            std::ranges::find_if_not(message, is_word_character) - message.begin());
        const std::string_view word = message.substr(0, std::max<std::size_t>(length, 1));
        const bool is_dropped = length == 0 ? word == "-" || word == " "
                                            : length <= 2 || names_.contains(word) ||
                                                  word.find_first_of("0123456789") != word.npos;
        if (!is_dropped)
            gist += word;
        message.remove_prefix(word.size());
    }
    return gist;
}

} // namespace polyc::reducer
