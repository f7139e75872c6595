#include "ir/evaluate.hpp"

#include <bit>
#include <cassert>
#include <cmath>

namespace polyc::ir {
namespace {

double as_real(std::int64_t bits) {
    return std::bit_cast<double>(bits);
}

std::int64_t as_bits(double real) {
    return std::bit_cast<std::int64_t>(real);
}

template <class Number>
bool compare(Opcode opcode, Number left, Number right) {
    switch (opcode) {
    case Opcode::Eq: return left == right;
    case Opcode::Ne: return left != right;
    case Opcode::Lt: return left < right;
    case Opcode::Le: return left <= right;
    case Opcode::Gt: return left > right;
    default: return left >= right;
    }
}

double real_arithmetic(Opcode opcode, double left, double right) {
    switch (opcode) {
    case Opcode::Add: return left + right;
    case Opcode::Sub: return left - right;
    case Opcode::Mul: return left * right;
    default: assert(opcode == Opcode::Div); return left / right;
    }
}

/// Unsigned, because that wraps in C++.
std::uint64_t integer_arithmetic(Opcode opcode, int width, std::int64_t left, std::int64_t right) {
    const auto a = static_cast<std::uint64_t>(left);
    const auto b = static_cast<std::uint64_t>(right);
    switch (opcode) {
    case Opcode::Add: return a + b;
    case Opcode::Sub: return a - b;
    case Opcode::Mul: return a * b;
    case Opcode::Div: return left / right;
    case Opcode::Rem: return left % right;
    case Opcode::MulHigh: return static_cast<std::uint64_t>(__int128_t{left} * right >> width);
    case Opcode::And: return a & b;
    case Opcode::Or: return a | b;
    case Opcode::Xor: return a ^ b;
    case Opcode::Shl: return a << b;
    case Opcode::Sar: return left >> b;
    case Opcode::Shr: return (a & UINT64_MAX >> (64 - width)) >> b;
    default: assert(opcode == Opcode::Bound); return a;
    }
}

std::int64_t saturate(Type type, double real) {
    const std::int64_t least = least_of(type);
    if (std::isnan(real))
        return 0;
    if (real <= static_cast<double>(least))
        return least;
    return real >= -static_cast<double>(least) ? ~least : static_cast<std::int64_t>(real);
}

} // namespace

std::optional<std::int64_t> evaluate_binary(Opcode opcode, Type type, std::int64_t left,
                                            std::int64_t right) {
    if (is_comparison(opcode)) {
        return type == Type::F64 ? compare(opcode, as_real(left), as_real(right))
                                 : compare(opcode, left, right);
    }
    if (type == Type::F64)
        return as_bits(real_arithmetic(opcode, as_real(left), as_real(right)));
    if (opcode == Opcode::Check)
        return left >= 0 && left < right ? std::optional(left) : std::nullopt;
    if (has(opcode, Traps) && (right == 0 || (right == -1 && left == least_of(type))))
        return std::nullopt;
    const std::uint64_t bits = integer_arithmetic(opcode, 8 * size_of(type), left, right);
    return wrap(type, static_cast<std::int64_t>(bits));
}

std::int64_t evaluate_negation(Type type, std::int64_t value) {
    if (type == Type::F64)
        return as_bits(-as_real(value));
    return wrap(type, static_cast<std::int64_t>(-static_cast<std::uint64_t>(value)));
}

std::int64_t evaluate_conversion(Type to, Type from, std::int64_t value) {
    if (to == Type::F64)
        return from == Type::F64 ? value : as_bits(static_cast<double>(value));
    return from == Type::F64 ? saturate(to, as_real(value)) : wrap(to, value);
}

} // namespace polyc::ir
