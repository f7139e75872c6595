// The one table of types, for all languages. Equal types have one id, so `==` compares them.
#pragma once

#include "ir/type.hpp"
#include "support/id.hpp"

#include <array>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace polyc::checked {

using TypeId = Id<struct TypeTag>;

enum class TypeKind : std::uint8_t {
    Error,
    Void,
    Boolean,
    Byte,    ///< An integer of 8 bits, which is read and printed as a character.
    Integer, ///< An integer of 32 bits.
    Long,    ///< An integer of 64 bits.
    Real,
    String, ///< The address of a text.
    Null,
    Pointer,
    Function,
    Array,  ///< A matrix is an array of arrays.
    Buffer, ///< Room for a text. Its value is a `String`, and assigning to it copies the text.
};

/// The type of a wrong expression. It agrees with every type, so one mistake draws one message.
inline constexpr TypeId error_type{0};
inline constexpr TypeId void_type{1};
inline constexpr TypeId boolean_type{2};
inline constexpr TypeId byte_type{3};
inline constexpr TypeId integer_type{4};
inline constexpr TypeId long_type{5};
inline constexpr TypeId real_type{6};
inline constexpr TypeId string_type{7};
inline constexpr TypeId null_type{8};
/// A pointer to anything. A pointer to this type is the same type again.
inline constexpr TypeId generic_pointer_type{9};

/// The length of an array or a buffer whose size is known only when the program runs.
inline constexpr std::int64_t unknown_length = -1;

struct Type {
    TypeKind kind;
    /// What a pointer points to, what an array holds, or what a function returns.
    TypeId target = {};
    /// How many elements an array has, or how many characters fit in a buffer.
    std::int64_t length = unknown_length;
    std::vector<TypeId> parameters = {};
};

/// Of two numeric types, the wider has the greater id.
constexpr bool is_number(TypeId type) {
    return type >= byte_type && type <= real_type;
}

/// Whether a value of one type fits the other exactly, or a mistake has already been reported.
constexpr bool agree(TypeId left, TypeId right) {
    return left == right || left == error_type || right == error_type;
}

/// The IR type that holds a value. Arrays and buffers are handled by their addresses.
constexpr ir::Type ir_type(TypeId type) {
    using enum ir::Type;
    constexpr std::array basic = {Void, Void, I32, I8, I32, I64, F64};
    return type.index < basic.size() ? basic[type.index] : Ptr;
}

class Types {
public:
    Types();

    // Each of these gives `error_type` if one of its parts is that.
    TypeId pointer_to(TypeId target);
    TypeId array_of(TypeId element, std::int64_t length = unknown_length);
    TypeId function(TypeId result, const std::vector<TypeId>& parameters);
    TypeId buffer(std::int64_t capacity = unknown_length);

    const Type& operator[](TypeId type) const { return entries_[type].type; }
    IdRange<TypeId> ids() const { return entries_.ids(); }

    bool is_pointer(TypeId type) const { return kinds_[type] == TypeKind::Pointer; }
    bool is_function(TypeId type) const { return kinds_[type] == TypeKind::Function; }
    bool is_array(TypeId type) const { return kinds_[type] == TypeKind::Array; }
    bool is_buffer(TypeId type) const { return kinds_[type] == TypeKind::Buffer; }
    bool is_passed_by_reference(TypeId type) const { return is_array(type) || is_buffer(type); }

    TypeId target(TypeId type) const { return (*this)[type].target; }
    /// Gives `error_type` for a type that is no function.
    TypeId result(TypeId type) const { return is_function(type) ? target(type) : error_type; }
    std::span<const TypeId> parameters(TypeId type) const { return (*this)[type].parameters; }
    /// How many indices a variable of this type takes.
    std::size_t dimensions(TypeId type) const;
    /// The type of one cell of an array or a matrix. Any other type is its own cell.
    TypeId cell(TypeId type) const { return is_array(type) ? cell(target(type)) : type; }

    /// The type with every pointer to data made generic. A conversion between two types with the
    /// same representation does nothing at run time.
    TypeId representation(TypeId type) const { return entries_[type].representation; }

private:
    struct Entry {
        Type type;
        TypeId representation;
    };
    using Key = std::tuple<TypeKind, TypeId, std::int64_t, std::vector<TypeId>>;

    TypeId intern(const Type& type);

    /// A deque keeps each list of parameters in its place while types are added.
    IdVector<TypeId, Entry, std::deque<Entry>> entries_;
    IdVector<TypeId, TypeKind> kinds_; ///< A copy that is quicker to reach.
    std::map<Key, TypeId> ids_;
};

/// Writes a type as one language does.
using TypeSpeller = std::string (*)(const Types& types, TypeId type);

/// Writes a type in plain words, for a language that has no spelling of its own.
std::string spell_plainly(const Types& types, TypeId type);

/// The parameters of a function type, with commas between them.
std::string spell_parameters(const Types& types, TypeId function, TypeSpeller spell);

} // namespace polyc::checked
