// What one source file calls its functions, variables and types, for whoever shows a running
// program in the programmer's terms.
//
// The table refers to the IR only by positions, which the linker and the passes keep. So it stays
// true without being touched, and several copies of a module can share it.
#pragma once

#include "ir/module.hpp"

#include <optional>
#include <string>
#include <vector>

namespace polyc::ir {

using SourceTypeId = Id<struct SourceTypeTag>;
using SourceScopeId = Id<struct SourceScopeTag>;
using SourceFunctionId = Id<struct SourceFunctionTag>;

struct SourceType {
    enum class Kind : std::uint8_t {
        Void,
        Boolean,
        Character,
        Integer,
        Real,
        String,   ///< The address of a text that ends with a NUL.
        Pointer,  ///< The address of a `target`.
        Function, ///< The address of a function from `parameters` to `target`.
        Array,    ///< `length` elements of type `target`. A matrix is an array of arrays.
        Buffer,   ///< `length` bytes, which hold a text that ends with a NUL.
    };

    Kind kind = Kind::Void;
    std::string name;       ///< As the language writes the type.
    Type cell = Type::Void; ///< The IR's type for a value, or for the cells of an array or buffer.
    SourceTypeId target = {};
    std::optional<std::int64_t> length = {}; ///< None if only the running program knows it.
    std::vector<SourceTypeId> parameters = {};
};

/// A variable's memory is the slot, the global or the `allocate` whose position is `home`. If
/// there is none, the parameter with that position stands for the variable.
struct SourceVariable {
    std::string name;
    SourceTypeId type;
    Position position; ///< Where it is declared.
    /// Equals `position`, except for a pointer that always points to the memory allocated here.
    /// Such a variable is described as that memory, and has the type of an array.
    Position home;
    bool is_parameter = false;
    bool is_captured = false;  ///< It belongs to a function around this one.
    bool is_reference = false; ///< The function is passed the variable's address.
    bool is_assigned = false;  ///< It may change after it has got its first value.
    bool is_shared = false;    ///< Pointers and references may lead to it.
    /// The bits of a number that never changes.
    std::optional<std::int64_t> constant = {};
    /// The text of a buffer that never changes. Such a buffer has no memory of its own.
    std::optional<std::string> text = {};
};

/// A stretch of the source in which some variables are known.
struct SourceScope {
    SourceRange range;
    SourceScopeId parent;
    SourceFunctionId function; ///< None for the scope of the globals.
    std::vector<SourceVariable> variables = {};
};

struct SourceFunction {
    std::string name;
    Position position; ///< That of the IR's function.
    SourceTypeId result;
    SourceScopeId scope; ///< Holds the parameters, and then the variables that it captures.
    bool is_main = false;
};

class SourceTable {
public:
    /// The scope of the globals, which covers the file.
    static constexpr SourceScopeId file_scope{0};

    IdVector<SourceTypeId, SourceType> types;
    IdVector<SourceFunctionId, SourceFunction> functions;
    /// A buffer with a capacity of `n` characters has `n * character_bytes + 1` bytes.
    std::int64_t character_bytes = 1;

    const SourceType& operator[](SourceTypeId id) const { return types[id]; }
    const SourceScope& operator[](SourceScopeId id) const { return scopes_[id]; }
    const SourceFunction& operator[](SourceFunctionId id) const { return functions[id]; }
    const IdVector<SourceScopeId, SourceScope>& scopes() const { return scopes_; }

    /// Nests the scopes by their ranges, and gives each function its outermost one. Of two with
    /// one range, the earlier is the outer.
    void set_scopes(std::vector<SourceScope> scopes);

    /// The innermost scope around a position of this file.
    SourceScopeId scope_at(Position position) const;
    /// The function with this position, if there is one.
    SourceFunctionId function_at(Position position) const;

private:
    /// From `start` up to the next stretch, `scope` is the innermost.
    struct Stretch {
        Position start;
        SourceScopeId scope;
    };

    IdVector<SourceScopeId, SourceScope> scopes_;
    std::vector<Stretch> stretches_;
};

/// The table of the file that holds `position`. Null if that file has none.
const SourceTable* source_table_at(const Module& module, Position position);

} // namespace polyc::ir
