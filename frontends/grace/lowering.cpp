#include "frontends/grace/lowering.hpp"

#include "frontends/common/checks.hpp"

namespace polyc::grace {
namespace {

using ir::Routine;
using ir::ValueId;

ir::Type result_type(Type type) {
    return type == Type::Void     ? ir::Type::Void
           : type == Type::String ? ir::Type::Ptr
                                  : ir::Type::I32;
}

} // namespace

ir::Module lower(const Tree& tree, const Program& program, Diagnostics& diagnostics) {
    ir::Module module;
    Layout layout{IdVector<VariableId, Home>(program.variables.size()), {}};
    const Subprogram& main = program.subprograms[program.main];
    const ir::FunctionId entry = module.add_function(ir::main_name, ir::Linkage::Public,
                                                     ir::Type::I32, main.name().position());
    module[entry].source_name = main.name().text();

    // The globals are initialised once, so a `main` that is called cannot be the entry itself.
    const bool is_main_called = !main.callers.empty();
    for (const Subprogram& subprogram : program.subprograms) {
        const Node name = subprogram.name();
        layout.functions.add(&subprogram == &main && !is_main_called
                                 ? entry
                                 : module.add_function(name.text(), ir::Linkage::Private,
                                                       result_type(subprogram.result),
                                                       name.position()));
    }

    Lowering start(module, entry, program, layout);
    start.lower_globals(tree.root());
    if (is_main_called)
        start.lower_call_to_main();
    else
        start.lower_subprogram(main, diagnostics);
    for (const SubprogramId id : program.subprograms.ids()) {
        if (layout.functions[id] != entry) {
            Lowering(module, layout.functions[id], program, layout)
                .lower_subprogram(program.subprograms[id], diagnostics);
        }
    }
    return module;
}

void Lowering::lower_globals(Node root) {
    lower_block(root);
}

void Lowering::lower_call_to_main() {
    at(function().position);
    return_value(call(ir::Type::I32, address_of(layout_.functions[program_.main]), {}));
    finish();
}

void Lowering::lower_subprogram(const Subprogram& subprogram, Diagnostics& diagnostics) {
    if (subprogram.result == Type::String)
        result_ = {parameter(ir::Type::Ptr, "result"), i32(result_capacity(subprogram))};
    for (const VariableId id : subprogram.parameters) {
        const Variable& variable = program_.variables[id];
        receive(id, !variable.is_array && variable.type != Type::String);
    }
    for (const VariableId id : subprogram.captures)
        receive(id, is_captured_by_value(program_.variables[id]));

    lower_statement(subprogram.declaration[3]);
    if (&subprogram != &program_.subprograms[program_.main])
        warn_if_falling_off(diagnostics);
    if (result_.address) {
        store(result_.address, zero(ir::Type::I8));
        return_value(result_.address);
    }
    finish();
}

void Lowering::lower_statement(Node statement) {
    switch (statement.kind()) {
    case Kind::Function: return; // It becomes a function of its own.
    case Kind::Declaration: return lower_declaration(statement);
    case Kind::Block: return lower_block(statement);
    case Kind::If: return lower_if(statement);
    case Kind::While: return lower_while(statement);
    case Kind::For: return lower_for(statement);
    case Kind::Break: at(statement.position()); return lower_break();
    case Kind::Continue: at(statement.position()); return lower_continue();
    case Kind::Assign: {
        const ValueId value = lower_value(statement[1]);
        return assign(lower_place(statement[0]), value);
    }
    case Kind::Update: return lower_update(statement);
    case Kind::Read: return lower_read(statement);
    case Kind::Print:
        for (const Node value : statement)
            lower_print(value);
        return;
    case Kind::Return: return lower_return(statement);
    default: lower_call(statement);
    }
}

void Lowering::lower_for(Node loop) {
    lower_statement(loop[0]);
    lower_loop(
        loop.position(),
        [&](ir::BlockId body, ir::BlockId exit) { lower_condition(loop[1], body, exit); }, loop[3],
        [&] { lower_statement(loop[2]); });
}

/// The manual defines `v += e` as `v = v + e`, so the target is evaluated twice.
void Lowering::lower_update(Node statement) {
    constexpr std::string_view signs = "+-*/%";
    constexpr std::array kinds = {Kind::Add, Kind::Subtract, Kind::Multiply, Kind::Divide,
                                  Kind::Remainder};
    const ValueId left = lower_value(statement[0]);
    const ValueId right = lower_value(statement[1]);
    at(statement.position());
    const ValueId value = binary(opcode_of(kinds[signs.find(statement.text()[0])]), left, right);
    assign(lower_place(statement[0]), value);
}

void Lowering::lower_read(Node statement) {
    const Node target = statement[0];
    const Type type = program_.type_of(target);
    at(statement.position());
    if (type != Type::String) {
        const ValueId value = runtime(type == Type::Int ? Routine::ReadI32 : Routine::ReadBool);
        return assign(lower_place(target), value);
    }
    const auto read_word = [&](Place place) {
        runtime(Routine::ReadWord, {place.address, place.capacity});
    };
    if (!program_.facts[statement.id()].needs_snapshot)
        return read_word(lower_place(target));
    // The value comes before the target, whose index calls something that may read too.
    const Place word = new_buffer(program_.longest_text);
    read_word(word);
    assign(lower_place(target), word.address);
}

void Lowering::lower_print(Node value) {
    const ValueId operand = lower_value(value);
    at(value.start());
    runtime(type_of(operand) == ir::Type::Ptr ? Routine::PrintText : Routine::PrintI32, {operand});
}

void Lowering::lower_return(Node statement) {
    const ValueId value = statement.size() > 0 ? lower_value(statement[0]) : ValueId();
    at(statement.position());
    if (!result_.address)
        return value ? return_value(value) : return_void();
    assign(result_, value);
    return_value(result_.address);
}

ValueId Lowering::lower_value(Node expression) {
    const ValueId value = lower_in_place(expression);
    // No call can change a literal, or the result of another call.
    if (!program_.facts[expression.id()].needs_snapshot || expression.is(Kind::String) ||
        expression.is(Kind::Call))
        return value;
    return copy_of(value, program_.longest_text).address;
}

ValueId Lowering::lower_in_place(Node expression) {
    switch (expression.kind()) {
    case Kind::Integer: return i32(expression.integer());
    case Kind::Boolean: return i32(expression.text() == "true" ? 1 : 0);
    case Kind::String: at(expression.position()); return text(expression.string());
    case Kind::Group: return lower_value(expression[0]);
    case Kind::Name:
    case Kind::Index: {
        const Place place = lower_place(expression);
        return place.capacity ? place.address : load(ir::Type::I32, place.address);
    }
    case Kind::Call: return lower_call(expression);
    case Kind::Conditional: return lower_conditional(expression);
    case Kind::Not:
    case Kind::And:
    case Kind::Or: return lower_logical(expression);
    case Kind::Negate: return lower_negation(expression);
    default:
        return program_.type_of(expression[0]) == Type::String ? lower_string_comparison(expression)
                                                               : lower_binary(expression);
    }
}

ValueId Lowering::lower_string_comparison(Node comparison) {
    const ValueId left = lower_value(comparison[0]);
    const ValueId right = lower_value(comparison[1]);
    at(comparison.position());
    const ValueId equal = runtime(Routine::EqualText, {left, right});
    return comparison.is(Kind::Equal) ? equal : binary(ir::Opcode::Eq, equal, i32(0));
}

ValueId Lowering::lower_call(Node expression) {
    const SubprogramId id = program_.subprogram_of(expression[0]);
    const Subprogram& callee = program_.subprograms[id];
    std::vector<ValueId> arguments;
    at(expression.start());
    if (callee.result == Type::String)
        arguments.push_back(new_buffer(result_capacity(callee)).address);
    for (std::size_t which = 0; which < callee.parameters.size(); ++which) {
        const Place argument = lower_argument(ungrouped(expression[which + 1]),
                                              program_.variables[callee.parameters[which]]);
        arguments.push_back(argument.address);
        if (argument.capacity)
            arguments.push_back(argument.capacity);
    }
    at(expression.start());
    for (const VariableId captured : callee.captures)
        pass_capture(captured, arguments);
    return call(result_type(callee.result), address_of(layout_.functions[id]), arguments);
}

/// What is passed by value comes back in the place of an address.
Lowering::Place Lowering::lower_argument(Node argument, const Variable& parameter) {
    if (parameter.type != Type::String && !parameter.is_array)
        return {lower_value(argument)};
    if (argument.is(Kind::Name) || argument.is(Kind::Index))
        return lower_place(argument);
    const ValueId value = lower_value(argument);
    if (!argument.is(Kind::String))
        return copy_of(value, program_.longest_text);
    const std::int64_t length = std::ssize(argument.string());
    return program_.changes_string_parameter ? copy_of(value, std::max(length, default_capacity))
                                             : Place{value, i32(length)};
}

} // namespace polyc::grace
