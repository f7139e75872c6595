// The instructions on integers and reals, where the dialects differ most.
#include "runtime/text/errors.hpp"
#include "runtime/vm/machine.hpp"
#include "runtime/vm/numerals.hpp"

#include <cmath>

namespace polyc::vm {
namespace {

bool is_number(Value value) {
    return value.is(Tag::Integer) || value.is(Tag::Real);
}

template <class Number>
bool compare(Opcode opcode, Number left, Number right) {
    using enum Opcode;
    if (opcode == Inf || opcode == Finf)
        return left < right;
    if (opcode == Infeq || opcode == Finfeq)
        return left <= right;
    return opcode == Sup || opcode == Fsup ? left > right : left >= right;
}

/// Adds, subtracts or multiplies.
template <class Number>
Number calculate(Opcode opcode, Number left, Number right) {
    using enum Opcode;
    if (opcode == Add || opcode == Fadd)
        return left + right;
    return opcode == Sub || opcode == Fsub ? left - right : left * right;
}

} // namespace

void Machine::run_integer(Opcode opcode) {
    using enum Opcode;
    if (opcode == Not)
        return push_integer(is_zero(rules == Rules::Ewvm ? pop_whole() : pop()));
    if (opcode == Equal) {
        const Value right = pop();
        return push_integer(are_equal(pop(), right));
    }
    if (opcode == And || opcode == Or) {
        const bool right = pop_real() != 0;
        const bool left = pop_real() != 0;
        return push_integer(opcode == And ? left && right : left || right);
    }
    const bool is_ordering = opcode >= Inf;
    const auto pop_operand = [&] {
        const bool is_address = sp > fp && memory.get(sp - 1).is(Tag::Address);
        return is_ordering && is_address && rules == Rules::Polyc ? pop() : pop_whole();
    };
    const Value right = pop_operand();
    const Value left = pop_operand();
    if (!is_ordering)
        return push(whole_arithmetic(opcode, left, right));
    if (left.is(Tag::Real) || right.is(Tag::Real))
        return push_integer(compare(opcode, real_in(left, rules), real_in(right, rules)));
    push_integer(compare(opcode, left.bits, right.bits));
}

Value Machine::whole_arithmetic(Opcode opcode, Value left, Value right) {
    const bool divides = opcode == Opcode::Div || opcode == Opcode::Mod;
    if (rules != Rules::Ewvm) {
        return Value::integer(
            divides ? divide(opcode, wrap(left.bits, 32), wrap(right.bits, 32), 32)
                    : wrap(calculate<std::uint64_t>(opcode, left.bits, right.bits), 32));
    }
    const double x = real_in(left, rules);
    const double y = real_in(right, rules);
    if (!divides)
        return make_whole(calculate(opcode, x, y));
    if (y == 0 && opcode == Opcode::Div)
        throw Fault{"division by zero"};
    if (y == 0 && is_first_warning())
        warn("'mod' by zero gives NaN");
    if (opcode == Opcode::Mod)
        return make_whole(std::fmod(x, y));
    return Value::integer(wrap(static_cast<std::int64_t>(std::fmod(x / y, 0x1p32)), 32));
}

std::int64_t Machine::divide(Opcode opcode, std::int64_t left, std::int64_t right,
                             int width) const {
    if (right == 0 || (right == -1 && left == INT64_MIN >> (64 - width)))
        throw Fault{std::string(text::division_error)};
    return opcode == Opcode::Div || opcode == Opcode::Ldiv ? left / right : left % right;
}

void Machine::run_real(Opcode opcode) {
    using enum Opcode;
    const auto push_real = [&](double number) { push(make_real(number, rules)); };
    if (opcode == Itof) {
        const Value number = rules == Rules::Vms ? pop(Tag::Integer, "an integer") : pop_whole();
        return push_real(real_in(number, Rules::Ewvm));
    }
    if (opcode == Ftoi && rules == Rules::Vms)
        return push(truncated(real_in(pop(Tag::Real, "a real"), rules)));
    const double right = pop_real();
    switch (opcode) {
    case Ftoi: return push(truncated(right));
    case Fsin: return push_real(std::sin(right));
    case Fcos: return push_real(std::cos(right));
    case Ftan: return push_real(rules == Rules::Vms ? std::cos(right) : std::tan(right));
    case Fadd:
    case Fsub:
    case Fmul: return push_real(calculate(opcode, pop_real(), right));
    case Fdiv: return push_real(pop_real() / right);
    default:
        const bool holds = compare(opcode, pop_real(), right);
        return rules == Rules::Vms ? push_real(holds) : push_integer(holds);
    }
}

/// vms leaves the tag of a real on the integer's bits.
Value Machine::truncated(double number) const {
    if (rules == Rules::Vms)
        return {Tag::Real, std::abs(number) < 0x1p31 ? static_cast<int>(number) : INT32_MIN};
    if (rules == Rules::Ewvm)
        return make_whole(std::trunc(number));
    return Value::integer(saturate(number, 32));
}

bool Machine::are_equal(Value left, Value right) const {
    if (rules == Rules::Polyc && left.tag <= Tag::Address && right.tag <= Tag::Address)
        return left.bits == right.bits;
    if (is_number(left) && is_number(right) && (rules != Rules::Vms || left.tag == right.tag) &&
        (left.is(Tag::Real) || right.is(Tag::Real)))
        return real_in(left, rules) == real_in(right, rules);
    return left == right;
}

bool Machine::is_zero(Value value) const {
    return rules == Rules::Vms ? is_number(value) && value.bits == 0 : are_equal(value, Value());
}

Value Machine::pop_bits(std::string_view wanted) {
    const Value value = pop();
    if (is_number(value) || rules != Rules::Vms)
        return value;
    if (is_first_warning())
        warn(describe_wrong_type(value, wanted));
    // vms would see where a string or a block lies in its heap. Its number here must do.
    return Value::integer(value.is(Tag::Address) ? wrap(Memory::cell_of(value.bits), 32)
                                                 : wrap(value.bits, 32));
}

Value Machine::pop_whole() {
    const Value value = pop_bits("an integer");
    if (value.is(Tag::Integer))
        return value;
    if (value.is(Tag::Real) && rules == Rules::Vms)
        return Value::integer(value.bits);
    const double number = value.as_real();
    if (!value.is(Tag::Real) || rules == Rules::Polyc || !std::isfinite(number) ||
        number != std::trunc(number))
        wrong_type(value, "an integer");
    return make_whole(number);
}

std::int64_t Machine::pop_integer() {
    const Value number = rules == Rules::Vms ? pop(Tag::Integer, "an integer") : pop_whole();
    return number.is(Tag::Real) ? nearest_exact(number.as_real()) : number.bits;
}

std::int64_t Machine::pop_count() {
    return rules == Rules::Vms ? pop_whole().bits : pop_integer();
}

double Machine::pop_real() {
    const Value value = pop_bits("a number");
    if (!is_number(value))
        wrong_type(value, "a number");
    return real_in(value, rules);
}

} // namespace polyc::vm
