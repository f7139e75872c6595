#include "tools/generator/writer.hpp"

#include <fmt/core.h>

namespace polyc::generator {
namespace {

/// Only arithmetic has the same precedence in all the languages. Everything else is 0.
int precedence(Op op) {
    if (op > Op::Rem)
        return 0;
    return op >= Op::Mul ? 2 : 1;
}

} // namespace

std::string Writer::expression(const Expression& node) {
    const std::vector<Expression>& operands = node.operands;
    const auto sign = [&] { return spelling_.operators[static_cast<std::size_t>(node.op)]; };
    switch (node.op) {
    case Op::Integer:
        if (node.number == spelling_.least_integer)
            return operand(apply(Op::Sub, {integer(node.number + 1), integer(1)}));
        return node.number < 0 ? operand(apply(Op::Neg, {integer(-node.number)}))
                               : std::to_string(node.number);
    case Op::Literal:
    case Op::Variable: return node.text;
    case Op::Neg:
        return fmt::format("({}{}{})", sign(), sign().size() > 1 ? " " : "", operand(operands[0]));
    case Op::Not: return fmt::format("{} ({})", sign(), expression(operands[0]));
    case Op::Element:
        return fmt::format("{}[{}]", expression(operands[0]), expression(operands[1]));
    case Op::Call: return fmt::format("{}({})", node.text, arguments(node));
    case Op::Invoke: return fmt::format("{}({})", operand(operands[0]), expression(operands[1]));
    case Op::Choice:
        return fmt::format("{} ? {} : {}", operand(operands[0]), operand(operands[1]),
                           operand(operands[2]));
    case Op::Address: return expression(operands[0]) + "?";
    case Op::Store: return fmt::format("{} = {}", expression(operands[0]), expression(operands[1]));
    default: return binary(node);
    }
}

std::string Writer::binary(const Expression& node) {
    const Expression& left = node.operands[0];
    const Expression& right = node.operands[1];
    const int own = precedence(node.op);
    const bool left_is_bare = precedence(left.op) > 0 && precedence(left.op) >= own;
    return fmt::format("{} {} {}", left_is_bare ? expression(left) : operand(left),
                       spelling_.operators[static_cast<std::size_t>(node.op)],
                       precedence(right.op) > own ? expression(right) : operand(right));
}

bool Writer::is_primary(const Expression& node) {
    return node.op == Op::Neg || (node.op >= Op::Integer && node.op <= Op::Invoke);
}

std::string Writer::operand(const Expression& node) {
    return is_primary(node) ? expression(node) : fmt::format("({})", expression(node));
}

std::string Writer::arguments(const Expression& call) {
    return join(call.operands, ", ",
                [&](const Expression& argument) { return expression(argument); });
}

std::string Writer::extent(const Variable& array) {
    return operand(array.extent.value_or(integer(program_.extent)));
}

std::string Writer::jump(const Statement& node) const {
    const std::string_view word =
        node.action == Action::Break ? spelling_.break_word : spelling_.continue_word;
    return node.number == 1 ? std::string(word) : fmt::format("{} {}", word, node.number);
}

void Writer::statement(const Statement& node) {
    const std::vector<Expression>& parts = node.parts;
    switch (node.action) {
    case Action::Assign:
        return line(fmt::format("{} = {};", expression(parts[0]), expression(parts[1])));
    case Action::Evaluate: return line(expression(parts[0]) + ";");
    case Action::Print: return print(parts[0]);
    case Action::Read:
        return line(fmt::format("{}{}{}", spelling_.read_words[0], expression(parts[0]),
                                spelling_.read_words[1]));
    case Action::If: return conditional(node);
    case Action::Loop: return while_loop(node);
    case Action::Continue:
        if (!while_loops_.empty()) // The step is in the body, and the jump would skip it.
            statement(loop_step(*while_loops_.end()[-node.number]));
        [[fallthrough]];
    case Action::Break: return line(jump(node) + ";");
    case Action::Return:
        return line(fmt::format("{}{};", spelling_.return_word,
                                parts.empty() ? "" : " " + expression(parts[0])));
    }
}

const Statement* Writer::next_in_chain(const Statement& node) const {
    return node.has_other_form && !spelling_.else_if_word.empty() ? &node.otherwise.front()
                                                                  : nullptr;
}

void Writer::conditional(const Statement& first) {
    open(fmt::format("{} ({}) {{", spelling_.if_word, expression(first.parts[0])));
    statements(first.body);
    const Statement* last = &first;
    while (const Statement* next = next_in_chain(*last)) {
        --indentation_;
        open(fmt::format("}} {} ({}) {{", spelling_.else_if_word, expression(next->parts[0])));
        statements(next->body);
        last = next;
    }
    if (!last->otherwise.empty()) {
        --indentation_;
        open(fmt::format("}} {} {{", spelling_.else_word));
        statements(last->otherwise);
    }
    close("}");
}

void Writer::while_loop(const Statement& loop) {
    statement(assign(loop.parts[0], loop.parts[1]));
    open(fmt::format("{} ({}) {{", spelling_.while_word, expression(loop_condition(loop))));
    while_loops_.push_back(&loop);
    statements(loop.body);
    while_loops_.pop_back();
    statement(loop_step(loop));
    close("}");
}

void Writer::line(std::string_view text) {
    text_.append(text.empty() ? 0 : 2 * indentation_, ' ').append(text).push_back('\n');
}

void Writer::open(std::string_view text) {
    line(text);
    ++indentation_;
}

void Writer::close(std::string_view text) {
    --indentation_;
    if (!text.empty())
        line(text);
}

void Writer::statements(const Block& block) {
    for (const Statement& node : block)
        statement(node);
}

} // namespace polyc::generator
