// Lowers both sides of a call. In the IR, a function takes a buffer for its result if it gives
// one, then its own parameters, and then the variables that it captures. Each buffer among the last
// two is followed by its capacity, unless that is a constant.
#include "frontends/lowering/body_lowering.hpp"

namespace polyc::lowering {
namespace {

/// An expression makes about one value, and a function has about its share of the file's
/// expressions. The guess saves copying the values as they grow. It has a limit, since the range of
/// a function also covers those nested in it.
std::size_t expected_values(const Tree& tree, const Function& function) {
    const auto length = [](SourceRange range) { return range.end.offset - range.start.offset + 1; };
    const std::size_t share =
        tree.expressions.size() * length(function.range) / length(tree[file_scope].range);
    return std::min<std::size_t>(share + share / 8, 4096);
}

/// Where a function is when it runs off its end: at its closing word or bracket, if the language
/// has one. Otherwise its heading must do, since its last statement may not have run.
Position end_of(const Tree& tree, const Function& function) {
    const std::vector<StatementId>& body = std::get<Block>(tree[function.body].form).statements;
    const bool is_closed = body.empty() || tree[body.back()].range.end < function.range.end;
    return is_closed ? Position{function.range.end.offset - 1} : function.position;
}

} // namespace

void BodyLowering::lower_function(FunctionId id) {
    const Function& definition = tree_[id];
    const TypeId result = types_.result(definition.type);
    function().values.reserve(expected_values(tree_, definition));
    if (types_.is_buffer(result))
        result_ = {parameter(ir::Type::Ptr, "result"), i32(buffers_.result_capacity(result))};
    for (const SymbolId variable : definition.parameters)
        receive(variable, !types_.is_passed_by_reference(tree_[variable].type));
    for (const SymbolId variable : whole_.captures.of(id))
        receive(variable, whole_.captures.is_by_value(variable));

    lower_statement(definition.body);
    at(end_of(tree_, definition));
    if (result_.address) {
        store(result_.address, zero(ir::Type::I8));
        return_value(result_.address);
    } else if (result == string_type && is_reachable()) {
        return_value(default_value(result));
    }
    finish();
}

void BodyLowering::receive(SymbolId id, bool is_by_value) {
    const Symbol& variable = tree_[id];
    Home& home = whole_.homes[id];
    at(variable.position);
    if (is_by_value) {
        const ValueId value = parameter(ir_type(variable.type), variable.name);
        home.address = slot(type_of(value), 1, variable.name);
        at(function().position); // A debugger counts this as part of entering the function.
        return store(home.address, value);
    }
    home.address = parameter(ir::Type::Ptr, variable.name);
    if (buffers_.has_varying_capacity(id))
        home.capacity = parameter(ir::Type::I32, variable.name + "_capacity");
}

void BodyLowering::lower(const Statement& whole, const Return& statement) {
    const ValueId value = statement.value ? lower_value(statement.value) : ValueId();
    at(whole.range.start);
    if (result_.address) {
        write_to(result_, value);
        return_value(result_.address);
    } else if (value) {
        // The main function gives an i32, whichever integers its language has.
        return_value(convert_number(*this, value, function().result));
    } else {
        return_void();
    }
}

void BodyLowering::lower_call_to_main(ir::FunctionId main) {
    at({}); // The programmer wrote no such call, so no run-time error lists it.
    return_value(convert(ir::Type::I32, call(module()[main].result, address_of(main), {})));
    finish();
}

ValueId BodyLowering::lower(const Expression& whole, const Call& invocation) {
    SmallList<ValueId> arguments;
    at(whole.position);
    if (types_.is_buffer(whole.type))
        arguments.push_back(new_buffer(buffers_.result_capacity(whole.type)).address);

    const std::size_t count = invocation.arguments.size();
    std::vector<Place> passed(count);
    for (std::size_t step = 0; step < count; ++step) {
        const std::size_t which =
            invocation.order == ArgumentOrder::LeftToRight ? step : count - 1 - step;
        passed[which] = lower_argument(invocation.arguments[which]);
    }
    for (const Place argument : passed) {
        arguments.push_back(argument.address);
        if (argument.capacity)
            arguments.push_back(argument.capacity);
    }

    const ValueId callee = lower_value(invocation.callee);
    at(whole.position);
    const auto* name = tree_[invocation.callee].as<Name>();
    if (name != nullptr && tree_[name->symbol].function) {
        for (const SymbolId variable : whole_.captures.of(tree_[name->symbol].function))
            pass_capture(variable, arguments);
    }
    return call(ir_type(whole.type), callee, arguments);
}

/// An argument that is passed by value comes back in the place of an address.
BodyLowering::Place BodyLowering::lower_argument(ExpressionId id) {
    const Expression& argument = tree_[id];
    if (!types_.is_passed_by_reference(argument.type))
        return {lower_value(id)};
    if (const auto* conversion = argument.as<Convert>())
        return lower_fresh_buffer(argument, *conversion);
    return lower_place(id);
}

void BodyLowering::pass_capture(SymbolId variable, SmallList<ValueId>& arguments) {
    const Place place = place_of(variable);
    arguments.push_back(whole_.captures.is_by_value(variable)
                            ? read_from(place, tree_[variable].type)
                            : place.address);
    if (buffers_.has_varying_capacity(variable))
        arguments.push_back(place.capacity);
}

} // namespace polyc::lowering
