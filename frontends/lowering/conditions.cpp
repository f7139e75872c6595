// Lowers conditions to jumps, so that `and`, `or` and `?:` evaluate only what they need.
#include "frontends/lowering/body_lowering.hpp"

namespace polyc::lowering {

void BodyLowering::lower_condition(ExpressionId id, BlockId if_true, BlockId if_false) {
    const Expression& condition = tree_[id];
    if (const auto* unary = condition.as<Unary>(); unary && unary->operation == Operation::Not)
        return lower_condition(unary->operand, if_false, if_true);
    if (const auto* logical = condition.as<Binary>(); logical && is_logical(logical->operation))
        return lower_logical(*logical, if_true, if_false);
    const ValueId value = lower_value(id);
    at(condition.position);
    branch(value, if_true, if_false);
}

void BodyLowering::lower_logical(const Binary& logical, BlockId if_true, BlockId if_false) {
    const BlockId right = new_block();
    if (logical.operation == Operation::And)
        lower_condition(logical.left, right, if_false);
    else
        lower_condition(logical.left, if_true, right);
    begin(right);
    lower_condition(logical.right, if_true, if_false);
}

/// The value of `arm(true)` or of `arm(false)`, as `test(if_true, if_false)` decides.
template <class Test, class Arm>
ValueId BodyLowering::choose(Position position, Test test, Arm arm) {
    const BlockId if_true = new_block();
    const BlockId if_false = new_block();
    const BlockId join = new_block();
    test(if_true, if_false);
    const auto lower_arm = [&](BlockId block, bool holds) {
        begin(block);
        const ValueId value = arm(holds);
        const ir::Incoming way{current_block(), value};
        at(position);
        jump(join);
        return way;
    };
    const std::array ways = {lower_arm(if_true, true), lower_arm(if_false, false)};
    begin(join);
    return phi(type_of(ways.front().value), ways);
}

/// An `and` or an `or` whose value is wanted, as 0 or 1.
ValueId BodyLowering::lower_truth(const Expression& whole, const Binary& logical) {
    return choose(
        whole.position,
        [&](BlockId if_true, BlockId if_false) { lower_logical(logical, if_true, if_false); },
        [&](bool holds) { return i32(holds ? 1 : 0); });
}

ValueId BodyLowering::lower(const Expression& whole, const Conditional& choice) {
    return choose(
        whole.position,
        [&](BlockId if_true, BlockId if_false) {
            lower_condition(choice.condition, if_true, if_false);
        },
        [&](bool holds) { return lower_value(holds ? choice.if_true : choice.if_false); });
}

} // namespace polyc::lowering
