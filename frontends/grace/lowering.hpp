// Turns a checked Grace program into IR. lowering.cpp has the subprograms, commands and
// expressions, and storage.cpp the variables and strings.
//
// A string is a buffer of its capacity and a NUL; as a value it is the address of its text. An
// array of strings is one block of such buffers. A function's parameters in the IR are a buffer
// for its result if that is a string, its own parameters, and then the variables that it captures.
// Each string among those is followed by its capacity, unless that is a constant.
#pragma once

#include "frontends/common/lowering.hpp"
#include "frontends/grace/program.hpp"

namespace polyc::grace {

ir::Module lower(const Tree& tree, const Program& program, Diagnostics& diagnostics);

/// Where a variable is. A global, or a string that stays its literal, has the first two. Any other
/// has the last two, which belong to the function being lowered.
struct Home {
    ir::GlobalId global;
    ir::GlobalId global_capacity;
    ir::ValueId address;
    ir::ValueId capacity;
};

/// What the functions of a module share.
struct Layout {
    IdVector<VariableId, Home> homes;
    IdVector<SubprogramId, ir::FunctionId> functions;
};

class Lowering : FunctionLowering {
public:
    Lowering(ir::Module& module, ir::FunctionId function, const Program& program, Layout& layout)
        : FunctionLowering(module, function), program_(program), layout_(layout) {}

    /// Makes the globals, and the code that initialises them.
    void lower_globals(Node root);
    // One of these ends the function.
    void lower_subprogram(const Subprogram& subprogram, Diagnostics& diagnostics);
    void lower_call_to_main();

private:
    /// Something that can be assigned. Only a string has a capacity.
    struct Place {
        ir::ValueId address;
        ir::ValueId capacity = {};
    };

    // Commands and expressions.
    void lower_statement(Node statement) override;
    void lower_for(Node loop);
    void lower_update(Node statement);
    void lower_read(Node statement);
    void lower_print(Node value);
    void lower_return(Node statement);
    ir::ValueId lower_value(Node expression) override;
    /// Without a snapshot: a string variable gives its own buffer.
    ir::ValueId lower_in_place(Node expression);
    ir::ValueId lower_string_comparison(Node comparison);
    ir::ValueId lower_call(Node expression);
    Place lower_argument(Node argument, const Variable& parameter);

    // Variables.
    void lower_declaration(Node declaration);
    void lower_declarator(Node declarator);
    bool initialise_statically(const Variable& variable, ir::GlobalId global, Node value);
    bool alias_literal(VariableId id, Node value);
    void create(VariableId id);
    void fit_capacity(VariableId id, ir::ValueId value);
    void receive(VariableId id, bool by_value);
    void pass_capture(VariableId id, std::vector<ir::ValueId>& arguments);
    Place place_of(VariableId id);
    Place element_of(VariableId id, ir::ValueId index);
    Place lower_place(Node use);
    void assign(Place place, ir::ValueId value);
    Place new_buffer(std::int64_t capacity);
    Place copy_of(ir::ValueId value, std::int64_t capacity);

    bool has_fixed_capacity(const Variable& variable) const;
    bool is_passed_with_capacity(const Variable& variable) const;
    bool is_captured_by_value(const Variable& variable) const;
    std::int64_t result_capacity(const Subprogram& subprogram) const {
        return subprogram.result_capacity.value_or(program_.longest_text);
    }

    const Program& program_;
    Layout& layout_;
    Place result_; ///< The caller's buffer, in a function that gives a string.
};

} // namespace polyc::grace
