// Lowers the body of one function. Every variable is a slot or a global, which is loaded and
// stored; the `ssa` pass makes values of them later. The comments below say which file has what.
#pragma once

#include "frontends/lowering/module_lowering.hpp"
#include "ir/builder.hpp"

namespace polyc::lowering {

using ir::BlockId;
using ir::Opcode;
using ir::Routine;
using ir::ValueId;

class BodyLowering : ir::Builder {
public:
    BodyLowering(ModuleLowering& whole, ir::FunctionId function)
        : Builder(whole.module, function), whole_(whole), tree_(whole.tree), self_(function) {}

    void lower_statements(std::span<const StatementId> statements);
    // One of these two ends the function.
    void lower_function(FunctionId id);
    void lower_call_to_main(ir::FunctionId main);

private:
    /// Memory that can be assigned. Only a buffer, or an array of them, has a capacity.
    struct Place {
        ValueId address;
        ValueId capacity = {};
    };

    /// Where `Continue` and `Break` go.
    struct LoopExits {
        BlockId next;
        BlockId exit;
    };

    // statements.cpp
    void lower_statement(StatementId id);
    void lower(const Statement&, const Block& block) { lower_statements(block.statements); }
    void lower(const Statement&, const Define&) {} // It becomes a function of its own.
    void lower(const Statement&, const Invalid&) { assert(false && "the tree has errors"); }
    void lower(const Statement& whole, const Evaluate& statement);
    void lower(const Statement& whole, const Print& print);
    void lower(const Statement& whole, const If& statement);

    // loops.cpp
    void lower(const Statement& whole, const Loop& loop);
    void lower(const Statement& whole, const Sweep& sweep);
    void lower(const Statement& whole, const Break& statement);
    void lower(const Statement& whole, const Continue& statement);
    void lower_do_while(Position position, const Loop& loop);
    template <class Test, class Step>
    void lower_rounds(Position position, Test test, StatementId body, Step step);
    void lower_loop_body(BlockId first, StatementId body, LoopExits exits);
    void lower_sweep_test(Position position, const Sweep& sweep, ValueId is_down, BlockId body,
                          BlockId exit);

    // conditions.cpp
    void lower_condition(ExpressionId id, BlockId if_true, BlockId if_false);
    void lower_logical(const Binary& logical, BlockId if_true, BlockId if_false);
    ValueId lower_truth(const Expression& whole, const Binary& logical);
    ValueId lower(const Expression& whole, const Conditional& choice);
    template <class Test, class Arm>
    ValueId choose(Position position, Test test, Arm arm);

    // expressions.cpp
    ValueId lower_value(ExpressionId id);
    ValueId lower(const Expression& whole, const Constant& literal);
    ValueId lower(const Expression& whole, const Text& literal);
    ValueId lower(const Expression& whole, const Unary& unary);
    ValueId lower(const Expression& whole, const Binary& operation);
    ValueId lower(const Expression& whole, const Convert& conversion);
    ValueId lower(const Expression& whole, const Read& read);
    ValueId lower(const Expression& whole, const Allocate& allocation);
    ValueId lower(const Expression& whole, const SizeOf& size);
    ValueId lower(const Expression& whole, const Lambda& lambda);
    ValueId lower(const Expression&, const Self&) { return address_of(self_); }
    ValueId lower(const Expression& whole, const Elements& elements);
    ValueId lower(const Expression& whole, const Invalid& invalid);
    ValueId lower_pointer_arithmetic(const Binary& operation, ValueId left, ValueId right);
    ValueId compute(Operation operation, ValueId left, ValueId right);
    ValueId negated(ValueId value);
    ValueId widened(ValueId value);

    // places.cpp
    ValueId lower(const Expression& whole, const Name& name);
    ValueId lower(const Expression& whole, const Index& cell);
    ValueId lower(const Expression& whole, const Address& address);
    ValueId lower(const Expression& whole, const Assign& assignment);
    ValueId lower(const Expression& whole, const Update& update);
    Place lower_place(ExpressionId id);
    Place lower_cell(const Expression& whole, const Index& cell);
    ValueId lower_cell_number(const Expression& whole, std::string_view array);
    Place place_of(SymbolId variable);
    Place cell_of(SymbolId array, ValueId number);
    ValueId read_from(Place place, TypeId type);
    void write_to(Place place, ValueId value);
    ir::Type step_of(TypeId pointer) const;

    // variables.cpp
    void lower(const Statement& whole, const Declare& declaration);
    void declare_array(const Declare& declaration);
    void declare_buffer(const Declare& declaration);
    ValueId lower_value_for(SymbolId variable, ExpressionId value);
    ValueId default_value(TypeId type);

    // calls.cpp
    ValueId lower(const Expression& whole, const Call& invocation);
    void lower(const Statement& whole, const Return& statement);
    Place lower_argument(ExpressionId argument);
    void receive(SymbolId variable, bool is_by_value);
    void pass_capture(SymbolId variable, SmallList<ValueId>& arguments);

    // strings.cpp
    ValueId lower_before(ExpressionId text, ExpressionId later);
    ValueId lower_text_comparison(const Expression& whole, const Binary& comparison);
    ValueId lower_text_assignment(const Expression& whole, const Assign& assignment);
    ValueId read_word(Place buffer);
    Place lower_fresh_buffer(const Expression& whole, const Convert& conversion);
    void fit_capacity(SymbolId buffer, ValueId value);
    /// Where every character is one byte, the routines that count bytes do, and are faster.
    bool counts_bytes() const { return buffers_.character_width() == 1; }
    ValueId stride_of(ValueId capacity);
    Place new_buffer(std::int64_t capacity);
    Place copy_of(ValueId text, std::int64_t capacity);
    void copy_text(Place buffer, ValueId text);

    ModuleLowering& whole_;
    const Tree& tree_;
    const Types& types_ = tree_.types;
    const Buffers& buffers_ = whole_.buffers;
    ir::FunctionId self_;
    std::vector<LoopExits> loops_;
    Place result_; ///< The caller's buffer, in a function that gives one.
};

} // namespace polyc::lowering
