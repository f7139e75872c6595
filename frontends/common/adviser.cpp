#include "frontends/common/adviser.hpp"

#include "support/spelling.hpp"
#include "support/wording.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

namespace polyc::frontend {
namespace {

/// How many tokens before a stumble may be its cause.
constexpr std::ptrdiff_t reach = 40;

std::string_view text_of(TokenRun run, const Tokens& tokens) {
    const SourceRange range = range_of(run);
    return tokens.file.text().substr(tokens.file.offset_of(range.start),
                                     range.end.offset - range.start.offset);
}

std::string without_spaces(std::string_view text) {
    std::string packed(text);
    std::erase(packed, ' ');
    return packed;
}

/// Whether a pattern is just the way in which this language spells the idea.
bool is_own_spelling(std::string_view pattern, Idea idea, const Phrasebook& book) {
    std::string form = lower_case(without_spaces(pattern.substr(0, pattern.find("$$"))));
    for (std::size_t at = 1; at < form.size(); ++at) {
        if (form[at - 1] == '$')
            form[at] = name_of_part(form[at]);
    }
    return std::ranges::any_of(book.phrases, [&](const Phrase& phrase) {
        return phrase.idea == idea && lower_case(without_spaces(phrase.spelling)) == form;
    });
}

bool is_word_character(unsigned char byte) {
    return std::isalnum(byte) != 0;
}

} // namespace

// Scopes are not known before the file parses, so declarations are told by their neighbours.
Adviser::Adviser(const Stages& stages, const Tokens& tokens)
    : tokens_(tokens), trials_(stages, tokens), seems_declared_(tokens.names.size()) {
    const std::string_view declaring =
        tokens.phrasebook != nullptr ? tokens.phrasebook->declaring_words : "";
    for (std::size_t place = 1; place + 1 < tokens.list.size(); ++place) {
        const Token& token = tokens.list[place];
        if (token.kind != TokenKind::Name)
            continue;
        const std::string_view before = tokens.text(tokens.list[place - 1]);
        const std::string_view after = tokens.text(tokens.list[place + 1]);
        const TokenKind next = tokens.list[place + 1].kind;
        if ((is_among(before, declaring) && next != TokenKind::Name &&
             next != TokenKind::Integer) ||
            (after == "=" && before != ":") || (before == "," && is_among(after, ", ; :")))
            seems_declared_[NameId(token.value)] = true;
    }
}

bool Adviser::is_unknown_word(const Token& token) const {
    return token.kind == TokenKind::Name && !seems_declared_[NameId(token.value)];
}

bool Adviser::can_stand(Role role, const Token* first, const Scene& scene) const {
    const std::string_view before = first == tokens_.list.data() ? "" : tokens_.text(first[-1]);
    switch (role) {
    case Role::Statement:
    case Role::Construct:
        return first == scene.start || tokens_.begins_line(first) ||
               is_among(before, "; { } ! !! else begin") ||
               (before == ")" && role == Role::Statement);
    case Role::Parameter:
        return !scene.parses && !tokens_.begins_line(first) && is_among(before, "( , ; on");
    case Role::Value: return true;
    default: return !scene.parses;
    }
}

std::optional<Advice> Adviser::on_stumble(const Token* start, const Token* at) {
    const Scene scene{start, at, false};
    const Token* first = at;
    while (first != start && at - first < reach && (first == at || !tokens_.begins_line(first)))
        --first;
    const TokenRun suspects(first, at + 1);

    std::optional<Advice> recased = find_keyword(suspects, scene, true);
    if (recased && recased->effect == Effect::Cure)
        return recased;
    for (const Token& token : suspects) {
        std::optional<Advice> advice = find_habit(&token, scene);
        // A header that starts rightly and stumbles at a foreign word is wrong only in that word.
        if (advice && advice->has_block && advice->effect != Effect::Cure &&
            !is_unknown_word(token) && is_unknown_word(*at)) {
            if (std::optional<Advice> word = find_habit(at, scene))
                return word;
        }
        if (!advice || (recased && advice->effect != Effect::Cure &&
                        &token >= recased->tokens.data() && !advice->has_block))
            continue;
        // `whlie (x)` looks like a call too.
        const std::optional<Advice> slip =
            advice->effect == Effect::Cure ? std::nullopt : find_keyword({&token, 1}, scene, false);
        return slip && slip->effect == Effect::Cure ? slip : advice;
    }
    return recased ? recased : find_keyword(suspects, scene, false);
}

std::optional<Advice> Adviser::on_undeclared(const Token* name) {
    const Scene scene{nullptr, name, true};
    // In `x = input()` the habit begins before the name.
    if (name - tokens_.list.data() >= 2 && tokens_.text(name[-1]) == "=") {
        if (std::optional<Advice> advice = find_habit(name - 2, scene))
            return advice;
    }
    return find_habit(name, scene);
}

std::string_view Adviser::keyword_for(const Token* name) {
    const std::string_view word = tokens_.text(*name);
    for (const std::string_view keyword : near_words(word, tokens_.keywords())) {
        // Too many names are one letter away from `to` or `if`.
        if ((keyword.size() > 2 || lower_case(word) == lower_case(keyword)) &&
            effect_of({name, 1}, keyword, {nullptr, name, true}) == Effect::Cure)
            return keyword;
    }
    return {};
}

/// A mistyped keyword is read as a name, and the parser may only stumble some tokens later.
std::optional<Advice> Adviser::find_keyword(TokenRun suspects, const Scene& scene, bool only_case) {
    const std::vector<std::string_view> keywords = tokens_.keywords();
    std::optional<Advice> best;
    for (const Token& token : suspects) {
        if (!is_unknown_word(token))
            continue;
        const std::string_view word = tokens_.text(token);
        for (const std::string_view keyword :
             near_words(word, keywords, word.size() == 2 ? 1 : 0)) {
            if (only_case != (lower_case(word) == lower_case(keyword)))
                continue;
            Advice advice{
                {&token, 1},
                fmt::format("{} is not a keyword; did you mean '{}'?", quote(word), keyword)};
            advice.repair = keyword;
            advice.effect = effect_of(advice.tokens, keyword, scene);
            if (only_case) {
                advice.is_pervasive = true;
                advice.hint = keyword == lower_case(keyword)
                                  ? "all keywords are written in lower case"
                                  : "all keywords are written in capitals";
            }
            if (advice.effect == Effect::Cure)
                return advice;
            const bool is_first = &token == scene.start;
            if (!best &&
                (advice.effect == Effect::Progress ? only_case || is_first : only_case && is_first))
                best = std::move(advice);
        }
    }
    return best;
}

/// The best explanation among the habits that begin at `first`.
std::optional<Advice> Adviser::find_habit(const Token* first, const Scene& scene) {
    if (tokens_.phrasebook == nullptr || trials_.are_spent())
        return std::nullopt;
    std::optional<Advice> best;
    using Rank = std::tuple<bool, bool, bool, bool, std::size_t>;
    Rank best_rank;
    for (const Habit& habit : habits()) {
        if (tokens_.phrasebook->find(habit.idea) == nullptr || !can_stand(habit.role, first, scene))
            continue;
        for (const std::string_view pattern : habit.patterns) {
            const std::optional<Match> match = match_pattern(pattern, tokens_, first);
            if (!match || is_own_spelling(pattern, habit.idea, *tokens_.phrasebook))
                continue;
            std::optional<Advice> advice = judge(habit, *match, scene);
            if (!advice)
                continue;
            // A change of one word that cures is best, and failing that the fullest match.
            const bool cures = advice->effect == Effect::Cure;
            const Rank rank(habit.idea == Idea::Main, !match->is_vague, cures,
                            cures && habit.role == Role::Type, match->tokens.size());
            if (!best || rank > best_rank) {
                best = std::move(advice);
                best_rank = rank;
            }
        }
    }
    return best;
}

/// Gives advice if the match explains the scene.
std::optional<Advice> Adviser::judge(const Habit& habit, const Match& match, const Scene& scene) {
    const Phrase& phrase = *tokens_.phrasebook->find(habit.idea);
    const Token* const first = match.tokens.data();
    if (habit.idea == Idea::Comment && !tokens_.begins_line(first) &&
        tokens_.text(first[-1]) != ";")
        return std::nullopt;
    const bool is_evident = this->is_evident(habit, match, scene);
    if (scene.parses ? !is_evident : is_innocent(match, scene))
        return std::nullopt;
    Advice advice{
        .tokens = match.tokens, .message = {}, .has_block = habit.role == Role::Construct};
    if (!respell(advice, habit, match, scene))
        return std::nullopt;

    const bool cures = advice.effect == Effect::Cure;
    const bool helps = cures || (advice.effect == Effect::Progress && !habit.noun.empty() &&
                                 !match.has_in_part(scene.at));
    if ((!helps && !is_evident) || (!advice.repair && phrase.advice.empty() && !phrase.is_lacking))
        return std::nullopt;

    if (!advice.repair || (!cures && !phrase.advice.empty()))
        advice.hint = phrase.advice;
    else if (scene.parses)
        advice.hint = fmt::format("for {}, write '{}'", habit.noun, *advice.repair);
    else
        advice.hint = fmt::format("write '{}'", *advice.repair);
    advice.message = describe(habit, match, advice.repair);
    advice.is_pervasive = habit.idea == Idea::Terminator;
    if (scene.parses && advice.hint.empty())
        advice.hint = advice.message;
    if (!cures && !(helps && match.parts.empty()))
        advice.repair.reset();
    return advice;
}

std::string Adviser::describe(const Habit& habit, const Match& match,
                              const std::optional<std::string>& repair) const {
    const Phrasebook& book = *tokens_.phrasebook;
    const std::string written = quote(text_of(match.tokens, tokens_));
    if (book.find(habit.idea)->is_lacking)
        return fmt::format("{} has no{}", book.language, habit.noun.substr(habit.noun.find(' ')));
    if (habit.noun.empty())
        return {};
    if (repair && match.tokens.size() == 1 && match.parts.empty() &&
        habit.role == Role::Statement && is_unknown_word(match.tokens[0]))
        return fmt::format("{} is not a keyword of {}, which has '{}'", written, book.language,
                           *repair);
    return fmt::format("{} is not how {} writes {}", match.parts.empty() ? written : "this",
                       book.language, habit.noun);
}

/// Whether the match starts with a name of the program's own, or only holds the real mistake.
bool Adviser::is_innocent(const Match& match, const Scene& scene) const {
    const Token& first = match.tokens.front();
    if (!match.is_vague && first.kind == TokenKind::Name)
        return !is_unknown_word(first);
    return scene.at->is_stray() && match.has_in_part(scene.at);
}

/// Whether the match is surely the mistake, even if no repair of it can be shown to parse.
bool Adviser::is_evident(const Habit& habit, const Match& match, const Scene& scene) const {
    const Token* const first = match.tokens.data();
    const Token* const end = first + match.tokens.size();
    const Token* const at = scene.at;
    const Phrase& phrase = *tokens_.phrasebook->find(habit.idea);
    // What is wrong in any form is wrong wherever in it the parser stumbles.
    const bool is_wrong_throughout = phrase.spelling.empty() &&
                                     (!match.is_vague || habit.idea == Idea::Call) &&
                                     !scene.parses && habit.role != Role::Construct;
    const bool holds_stumble = (at < end && (is_wrong_throughout || !match.has_in_part(at))) ||
                               (at == end && match.ends_statement);
    if (scene.parses) {
        return holds_stumble && (habit.role == Role::Value || end->is_layout() ||
                                 is_among(tokens_.text(*end), "; ("));
    }
    // A line that cannot go on with the last more often follows a missing terminator.
    const bool is_next_line = first == at && first != scene.start && tokens_.begins_line(first);
    if (habit.noun.empty() ||
        (is_next_line && (habit.idea != Idea::OpenBlock || first->kind >= TokenKind::FirstWord)))
        return false;
    // Of a language's own words, only these open a block in the manner of another.
    if (habit.idea == Idea::OpenBlock && first->kind >= TokenKind::FirstWord) {
        const std::string word = lower_case(tokens_.text(*first));
        return holds_stumble &&
               (word == ":" ? tokens_.begins_line(end)
                            : is_among(word, "begin beginning do") && first != scene.start &&
                                  is_among(lower_case(tokens_.text(first[-1])), ") else"));
    }
    if (match.is_vague)
        return holds_stumble && (at->is_stray() || phrase.spelling.empty());
    switch (habit.role) {
    case Role::Statement:
    case Role::Construct:
        // A keyword of this language that merely stands in the wrong place is no habit.
        if (match.tokens.size() == 1 && first->kind >= TokenKind::FirstWord)
            return holds_stumble && (habit.idea == Idea::For || habit.idea == Idea::Comment) &&
                   first == scene.start;
        return holds_stumble || is_unknown_word(*first);
    case Role::Type:
        return is_unknown_word(*first) && (holds_stumble || end->kind == TokenKind::Name);
    case Role::Operator: return holds_stumble && (at->is_stray() || phrase.spelling.empty());
    default: return holds_stumble && (habit.idea != Idea::Cast || first != scene.start);
    }
}

/// Tries the language's spellings of an idea. Returns false if the text is one of them already.
bool Adviser::respell(Advice& advice, const Habit& habit, const Match& match, const Scene& scene) {
    const std::string written = without_spaces(text_of(match.tokens, tokens_));
    for (const Phrase& phrase : tokens_.phrasebook->phrases) {
        if (phrase.idea != habit.idea || phrase.spelling.empty())
            continue;
        const std::optional<std::string> text = fill_in(phrase.spelling, match, tokens_);
        if (!text)
            continue;
        if (without_spaces(*text) == written)
            return false;
        TokenRun old = match.tokens;
        Effect effect = effect_of(old, *text, scene);
        // The spelling of a statement may have no use for the semicolon that ended the habit.
        if (const TokenRun whole(old.data(), old.size() + 1);
            effect != Effect::Cure && tokens_.text(whole.back()) == ";" &&
            habit.role == Role::Statement && effect_of(whole, *text, scene) == Effect::Cure) {
            old = whole;
            effect = Effect::Cure;
        }
        if (!advice.repair || effect > advice.effect) {
            advice.tokens = old;
            advice.repair = text;
            advice.effect = effect;
        }
    }
    return true;
}

Effect Adviser::effect_of(TokenRun old, std::string_view text, const Scene& scene) {
    return trials_.effect(trials_.rewrite(old, text), scene.at);
}

void Adviser::attach(const Advice& advice, Diagnostics& diagnostics) const {
    if (!advice.hint.empty())
        diagnostics.hint("{}", advice.hint);
    if (!advice.repair)
        return;
    // A word that replaces a symbol must not run into its neighbours.
    const SourceRange range = range_of(advice.tokens);
    const std::string_view source = tokens_.file.text();
    const std::size_t start = tokens_.file.offset_of(range.start);
    std::string text = *advice.repair;
    if (start > 0 && is_word_character(source[start - 1]) && is_word_character(text.front()))
        text.insert(0, " ");
    if (const std::size_t end = tokens_.file.offset_of(range.end);
        end < source.size() && is_word_character(source[end]) && is_word_character(text.back()))
        text += ' ';
    diagnostics.fix(range, std::move(text));
}

} // namespace polyc::frontend
