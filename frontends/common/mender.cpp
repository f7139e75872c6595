// Error repair, after Burke and Fisher. At each place where the parser stumbles, the mender asks
// the adviser what was meant, or else tries to insert, delete or swap one token. It reports the
// mistake, and changes the tokens if that lets the parser go on. What it cannot mend is left to the
// parser's own recovery, which skips the statement.
#include "frontends/common/mender.hpp"

#include "frontends/common/adviser.hpp"
#include "frontends/common/layout.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace polyc::frontend {
namespace {

/// How many tokens before a stumble a blind edit may be.
constexpr std::ptrdiff_t guessing_reach = 3;

/// The words between quotes in a message such as "';' or '!'".
std::vector<std::string_view> quoted_words(std::string_view text, Vocabulary vocabulary) {
    std::vector<std::string_view> words;
    for (const std::string_view word : vocabulary) {
        if (text.find(fmt::format("'{}'", word)) != std::string_view::npos)
            words.push_back(word);
    }
    return words;
}

void report_stray(const Tokens& tokens, const Token& token, Diagnostics& diagnostics) {
    diagnostics.error(token.position, Code::InvalidCharacter, "unexpected character {}",
                      quote(tokens.text(token)));
}

class Mender {
public:
    Mender(const Stages& stages, Tokens& tokens, Tree& tree, const Landmarks& landmarks,
           Diagnostics& diagnostics)
        : tokens_(tokens), file_(tokens.file), tree_(tree), landmarks_(landmarks),
          diagnostics_(diagnostics), adviser_(stages, tokens), trials_(adviser_.trials()),
          settled_(file_.position_at(0)) {}

    void run() {
        bool is_balanced = false;
        while (!diagnostics_.is_full()) {
            stumble_ = trials_.parse({}, settled_);
            if (!stumble_ || trials_.are_spent())
                return;
            at_ = &tokens_.list[stumble_.at];
            start_ = &tokens_.list[stumble_.first];
            const std::optional<Advice> advice =
                stumble_.is_unclosed ? std::nullopt : adviser_.on_stumble(start_, at_);
            // A mistyped `end` leaves a block open too, so braces are counted after the words.
            if (!is_balanced && !(advice && advice->effect == Effect::Cure)) {
                if (!stumble_.is_unclosed && !advice && remove_repeat())
                    continue;
                is_balanced = true;
                if (balance_all_blocks(tokens_, landmarks_, diagnostics_))
                    continue;
            }
            if (stumble_.is_unclosed)
                settle(at_->position);
            else
                mend(advice);
        }
    }

private:
    void mend(const std::optional<Advice>& advice) {
        if (mend_name())
            return;
        if (advice && advice->effect == Effect::Cure)
            return follow(*advice);
        // `**` is a habit, though one star would parse.
        if (!(advice && advice->tokens.size() == 2 && touches_next(advice->tokens.data())) &&
            (remove_repeat() || remove_semicolon()))
            return;
        note_lost_name();
        if (advice)
            return follow(*advice);
        if (!insert_wanted() && !guess())
            give_up();
    }

    bool wants_name() const { return stumble_.wanted.find("a name") != std::string::npos; }

    // Mistakes that are understood.

    void follow(const Advice& advice) {
        const SourceRange range = range_of(advice.tokens);
        const bool has_stray = std::ranges::any_of(advice.tokens, &Token::is_stray);
        if (!advice.is_pervasive || told_.insert(advice.hint).second) {
            const Code code = has_stray ? Code::InvalidCharacter : Code::Syntax;
            if (advice.message.empty())
                report_stumble(tokens_, stumble_, diagnostics_);
            else
                diagnostics_.error(range, code, "{}", advice.message);
            adviser_.attach(advice, diagnostics_);
        }

        // Only words of the language can be put among the tokens. Other repairs are just suggested.
        const Edit edit =
            advice.effect == Effect::Cure ? trials_.rewrite(advice.tokens, *advice.repair) : Edit();
        const auto is_word = [](const Token& token) { return token.kind >= TokenKind::FirstWord; };
        if (!edit.tokens.empty() && std::ranges::all_of(edit.tokens, is_word))
            return apply(edit);
        std::size_t last = file_.line_of(range.start);
        if (advice.effect != Effect::Cure &&
            (advice.has_block || opens_foreign_block(tokens_, at_, last)))
            last = end_of_construct(file_, last);
        pass_over(range.start, last);
    }

    /// A name that is a keyword, or that starts with a digit. Only its first use is reported.
    bool mend_name() {
        for (const Token* token : {at_, at_ == start_ ? at_ : at_ - 1}) {
            const bool has_digit = token->kind == TokenKind::Integer && touches_next(token) &&
                                   token[1].kind == TokenKind::Name;
            const TokenRun run(token, has_digit ? 2 : 1);
            if (!has_digit && tokens_.category(*token) != "keyword")
                continue;
            const SourceRange range = range_of(run);
            const std::string_view word = file_.text().substr(
                file_.offset_of(range.start), range.end.offset - range.start.offset);
            const bool is_known = bad_names_.contains(word);
            const bool is_declared = token == at_ && wants_name() && !tokens_.begins_line(token);
            if (!is_known && !is_declared)
                continue;
            if (has_digit)
                report_once(word, range, "a name cannot start with a digit");
            else if (trials_.effect({run, {name_for(run)}}, at_) >=
                     (is_known ? Effect::Progress : Effect::Cure))
                report_once(word, range, quote(word) + " is a keyword, so it cannot be a name");
            else
                continue;
            apply({run, {name_for(run)}});
            return true;
        }
        return false;
    }

    /// If a declaration lacks its name, the uses of that name are no further mistake.
    void note_lost_name() {
        const Phrasebook* book = tokens_.phrasebook;
        if (book != nullptr && at_ != start_ && at_->kind != TokenKind::Name && wants_name() &&
            (is_among(tokens_.text(*start_), book->declaring_words) ||
             is_among(tokens_.text(at_[-1]), book->declaring_words)))
            tree_.lost_names.push_back(at_->position);
    }

    Token name_for(TokenRun run) const {
        const Token& last = run.back();
        const auto keyword = static_cast<std::uint32_t>(last.kind) -
                             static_cast<std::uint32_t>(TokenKind::FirstWord);
        return {last.position, last.kind == TokenKind::Name ? last.value : keyword, TokenKind::Name,
                last.length};
    }

    void report_once(std::string_view word, SourceRange range, std::string_view message) {
        if (bad_names_.insert(word).second) {
            diagnostics_.error(range, Code::Syntax, "{}", message);
            diagnostics_.hint("choose another name");
        }
    }

    bool remove_repeat() {
        for (const Token* token = at_; token != tokens_.list.data() && at_ - token < 2; --token) {
            const Edit edit{{token, 1}, {}};
            if (token->is_layout() || token->kind != token[-1].kind ||
                tokens_.text(*token) != tokens_.text(token[-1]) || !cures(edit, *token))
                continue;
            note_lost_name();
            report_stumble(tokens_, stumble_, diagnostics_);
            diagnostics_.hint("remove the second {}", quote(tokens_.text(*token)));
            diagnostics_.fix({token[-1].end(), token->end()}, "");
            apply(edit);
            return true;
        }
        return false;
    }

    /// One that stands before a block, or after a statement that has ended.
    bool remove_semicolon() {
        const Edit edit{{at_, 1}, {}};
        if (at_->is_stray() || tokens_.text(*at_) != ";" ||
            (at_ != start_ && stumble_.wanted != "'{'") || !cures(edit, *at_))
            return false;
        report_stumble(tokens_, stumble_, diagnostics_);
        diagnostics_.hint("remove this ';'");
        diagnostics_.fix(range_of(edit.old), "");
        apply(edit);
        return true;
    }

    /// Supplies the word that the parser asked for.
    bool insert_wanted() {
        const std::vector<std::string_view> words =
            quoted_words(stumble_.wanted, tokens_.vocabulary);
        // In `int x 0;` it is not a semicolon that is missing.
        const bool can_end = tokens_.begins_line(at_) || at_->kind == TokenKind::End ||
                             tokens_.category(*at_) == "keyword" || tokens_.text(*at_) == "}";
        for (const std::string_view word : words) {
            if (wants_name() || (word == ";" && !can_end))
                continue;
            const Edit edit = insertion(word, at_);
            if (!cures(edit, edit.tokens[0]))
                continue;
            if (is_swap_better(edit))
                return false;
            report_stumble(tokens_, stumble_, diagnostics_);
            // A closing bracket might as well go earlier, and anything parses after an equals sign.
            if (words.size() == 1 && at_ != start_ && !is_among(word, ") ] =")) {
                const bool is_keyword = tokens_.category(edit.tokens[0]) == "keyword";
                diagnostics_.hint("add '{}'", word);
                diagnostics_.fix({at_[-1].end(), at_[-1].end()},
                                 fmt::format("{}{}", is_keyword ? " " : "", word));
            }
            apply(edit);
            return true;
        }
        return false;
    }

    /// Whether adding or removing `token` helps. One brace too many may show only much later.
    bool cures(const Edit& edit, const Token& token) {
        const bool is_brace = std::ranges::any_of(landmarks_.blocks, [&](Landmarks::Brackets pair) {
            return pair.open == token.kind || pair.close == token.kind;
        });
        return is_brace ? !trials_.parse(edit, at_->position)
                        : trials_.effect(edit, at_) == Effect::Cure;
    }

    /// Whether the word that `insertion` supplies is not missing, but comes one token too late.
    bool is_swap_better(const Edit& insertion) {
        if (at_->kind == TokenKind::End || at_[1].kind != insertion.tokens[0].kind)
            return false;
        const Stumble next = trials_.parse(insertion, at_->position);
        const Stumble after_swap = trials_.parse({{at_, 2}, {at_[1], at_[0]}}, at_->position);
        return next && (!after_swap || after_swap.position > next.position);
    }

    // Mistakes that are not. The parser's message stands, and the aim is only to draw no second
    // one.

    /// Makes the blind edit that takes the parser furthest, if that beats skipping the statement.
    bool guess() {
        const Stumble after_skipping = trials_.parse({}, {at_->position.offset + 1});
        if (!after_skipping)
            return false;
        Position furthest = after_skipping.position;
        std::optional<Edit> best;
        for (const Edit& edit : blind_edits()) {
            const Stumble next = trials_.parse(edit, settled_);
            if (next.is_unclosed)
                continue;
            if (!next || next.position > furthest)
                best = edit;
            if (!next)
                break;
            furthest = std::max(furthest, next.position);
        }
        if (!best)
            return false;
        report();
        diagnostics_.cover({at_->position, at_->position});
        tree_.has_gaps = true;
        apply(*best);
        return true;
    }

    std::vector<Edit> blind_edits() const {
        std::vector<Edit> edits;
        const std::ptrdiff_t reach = std::min(guessing_reach, at_ - tokens_.list.data());
        for (const Token* token = at_; token >= at_ - reach && token->position >= settled_;
             --token) {
            if (token->kind != TokenKind::End && !token->is_layout()) {
                if (token[1].kind != TokenKind::End && !token[1].is_layout())
                    edits.push_back({{token, 2}, {token[1], token[0]}});
                // Without its terminator, a statement could swallow the mistake on the next line.
                if (tokens_.text(*token) != ";" || !tokens_.begins_line(token + 1) ||
                    token[1].kind != TokenKind::Name)
                    edits.push_back({{token, 1}, {}});
            }
            for (const std::string_view word : tokens_.vocabulary) {
                if (at_ - token < 2 && is_among(word, "; , ( ) [ ] { }"))
                    edits.push_back(insertion(word, token));
            }
            if (token == tokens_.list.data())
                break;
        }
        return edits;
    }

    void give_up() {
        report();
        const std::size_t line = file_.line_of(stumble_.shown);
        pass_over(stumble_.shown,
                  opens_foreign_block(tokens_, at_, line) ? end_of_construct(file_, line) : line);
    }

    void report() {
        if (at_->is_stray())
            report_stray(tokens_, *at_, diagnostics_);
        else
            report_stumble(tokens_, stumble_, diagnostics_);
        const bool lacks_block =
            stumble_.wanted == "'{'" || (stumble_.wanted == "the end of the line" &&
                                         is_among(tokens_.text(at_[-1]), "then do else as"));
        const Phrase* phrase = nullptr;
        if (tokens_.phrasebook != nullptr && lacks_block)
            phrase = tokens_.phrasebook->find(Idea::Braces);
        else if (tokens_.phrasebook != nullptr && stumble_.is_outermost && at_ == start_ &&
                 (at_->kind == TokenKind::Name || at_->kind == TokenKind::String ||
                  tokens_.category(*at_) == "keyword"))
            phrase = tokens_.phrasebook->find(Idea::LooseStatement);
        if (phrase != nullptr)
            diagnostics_.hint("{}", phrase->advice);
    }

    // Changing the tokens.

    Edit insertion(std::string_view word, const Token* before) const {
        const Position place = before == start_
                                   ? before->position
                                   : before[before == tokens_.list.data() ? 0 : -1].end();
        return {{before, 0}, {trials_.make_word(word, {place, place})}};
    }

    /// The repair may be wrong in ways that the checker would find, so its line draws no more
    /// errors.
    void apply(const Edit& edit) {
        const Position position = edit.old.empty() ? edit.tokens[0].position : edit.old[0].position;
        const SourceRange line = cover(position, file_.line_of(position));
        const auto first = tokens_.list.begin() + (edit.old.data() - tokens_.list.data());
        for (const Token& token : edit.old) {
            if (token.kind == TokenKind::Name && edit.tokens.size() != 1)
                tree_.doubtful_names[NameId(token.value)] = true;
        }
        tokens_.list.insert(tokens_.list.erase(first, first + std::ssize(edit.old)),
                            edit.tokens.begin(), edit.tokens.end());
        settle(line.end);
    }

    /// Leaves some lines to the parser's own recovery, which is to say nothing of them.
    void pass_over(Position first, std::size_t last_line) {
        // The parser may have stumbled only at the start of the next line.
        const Position end = std::max(cover(first, last_line).end, at_->position);
        diagnostics_.cover({first, end});
        settle(end);
    }

    void settle(Position last) { settled_ = {std::max(settled_, last).offset + 1}; }

    /// Lets the last error stand for all from the line of `first` to the end of the line `last`.
    SourceRange cover(Position first, std::size_t last) {
        const SourceRange lines{range_of_line(file_, file_.line_of(first)).start,
                                range_of_line(file_, last).end};
        diagnostics_.cover(lines);
        return lines;
    }

    Tokens& tokens_;
    const SourceFile& file_;
    Tree& tree_;
    const Landmarks& landmarks_;
    Diagnostics& diagnostics_;
    Adviser adviser_;
    Trials& trials_;
    Position settled_; ///< Every stumble before this has been dealt with.
    std::set<std::string_view> bad_names_;
    std::set<std::string> told_; ///< The hints of pervasive mistakes.
    Stumble stumble_;
    const Token* start_ = nullptr; ///< Of the statement that failed.
    const Token* at_ = nullptr;    ///< Where it failed.
};

bool run_parser(const Stages& stages, Parser& parser) {
    try {
        stages.parse(parser);
    } catch (const Parser::Abandoned&) {
        return false;
    }
    return true;
}

} // namespace

bool parse_and_mend(const Stages& stages, Tokens& tokens, Tree& tree, bool strict,
                    Diagnostics& diagnostics) {
    // A file without syntax errors is parsed only this once.
    Diagnostics before = diagnostics;
    Parser first(tokens, tree, strict, diagnostics);
    first.stop_at_stumble(tokens.file.position_at(0));
    const bool is_parsed = run_parser(stages, first);
    if (!first.stumble() && (!is_parsed || !tree.has_gaps))
        return is_parsed;

    diagnostics = std::move(before);
    tree.records.clear();
    Mender(stages, tokens, tree, first.landmarks(), diagnostics).run();
    balance_all_blocks(tokens, first.landmarks(), diagnostics);
    report_strays(tokens, diagnostics);
    Parser second(tokens, tree, strict, diagnostics);
    return run_parser(stages, second);
}

void report_strays(Tokens& tokens, Diagnostics& diagnostics) {
    std::size_t last_line = 0;
    for (Token& token : tokens.list) {
        if (!token.is_stray())
            continue;
        const std::size_t line = tokens.file.line_of(token.position);
        if (std::exchange(last_line, line) != line && !diagnostics.is_full())
            report_stray(tokens, token, diagnostics);
        token.value = 0;
    }
}

} // namespace polyc::frontend
