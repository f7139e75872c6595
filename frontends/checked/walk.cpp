#include "frontends/checked/walk.hpp"

namespace polyc::checked {
namespace {

using Operands = SmallList<ExpressionId>;
using Children = SmallList<StatementId>;

/// Leaves out the parts that a node does not have.
template <class Part>
SmallList<Part> present(std::initializer_list<Part> parts) {
    SmallList<Part> found;
    for (const Part part : parts) {
        if (part)
            found.push_back(part);
    }
    return found;
}

struct FindOperands {
    Operands operator()(const Index& cell) const { return {cell.base, cell.index}; }
    Operands operator()(const Address& address) const { return {address.place}; }
    Operands operator()(const Unary& unary) const { return {unary.operand}; }
    Operands operator()(const Binary& binary) const { return {binary.left, binary.right}; }
    Operands operator()(const Conditional& choice) const {
        return {choice.condition, choice.if_true, choice.if_false};
    }
    Operands operator()(const Convert& conversion) const { return {conversion.operand}; }
    Operands operator()(const Call& call) const {
        Operands operands = call.arguments;
        operands.push_back(call.callee);
        return operands;
    }
    Operands operator()(const Assign& assign) const { return {assign.target, assign.value}; }
    Operands operator()(const Update& update) const { return {update.target, update.value}; }
    Operands operator()(const Allocate& allocation) const { return {allocation.count}; }
    Operands operator()(const SizeOf& size) const { return {size.operand}; }
    Operands operator()(const Elements& elements) const { return elements.values; }

    Operands operator()(const Declare& variable) const {
        return present({variable.value, variable.length});
    }
    Operands operator()(const Evaluate& statement) const { return {statement.expression}; }
    Operands operator()(const Print& print) const { return Operands(print.values); }
    Operands operator()(const If& statement) const {
        Operands conditions;
        for (const If::Arm& arm : statement.arms)
            conditions.push_back(arm.condition);
        return conditions;
    }
    Operands operator()(const Loop& loop) const { return {loop.condition}; }
    Operands operator()(const Sweep& sweep) const {
        return present({sweep.variable, sweep.start, sweep.bound, sweep.step});
    }
    Operands operator()(const Return& statement) const { return present({statement.value}); }

    Operands operator()(const auto& /*leaf*/) const { return {}; }
};

struct FindChildren {
    Children operator()(const Block& block) const { return Children(block.statements); }
    Children operator()(const If& statement) const {
        Children bodies;
        for (const If::Arm& arm : statement.arms)
            bodies.push_back(arm.body);
        bodies.append(present({statement.otherwise}));
        return bodies;
    }
    Children operator()(const Loop& loop) const {
        return present({loop.start, loop.step, loop.body});
    }
    Children operator()(const Sweep& sweep) const { return {sweep.body}; }
    Children operator()(const auto& /*leaf*/) const { return {}; }
};

} // namespace

Operands operands_of(const Expression& expression) {
    return std::visit(FindOperands(), expression.form);
}

Operands operands_of(const Statement& statement) {
    return std::visit(FindOperands(), statement.form);
}

Children children_of(const Statement& statement) {
    return std::visit(FindChildren(), statement.form);
}

} // namespace polyc::checked
