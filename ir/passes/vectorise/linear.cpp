// Finds the values that are linear in the number of the round, such as `2 * i + n` and the address
// of `a[i - 1]`. This is a small form of what larger compilers call scalar evolution.
#include "ir/passes/vectorise/inner_loop.hpp"

#include <algorithm>

namespace polyc::ir::vectoriser {
namespace {

/// How far the sums before the loop are taken apart, to see that `n + 1` is one more than `n`.
constexpr int max_depth = 4;

Linear unknown(ValueId value) {
    return {.unknowns = {{value, 1}}};
}

/// Gives `sum + other * factor`.
Linear plus(Linear sum, const Linear& other, std::uint64_t factor) {
    const auto low_factor = static_cast<std::uint32_t>(factor);
    for (const auto& [value, times] : other.unknowns) {
        auto at = std::lower_bound(sum.unknowns.begin(), sum.unknowns.end(), std::pair(value, 0U));
        if (at == sum.unknowns.end() || at->first != value)
            at = sum.unknowns.insert(at, {value, 0});
        at->second += times * low_factor;
        if (at->second == 0)
            sum.unknowns.erase(at);
    }
    sum.offset += other.offset * low_factor;
    sum.step =
        sum.step && other.step ? std::optional(*sum.step + *other.step * factor) : std::nullopt;
    sum.is_exact &= other.is_exact;
    return sum;
}

bool is_index_or_pointer(Type type) {
    return type == Type::I32 || type == Type::I64 || type == Type::Ptr;
}

} // namespace

ValueId InnerLoop::step_of(ValueId phi) const {
    const Instruction& next = function[next_value(phi)];
    if (!is_index_or_pointer(next.type) ||
        !(next.is(Opcode::Add) || next.is(Opcode::Sub) || next.is(Opcode::Element)))
        return {};
    if (next.operands[0] == phi && !contains(next.operands[1]))
        return next.operands[1];
    const bool is_second = next.is(Opcode::Add) && next.operands[1] == phi;
    return is_second && !contains(next.operands[0]) ? next.operands[0] : ValueId();
}

std::optional<Linear> InnerLoop::linear(ValueId value) {
    return linear(value, 0);
}

std::optional<Linear> InnerLoop::linear(ValueId value, int depth) {
    if (const auto constant = function.integer_constant(value))
        return Linear{.offset = static_cast<std::uint32_t>(*constant)};
    if (!contains(value))
        return depth < max_depth ? combine(value, depth + 1).value_or(unknown(value))
                                 : unknown(value);
    if (const auto known = linears_.find(value.index); known != linears_.end())
        return known->second;
    std::optional<Linear> form =
        function[value].is(Opcode::Phi) ? linear_counter(value) : combine(value, 0);
    if (form && size_of(function[value].type) == 4)
        form->is_exact = true;
    return linears_[value.index] = form;
}

std::optional<Linear> InnerLoop::linear_counter(ValueId phi) {
    const ValueId step = function[phi].block == header ? step_of(phi) : ValueId();
    std::optional<Linear> form = step ? linear(first_value(phi)) : std::nullopt;
    if (!form)
        return std::nullopt;
    const Instruction& next = function[next_value(phi)];
    const std::uint64_t scale = next.is(Opcode::Element) ? size_of(next.element)
                                : next.is(Opcode::Sub)   ? -1
                                                         : 1;
    const std::optional<std::int64_t> constant = function.integer_constant(step);
    form->step = constant ? std::optional(*constant * scale) : std::nullopt;
    return form;
}

/// The form of an instruction, from those of its operands.
std::optional<Linear> InnerLoop::combine(ValueId value, int depth) {
    using enum Opcode;
    const Instruction& instruction = function[value];
    const Opcode opcode = instruction.opcode;
    constexpr std::array understood = {Add, Sub, Neg, Mul, Shl, Convert, Element};
    if (std::ranges::count(understood, opcode) == 0 || !is_index_or_pointer(instruction.type) ||
        !is_index_or_pointer(function[instruction.operands[0]].type))
        return std::nullopt;
    std::optional<Linear> left = linear(instruction.operands[0], depth);
    if (!left)
        return std::nullopt;
    if (opcode == Neg)
        return plus({}, *left, -1);
    if (opcode == Convert) {
        left->is_exact = left->step == 0;
        return left;
    }
    const std::optional<Linear> right = linear(instruction.operands[1], depth);
    if (!right)
        return std::nullopt;
    if (opcode != Mul && opcode != Shl)
        return plus(*left, *right,
                    opcode == Element ? size_of(instruction.element)
                    : opcode == Sub   ? -1
                                      : 1);

    if (const auto constant = function.integer_constant(instruction.operands[1]))
        return plus({}, *left, opcode == Shl ? std::uint64_t{1} << *constant : *constant);
    if (contains(instruction.operands[0]) && contains(instruction.operands[1]))
        return std::nullopt;
    // The product stands for its own value in the first round.
    Linear product = unknown(value);
    product.step = contains(value) ? std::nullopt : product.step;
    product.is_exact = left->is_exact && right->is_exact;
    return product;
}

} // namespace polyc::ir::vectoriser
