// What the checker learns about a program, and the two stages on either side of it.
#pragma once

#include "frontends/common/language.hpp"
#include "frontends/ist/syntax.hpp"
#include "frontends/ist/types.hpp"

#include <optional>

namespace polyc::ist {

/// Where the two languages differ once they are parsed.
struct Dialect {
    /// The function where a program starts, if it has a name.
    std::string_view main_name;
    /// Whether `?` after an index may belong to its base, as in GR8's `cell 0 at a?`.
    bool base_takes_address;
    /// Whether the name of a function is an expression.
    bool has_function_values;
    /// Appends a type as the language writes it.
    void (*spell)(const Types& types, TypeId type, std::string& text);
};

using EntityId = Id<struct EntityTag>;

/// What a name stands for.
struct Entity {
    enum class Storage : std::uint8_t { Local, Global, Code };

    Storage storage;
    TypeId type;
    Node name; ///< In its definition, if it has one.
    ir::Linkage linkage = ir::Linkage::Private;
    /// Whether a later declaration may still give it a body or a value.
    bool is_open = false;
    bool is_used = false;
    bool is_main = false;
    std::uint32_t function_depth = 0; ///< How many functions are around a local.
};

struct Program {
    struct Facts {
        TypeId type;     ///< Of an expression, before any conversion.
        EntityId entity; ///< Of a `Name`.
    };

    Types types;
    IdVector<EntityId, Entity> entities;
    IdVector<frontend::NodeId, Facts> facts;

    TypeId type_of(Node expression) const { return facts[expression.id()].type; }
    EntityId entity_of(Node name) const { return facts[name.id()].entity; }
    /// Whether an `Address` is really an index into the address of its operand's base.
    bool addresses_base(Node address) const {
        return address[0].is(Kind::Index) && !types.is_pointer(type_of(address[0][0]));
    }
};

Program check(const frontend::Tree& tree, const Dialect& dialect, bool strict,
              Diagnostics& diagnostics);

/// For a program without errors.
ir::Module lower(const frontend::Tree& tree, const Program& program, Diagnostics& diagnostics);

/// The first part of a checked expression that is not a number known before the program runs.
std::optional<Node> find_variable_part(Node expression);
/// The bits of an expression without such a part, as a `type`. Nothing if it divides by zero.
std::optional<std::int64_t> evaluate_constant(const Program& program, Node expression, TypeId type);

/// For `Stages::compile`.
template <const Dialect& dialect>
ir::Module compile(const frontend::Tree& tree, const TranslationOptions& options,
                   Diagnostics& diagnostics) {
    const Program program = check(tree, dialect, options.strict, diagnostics);
    return tree.has_errors(diagnostics) ? ir::Module() : lower(tree, program, diagnostics);
}

} // namespace polyc::ist
