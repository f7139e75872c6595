#include "frontends/checked/types.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::checked {

Types::Types() {
    using enum TypeKind;
    for (const TypeKind kind : {Error, Void, Boolean, Byte, Integer, Long, Real, String, Null})
        intern({kind});
    intern({Pointer, void_type});
}

TypeId Types::intern(const Type& type) {
    TypeId& id = ids_[{type.kind, type.target, type.length, type.parameters}];
    if (id)
        return id;
    id = entries_.add({type, TypeId(entries_.size())});
    kinds_.add(type.kind);
    if (type.kind == TypeKind::Pointer) {
        entries_[id].representation = generic_pointer_type;
    } else if (type.kind == TypeKind::Function) {
        std::vector<TypeId> erased = type.parameters;
        for (TypeId& parameter : erased)
            parameter = representation(parameter);
        entries_[id].representation = function(representation(type.target), erased);
    }
    return id;
}

TypeId Types::pointer_to(TypeId target) {
    if (target == error_type || target == generic_pointer_type)
        return target;
    return intern({TypeKind::Pointer, target});
}

TypeId Types::array_of(TypeId element, std::int64_t length) {
    return element == error_type ? error_type : intern({TypeKind::Array, element, length});
}

TypeId Types::function(TypeId result, const std::vector<TypeId>& parameters) {
    if (result == error_type || std::ranges::count(parameters, error_type) > 0)
        return error_type;
    return intern({TypeKind::Function, result, unknown_length, parameters});
}

TypeId Types::buffer(std::int64_t capacity) {
    return intern({TypeKind::Buffer, {}, capacity});
}

std::size_t Types::dimensions(TypeId type) const {
    return is_array(type) ? 1 + dimensions(target(type)) : 0;
}

std::string spell_plainly(const Types& types, TypeId id) {
    constexpr std::array basic = {"unknown", "nothing", "boolean", "byte", "integer",
                                  "long",    "real",    "string",  "null"};
    const Type& type = types[id];
    const std::string length = type.length == unknown_length ? "" : std::to_string(type.length);
    switch (type.kind) {
    case TypeKind::Pointer: return "pointer to " + spell_plainly(types, type.target);
    case TypeKind::Array:
        return fmt::format("array[{}] of {}", length, spell_plainly(types, type.target));
    case TypeKind::Buffer: return fmt::format("string[{}]", length);
    case TypeKind::Function:
        return fmt::format("function({}) giving {}", spell_parameters(types, id, spell_plainly),
                           spell_plainly(types, type.target));
    default: return basic[id.index];
    }
}

std::string spell_parameters(const Types& types, TypeId function, TypeSpeller spell) {
    std::string text;
    for (const TypeId parameter : types.parameters(function))
        text += (text.empty() ? "" : ", ") + spell(types, parameter);
    return text;
}

} // namespace polyc::checked
