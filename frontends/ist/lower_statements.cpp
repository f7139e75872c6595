#include "frontends/ist/lowering.hpp"
#include "ir/evaluate.hpp"

namespace polyc::ist {

using ir::BlockId;
using ir::Opcode;
using ir::Routine;
using ir::ValueId;

void BodyLowering::lower_parameters(Node parameters) {
    for (const Node declaration : parameters) {
        const Node name = declaration[1];
        at(name.position());
        const ValueId argument = parameter(ir_type(program_.type_of(declaration)), name.text());
        whole_.places[program_.entity_of(name)] = add_variable(name, argument);
    }
}

void BodyLowering::lower_function(Node body) {
    lower_statement(body);
    warn_if_falling_off(whole_.diagnostics);
    if (result_ == string_type && is_reachable())
        return_value(default_value(result_));
    finish();
}

ValueId BodyLowering::default_value(TypeId type) {
    return type == string_type ? text("") : zero(ir_type(type));
}

void BodyLowering::lower_statement(Node statement) {
    const auto level = [&] { return statement[0] ? statement[0].integer() : 1; };
    switch (statement.kind()) {
    case Kind::Block: return lower_block(statement);
    case Kind::Variable: return lower_local(statement);
    case Kind::If: return lower_if(statement);
    case Kind::While: return lower_while(statement);
    case Kind::Sweep: return lower_sweep(statement);
    case Kind::Print: return lower_print(statement);
    case Kind::Break: at(statement.position()); return lower_break(level());
    case Kind::Continue: at(statement.position()); return lower_continue(level());
    case Kind::Return: {
        const ValueId value = statement[0] ? lower_as(statement[0], result_) : ValueId();
        at(statement.position());
        return value ? return_value(value) : return_void();
    }
    case Kind::Evaluate: lower_value(statement[0]); return;
    default: lower_value(statement);
    }
}

void BodyLowering::lower_local(Node variable) {
    const Node name = variable[2];
    const EntityId entity = program_.entity_of(name);
    const TypeId type = program_.entities[entity].type;
    at(name.position());
    const ValueId value =
        variable[3] ? lower_as(variable[3], type, name.text()) : default_value(type);
    whole_.places[entity] = add_variable(name, value);
}

void BodyLowering::lower_print(Node print) {
    for (const Node item : print) {
        if (item.is(Kind::LineEnd)) {
            runtime(Routine::PrintNewline);
            continue;
        }
        const TypeId type = program_.type_of(item);
        const ValueId value = lower_value(item);
        at(item.position());
        runtime(type == integer_type ? Routine::PrintI32
                : type == real_type  ? Routine::PrintScientific
                                     : Routine::PrintText,
                {value});
    }
}

/// The step is evaluated before the first test and after each round, and each time its sign
/// decides which way the next test goes. A constant step decides that here.
void BodyLowering::lower_sweep(Node sweep) {
    const Node variable = sweep[0];
    const Node step = sweep[3];
    const TypeId type = program_.type_of(variable);
    const TypeId step_type = type == real_type ? real_type : integer_type;
    const ir::Type step_ir = ir_type(step_type);
    lower_assignment(variable, sweep[1], sweep.position());

    std::optional<std::int64_t> bits;
    if (step && !find_variable_part(step))
        bits = evaluate_constant(program_, step, step_type);
    const ValueId fixed = bits   ? constant(step_ir, *bits)
                          : step ? ValueId()
                                 : whole_.wrappers.convert(*this, i32(1), integer_type, step_type);
    const ValueId direction = fixed ? ValueId() : slot(ir::Type::I32, 1);
    const auto next_step = [&] {
        if (fixed)
            return fixed;
        const ValueId amount = lower_as(step, step_type);
        store(direction, binary(Opcode::Lt, amount, zero(step_ir)));
        return amount;
    };
    next_step();

    const auto test = [&](BlockId body, BlockId exit) {
        const ValueId is_down =
            fixed ? i32(ir::evaluate_binary(Opcode::Lt, step_ir, bits.value_or(0), 0).value_or(0))
                  : load(ir::Type::I32, direction);
        lower_sweep_test(sweep, is_down, body, exit);
    };
    lower_loop(sweep.position(), test, sweep[4], [&] {
        const ValueId amount = next_step();
        const ValueId address = lower_address(variable);
        const ValueId current = load(ir_type(type), address);
        store(address, is_number(type) ? binary(Opcode::Add, current, amount)
                                       : element(types_.element(type), current, amount));
    });
}

void BodyLowering::lower_sweep_test(Node sweep, ValueId is_down, BlockId body, BlockId exit) {
    const TypeId type =
        program_.type_of(sweep[2]) == real_type ? real_type : program_.type_of(sweep[0]);
    const ValueId current = lower_as(sweep[0], type);
    const ValueId limit = lower_as(sweep[2], type);
    at(sweep.position());
    if (const auto known = function().integer_constant(is_down))
        return branch(binary(*known != 0 ? Opcode::Ge : Opcode::Le, current, limit), body, exit);
    const BlockId down = new_block();
    const BlockId up = new_block();
    branch(is_down, down, up);
    begin(down);
    branch(binary(Opcode::Ge, current, limit), body, exit);
    begin(up);
    branch(binary(Opcode::Le, current, limit), body, exit);
}

} // namespace polyc::ist
