// What the functions of one module share while they are lowered.
#pragma once

#include "frontends/lowering/buffers.hpp"
#include "frontends/lowering/captures.hpp"
#include "frontends/lowering/wrappers.hpp"

namespace polyc::lowering {

/// Where a symbol is in the IR. The two values belong to the function that is being lowered.
struct Home {
    ir::FunctionId function;
    ir::GlobalId global;          ///< A global variable, or the literal that a buffer stands for.
    ir::ValueId address;          ///< A local variable or a parameter.
    ir::GlobalId global_capacity; ///< Holds the capacity of an elastic global buffer.
    ir::ValueId capacity;         ///< The capacity of a local buffer, unless that is a constant.
};

/// The memory that a variable takes.
struct Cells {
    ir::Type type;
    std::int64_t count;
};

class ModuleLowering {
public:
    explicit ModuleLowering(const Tree& checked);

    ir::Module run();

    /// Lowers a lambda when it is first needed.
    ir::FunctionId lower_lambda(FunctionId lambda);
    Cells cells_of(SymbolId variable) const;
    /// Lets a buffer that never changes stand for its literal, and returns whether this is one.
    bool share_literal(SymbolId variable);

    const Tree& tree;
    const Buffers buffers;
    const Captures captures;
    ir::Module module;
    IdVector<SymbolId, Home> homes;
    Wrappers wrappers;

private:
    void add_function(SymbolId id);
    void add_global(SymbolId id);
    void lower_data(const Declare& global);
    ir::Datum lower_datum(ExpressionId id);
    bool needs_own_entry() const;
    ir::FunctionId add_entry();
    void lower_main();
    bool shares_functions() const;

    IdVector<FunctionId, ir::FunctionId> lambdas_;
    std::vector<StatementId> start_up_; ///< The globals that need code to get their values.
};

} // namespace polyc::lowering
