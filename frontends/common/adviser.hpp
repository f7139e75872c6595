// Works out what a student meant by the words at which the parser stumbled, or by a name that is
// not declared: a keyword that is mistyped, or an idea in another language's spelling.
#pragma once

#include "frontends/common/habits.hpp"
#include "frontends/common/trials.hpp"

namespace polyc::frontend {

struct Advice {
    TokenRun tokens;     ///< What is wrong.
    std::string message; ///< Empty if the parser's own message is the better one.
    std::string hint = {};
    std::optional<std::string> repair = {}; ///< What to write for `tokens`, if that is certain.
    Effect effect = Effect::None;           ///< Of that repair.
    bool has_block = false;    ///< The lines indented under it are part of the same mistake.
    bool is_pervasive = false; ///< Who makes it once makes it on every line, so it is told once.
};

class Adviser {
public:
    Adviser(const Stages& stages, const Tokens& tokens);

    /// For a statement that begins at `start` and does not parse at `at`.
    std::optional<Advice> on_stumble(const Token* start, const Token* at);
    /// For a name that parses, but is not declared.
    std::optional<Advice> on_undeclared(const Token* name);
    /// The nearest keyword that the grammar takes in the place of such a name, or nothing.
    std::string_view keyword_for(const Token* name);

    /// Whether a token is a name that the program does not seem to declare.
    bool is_unknown_word(const Token& token) const;

    /// Adds the hint and the repair to the diagnostic reported last.
    void attach(const Advice& advice, Diagnostics& diagnostics) const;

    Trials& trials() { return trials_; }

private:
    /// What is being explained.
    struct Scene {
        const Token* start;
        const Token* at;
        bool parses; ///< There is no stumble, and `at` is a name that is not declared.
    };

    bool can_stand(Role role, const Token* first, const Scene& scene) const;
    std::optional<Advice> find_keyword(TokenRun suspects, const Scene& scene, bool only_case);
    std::optional<Advice> find_habit(const Token* first, const Scene& scene);
    std::optional<Advice> judge(const Habit& habit, const Match& match, const Scene& scene);
    std::string describe(const Habit& habit, const Match& match,
                         const std::optional<std::string>& repair) const;
    bool is_innocent(const Match& match, const Scene& scene) const;
    bool is_evident(const Habit& habit, const Match& match, const Scene& scene) const;
    bool respell(Advice& advice, const Habit& habit, const Match& match, const Scene& scene);
    Effect effect_of(TokenRun old, std::string_view text, const Scene& scene);

    const Tokens& tokens_;
    Trials trials_;
    IdVector<NameId, bool> seems_declared_;
};

} // namespace polyc::frontend
