// Lowers loops, and the jumps out of them.
#include "frontends/checked/constants.hpp"
#include "frontends/lowering/body_lowering.hpp"
#include "ir/evaluate.hpp"

namespace polyc::lowering {

/// `test(body, exit)` branches to one of its two blocks, and `step()` runs after each round.
template <class Test, class Step>
void BodyLowering::lower_rounds(Position position, Test test, StatementId body, Step step) {
    const BlockId header = new_block();
    const BlockId first = new_block();
    const LoopExits exits{new_block(), new_block()};
    at(position);
    begin(header);
    test(first, exits.exit);
    lower_loop_body(first, body, exits);
    at(position);
    begin(exits.next);
    step();
    at(position);
    jump(header);
    begin(exits.exit);
}

void BodyLowering::lower_loop_body(BlockId first, StatementId body, LoopExits exits) {
    begin(first);
    loops_.push_back(exits);
    lower_statement(body);
    loops_.pop_back();
}

void BodyLowering::lower(const Statement& whole, const Loop& loop) {
    const Position position = whole.range.start;
    if (loop.start)
        lower_statement(loop.start);
    if (!loop.tests_first)
        return lower_do_while(position, loop);
    const auto test = [&](BlockId body, BlockId exit) {
        lower_condition(loop.condition, body, exit);
    };
    if (loop.step)
        return lower_rounds(position, test, loop.body, [&] { lower_statement(loop.step); });

    // Without a step, the next round starts at the test.
    const LoopExits exits{new_block(), new_block()};
    const BlockId first = new_block();
    at(position);
    begin(exits.next);
    test(first, exits.exit);
    lower_loop_body(first, loop.body, exits);
    at(position);
    jump(exits.next);
    begin(exits.exit);
}

void BodyLowering::lower_do_while(Position position, const Loop& loop) {
    const BlockId first = new_block();
    const LoopExits exits{new_block(), new_block()};
    at(position);
    lower_loop_body(first, loop.body, exits);
    if (!function()[exits.next].predecessors.empty())
        begin(exits.next);
    if (loop.step)
        lower_statement(loop.step);
    lower_condition(loop.condition, first, exits.exit);
    begin(exits.exit);
}

/// The step is evaluated before the first test and after each round, and each time its sign
/// decides which way the next test goes. A constant step decides that while compiling.
void BodyLowering::lower(const Statement& whole, const Sweep& sweep) {
    const Position position = whole.range.start;
    const TypeId type = tree_.type_of(sweep.variable);
    const ir::Type step_type = is_number(type) ? ir_type(type) : ir::Type::I32;
    const ValueId start = lower_value(sweep.start);
    write_to(lower_place(sweep.variable), start);

    const std::optional<std::int64_t> fixed_step =
        sweep.step ? evaluate(tree_, sweep.step)
                   : ir::evaluate_conversion(step_type, ir::Type::I8, 1);
    const ValueId direction = fixed_step ? ValueId() : slot(ir::Type::I32, 1);
    const auto next_step = [&] {
        if (fixed_step)
            return constant(step_type, *fixed_step);
        const ValueId amount = lower_value(sweep.step);
        store(direction, binary(Opcode::Lt, amount, zero(step_type)));
        return amount;
    };
    const auto is_down = [&] {
        if (!fixed_step)
            return load(ir::Type::I32, direction);
        return i32(step_type == ir::Type::F64 ? std::bit_cast<double>(*fixed_step) < 0
                                              : *fixed_step < 0);
    };
    const auto test = [&](BlockId body, BlockId exit) {
        lower_sweep_test(position, sweep, is_down(), body, exit);
    };
    const auto advance = [&] {
        const ValueId amount = next_step();
        const Place place = lower_place(sweep.variable);
        const ValueId current = read_from(place, type);
        write_to(place, is_number(type) ? compute(Operation::Add, current, amount)
                                        : element(step_of(type), current, amount));
    };
    next_step();
    lower_rounds(position, test, sweep.body, advance);
}

void BodyLowering::lower_sweep_test(Position position, const Sweep& sweep, ValueId is_down,
                                    BlockId body, BlockId exit) {
    const ValueId current = lower_value(sweep.compared);
    const ValueId limit = lower_value(sweep.bound);
    at(position);
    if (const auto known = function().integer_constant(is_down))
        return branch(binary(*known != 0 ? Opcode::Ge : Opcode::Le, current, limit), body, exit);
    const BlockId down = new_block();
    const BlockId up = new_block();
    branch(is_down, down, up);
    begin(down);
    branch(binary(Opcode::Ge, current, limit), body, exit);
    begin(up);
    branch(binary(Opcode::Le, current, limit), body, exit);
}

void BodyLowering::lower(const Statement& whole, const Break& statement) {
    at(whole.range.start);
    jump(loops_[loops_.size() - statement.level].exit);
}

void BodyLowering::lower(const Statement& whole, const Continue& statement) {
    at(whole.range.start);
    jump(loops_[loops_.size() - statement.level].next);
}

} // namespace polyc::lowering
