// Lowers a checked program. Every variable is a slot or a global; a GR8 function or a foreign name
// is code, and an MML function literal is a private function whose address is a value.
#pragma once

#include "frontends/common/lowering.hpp"
#include "frontends/ist/program.hpp"
#include "frontends/ist/wrappers.hpp"

#include <variant>

namespace polyc::ist {

class ModuleLowering {
public:
    /// Where an entity is: the slot of a local, or a symbol.
    using Place = std::variant<ir::ValueId, ir::GlobalId, ir::FunctionId>;

    ModuleLowering(const Program& checked, Diagnostics& reports)
        : program(checked), diagnostics(reports), places(checked.entities.size()) {}

    ir::Module lower_program(Node root);
    /// `name` is that of the variable which it is given to, if any.
    ir::FunctionId lower_lambda(Node lambda, std::string_view name);

    const Program& program;
    Diagnostics& diagnostics;
    ir::Module module;
    IdVector<EntityId, Place> places;
    Wrappers wrappers{module, program.types};

private:
    void add_symbol(EntityId id);
    ir::Datum lower_constant(Node value, const Entity& global);
    bool shares_functions() const;
};

class BodyLowering : public frontend::FunctionLowering {
public:
    BodyLowering(ModuleLowering& whole, ir::FunctionId function, TypeId result)
        : FunctionLowering(whole.module, function), whole_(whole), program_(whole.program),
          self_(function), result_(result) {}

    void lower_parameters(Node parameters);
    void lower_function(Node body);

private:
    // lower_statements.cpp
    void lower_statement(Node statement) override;
    void lower_local(Node variable);
    void lower_print(Node print);
    void lower_sweep(Node sweep);
    void lower_sweep_test(Node sweep, ir::ValueId is_down, ir::BlockId body, ir::BlockId exit);
    ir::ValueId default_value(TypeId type);

    // lower_expressions.cpp
    ir::ValueId lower_value(Node expression) override;
    ir::ValueId lower_as(Node expression, TypeId type, std::string_view name = {});
    ir::ValueId lower_address(Node place);
    ir::ValueId lower_cell(Node index, bool addresses_base);
    ir::ValueId lower_load(Node place);
    ir::ValueId lower_assignment(Node target, Node value, Position position);
    ir::ValueId lower_call(Node invocation);
    ir::ValueId lower_operator(Node expression);
    ir::ValueId negated(ir::ValueId value);

    ModuleLowering& whole_;
    const Program& program_;
    const Types& types_ = program_.types;
    ir::FunctionId self_;
    TypeId result_;
};

} // namespace polyc::ist
