#include "frontends/common/patterns.hpp"

#include "frontends/common/habits.hpp"
#include "support/wording.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace polyc::frontend {
namespace {

/// A longer expression is not worth quoting in a hint.
constexpr std::ptrdiff_t longest_part = 60;

std::string_view take_word(std::string_view& words) {
    const std::string_view word = words.substr(0, words.find(' '));
    words.remove_prefix(std::min(word.size() + 1, words.size()));
    return word;
}

bool same_letter(unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
}

/// Each function takes the first token to match, and gives the one after the match, or null.
class Matcher {
public:
    Matcher(const Tokens& tokens, const Token* first) : tokens_(tokens), first_(first) {}

    const Token* word(const Token* at, std::string_view wanted) const {
        for (; !is_past_line(at); ++at) {
            const std::string_view text = tokens_.text(*at);
            if (text.empty() ||
                !std::ranges::equal(text, wanted.substr(0, text.size()), same_letter))
                return nullptr;
            wanted.remove_prefix(text.size());
            if (wanted.empty())
                return at + 1;
            if (!touches_next(at))
                return nullptr;
        }
        return nullptr;
    }

    /// `next` is the pattern's next word, at which an expression stops.
    const Token* part(const Token* at, char letter, std::string_view next) const {
        if (letter == '$')
            return is_past_line(at) || is_among(tokens_.text(*at), "; ) }") ? at : nullptr;
        if (is_past_line(at))
            return nullptr;
        const auto one_if = [&](bool fits) { return fits ? at + 1 : nullptr; };
        switch (letter) {
        case 'n': return one_if(at->kind == TokenKind::Name);
        case 'f':
            return one_if(at->kind == TokenKind::Name && part(at + 1, '$', {}) != nullptr &&
                          names_function(*at));
        case 'i': return one_if(at->kind == TokenKind::Integer);
        case 's': return one_if(at->kind == TokenKind::String);
        case 'k': return one_if(tokens_.category(*at) == "keyword");
        case 't': return one_if(habit_of_word(tokens_.text(*at), Role::Type) != nullptr);
        case 'o': return one_if(is_among(tokens_.text(*at), "+ - * / %") && touches_next(at));
        case 'l': return names(at);
        case 'p': return place(at);
        case '*': return expression(at, next, true);
        default: {
            const Token* const end = expression(at, next, false);
            return end == at ? nullptr : end;
        }
        }
    }

private:
    bool is_past_line(const Token* at) const {
        return at->kind == TokenKind::End || at->is_layout() ||
               (at != first_ && tokens_.begins_line(at));
    }

    /// Whether the name is anywhere called, or defined as a function.
    bool names_function(const Token& name) const {
        for (const Token* token = &tokens_.list[1]; token->kind != TokenKind::End; ++token) {
            if (token->kind == TokenKind::Name && token->value == name.value &&
                (tokens_.text(token[1]) == "(" ||
                 is_among(lower_case(tokens_.text(token[-1])), "function procedure")))
                return true;
        }
        return false;
    }

    const Token* names(const Token* at) const {
        while (at->kind == TokenKind::Name && word(at + 1, ",") != nullptr)
            at += 2;
        return at->kind == TokenKind::Name ? at + 1 : nullptr;
    }

    const Token* place(const Token* at) const {
        if (at++->kind != TokenKind::Name)
            return nullptr;
        while (at != nullptr && word(at, "[") != nullptr) {
            at = expression(at + 1, "]", true);
            at = at == nullptr ? nullptr : word(at, "]");
        }
        return at;
    }

    const Token* expression(const Token* at, std::string_view next, bool has_commas) const {
        const Token* const start = at;
        int depth = 0;
        for (; !is_past_line(at); ++at) {
            const std::string_view text = tokens_.text(*at);
            if (at - start > longest_part)
                return nullptr;
            if (depth == 0 && (is_among(text, "; ) ] { } : then") || (text == "," && !has_commas) ||
                               (!next.empty() && word(at, next) != nullptr)))
                break;
            depth += is_among(text, "( [") ? 1 : is_among(text, ") ]") ? -1 : 0;
        }
        return depth == 0 ? at : nullptr;
    }

    const Tokens& tokens_;
    const Token* first_;
};

/// The language's own word for a type or an operator. Empty if it has none.
std::string_view own_word(std::string_view word, Role role, const Phrasebook& book) {
    const Habit* habit = habit_of_word(word, role);
    const Phrase* phrase = habit == nullptr ? nullptr : book.find(habit->idea);
    return phrase == nullptr ? std::string_view() : phrase->spelling;
}

/// The text of an expression, with the language's own operators for those that it does not have.
std::string translated(TokenRun run, const Tokens& tokens) {
    std::string text;
    for (const Token* token = run.data(); token != run.data() + run.size(); ++token) {
        std::string word(tokens.text(*token));
        while (token->is_stray() && token != &run.back() && token[1].is_stray() &&
               touches_next(token) &&
               habit_of_word(word + std::string(tokens.text(token[1])), Role::Operator) != nullptr)
            word += tokens.text(*++token);
        const std::string_view own =
            token->is_stray() ? own_word(word, Role::Operator, *tokens.phrasebook) : "";
        if (!own.empty() && !text.empty() && !text.ends_with(' ') && !text.ends_with('('))
            text += ' ';
        text += own.empty() ? std::string_view(word) : own;
        if (token != &run.back() && (!own.empty() || !touches_next(token)))
            text += ' ';
    }
    return text;
}

} // namespace

char name_of_part(char letter) {
    return letter == 'l' || letter == 'f' ? 'n' : letter == '*' || letter == 'i' ? 'e' : letter;
}

bool Match::has_in_part(const Token* token) const {
    return std::ranges::any_of(parts, [&](const auto& part) {
        const TokenRun run = part.second;
        return part.first != 't' && part.first != 'o' && token >= run.data() &&
               token < run.data() + run.size();
    });
}

std::optional<Match> match_pattern(std::string_view pattern, const Tokens& tokens,
                                   const Token* at) {
    const Matcher matcher(tokens, at);
    const Token* const first = at;
    Match match;
    match.ends_statement = pattern.ends_with("$$");
    match.is_vague = pattern.starts_with('$') && !pattern.starts_with("$t");
    while (!pattern.empty()) {
        const std::string_view word = take_word(pattern);
        const Token* const start = at;
        const bool is_part = word.starts_with('$');
        at = is_part ? matcher.part(at, word[1], pattern.substr(0, pattern.find(' ')))
                     : matcher.word(at, word);
        if (at == nullptr)
            return std::nullopt;
        if (is_part)
            match.parts[name_of_part(word[1])] = {start, at};
    }
    match.tokens = {first, at};
    return at == first ? std::nullopt : std::optional(match);
}

std::optional<std::string> fill_in(std::string_view spelling, const Match& match,
                                   const Tokens& tokens) {
    std::string text;
    for (std::size_t at = 0; at < spelling.size(); ++at) {
        if (spelling[at] != '$' || at + 1 == spelling.size()) {
            text += spelling[at];
            continue;
        }
        const auto part = match.parts.find(spelling[++at]);
        if (part == match.parts.end() || part->second.empty())
            return std::nullopt;
        const std::string words = part->first == 't'
                                      ? std::string(own_word(tokens.text(part->second[0]),
                                                             Role::Type, *tokens.phrasebook))
                                      : translated(part->second, tokens);
        if (words.empty())
            return std::nullopt;
        // In `x *= a + b`, the sum comes first.
        const bool is_operand =
            part->first == 'e' && match.parts.contains('o') && part->second.size() > 1;
        text += is_operand ? '(' + words + ')' : words;
    }
    return text;
}

SourceRange range_of(TokenRun run) {
    return {run.front().position, run.back().end()};
}

bool touches_next(const Token* token) {
    return token->kind != TokenKind::End && token->end() == token[1].position;
}

bool is_among(std::string_view word, std::string_view words) {
    while (!words.empty()) {
        if (take_word(words) == word)
            return true;
    }
    return false;
}

} // namespace polyc::frontend
