#include "frontends/ist/types.hpp"

#include <algorithm>

namespace polyc::ist {

Types::Types() {
    for (const TypeId basic :
         {error_type, void_type, integer_type, real_type, string_type, null_type})
        types_.add({basic});
    types_.add({.representation = generic_pointer_type, .target = void_type});
    types_[error_type].pointer = error_type;
    types_[void_type].pointer = generic_pointer_type;
    types_[generic_pointer_type].pointer = generic_pointer_type;
}

TypeId Types::pointer_to(TypeId target) {
    TypeId& pointer = types_[target].pointer;
    if (!pointer)
        pointer = types_.add({.representation = generic_pointer_type, .target = target});
    return pointer;
}

TypeId Types::function(const std::vector<TypeId>& signature) {
    if (std::ranges::count(signature, error_type) > 0)
        return error_type;
    TypeId& type = functions_[signature];
    if (!type) {
        type = types_.add({.representation = {}, .signature = signature});
        std::vector<TypeId> erased = signature;
        for (TypeId& part : erased)
            part = representation(part);
        types_[type].representation = function(erased);
    }
    return type;
}

bool Types::converts(TypeId from, TypeId to) const {
    if (from == to || from == error_type || to == error_type)
        return true;
    if (from == null_type)
        return is_pointer(to) || is_function(to);
    if (is_pointer(from) && is_pointer(to))
        return from == generic_pointer_type || to == generic_pointer_type;
    if (is_function(from) && is_function(to)) {
        // Arguments travel the other way: from the caller's type to the function's own.
        return converts(result(from), result(to)) &&
               std::ranges::equal(parameters(to), parameters(from),
                                  [&](TypeId given, TypeId own) { return converts(given, own); });
    }
    return from == integer_type && to == real_type;
}

} // namespace polyc::ist
