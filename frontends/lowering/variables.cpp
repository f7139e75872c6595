// Lowers declarations: gives each local variable its memory, and any variable its first value.
#include "frontends/lowering/body_lowering.hpp"

namespace polyc::lowering {

void BodyLowering::lower(const Statement&, const Declare& declaration) {
    const Symbol& variable = tree_[declaration.symbol];
    at(variable.position);
    if (types_.is_array(variable.type))
        return declare_array(declaration);
    if (types_.is_buffer(variable.type))
        return declare_buffer(declaration);

    const ValueId value = declaration.value ? lower_value_for(declaration.symbol, declaration.value)
                                            : default_value(variable.type);
    at(variable.position);
    if (variable.owner)
        whole_.homes[declaration.symbol].address = slot(type_of(value), 1, variable.name);
    write_to(place_of(declaration.symbol), value);
}

void BodyLowering::declare_array(const Declare& declaration) {
    const Symbol& array = tree_[declaration.symbol];
    if (array.owner) {
        const Cells cells = whole_.cells_of(declaration.symbol);
        const ValueId count =
            declaration.length ? lower_value(declaration.length) : i32(cells.count);
        ValueId& address = whole_.homes[declaration.symbol].address;
        at(array.position);
        address = types_[array.type].length == unknown_length
                      ? allocate(cells.type, count, array.name)
                      : slot(cells.type, cells.count, array.name);
        clear(cells.type, address, count);
    }
    if (!declaration.value)
        return;
    std::int64_t number = 0;
    for (const ExpressionId element : std::get<Elements>(tree_[declaration.value].form).values) {
        const ValueId value = lower_value(element);
        write_to(cell_of(declaration.symbol, i32(number++)), value);
    }
}

void BodyLowering::declare_buffer(const Declare& declaration) {
    const SymbolId id = declaration.symbol;
    if (whole_.share_literal(id))
        return;
    if (tree_[id].owner)
        whole_.homes[id].address = slot(ir::Type::I8, whole_.cells_of(id).count, tree_[id].name);
    if (!declaration.value)
        return store(place_of(id).address, zero(ir::Type::I8));

    const ValueId value = lower_value(declaration.value);
    at(tree_[id].position);
    if (buffers_.has_varying_capacity(id))
        fit_capacity(id, value);
    write_to(place_of(id), value);
}

/// New memory takes the name of the variable that points to it, for the interpreter's messages.
ValueId BodyLowering::lower_value_for(SymbolId variable, ExpressionId value) {
    const ValueId result = lower_value(value);
    if (tree_[tree_.unconverted(value)].is<Allocate>())
        function()[result].name = module().intern(tree_[variable].name);
    return result;
}

ValueId BodyLowering::default_value(TypeId type) {
    return type == string_type ? text("") : zero(ir_type(type));
}

} // namespace polyc::lowering
