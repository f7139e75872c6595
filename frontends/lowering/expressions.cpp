// Lowers literals, operators and conversions.
#include "frontends/checked/constants.hpp"
#include "frontends/lowering/body_lowering.hpp"
#include "ir/evaluate.hpp"
#include "support/prefetch.hpp"

#include <stdexcept>

namespace polyc::lowering {
namespace {

Routine reader_of(TypeId type, EndOfInput at_end) {
    const bool fails = at_end == EndOfInput::Fails;
    if (type == integer_type)
        return fails ? Routine::ReadI32 : Routine::ReadI32OrLeast;
    if (type == real_type)
        return fails ? Routine::ReadF64 : Routine::ReadF64OrZero;
    if (type == long_type)
        return Routine::ReadI64;
    return type == byte_type ? Routine::ReadByte : Routine::ReadBool;
}

} // namespace

ValueId BodyLowering::lower_value(ExpressionId id) {
    const Expression& expression = tree_[id];
    prefetch_after(&expression);
    return std::visit([&](const auto& form) { return lower(expression, form); }, expression.form);
}

ValueId BodyLowering::lower(const Expression& whole, const Constant& literal) {
    return constant(ir_type(whole.type), literal.bits);
}

ValueId BodyLowering::lower(const Expression& whole, const Text& literal) {
    at(whole.position);
    return text(tree_[literal.bytes]);
}

ValueId BodyLowering::lower(const Expression& whole, const Unary& unary) {
    const ValueId operand = lower_value(unary.operand);
    at(whole.position);
    switch (unary.operation) {
    case Operation::Not: return binary(Opcode::Eq, operand, zero(type_of(operand)));
    case Operation::Negate: return negated(operand);
    default: return operand;
    }
}

ValueId BodyLowering::lower(const Expression& whole, const Binary& operation) {
    if (is_logical(operation.operation))
        return lower_truth(whole, operation);
    if (tree_.type_of(operation.left) == string_type)
        return lower_text_comparison(whole, operation);
    const ValueId left = lower_value(operation.left);
    const ValueId right = lower_value(operation.right);
    at(whole.position);
    const bool has_pointer = type_of(left) == ir::Type::Ptr || type_of(right) == ir::Type::Ptr;
    if (has_pointer && is_arithmetic(operation.operation))
        return lower_pointer_arithmetic(operation, left, right);
    return compute(operation.operation, left, right);
}

ValueId BodyLowering::lower_pointer_arithmetic(const Binary& operation, ValueId left,
                                               ValueId right) {
    if (type_of(left) != ir::Type::Ptr)
        return element(step_of(tree_.type_of(operation.right)), right, left);
    const ir::Type step = step_of(tree_.type_of(operation.left));
    if (type_of(right) == ir::Type::Ptr)
        return difference(step, left, right);
    return element(step, left, operation.operation == Operation::Add ? right : negated(right));
}

/// Arithmetic or a comparison, on two values of one type.
ValueId BodyLowering::compute(Operation operation, ValueId left, ValueId right) {
    const ValueId wide_left = widened(left);
    const ValueId result = binary(opcode_of(operation), wide_left, widened(right));
    return is_comparison(operation) ? result : convert(type_of(left), result);
}

/// No language has negative literals, so a negated constant stays a constant.
ValueId BodyLowering::negated(ValueId value) {
    const ir::Type type = type_of(value);
    if (const ir::Instruction& origin = function()[value]; origin.is(Opcode::Constant))
        return constant(type, ir::evaluate_negation(type, origin.immediate));
    return convert(type, negate(widened(value)));
}

/// The IR has no arithmetic on bytes, and its runtime takes them as i32.
ValueId BodyLowering::widened(ValueId value) {
    return type_of(value) == ir::Type::I8 ? convert_number(*this, value, ir::Type::I32) : value;
}

ValueId BodyLowering::lower(const Expression& whole, const Convert& conversion) {
    const ValueId value = lower_value(conversion.operand);
    at(whole.position);
    return whole_.wrappers.convert(*this, value, tree_.type_of(conversion.operand), whole.type);
}

ValueId BodyLowering::lower(const Expression& whole, const Read& read) {
    at(whole.position);
    return convert(ir_type(whole.type), runtime(reader_of(whole.type, read.at_end)));
}

ValueId BodyLowering::lower(const Expression& whole, const Allocate& allocation) {
    const ValueId count = lower_value(allocation.count);
    at(whole.position);
    return allocate(step_of(whole.type), count);
}

ValueId BodyLowering::lower(const Expression&, const SizeOf& size) {
    return i32(ir::size_of(ir_type(tree_.type_of(size.operand))));
}

ValueId BodyLowering::lower(const Expression&, const Lambda& lambda) {
    return address_of(whole_.lower_lambda(lambda.function));
}

ValueId BodyLowering::lower(const Expression&, const Elements&) {
    throw std::logic_error("a list of elements can only initialise an array");
}

ValueId BodyLowering::lower(const Expression&, const Invalid&) {
    throw std::logic_error("a tree with errors cannot be lowered");
}

} // namespace polyc::lowering
