// Warns of slips that show in a single statement or expression.
#include "frontends/checked/constants.hpp"
#include "frontends/warnings/context.hpp"

#include <cctype>

namespace polyc::warnings {
namespace {

bool has_effect(const Expression& expression) {
    return expression.is<Assign>() || expression.is<Update>() || expression.is<Call>() ||
           expression.is<Read>();
}

void suggest_effect(const Context& context, const Expression& idle) {
    const Tree& tree = context.tree;
    const std::string_view text = context.text(idle.range);
    const auto* comparison = idle.as<Binary>();
    if (text.starts_with("++") || text.starts_with("--")) {
        context.diagnostics.hint("'{0}{0}' is just two signs here; write '{1} = {1} {0} 1'",
                                 text[0], start_of(text.substr(2), 40));
    } else if (comparison != nullptr &&
               context.text({idle.position, idle.range.end}).starts_with("==")) {
        context.diagnostics.hint("'==' compares; to assign, write '='");
    } else if (tree.types.is_function(idle.type)) {
        context.diagnostics.hint("to call a function, write its arguments in parentheses");
    }
}

void check_effect(const Context& context, ExpressionId id) {
    if (any_expression(context.tree, id, has_effect))
        return;
    context.diagnostics.warning(context.tree[id].range, Code::NoEffect,
                                "this value is computed and then dropped, so it has no effect");
    suggest_effect(context, context.tree[id]);
}

void check_condition(const Context& context, ExpressionId id) {
    const Tree& tree = context.tree;
    const Expression& condition = tree[id];
    const auto* assignment = condition.as<Assign>();
    // Testing what was just read or returned is an idiom, and extra parentheses say "I mean it".
    if (assignment == nullptr || any_expression(tree, assignment->value, has_effect) ||
        condition.range.end != tree[assignment->value].range.end)
        return;
    context.diagnostics.warning(condition.position, Code::AssignedCondition,
                                "this condition assigns a value instead of comparing it");
    context.diagnostics.underline(condition.range);
    context.diagnostics.hint("write '==' to compare, or add parentheses if you mean to assign");
}

/// The code that a constant condition rules out, as in the right half of `0 && 1 / 0`.
std::vector<SourceRange> find_ruled_out(const Tree& tree) {
    std::vector<SourceRange> ranges;
    for (const Expression& expression : tree.expressions) {
        if (const auto* logical = expression.as<Binary>();
            logical && is_logical(logical->operation)) {
            const std::optional<std::int64_t> left = evaluate(tree, logical->left);
            if (left && (*left != 0) == (logical->operation == Operation::Or))
                ranges.push_back(tree[logical->right].range);
        } else if (const auto* choice = expression.as<Conditional>()) {
            if (const std::optional<std::int64_t> holds = evaluate(tree, choice->condition))
                ranges.push_back(tree[*holds != 0 ? choice->if_false : choice->if_true].range);
        } else if (expression.is<SizeOf>()) {
            ranges.push_back(expression.range);
        }
    }
    return ranges;
}

void report_zero_divisors(const Context& context) {
    const std::vector<SourceRange> ruled_out = find_ruled_out(context.tree);
    for (const ExpressionId id : context.survey.zero_divisions) {
        const Expression& division = context.tree[id];
        const auto covers = [&](SourceRange range) { return range.contains(division.position); };
        if (std::ranges::any_of(ruled_out, covers))
            continue;
        context.diagnostics.warning(division.position, Code::DivisionByZero,
                                    "this divides by zero, which is a run-time error");
        context.diagnostics.underline(division.range);
    }
}

/// The first `\n`, `\t`, `~n` or `~t` in a text that is no escape in its own language.
std::string_view find_foreign_escape(const Escapes& own, std::string_view text) {
    if (text.find(":\\") != std::string_view::npos)
        return {}; // It is a path of Windows.
    for (std::size_t at = 0; at + 1 < text.size(); ++at) {
        const char mark = text[at];
        const char letter = text[at + 1];
        if ((mark != '\\' && mark != '~') || (letter != 'n' && letter != 't'))
            continue;
        // An escape of the language's own has been decoded, so this one was escaped on purpose.
        const bool is_own = mark == own.mark && own.letters.find(letter) != std::string::npos;
        const bool is_doubled = at > 0 && text[at - 1] == mark;
        const bool is_word = mark == '~' && at + 2 < text.size() &&
                             std::islower(static_cast<unsigned char>(text[at + 2])) != 0;
        // Whoever wrote a real line end or tab in this text knows the language's own mark.
        const bool knows_better = mark != own.mark && text.find_first_of("\n\t") != text.npos;
        if (!is_own && !is_doubled && !is_word && !knows_better)
            return text.substr(at, 2);
    }
    return {};
}

void check_escapes(const Context& context, const Expression& literal, std::string_view text) {
    const Escapes& own = context.tree.escapes;
    const std::string_view escape = find_foreign_escape(own, text);
    if (escape.empty())
        return;
    const char letter = escape.back();
    const std::string_view meant = letter == 'n' ? "a line end" : "a tab";
    context.diagnostics.warning(literal.range, Code::ForeignEscape,
                                "'{}' is not an escape in this language, so it stays as two "
                                "characters",
                                escape);
    if (own.letters.find(letter) != std::string::npos) {
        context.diagnostics.hint("for {}, write '{}{}'", meant, own.mark, letter);
    } else if (own.mark == '\0') {
        context.diagnostics.hint("for {}, print a '{}' that holds {}", meant,
                                 context.tree.spell(byte_type), letter == 'n' ? 10 : 9);
    } else {
        context.diagnostics.hint("for {}, type one between the quotes", meant);
    }
}

} // namespace

void warn_of_statements(const Context& context) {
    for (const Statement& statement : context.tree.statements) {
        if (const auto* evaluation = statement.as<Evaluate>()) {
            check_effect(context, evaluation->expression);
        } else if (const auto* loop = statement.as<Loop>()) {
            check_condition(context, loop->condition);
        } else if (const auto* choice = statement.as<If>()) {
            for (const If::Arm& arm : choice->arms)
                check_condition(context, arm.condition);
        }
    }
}

void warn_of_expressions(const Context& context) {
    for (const ExpressionId literal : context.survey.texts)
        check_escapes(context, context.tree[literal], *context.tree.literal_text(literal));
    if (!context.survey.zero_divisions.empty())
        report_zero_divisors(context);
}

} // namespace polyc::warnings
