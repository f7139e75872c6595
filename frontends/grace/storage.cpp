// Where Grace's variables live, how they start, and how they reach nested subprograms.
#include "frontends/common/checks.hpp"
#include "frontends/grace/lowering.hpp"

#include <utility>

namespace polyc::grace {
namespace {

using ir::Opcode;
using ir::ValueId;

/// The value of a literal `int` or `bool`, perhaps with a sign.
std::optional<std::int64_t> literal_value(Node expression) {
    if (expression.is(Kind::Boolean))
        return expression.text() == "true" ? 1 : 0;
    const bool is_negative = expression.is(Kind::Negate);
    const Node digits = is_negative ? expression[0] : expression;
    if (!digits.is(Kind::Integer))
        return std::nullopt;
    return ir::wrap(ir::Type::I32, is_negative ? -digits.integer() : digits.integer());
}

} // namespace

bool Lowering::has_fixed_capacity(const Variable& variable) const {
    return !variable.is_parameter &&
           (!variable.is_elastic || variable.capacity == program_.longest_text);
}

bool Lowering::is_passed_with_capacity(const Variable& variable) const {
    return variable.type == Type::String && !has_fixed_capacity(variable);
}

/// While a nested subprogram runs, its owner waits. So a variable that only the owner changes can
/// be passed as a value, and need not leave its register.
bool Lowering::is_captured_by_value(const Variable& variable) const {
    return !variable.is_array && variable.type != Type::String && !variable.is_changed_by_inner;
}

void Lowering::lower_declaration(Node declaration) {
    for (std::size_t which = 0; which + 1 < declaration.size(); ++which)
        lower_declarator(declaration[which]);
}

void Lowering::lower_declarator(Node declarator) {
    const VariableId id = program_.variable_of(declarator);
    const Variable& variable = program_.variables[id];
    const Node initial = declarator[2];
    if (alias_literal(id, initial))
        return;
    create(id);
    if (!variable.owner && initialise_statically(variable, layout_.homes[id].global, initial))
        return;

    const bool is_string = variable.type == Type::String;
    if (variable.is_array) {
        const ir::Type cell = is_string ? ir::Type::I8 : ir::Type::I32;
        if (variable.owner)
            clear(cell, place_of(id).address, i32(variable.count * (variable.capacity + 1)));
        for (std::size_t which = 0; which < initial.size(); ++which) {
            const ValueId value = lower_value(initial[which]);
            assign(element_of(id, i32(static_cast<std::int64_t>(which))), value);
        }
    } else if (initial) {
        const ValueId value = lower_value(initial);
        at(declarator.position());
        if (is_passed_with_capacity(variable))
            fit_capacity(id, value);
        assign(place_of(id), value);
    } else {
        store(place_of(id).address, zero(is_string ? ir::Type::I8 : ir::Type::I32));
    }
}

/// Returns whether the global needs no code to start right.
bool Lowering::initialise_statically(const Variable& variable, ir::GlobalId global, Node value) {
    std::vector<ir::Datum> data;
    const std::size_t count = variable.is_array ? value.size() : value ? 1 : 0;
    while (data.size() < count) {
        const auto known = literal_value(variable.is_array ? value[data.size()] : value);
        if (!known)
            return false;
        data.emplace_back(*known);
    }
    module()[global].initial = std::move(data);
    return true;
}

/// A string that nothing can change needs no buffer, which the real stack VMs could not give it.
/// Returns whether this is one.
bool Lowering::alias_literal(VariableId id, Node value) {
    const Variable& variable = program_.variables[id];
    if (variable.type != Type::String || variable.is_array || variable.is_changed ||
        program_.changes_string_parameter || (value && !value.is(Kind::String)))
        return false;
    layout_.homes[id].global = module().add_text(value ? value.string() : "", value.position());
    return true;
}

void Lowering::create(VariableId id) {
    const Variable& variable = program_.variables[id];
    const ir::Type cell = variable.type == Type::String ? ir::Type::I8 : ir::Type::I32;
    const std::int64_t room = variable.is_elastic ? program_.longest_text : variable.capacity;
    const std::int64_t cells = variable.count * (room + 1);
    const std::string_view name = variable.name.text();
    at(variable.name.position());
    if (variable.owner) {
        layout_.homes[id].address = slot(cell, cells, name);
    } else {
        layout_.homes[id].global =
            module().add_global(name, ir::Linkage::Private, cell, cells, position());
    }
}

/// Gives an elastic string the greater of its own capacity and the length of its initial value.
void Lowering::fit_capacity(VariableId id, ValueId value) {
    const Variable& variable = program_.variables[id];
    const ValueId least = i32(variable.capacity);
    const ValueId excess = binary(Opcode::Sub, runtime(ir::Routine::TextLength, {value}), least);
    const ValueId growth = binary(Opcode::Mul, excess, binary(Opcode::Gt, excess, i32(0)));
    Home& home = layout_.homes[id];
    home.capacity = binary(Opcode::Add, least, growth);
    if (home.global) {
        home.global_capacity =
            module().add_global(fmt::format("{}.capacity", variable.name.text()),
                                ir::Linkage::Private, ir::Type::I32, 1, position());
        store(address_of(home.global_capacity), home.capacity);
    }
}

/// Adds the IR parameters for a parameter or a captured variable.
void Lowering::receive(VariableId id, bool by_value) {
    const Variable& variable = program_.variables[id];
    // A captured variable is declared elsewhere, and this function's code should not point there.
    const bool is_own = &module()[layout_.functions[variable.owner]] == &function();
    const std::string_view name = variable.name.text();
    Home& home = layout_.homes[id];
    at(is_own ? variable.name.position() : function().position);
    home.address = parameter(by_value ? ir::Type::I32 : ir::Type::Ptr, name);
    if (by_value) {
        const ValueId value = std::exchange(home.address, slot(ir::Type::I32, 1, name));
        store(home.address, value);
    }
    if (is_passed_with_capacity(variable))
        home.capacity = parameter(ir::Type::I32, fmt::format("{}_capacity", name));
}

void Lowering::pass_capture(VariableId id, std::vector<ValueId>& arguments) {
    const Variable& variable = program_.variables[id];
    const Place place = place_of(id);
    arguments.push_back(is_captured_by_value(variable) ? load(ir::Type::I32, place.address)
                                                       : place.address);
    if (is_passed_with_capacity(variable))
        arguments.push_back(place.capacity);
}

/// For an array, its first element.
Lowering::Place Lowering::place_of(VariableId id) {
    const Variable& variable = program_.variables[id];
    const Home& home = layout_.homes[id];
    const ValueId address = home.global ? address_of(home.global) : home.address;
    if (variable.type != Type::String)
        return {address};
    if (has_fixed_capacity(variable))
        return {address, i32(variable.capacity)};
    return {address,
            home.global ? load(ir::Type::I32, address_of(home.global_capacity)) : home.capacity};
}

Lowering::Place Lowering::element_of(VariableId id, ValueId index) {
    const Variable& variable = program_.variables[id];
    const Place first = place_of(id);
    if (variable.type != Type::String)
        return {element(ir::Type::I32, first.address, index)};
    if (!variable.is_parameter)
        index = bound(index, i32(variable.count), variable.name.text());
    const ValueId stride = variable.is_parameter ? binary(Opcode::Add, first.capacity, i32(1))
                                                 : i32(variable.capacity + 1);
    return {element(ir::Type::I8, first.address, binary(Opcode::Mul, index, stride)),
            first.capacity};
}

Lowering::Place Lowering::lower_place(Node use) {
    const Node name = variable_name(use);
    const VariableId id = program_.variable_of(name);
    const ValueId index = use.is(Kind::Index) ? lower_value(use[1]) : ValueId();
    at(name.position());
    return index ? element_of(id, index) : place_of(id);
}

void Lowering::assign(Place place, ValueId value) {
    if (place.capacity)
        runtime(ir::Routine::CopyText, {place.address, place.capacity, value});
    else
        store(place.address, value);
}

Lowering::Place Lowering::new_buffer(std::int64_t capacity) {
    return {slot(ir::Type::I8, capacity + 1), i32(capacity)};
}

Lowering::Place Lowering::copy_of(ValueId value, std::int64_t capacity) {
    const Place copy = new_buffer(capacity);
    assign(copy, value);
    return copy;
}

} // namespace polyc::grace
