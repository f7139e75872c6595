// What the checker learns about a Grace program, for the lowering to use.
#pragma once

#include "frontends/grace/syntax.hpp"

#include <optional>

namespace polyc::grace {

/// `Unknown` is the type of what has been reported, and fits everywhere.
enum class Type : std::uint8_t { Unknown, Void, Int, Bool, String };

/// Of a string that is declared without one.
inline constexpr std::int64_t default_capacity = 256;

using VariableId = Id<struct VariableTag>;
using SubprogramId = Id<struct SubprogramTag>;

struct Variable {
    Node name;
    Type type;
    SubprogramId owner; ///< None for a global.
    bool is_parameter = false;
    bool is_array = false;
    std::int64_t count = 1; ///< Not known for a parameter.
    /// Of a string, or of each in an array. A parameter has its argument's instead.
    std::int64_t capacity = 0;
    /// A string whose initial value is computed: its capacity grows to hold that value.
    bool is_elastic = false;
    /// The subprograms that name it and are nested in its owner; perhaps with repeats.
    std::vector<SubprogramId> inner_users = {};
    bool is_changed = false; ///< By its own name, after its declaration.
    bool is_changed_by_inner = false;
};

struct Subprogram {
    Node declaration;
    Type result;
    std::optional<std::int64_t> result_capacity;
    std::vector<VariableId> parameters = {};
    std::vector<SubprogramId> callers = {}; ///< Perhaps with repeats.
    /// The variables of the subprograms around it that it needs. `find_captures` fills this in.
    std::vector<VariableId> captures = {};

    Node name() const { return declaration[0]; }
};

/// About one node.
struct Facts {
    Type type = Type::Unknown;
    /// A string that must be copied as it is evaluated, since a call may change it before its use.
    bool needs_snapshot = false;
    /// What a `Name` or a declaration stands for: a `VariableId` or a `SubprogramId`.
    std::uint32_t symbol = 0;
};

struct Program {
    IdVector<NodeId, Facts> facts;
    IdVector<VariableId, Variable> variables = {};
    IdVector<SubprogramId, Subprogram> subprograms = {};
    SubprogramId main = {};
    /// No string can ever be longer than the greatest capacity or literal in the program.
    std::int64_t longest_text = default_capacity;
    /// If none is changed, passing a string leaves it as it was, and a literal needs no copy.
    bool changes_string_parameter = false;

    Type type_of(Node expression) const { return facts[expression.id()].type; }
    VariableId variable_of(Node node) const { return VariableId(facts[node.id()].symbol); }
    SubprogramId subprogram_of(Node node) const { return SubprogramId(facts[node.id()].symbol); }
};

/// Works out `Subprogram::captures`.
void find_captures(Program& program);

} // namespace polyc::grace
