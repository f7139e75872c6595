// The types of GR8 and MML, and the conversions between them. Equal types have one id.
#pragma once

#include "ir/type.hpp"
#include "support/id.hpp"

#include <deque>
#include <map>
#include <span>
#include <vector>

namespace polyc::ist {

using TypeId = Id<struct TypeTag>;

/// Of what is wrong. It agrees with every type, so that one mistake draws one message.
inline constexpr TypeId error_type{0};
inline constexpr TypeId void_type{1};
inline constexpr TypeId integer_type{2};
inline constexpr TypeId real_type{3};
inline constexpr TypeId string_type{4};
inline constexpr TypeId null_type{5};
/// Points to anything. A pointer to it is the same type.
inline constexpr TypeId generic_pointer_type{6};

constexpr bool is_number(TypeId type) {
    return type == integer_type || type == real_type;
}

constexpr ir::Type ir_type(TypeId type) {
    return type == void_type      ? ir::Type::Void
           : type == integer_type ? ir::Type::I32
           : type == real_type    ? ir::Type::F64
                                  : ir::Type::Ptr;
}

class Types {
public:
    Types();

    TypeId pointer_to(TypeId target);
    /// `signature` is the result and then the parameters.
    TypeId function(const std::vector<TypeId>& signature);

    bool is_pointer(TypeId type) const { return bool(types_[type].target); }
    bool is_function(TypeId type) const { return !types_[type].signature.empty(); }
    TypeId target(TypeId pointer) const { return types_[pointer].target; }
    TypeId result(TypeId function) const { return types_[function].signature[0]; }
    std::span<const TypeId> parameters(TypeId function) const {
        return std::span(types_[function].signature).subspan(1);
    }
    /// What a pointer steps over: bytes, if it is generic.
    ir::Type element(TypeId pointer) const {
        return pointer == generic_pointer_type ? ir::Type::I8 : ir_type(target(pointer));
    }

    /// Whether a value of one type may be used as the other.
    bool converts(TypeId from, TypeId to) const;
    /// The type with every pointer to data made generic. A conversion between types of the same
    /// representation does nothing at run time.
    TypeId representation(TypeId type) const { return types_[type].representation; }

private:
    struct Type {
        TypeId representation;
        TypeId target = {};
        std::vector<TypeId> signature = {};
        TypeId pointer = {}; ///< To this type, once there is one.
    };

    /// A deque, so that a list of parameters stays where it is while types are added.
    IdVector<TypeId, Type, std::deque<Type>> types_;
    std::map<std::vector<TypeId>, TypeId> functions_;
};

} // namespace polyc::ist
