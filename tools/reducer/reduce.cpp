// A greedy search. Each pass proposes edits, the largest first, and an edit stays if the program is
// then smaller, valid, defined and failing as before. The search ends when no pass finds one.
#include "tools/reducer/reduce.hpp"

#include "tools/reducer/edits.hpp"

#include <cmath>
#include <cstdlib>
#include <unordered_set>

namespace polyc::reducer {
namespace {

struct Pass {
    Edits (*propose)(const Material&);
    bool needs_values = false;
};

/// Those that remove much for each call of the compiler come first.
constexpr std::array passes = {
    Pass{delete_statements},
    Pass{delete_each_unused},
    Pass{unwrap_statements},
    Pass{print_parts},
    Pass{inline_functions},
    Pass{remove_variables, true},
    Pass{simplify_expressions, true},
    Pass{delete_parameters},
    Pass{shorten_input},
    Pass{simplify_literals},
    Pass{delete_tokens},
};

/// Every edit that stays makes this less, and so the search ends.
struct Size {
    std::size_t weight = 0;
    /// Grows with the integer literals, and with each comparison that is not `<`. So programs that
    /// show one fault tend to come out the same.
    double oddness = 0;
    std::size_t bytes = 0;

    auto operator<=>(const Size&) const = default;
};

/// A name weighs more than a negative number, and a loop more than an `if`.
Size size_of(const Draft& draft) {
    Size size = {.bytes = draft.text().size() + draft.input.size()};
    for (const Draft::Token& token : draft.tokens) {
        size.weight += token.kind == "name"                                ? 5
                       : token.kind == "real" || token.kind == "character" ? 2
                                                                           : 1;
        if (token.kind == "integer")
            size.oddness += std::log1p(std::strtod(std::string(token.text).c_str(), nullptr));
    }
    for (const checked::Statement& statement : draft.tree().statements)
        size.weight += statement.is<checked::Loop>() ? 2 : 0;
    for (const checked::Expression& expression : draft.tree().expressions) {
        const auto* binary = expression.as<checked::Binary>();
        if (binary != nullptr && is_comparison(binary->operation) &&
            binary->operation != checked::Operation::Less)
            size.oddness += 1;
    }
    return size;
}

/// How many tokens an edit touches, and the first of them. An edit changes the rank of none before
/// it in the text, so a pass can go on from the rank that it has reached.
using Rank = std::pair<std::size_t, std::size_t>;

Rank rank_of(const Edit& edit) {
    Rank rank = {0, SIZE_MAX};
    for (const Splice& splice : edit.splices)
        rank = {rank.first + splice.span.size(), std::min(rank.second, splice.span.first)};
    return rank;
}

std::set<std::string> vocabulary_of(const Draft& draft) {
    constexpr std::string_view punctuation = "(){};,";
    std::set<std::string> words;
    for (const Draft::Token& token : draft.tokens) {
        if (token.kind == "integer") {
            if (token.text.size() > 2)
                words.emplace("large number");
        } else if (punctuation.find(token.text) == std::string_view::npos) {
            words.emplace(token.kind == "keyword" || token.kind == "symbol" ? token.text
                                                                            : token.kind);
        }
    }
    return words;
}

class Reducer {
public:
    Reducer(Counterexample failure, const Reference& reference, Subject& subject, Search search,
            const ProgressListener& on_progress)
        : best_(std::move(failure)), reference_(reference), subject_(subject), search_(search),
          on_progress_(on_progress), allowed_(reference.liberties_of(best_.example)),
          draft_(reference.read(best_.example, allowed_)), phrases_(*draft_) {}

    Reduction run() {
        const std::size_t original_tokens = draft_->tokens.size();
        run_passes();
        if (search_.seeks_wrong_output && best_.trial.compiled &&
            !best_.symptom.is_wrong_output()) {
            takes_wrong_output_ = true;
            tried_.clear();
            run_passes();
        }
        keep_if_failing(tidy_layout(*draft_), std::nullopt);
        keep_if_failing(shorten_names(*draft_), std::nullopt);
        return {std::move(best_), allowed_, original_tokens, draft_->tokens.size(),
                vocabulary_of(*draft_)};
    }

private:
    void run_passes() {
        for (std::size_t pass = 0; pass < passes.size() && !is_interrupted();) {
            if (!sweep(passes[pass])) {
                ++pass;
                continue;
            }
            pass = 0;
            give_up_liberties();
        }
    }

    /// Returns whether any edit stayed.
    bool sweep(const Pass& pass) {
        Rank reached = {SIZE_MAX, SIZE_MAX};
        bool has_changed = false;
        while (take_next_edit(pass, reached)) {
            has_changed = true;
            // The sooner that dead code goes, the fewer edits are tried in it.
            for (Rank any = {SIZE_MAX, SIZE_MAX}; take_next_edit({delete_all_unused}, any);)
                any = {SIZE_MAX, SIZE_MAX};
        }
        return has_changed;
    }

    bool take_next_edit(const Pass& pass, Rank& reached) {
        Material material = {*draft_, draft_->tree(), phrases_};
        if (pass.needs_values)
            material.seen = reference_.values_in(*draft_);
        Edits edits = pass.propose(material);
        std::erase_if(edits, [&](const Edit& edit) { return rank_of(edit) > reached; });
        std::ranges::stable_sort(edits, std::greater(), rank_of);
        const Size size = size_of(*draft_);
        for (const Edit& edit : edits) {
            reached = rank_of(edit);
            if (keep_if_failing(draft_->after(edit), size))
                return true;
        }
        return false;
    }

    /// The cheap questions come first, and the compiler is called only if all have been answered.
    bool keep_if_failing(Example example, std::optional<Size> size_to_beat) {
        const std::size_t hash = std::hash<std::string>()(example.source + '\0' + example.input);
        if (is_interrupted() || (size_to_beat && !tried_.insert(hash).second))
            return false;
        std::unique_ptr<Draft> draft = reference_.read(std::move(example), allowed_);
        if (!draft->is_valid() || (size_to_beat && size_of(*draft) >= *size_to_beat))
            return false;
        const Expectation expected =
            reference_.run(*draft, allowed_, 4 * best_.expected.steps + 10'000);
        if (!expected.objection.empty() || (expected.status != 0 && best_.expected.status == 0))
            return false;
        on_progress_(draft_->tokens.size());
        std::optional<Counterexample> failure = subject_.try_once(
            best_.trial.configuration, draft->example(), expected, search_.patience);
        if (!failure || (failure->symptom != best_.symptom &&
                         !(takes_wrong_output_ && failure->symptom.is_wrong_output())))
            return false;
        best_ = std::move(*failure);
        draft_ = std::move(draft);
        return true;
    }

    /// What the program has stopped relying on, it may not take up again.
    void give_up_liberties() {
        if (describe(allowed_).empty() || is_interrupted())
            return;
        allowed_ = reference_.liberties_of(best_.example);
        best_.expected = reference_.run(*draft_, allowed_, Reference::most_steps);
    }

    Counterexample best_;
    const Reference& reference_;
    Subject& subject_;
    Search search_;
    bool takes_wrong_output_ = false;
    const ProgressListener& on_progress_;
    Liberties allowed_;
    std::unique_ptr<Draft> draft_; ///< Of the program in `best_`.
    Phrases phrases_;
    std::unordered_set<std::size_t> tried_; ///< The hashes of the programs that have been judged.
};

} // namespace

std::optional<Counterexample> find_failure(const Example& example, const Reference& reference,
                                           Subject& subject, Patience patience) {
    const Liberties liberties = reference.liberties_of(example);
    const std::unique_ptr<Draft> draft = reference.read(example, liberties);
    return subject.find_failure(*draft, reference.run(*draft, liberties, Reference::most_steps),
                                patience);
}

Reduction reduce(Counterexample failure, const Reference& reference, Subject& subject,
                 Search search, const ProgressListener& on_progress) {
    return Reducer(std::move(failure), reference, subject, search, on_progress).run();
}

bool is_confirmed(const Counterexample& failure, Subject& subject) {
    if (!failure.symptom.is_endless() || is_interrupted())
        return true;
    const std::optional<Counterexample> again = subject.try_once(
        failure.trial.configuration, failure.example, failure.expected, Patience::Full);
    return again && again->symptom == failure.symptom;
}

} // namespace polyc::reducer
