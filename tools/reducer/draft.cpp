#include "tools/reducer/draft.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace polyc::reducer {
namespace {

bool has_line_end(std::string_view gap) {
    return gap.find('\n') != std::string_view::npos;
}

CompileOptions options_for(bool strict) {
    CompileOptions options;
    options.front_end = {.strict = strict, .outlines = true, .keeps_checked_tree = true};
    options.max_errors = 0; // Or else the warning of a missing return might be dropped.
    return options;
}

/// Keeps two words apart that would otherwise become one.
void append(std::string& text, std::string_view more) {
    if (!text.empty() && !more.empty() && is_word_character(text.back()) &&
        is_word_character(more.front()))
        text += ' ';
    text += more;
}

/// Changes the start of each line but the first.
std::string reindent(std::string_view text, std::string_view old, std::string_view fresh) {
    std::string result;
    while (!text.empty()) {
        result += text.front();
        text.remove_prefix(1);
        if (result.back() == '\n' && text.starts_with(old)) {
            text.remove_prefix(old.size());
            result += fresh;
        }
    }
    return result;
}

/// Sorts the splices, drops those that overlap an earlier one, and joins deletions that touch.
std::vector<Splice> in_order(std::vector<Splice> splices) {
    std::ranges::stable_sort(splices, [](const Splice& one, const Splice& other) {
        const auto rank = [](Span span) {
            return std::pair(span.first, span.size() == 0 ? 0 : SIZE_MAX - span.end);
        };
        return rank(one.span) < rank(other.span);
    });
    std::vector<Splice> kept;
    for (Splice& next : splices) {
        Splice* last = kept.empty() ? nullptr : &kept.back();
        if (last != nullptr && next.span.first <= last->span.end && last->text.empty() &&
            next.text.empty())
            last->span.end = std::max(last->span.end, next.span.end);
        else if (last == nullptr || next.span.first >= last->span.end)
            kept.push_back(std::move(next));
    }
    return kept;
}

} // namespace

bool is_word_character(char character) {
    return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_';
}

Draft::Draft(const LanguageList& languages, const std::string& name, Example example, bool strict)
    : compilation(languages, options_for(strict)), input(std::move(example.input)) {
    const Unit& unit = compilation.add(name, std::move(example.source), languages.all()[0]);
    file_ = unit.file;
    tree_ = unit.translation.checked;
    if (!tree_)
        tree_ = std::make_shared<checked::Tree>();
    for (const OutlineItem& token : unit.translation.tokens) {
        if (!token.text.empty())
            tokens.push_back({token.kind, token.text, file_->offset_of(token.position)});
    }
}

std::string_view Draft::gap_before(std::size_t token) const {
    const std::size_t start = token == 0 ? 0 : tokens[token - 1].offset + word(token - 1).size();
    const std::size_t end = token < tokens.size() ? tokens[token].offset : text().size();
    return text().substr(start, end - start);
}

std::size_t Draft::token_at(Position position) const {
    return std::ranges::lower_bound(tokens, file_->offset_of(position), {}, &Token::offset) -
           tokens.begin();
}

/// Some grammars leave the semicolon out of an assignment or a call.
Span Draft::span_of(const checked::Statement& statement) const {
    Span span = span_of(statement.range);
    if (statement.is<checked::Evaluate>() && word(span.end) == ";")
        ++span.end;
    return span;
}

bool Draft::is_balanced(Span span) const {
    int depth = 0;
    for (std::size_t token = span.first; token < span.end && depth >= 0; ++token) {
        const std::string_view text = word(token);
        if (text == "(" || text == "[" || text == "{")
            ++depth;
        else if (text == ")" || text == "]" || text == "}")
            --depth;
    }
    return depth == 0;
}

bool Draft::is_parenthesised(Span span) const {
    return span.size() > 2 && word(span.first) == "(" && word(span.end - 1) == ")" &&
           is_balanced({span.first + 1, span.end - 1});
}

std::string Draft::text_of(Span span, std::vector<Splice> splices) const {
    if (span.size() == 0)
        return {};
    std::string text = spliced(span, std::move(splices));
    text.erase(0, text.find_first_not_of(" \t\n"));
    text.erase(text.find_last_not_of(" \t\n") + 1);
    return reindent(text, indentation_at(span.first), "");
}

std::string Draft::operand_text(checked::ExpressionId id, std::vector<Splice> splices) const {
    const Span span = span_of(id);
    const std::string text = text_of(span, std::move(splices));
    return span.size() == 1 || is_parenthesised(span) ? text : '(' + text + ')';
}

Example Draft::after(const Edit& edit) const {
    std::string source(gap_before(0));
    source.append(spliced({0, tokens.size()}, edit.splices)).append(gap_before(tokens.size()));
    return {std::move(source), edit.input.value_or(input)};
}

std::string Draft::spliced(Span span, std::vector<Splice> splices) const {
    std::erase_if(splices, [&](const Splice& splice) { return !span.contains(splice.span); });
    std::string result;
    std::size_t next = span.first;
    bool has_gap = true; // The gap before the next token is dealt with.
    const auto start_token = [&] {
        if (!std::exchange(has_gap, false))
            result += gap_before(next);
    };
    const auto copy_up_to = [&](std::size_t end) {
        for (; next < end; ++next) {
            start_token();
            append(result, word(next));
        }
    };
    for (const Splice& splice : in_order(std::move(splices))) {
        copy_up_to(splice.span.first);
        if (!splice.text.empty()) {
            start_token();
            append(result, reindent(splice.text, "", indentation_at(next)));
        } else if (!has_gap && splice.span.end < span.end) {
            result += gap_in_place_of(splice.span);
        }
        has_gap = splice.text.empty() || splice.span.size() == 0;
        next = splice.span.end;
    }
    copy_up_to(span.end);
    return result;
}

/// A token that starts a line goes on doing so, with the same indentation.
std::string_view Draft::gap_in_place_of(Span deleted) const {
    const std::string_view before = gap_before(deleted.first);
    const std::string_view behind = gap_before(deleted.end);
    if (has_line_end(behind))
        return behind;
    const std::string_view next = word(deleted.end);
    if (behind.empty() && next != "(" && !is_word_character(next.front()))
        return behind;
    const std::string_view previous = word(deleted.first - 1);
    return before.empty() && previous != "(" && previous != "[" ? behind : before;
}

std::string_view Draft::indentation_at(std::size_t token) const {
    const std::string_view line =
        file_->line(file_->line_of(file_->position_at(tokens[token].offset)));
    return line.substr(0, line.find_first_not_of(" \t"));
}

} // namespace polyc::reducer
