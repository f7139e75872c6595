// Small rewrites of one node at a time, which leave fewer cases for the others and for the reader.
#include "frontends/checked/constants.hpp"
#include "tools/transpiler/analysis/effects.hpp"
#include "tools/transpiler/helpers.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

StatementId with_blocks(Draft& draft, StatementId id) {
    const bool is_block = draft[id].is<Block>();
    return draft.with_children(id, [&](StatementId child) {
        const StatementId inner = with_blocks(draft, child);
        return is_block || draft[inner].is<Block>() ? inner : draft.block({inner});
    });
}

ExpressionId normal_expression(Draft& draft, ExpressionId id) {
    const Expression& expression = draft[id];
    if (const auto* update = expression.as<Update>()) {
        const Binary result = {update->operation, update->target, update->value};
        return draft.like(id, Assign{update->target, draft.like(id, result)});
    }
    if (expression.is<SizeOf>() && !draft.has(Feature::SizeOf))
        return draft.like(id, Constant{evaluate(draft.tree, id).value_or(0)});
    const auto* sign = expression.as<Unary>();
    if (sign == nullptr || sign->operation == Operation::Not)
        return id;
    if (sign->operation == Operation::Identity)
        return sign->operand;
    const bool is_number = draft[sign->operand].is<Constant>() && expression.type != byte_type;
    return is_number ? draft.like(id, Constant{evaluate(draft.tree, id).value_or(0)}) : id;
}

StatementId with_line_end_as_text(Draft& draft, StatementId id, Print print) {
    std::string last;
    if (const std::string* literal = draft.tree.literal_text(print.values.back())) {
        last = *literal;
        print.values.pop_back();
    }
    print.values.push_back(draft.text(last + '\n'));
    print.ends_line = false;
    return draft.like(id, std::move(print));
}

bool is_jump(const Statement& statement) {
    return statement.is<Break>() || statement.is<Continue>() || statement.is<Return>();
}

StatementId tidy_if(Draft& draft, StatementId id, If choice) {
    const Statements& rest = draft.inside(choice.otherwise);
    if (rest.size() == 1 && draft[rest[0]].is<If>() && !draft[rest[0]].comments) {
        const If& inner = *draft[rest[0]].as<If>();
        append(choice.arms, inner.arms);
        choice.otherwise = inner.otherwise;
    } else if (rest.empty()) {
        choice.otherwise = {};
    }
    If::Arm& last = choice.arms.back();
    if (choice.otherwise && draft.inside(last.body).empty())
        last = {draft.negation(last.condition), std::exchange(choice.otherwise, {})};
    return draft.like(id, std::move(choice));
}

} // namespace

void normalise(Draft& draft) {
    draft.map_bodies([&](StatementId body) { return with_blocks(draft, body); });
    draft.rewrite_expressions(
        [&](ExpressionId id, ExpressionId /*before*/) { return normal_expression(draft, id); });
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const auto* print = draft[id].as<Print>();
        out.push_back(print && print->ends_line ? with_line_end_as_text(draft, id, *print) : id);
    });
}

void simplify_conditions(Draft& draft) {
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        const auto* unary = draft[id].as<Unary>();
        if (unary == nullptr || unary->operation != Operation::Not)
            return id;
        const auto* inner = draft[unary->operand].as<Binary>();
        if (inner == nullptr || !is_comparison(inner->operation))
            return id;
        return draft.like(id, draft[draft.negation(unary->operand)].form);
    });
}

void expand_real_comparisons(Draft& draft) {
    EffectAnalysis effects(draft);
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId before) {
        const auto* test = draft[id].as<Binary>();
        if (test == nullptr || draft.type_of(test->left) != real_type ||
            (test->operation != Operation::LessEqual && test->operation != Operation::GreaterEqual))
            return id;
        const bool is_less = test->operation == Operation::LessEqual;
        const auto is_short = [&](ExpressionId side) {
            return operands_of(draft[draft.tree.unconverted(side)]).empty();
        };
        if (!effects.of(before).is_pure() || !is_short(test->left) || !is_short(test->right))
            return call_helper(draft, is_less ? "at_most" : "at_least", {test->left, test->right});
        const Operation strict = is_less ? Operation::Less : Operation::Greater;
        const ExpressionId differs = draft.binary(strict, test->left, test->right);
        const ExpressionId equals = draft.binary(Operation::Equal, test->left, test->right);
        return draft.like(id, Binary{Operation::Or, differs, equals});
    });
}

void tidy_statements(Draft& draft) {
    const auto declares = [&](StatementId id) { return bool(declared_by(draft, id)); };
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const Statement& statement = draft[id];
        if (!out.empty() && is_jump(draft[out.back()]) && !draft.has(Feature::CodeAfterJumps))
            return;
        if (const auto* choice = statement.as<If>(); choice && draft.is_foreign)
            out.push_back(tidy_if(draft, id, *choice));
        else if (!statement.is<Block>())
            out.push_back(id);
        else if (draft.has(Feature::InnerBlocks) &&
                 (!draft.is_foreign || std::ranges::any_of(draft.inside(id), declares)))
            out.push_back(id);
        else
            append(out, draft.inside(id));
    });
}

} // namespace polyc::transpiler
