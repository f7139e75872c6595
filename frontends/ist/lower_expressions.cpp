#include "frontends/ist/lowering.hpp"
#include "ir/evaluate.hpp"

namespace polyc::ist {

using ir::ValueId;

ValueId BodyLowering::lower_value(Node expression) {
    const TypeId type = program_.type_of(expression);
    switch (expression.kind()) {
    case Kind::Integer:
    case Kind::Real: return constant(ir_type(type), expression.integer());
    case Kind::Null: return zero(ir::Type::Ptr);
    case Kind::String:
    case Kind::Pieces: at(expression.start()); return text(text_of(expression));
    case Kind::SizeOf: return i32(ir::size_of(ir_type(program_.type_of(expression[0]))));
    case Kind::Self: return address_of(self_);
    case Kind::Lambda:
    case Kind::Allocate: return lower_as(expression, type);
    case Kind::Read:
        at(expression.position());
        return runtime(type == real_type ? ir::Routine::ReadF64OrZero
                                         : ir::Routine::ReadI32OrLeast);
    case Kind::Group:
    case Kind::Identity: return lower_value(expression[0]);
    case Kind::Name:
    case Kind::Index: return lower_load(expression);
    case Kind::Address:
        return program_.addresses_base(expression) ? lower_load(expression)
                                                   : lower_address(expression[0]);
    case Kind::Assign: return lower_assignment(expression[0], expression[1], expression.position());
    case Kind::Call: return lower_call(expression);
    case Kind::Negate: {
        const ValueId operand = lower_value(expression[0]);
        at(expression.position());
        return negated(operand);
    }
    case Kind::Not:
    case Kind::And:
    case Kind::Or: return lower_logical(expression);
    default: return lower_operator(expression);
    }
}

/// `name` is that of the variable which the value is for; new memory and functions take it.
ValueId BodyLowering::lower_as(Node expression, TypeId type, std::string_view name) {
    const TypeId own = program_.type_of(expression);
    ValueId value;
    if (expression.is(Kind::Lambda)) {
        value = address_of(whole_.lower_lambda(expression, name));
    } else if (expression.is(Kind::Allocate)) {
        const ValueId count = lower_value(expression[0]);
        at(expression.position());
        value = allocate(types_.element(own), count, name);
    } else {
        value = lower_value(expression);
    }
    if (own == type)
        return value;
    at(expression.position());
    return whole_.wrappers.convert(*this, value, own, type);
}

/// The languages have no negative literals, so this stands in for them.
ValueId BodyLowering::negated(ValueId value) {
    const ir::Instruction& origin = function()[value];
    if (!origin.is(ir::Opcode::Constant))
        return negate(value);
    return constant(origin.type, ir::evaluate_negation(origin.type, origin.immediate));
}

ValueId BodyLowering::lower_address(Node place) {
    if (!place.is(Kind::Name))
        return place.is(Kind::Index) ? lower_cell(place, false) : lower_cell(place[0], true);
    at(place.position());
    const ModuleLowering::Place& where = whole_.places[program_.entity_of(place)];
    if (const auto* local = std::get_if<ValueId>(&where))
        return *local;
    if (const auto* global = std::get_if<ir::GlobalId>(&where))
        return address_of(*global);
    return address_of(std::get<ir::FunctionId>(where));
}

ValueId BodyLowering::lower_cell(Node index, bool addresses_base) {
    // Operands go from left to right, and GR8 writes the index first.
    const bool index_is_first = index[1].position() < index[0].position();
    const ValueId early = index_is_first ? lower_value(index[1]) : ValueId();
    const ValueId base = addresses_base ? lower_address(index[0]) : lower_value(index[0]);
    const ValueId offset = index_is_first ? early : lower_value(index[1]);
    const TypeId type = program_.type_of(index[0]);
    at(index.position());
    return element(addresses_base ? ir_type(type) : types_.element(type), base, offset);
}

ValueId BodyLowering::lower_load(Node place) {
    const ValueId address = lower_address(place);
    const TypeId type = program_.type_of(place);
    // Code is its own value, and the cell of a generic pointer has none.
    const bool is_code = place.is(Kind::Name) && function()[address].is(ir::Opcode::Function);
    return is_code || type == void_type ? address : load(ir_type(type), address);
}

ValueId BodyLowering::lower_assignment(Node target, Node value, Position position) {
    const std::string_view name = target.is(Kind::Name) ? target.text() : std::string_view();
    const ValueId result = lower_as(value, program_.type_of(target), name);
    const ValueId address = lower_address(target);
    at(target.is(Kind::Name) ? position : target.position());
    store(address, result);
    return result;
}

ValueId BodyLowering::lower_call(Node invocation) {
    const std::span<const TypeId> parameters = types_.parameters(program_.type_of(invocation[0]));
    std::vector<ValueId> arguments(parameters.size());
    for (std::size_t index = arguments.size(); index-- > 0;)
        arguments[index] = lower_as(invocation[index + 1], parameters[index]);
    const ValueId callee = lower_value(invocation[0]);
    at(invocation.position());
    return call(ir_type(program_.type_of(invocation)), callee, arguments);
}

ValueId BodyLowering::lower_operator(Node expression) {
    const TypeId left_type = program_.type_of(expression[0]);
    const TypeId right_type = program_.type_of(expression[1]);
    const bool is_real = left_type == real_type || right_type == real_type;
    const ValueId left = lower_as(expression[0], is_real ? real_type : left_type);
    const ValueId right = lower_as(expression[1], is_real ? real_type : right_type);
    at(expression.position());
    if ((is_number(left_type) && is_number(right_type)) ||
        frontend::is_comparison(expression.kind()))
        return binary(frontend::opcode_of(expression.kind()), left, right);
    if (left_type == integer_type)
        return element(types_.element(right_type), right, left);
    if (right_type != integer_type)
        return difference(types_.element(left_type), left, right);
    return element(types_.element(left_type), left,
                   expression.is(Kind::Subtract) ? negated(right) : right);
}

} // namespace polyc::ist
