// Control flow, for a language that lowers its syntax tree straight to IR instead of building the
// checked tree. It derives from this class and supplies its own expressions and statements.
#pragma once

#include "frontends/common/checks.hpp" // Front-ends outside the tree rely on this.
#include "ir/builder.hpp"
#include "support/diagnostics.hpp"

namespace polyc::frontend {

class FunctionLowering : protected ir::Builder {
public:
    FunctionLowering(ir::Module& module, ir::FunctionId function) : Builder(module, function) {}
    virtual ~FunctionLowering() = default;

protected:
    virtual ir::ValueId lower_value(Node expression) = 0;
    virtual void lower_statement(Node statement) = 0;

    /// Goes to one block or the other. `And`, `Or`, `Not` and `Group` become jumps; anything else
    /// is an i32 from `lower_value`.
    void lower_condition(Node condition, ir::BlockId if_true, ir::BlockId if_false);
    /// An `And`, an `Or` or a `Not`, as 0 or 1.
    ir::ValueId lower_logical(Node expression);
    /// Arithmetic or a comparison whose operands lower to one type.
    ir::ValueId lower_binary(Node expression);
    /// A `Negate` of a value that is no `i8`.
    ir::ValueId lower_negation(Node expression);
    /// A `Conditional`, whose arms lower to one type.
    ir::ValueId lower_conditional(Node expression);

    /// Each child in turn.
    void lower_block(Node block);
    void lower_if(Node statement);
    void lower_while(Node statement);
    /// `test(body, exit)` branches to one of its blocks, and `step()` runs after each round.
    template <class Test, class Step>
    void lower_loop(Position position, Test test, Node body, Step step) {
        const ir::BlockId header = new_block();
        const ir::BlockId first = new_block();
        const Loop loop{new_block(), new_block()};
        at(position);
        begin(header);
        test(first, loop.exit);
        lower_body(first, body, loop);
        at(position);
        begin(loop.next);
        step();
        at(position);
        jump(header);
        begin(loop.exit);
    }
    std::size_t loop_depth() const { return loops_.size(); }
    /// Level 1 is the innermost loop.
    void lower_break(std::size_t level = 1) { jump(loops_[loops_.size() - level].exit); }
    void lower_continue(std::size_t level = 1) { jump(loops_[loops_.size() - level].next); }

    /// A slot named after the `Name` node, which is given `value` here.
    ir::ValueId add_variable(Node name, ir::ValueId value);
    /// Warns if control can reach the end of a function that should give a value.
    void warn_if_falling_off(Diagnostics& diagnostics) const;

private:
    struct Loop {
        ir::BlockId next;
        ir::BlockId exit;
    };

    void lower_body(ir::BlockId first, Node body, Loop loop);
    template <class Arm>
    ir::ValueId choose(Node whole, Node condition, Arm arm);

    std::vector<Loop> loops_;
};

} // namespace polyc::frontend
