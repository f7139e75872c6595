// The rules here turn what branches leave behind into what vectors are good at: a choice between
// two numbers into their minimum, a conditional increment into the subtraction of a mask, and so
// on.
#include "ir/passes/vectorise/recipe.hpp"

#include "ir/evaluate.hpp"

#include <algorithm>

namespace polyc::ir::vectoriser {

using enum Opcode;

NodeId Recipe::add(Node node) {
    for (const NodeId id : nodes.ids()) {
        const Node& other = nodes[id];
        if (other.kind == node.kind && other.opcode == node.opcode && other.lane == node.lane &&
            other.immediate == node.immediate && other.source == node.source &&
            other.access == node.access && other.operands == node.operands)
            return id;
    }
    const auto all_are = [&](bool Node::*property) {
        return std::all_of(node.operands.begin(), node.operands.end(),
                           [&](NodeId operand) { return nodes[operand].*property; });
    };
    node.origin = origin;
    node.carried = node.kind == Kind::Carried ? node.source : ValueId();
    for (const NodeId operand : node.operands)
        node.carried = node.carried ? node.carried : nodes[operand].carried;
    if (node.kind == Kind::Operation) {
        const bool keeps_masks =
            node.is(And) || node.is(Or) || node.is(Xor) || node.is(Convert) || node.is(Select);
        node.is_mask = is_comparison(node.opcode) ||
                       (keeps_masks && is_integer(node.lane) && all_are(&Node::is_mask));
        node.is_fixed = all_are(&Node::is_fixed);
    }
    node.is_fixed |= node.kind == Kind::Constant || node.kind == Kind::Invariant;
    return nodes.add(std::move(node));
}

NodeId Recipe::operation(Opcode opcode, Type lane, SmallList<NodeId> operands) {
    return add({.opcode = opcode, .lane = lane, .operands = std::move(operands)});
}

NodeId Recipe::constant(Type lane, std::int64_t bits) {
    bits = wrap(lane, bits);
    return add({.kind = Kind::Constant,
                .lane = lane,
                .immediate = bits,
                .is_mask = is_integer(lane) && (bits == 0 || bits == -1)});
}

NodeId Recipe::negate(NodeId value) {
    const Node node = nodes[value];
    if (node.kind == Kind::Constant)
        return constant(node.lane, evaluate_negation(node.lane, node.immediate));
    return node.is(Neg) ? node.operands[0] : operation(Neg, node.lane, {value});
}

NodeId Recipe::binary(Opcode opcode, NodeId left, NodeId right) {
    const Type lane = lane_of(left);
    if (has(opcode, Commutative) && nodes[left].kind == Kind::Constant)
        std::swap(left, right);
    if (lane != Type::F64 && opcode == Mul && nodes[right].kind == Kind::Constant)
        return multiply(left, nodes[right].immediate);
    return operation(opcode, lane, {left, right});
}

/// Shifts are quicker than any multiplication of integers, and most of those are makeshifts.
NodeId Recipe::multiply(NodeId value, std::int64_t factor) {
    const Type lane = lane_of(value);
    if (factor > 0 && factor <= INT32_MAX) {
        const auto bits = static_cast<std::uint32_t>(factor);
        const int lowest = std::countr_zero(bits);
        const std::uint32_t one = 1U << lowest;
        if (bits == one)
            return shift(Shl, value, lowest);
        for (const Opcode opcode : {Add, Sub}) {
            if (const std::uint32_t rest = opcode == Add ? bits - one : bits + one;
                std::has_single_bit(rest)) {
                const NodeId high = shift(Shl, value, std::countr_zero(rest));
                return binary(opcode, high, shift(Shl, value, lowest));
            }
        }
    }
    return operation(Mul, lane, {value, constant(lane, factor)});
}

NodeId Recipe::shift(Opcode opcode, NodeId value, std::int64_t count) {
    if (count == 0)
        return value;
    return add({.opcode = opcode, .lane = lane_of(value), .operands = {value}, .immediate = count});
}

NodeId Recipe::convert(Type lane, NodeId value) {
    const Node node = nodes[value];
    if (node.lane == lane)
        return value;
    if (node.kind == Kind::Constant)
        return constant(lane, evaluate_conversion(lane, node.lane, node.immediate));
    // A conversion that loses nothing can be skipped on the way to another.
    if (node.is(Convert) && is_integer(lane) && is_integer(node.lane)) {
        const Node& inner = nodes[node.operands[0]];
        if (inner.is_mask || (is_integer(inner.lane) && size_of(inner.lane) < size_of(node.lane)))
            return convert(lane, node.operands[0]);
    }
    return operation(Convert, lane, {value});
}

/// Of integers it makes only `Eq` and `Lt`, which the processor has, and inverts those.
NodeId Recipe::compare(Opcode opcode, NodeId left, NodeId right) {
    const Type lane = lane_of(left);
    if (opcode == Gt || opcode == Ge)
        return compare(mirrored(opcode), right, left);
    if (lane == Type::F64)
        return operation(opcode, Type::I64, {left, right});
    if (opcode == Ne || opcode == Le)
        return invert(compare(negated(opcode), left, right));
    if (opcode == Eq && is_constant(right, 0)) {
        // A truth value is the negation of a mask.
        const Node& inner = nodes[nodes[left].is(Convert) ? nodes[left].operands[0] : left];
        if (inner.is(Neg) && nodes[inner.operands[0]].is_mask)
            return invert(inner.operands[0]);
    }
    return operation(opcode, lane, {left, right});
}

NodeId Recipe::uninverted(NodeId mask) const {
    const Node& node = nodes[mask];
    return node.is(Xor) && node.is_mask && is_constant(node.operands[1], -1) ? node.operands[0]
                                                                             : NodeId();
}

NodeId Recipe::invert(NodeId mask) {
    if (nodes[mask].kind == Kind::Constant)
        return truth(nodes[mask].immediate == 0);
    if (const NodeId original = uninverted(mask))
        return original;
    return binary(Xor, mask, constant(lane_of(mask), -1));
}

NodeId Recipe::both(NodeId first, NodeId second) {
    if (is_constant(second, -1) || is_constant(second, 0))
        return is_constant(second, 0) ? second : first;
    if (uninverted(first) && uninverted(second)) {
        const NodeId other = mask_for(lane_of(first), uninverted(second));
        return invert(binary(Or, uninverted(first), other));
    }
    if (uninverted(second))
        std::swap(first, second);
    return select(first, second, constant(lane_of(second), 0));
}

NodeId Recipe::either(NodeId first, NodeId second) {
    const NodeId not_first = invert(first);
    return invert(both(not_first, invert(second)));
}

NodeId Recipe::select_mask(NodeId mask, NodeId if_true, NodeId if_false) {
    if (is_constant(if_false, 0))
        return both(mask, if_true);
    if (is_constant(if_true, -1))
        return either(mask, if_false);
    if (is_constant(if_true, 0) || is_constant(if_false, -1))
        return select_mask(invert(mask), if_false, if_true);
    return select(mask, if_true, mask_for(lane_of(if_true), if_false));
}

NodeId Recipe::select(NodeId mask, NodeId if_true, NodeId if_false) {
    if (nodes[mask].kind == Kind::Constant || if_true == if_false)
        return is_constant(mask, 0) ? if_false : if_true;
    if (nodes[mask].is(Convert))
        return select(nodes[mask].operands[0], if_true, if_false);
    if (const NodeId original = uninverted(mask))
        return select(original, if_false, if_true);
    if (const NodeId merged = select_once(mask, if_true, if_false))
        return merged;
    const Type lane = lane_of(if_true);
    if (const NodeId extreme = select_extreme(Node(nodes[mask]), if_true, if_false))
        return extreme;
    if (const NodeId simpler =
            lane != Type::F64 ? select_integers(mask, if_true, if_false) : NodeId())
        return simpler;
    return operation(Select, lane, {mask_for(lane, mask), if_true, if_false});
}

/// `a && b` leaves two selections that share an arm, where one with both masks will do. And a load
/// that leaves lanes out has made them zero already.
NodeId Recipe::select_once(NodeId mask, NodeId if_true, NodeId if_false) {
    if (nodes[if_true].is(LoadIf) && is_constant(if_false, 0) &&
        nodes[if_true].operands[0] == mask_for(lane_of(if_true), mask))
        return if_true;
    for (const bool is_true_side : {true, false}) {
        const Node inner = nodes[is_true_side ? if_true : if_false];
        const NodeId shared = is_true_side ? if_false : if_true;
        if (!inner.is(Select) || inner.is_mask ||
            (inner.operands[1] != shared && inner.operands[2] != shared))
            continue;
        const bool shares_true_side = inner.operands[1] == shared;
        const NodeId reaches = is_true_side ? mask : invert(mask);
        const NodeId differs = shares_true_side ? invert(inner.operands[0]) : inner.operands[0];
        return select(both(reaches, differs), inner.operands[shares_true_side ? 2 : 1], shared);
    }
    return {};
}

/// A minimum, a maximum or an absolute value, if the selection is one.
NodeId Recipe::select_extreme(const Node& test, NodeId if_true, NodeId if_false) {
    if (!test.is(Lt))
        return {};
    const NodeId less = test.operands[0];
    const NodeId greater = test.operands[1];
    if (if_true == less && if_false == greater)
        return binary(Min, less, greater);
    if (if_true == greater && if_false == less)
        return binary(Max, greater, less);
    const auto is_negation = [&](NodeId negation, NodeId value) {
        return is_integer(lane_of(value)) && nodes[negation].is(Neg) &&
               nodes[negation].operands[0] == value;
    };
    if (is_constant(greater, 0) && if_false == less && is_negation(if_true, less))
        return binary(Max, less, if_true);
    if (is_constant(less, 0) && if_true == greater && is_negation(if_false, greater))
        return binary(Max, greater, if_false);
    return {};
}

/// The same numbers in narrower lanes, if they are known to fit.
NodeId Recipe::narrowed(NodeId value, Type lane) {
    const Node node = nodes[value];
    if (node.kind == Kind::Constant && wrap(lane, node.immediate) == node.immediate)
        return constant(lane, node.immediate);
    return node.is(Convert) && lane_of(node.operands[0]) == lane ? node.operands[0] : NodeId();
}

NodeId Recipe::select_integers(NodeId mask, NodeId if_true, NodeId if_false) {
    const Type lane = lane_of(if_true);
    if (is_constant(if_true, 1) && is_constant(if_false, 0))
        return convert(lane, negate(mask));
    if (is_constant(if_true, 0) && is_constant(if_false, 1))
        return convert(lane, binary(Add, mask, constant(lane_of(mask), 1)));
    if (size_of(lane_of(mask)) < size_of(lane)) {
        const NodeId first = narrowed(if_true, lane_of(mask));
        const NodeId second = narrowed(if_false, lane_of(mask));
        if (first && second)
            return convert(lane, select(mask, first, second));
    }
    // To add nothing in some lanes takes only an `and`.
    for (const bool is_true_side : {true, false}) {
        const Node sum = nodes[is_true_side ? if_true : if_false];
        const NodeId plain = is_true_side ? if_false : if_true;
        if ((sum.is(Add) || sum.is(Sub)) && sum.operands[0] == plain) {
            const NodeId applies = is_true_side ? mask : invert(mask);
            return binary(sum.opcode, plain, select(applies, sum.operands[1], constant(lane, 0)));
        }
    }
    return {};
}

} // namespace polyc::ir::vectoriser
