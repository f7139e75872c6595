#include "frontends/common/lowering.hpp"

namespace polyc::frontend {

using ir::BlockId;
using ir::ValueId;

void FunctionLowering::lower_condition(Node condition, BlockId if_true, BlockId if_false) {
    switch (condition.kind()) {
    case Kind::Group: return lower_condition(condition[0], if_true, if_false);
    case Kind::Not: return lower_condition(condition[0], if_false, if_true);
    case Kind::And:
    case Kind::Or: {
        const BlockId right = new_block();
        if (condition.is(Kind::And))
            lower_condition(condition[0], right, if_false);
        else
            lower_condition(condition[0], if_true, right);
        begin(right);
        return lower_condition(condition[1], if_true, if_false);
    }
    default: {
        const ValueId value = lower_value(condition);
        at(condition.position());
        branch(value, if_true, if_false);
    }
    }
}

/// The value of `arm(true)` or of `arm(false)`, only one of which runs.
template <class Arm>
ValueId FunctionLowering::choose(Node whole, Node condition, Arm arm) {
    const std::array blocks = {new_block(), new_block()};
    const BlockId join = new_block();
    lower_condition(condition, blocks[0], blocks[1]);
    std::array<ir::Incoming, 2> ways;
    for (const std::size_t way : {0, 1}) {
        begin(blocks[way]);
        ways[way].value = arm(way == 0);
        ways[way].from = current_block();
        at(whole.position());
        jump(join);
    }
    begin(join);
    return phi(type_of(ways[0].value), ways);
}

ValueId FunctionLowering::lower_logical(Node expression) {
    if (!expression.is(Kind::Not))
        return choose(expression, expression, [&](bool holds) { return i32(holds ? 1 : 0); });
    const ValueId operand = lower_value(expression[0]);
    at(expression.position());
    return binary(ir::Opcode::Eq, operand, zero(type_of(operand)));
}

ValueId FunctionLowering::lower_conditional(Node expression) {
    return choose(expression, expression[0],
                  [&](bool holds) { return lower_value(expression[holds ? 1 : 2]); });
}

ValueId FunctionLowering::lower_binary(Node expression) {
    const ValueId left = lower_value(expression[0]);
    const ValueId right = lower_value(expression[1]);
    at(expression.position());
    return binary(opcode_of(expression.kind()), left, right);
}

ValueId FunctionLowering::lower_negation(Node expression) {
    const ValueId operand = lower_value(expression[0]);
    at(expression.position());
    return negate(operand);
}

void FunctionLowering::lower_block(Node block) {
    for (const Node statement : block)
        lower_statement(statement);
}

void FunctionLowering::lower_if(Node statement) {
    const BlockId join = new_block();
    const std::size_t size = statement.size() - (statement.back() ? 0 : 1);
    for (std::size_t arm = 0; arm + 1 < size; arm += 2) {
        const bool is_last = arm + 2 == size;
        const BlockId body = new_block();
        const BlockId otherwise = is_last ? join : new_block();
        lower_condition(statement[arm], body, otherwise);
        begin(body);
        lower_statement(statement[arm + 1]);
        if (!is_last) {
            jump(join);
            begin(otherwise);
        }
    }
    if (size % 2 == 1)
        lower_statement(statement.back());
    begin(join);
}

void FunctionLowering::lower_while(Node statement) {
    const Loop loop{new_block(), new_block()};
    const BlockId first = new_block();
    at(statement.position());
    begin(loop.next);
    lower_condition(statement[0], first, loop.exit);
    lower_body(first, statement[1], loop);
    at(statement.position());
    jump(loop.next);
    begin(loop.exit);
}

void FunctionLowering::lower_body(BlockId first, Node body, Loop loop) {
    begin(first);
    loops_.push_back(loop);
    lower_statement(body);
    loops_.pop_back();
}

ValueId FunctionLowering::add_variable(Node name, ValueId value) {
    at(name.position());
    const ValueId address = slot(type_of(value), 1, name.text());
    store(address, value);
    return address;
}

void FunctionLowering::warn_if_falling_off(Diagnostics& diagnostics) const {
    if (function().result != ir::Type::Void && function().name != ir::main_name && is_reachable()) {
        diagnostics.warning(function().position, Code::MissingReturn,
                            "{} can reach its end without returning a value",
                            quote(function().source_name));
    }
}

} // namespace polyc::frontend
