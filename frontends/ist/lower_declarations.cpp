// Lowers what stands at the top of a file.
#include "frontends/ist/lowering.hpp"

#include <algorithm>

namespace polyc::ist {

using Storage = Entity::Storage;

ir::Module lower(const frontend::Tree& tree, const Program& program, Diagnostics& diagnostics) {
    return ModuleLowering(program, diagnostics).lower_program(tree.root());
}

ir::Module ModuleLowering::lower_program(Node root) {
    for (const EntityId entity : program.entities.ids())
        add_symbol(entity);
    for (const Node declaration : root) {
        if (declaration.is(Kind::Main)) {
            const ir::FunctionId main = module.add_function(ir::main_name, ir::Linkage::Public,
                                                            ir::Type::I32, declaration.position());
            module[main].source_name = "main";
            BodyLowering(*this, main, integer_type).lower_function(declaration[0]);
        } else if (declaration.back()) {
            const EntityId id = program.entity_of(declaration[2]);
            const Entity& entity = program.entities[id];
            if (declaration.is(Kind::Variable)) {
                const ir::Datum datum = lower_constant(declaration.back(), entity);
                module[std::get<ir::GlobalId>(places[id])].initial = {datum};
                continue;
            }
            BodyLowering body(*this, std::get<ir::FunctionId>(places[id]),
                              program.types.result(entity.type));
            body.lower_parameters(declaration[3]);
            body.lower_function(declaration.back());
        }
    }
    wrappers.finish(shares_functions());
    return std::move(module);
}

void ModuleLowering::add_symbol(EntityId id) {
    const Entity& entity = program.entities[id];
    const bool is_code = entity.storage == Storage::Code;
    const ir::Linkage linkage = is_code && entity.is_open ? ir::Linkage::External : entity.linkage;
    if (entity.storage == Storage::Local || (linkage == ir::Linkage::External && !entity.is_used))
        return;

    const std::string_view name = entity.name.text();
    const Position at = entity.name.position();
    if (!is_code) {
        const ir::GlobalId global = module.add_global(name, linkage, ir_type(entity.type), 1, at);
        const bool needs_text = entity.type == string_type && linkage != ir::Linkage::External;
        if (needs_text)
            module[global].initial = {module.add_text("", at)};
        places[id] = global;
        return;
    }
    const ir::FunctionId function =
        module.add_function(entity.is_main ? ir::main_name : name, linkage,
                            ir_type(program.types.result(entity.type)), at);
    module[function].source_name = name;
    if (linkage == ir::Linkage::External) {
        for (const TypeId parameter : program.types.parameters(entity.type))
            module[function].add_parameter(ir_type(parameter));
    }
    wrappers.count_function(entity.type);
    places[id] = function;
}

ir::Datum ModuleLowering::lower_constant(Node value, const Entity& global) {
    value = ungrouped(value);
    switch (value.kind()) {
    case Kind::Null: return std::int64_t(0);
    case Kind::String:
    case Kind::Pieces: return module.add_text(text_of(value), value.start());
    case Kind::Name:
    case Kind::Lambda: {
        const ir::FunctionId function =
            value.is(Kind::Lambda) ? lower_lambda(value, global.name.text())
                                   : std::get<ir::FunctionId>(places[program.entity_of(value)]);
        return wrappers.convert(function, program.type_of(value), global.type, value.position());
    }
    default: return evaluate_constant(program, value, global.type).value_or(0);
    }
}

ir::FunctionId ModuleLowering::lower_lambda(Node lambda, std::string_view name) {
    const TypeId type = program.type_of(lambda);
    const TypeId result = program.types.result(type);
    const std::string source_name(name.empty() ? "anonymous" : name);
    const ir::FunctionId function = module.add_function(source_name + ".code", ir::Linkage::Private,
                                                        ir_type(result), lambda.position());
    module[function].source_name = source_name;
    wrappers.count_function(type);

    BodyLowering body(*this, function, result);
    body.lower_parameters(lambda[0]);
    body.lower_function(lambda[2]);
    return function;
}

/// Whether a function of another module can become a value in this one.
bool ModuleLowering::shares_functions() const {
    const Types& types = program.types;
    const auto carries = [&](TypeId type) {
        while (types.is_pointer(type) && type != generic_pointer_type)
            type = types.target(type);
        return types.is_function(type) || type == generic_pointer_type;
    };
    return std::ranges::any_of(program.entities, [&](const Entity& entity) {
        if (entity.linkage == ir::Linkage::Private)
            return false;
        if (entity.storage != Storage::Code)
            return carries(entity.type);
        return carries(types.result(entity.type)) ||
               std::ranges::any_of(types.parameters(entity.type), carries);
    });
}

} // namespace polyc::ist
