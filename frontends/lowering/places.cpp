// Lowers the expressions that name memory, and those that assign to it.
#include "frontends/lowering/body_lowering.hpp"

namespace polyc::lowering {

ValueId BodyLowering::lower(const Expression& whole, const Name& name) {
    at(whole.position);
    if (const ir::FunctionId function = whole_.homes[name.symbol].function)
        return address_of(function);
    return read_from(place_of(name.symbol), whole.type);
}

ValueId BodyLowering::lower(const Expression& whole, const Index& cell) {
    return read_from(lower_cell(whole, cell), whole.type);
}

ValueId BodyLowering::lower(const Expression&, const Address& address) {
    return lower_place(address.place).address;
}

ValueId BodyLowering::lower(const Expression& whole, const Assign& assignment) {
    const Expression& target = tree_[assignment.target];
    if (types_.is_buffer(target.type))
        return lower_text_assignment(whole, assignment);
    const auto* name = target.as<Name>();
    const ValueId value = name != nullptr ? lower_value_for(name->symbol, assignment.value)
                                          : lower_value(assignment.value);
    write_to(lower_place(assignment.target), value);
    return value;
}

ValueId BodyLowering::lower(const Expression& whole, const Update& update) {
    const ValueId left = lower_value(update.target);
    const ValueId right = lower_value(update.value);
    at(whole.position);
    const ValueId value = compute(update.operation, left, right);
    write_to(lower_place(update.target), value);
    return value;
}

BodyLowering::Place BodyLowering::lower_place(ExpressionId id) {
    const Expression& place = tree_[id];
    if (const auto* cell = place.as<Index>())
        return lower_cell(place, *cell);
    at(place.position);
    return place_of(std::get<Name>(place.form).symbol);
}

BodyLowering::Place BodyLowering::lower_cell(const Expression& whole, const Index& cell) {
    if (types_.is_array(tree_.type_of(cell.base))) {
        const SymbolId array = tree_.root_symbol(cell.base);
        const ValueId number = lower_cell_number(whole, tree_[array].name);
        at(whole.position);
        return cell_of(array, number);
    }
    const ValueId early_index = cell.is_index_first ? lower_value(cell.index) : ValueId();
    const ValueId base = lower_value(cell.base);
    const ValueId index = cell.is_index_first ? early_index : lower_value(cell.index);
    at(whole.position);
    return {element(step_of(tree_.type_of(cell.base)), base, index)};
}

/// How many cells come before this one. A matrix is stored row by row, so an index that is too
/// large would land in the next row: `bound` lets the checking interpreter see that.
ValueId BodyLowering::lower_cell_number(const Expression& whole, std::string_view array) {
    const Index& cell = std::get<Index>(whole.form);
    const Expression& base = tree_[cell.base];
    if (base.is<Name>() && !types_.is_array(whole.type))
        return lower_value(cell.index);

    const ValueId length = constant(ir_type(tree_.type_of(cell.index)), types_[base.type].length);
    const ValueId row_start =
        base.is<Index>() ? binary(Opcode::Mul, lower_cell_number(base, array), length) : ValueId();
    const ValueId index = lower_value(cell.index);
    at(whole.position);
    const ValueId bounded = bound(index, length, array);
    return row_start ? binary(Opcode::Add, row_start, bounded) : bounded;
}

/// The place of an array is that of its first cell.
BodyLowering::Place BodyLowering::place_of(SymbolId variable) {
    const Home& home = whole_.homes[variable];
    const ValueId address = home.global ? address_of(home.global) : home.address;
    if (!buffers_.holds_text(variable))
        return {address};
    if (!buffers_.has_varying_capacity(variable))
        return {address, i32(types_[types_.cell(tree_[variable].type)].length)};
    return {address,
            home.global ? load(ir::Type::I32, address_of(home.global_capacity)) : home.capacity};
}

BodyLowering::Place BodyLowering::cell_of(SymbolId array, ValueId number) {
    const TypeId type = tree_[array].type;
    const Place first = place_of(array);
    if (!first.capacity)
        return {element(ir_type(types_.cell(type)), first.address, number)};
    if (types_[type].length != unknown_length)
        number = bound(number, i32(types_[type].length), tree_[array].name);
    const ValueId offset = binary(Opcode::Mul, number, stride_of(first.capacity));
    return {element(ir::Type::I8, first.address, offset), first.capacity};
}

ValueId BodyLowering::read_from(Place place, TypeId type) {
    // A buffer's value is its address. The cell of a generic pointer has no value to load.
    if (place.capacity || type == void_type)
        return place.address;
    return load(ir_type(type), place.address);
}

void BodyLowering::write_to(Place place, ValueId value) {
    if (place.capacity)
        copy_text(place, value);
    else
        store(place.address, value);
}

/// What a pointer steps over. A generic one steps over bytes.
ir::Type BodyLowering::step_of(TypeId pointer) const {
    return pointer == generic_pointer_type ? ir::Type::I8 : ir_type(types_.target(pointer));
}

} // namespace polyc::lowering
