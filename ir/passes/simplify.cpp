// Algebraic simplification: looks at one instruction and those that feed it. It also puts
// instructions in the forms that other passes look for: constants on the right, and `add` for the
// subtraction of one. A rule for reals must hold for NaN, infinities and both zeros.
// Needs: ssa. Keeps: the control-flow graph.
#include "ir/passes/editing.hpp"
#include "ir/passes/folding.hpp"
#include "ir/passes/passes.hpp"

#include <cmath>

namespace polyc::ir {
namespace {

/// Each rule returns whether it applied, and the rules are tried until none does.
class Simplifier {
public:
    Simplifier(ir::Function& function, Machine machine)
        : function_(function), rewriter_(function), has_registers_(machine != Machine::Stack) {}

    bool run() {
        bool changed = false;
        for (const BlockId block : function_.blocks.ids()) {
            rewriter_.rewrite(block, [&](ValueId value) {
                current_ = value;
                while (apply_a_rule())
                    changed = true;
            });
        }
        // A loop's phi is met before the values that come round to it.
        for (std::size_t at = function_.blocks.size(); at-- > 0;) {
            for (const ValueId value : function_.phis(BlockId(at))) {
                current_ = value;
                changed |= self().is(Phi) && phi();
            }
        }
        if (changed)
            function_.sweep();
        return changed;
    }

private:
    using enum Opcode;

    Instruction& self() { return function_[current_]; }
    ValueId operand(ValueId of, std::size_t at) const {
        return function_.resolve(function_[of].operands[at]);
    }
    bool is(ValueId value, Opcode opcode) const { return function_[value].is(opcode); }
    Type type_of(ValueId value) const { return function_[value].type; }
    /// The constant on the right of `value`, if that is an `opcode` with one.
    std::optional<std::int64_t> constant_in(ValueId value, Opcode opcode) const {
        return is(value, opcode) ? function_.integer_constant(operand(value, 1)) : std::nullopt;
    }
    /// The i32 that an i64 was converted from, if it was.
    ValueId unwidened(ValueId value) const {
        const bool is_widened = is(value, Convert) && type_of(value) == Type::I64 &&
                                type_of(operand(value, 0)) == Type::I32;
        return is_widened ? operand(value, 0) : ValueId();
    }

    bool give(ValueId value) {
        function_.replace(current_, value);
        return true;
    }
    bool give(std::int64_t bits) { return give(function_.constant(self().type, bits)); }
    bool become(Opcode opcode, SmallList<ValueId> operands) {
        self().opcode = opcode;
        self().operands = std::move(operands);
        return true;
    }
    bool become(Opcode opcode, ValueId left, std::int64_t right) {
        return become(opcode, {left, function_.constant(type_of(left), right)});
    }

    bool apply_a_rule() {
        if (self().operands.empty() || self().is(Copy))
            return false;
        resolve_operands(function_, current_);
        if (is_vector(self().type))
            return self().is(Phi) && phi();
        const ValueId first = self().operands[0];
        const ValueId last = self().operands.back();
        if (is_foldable(self()) && is(first, Constant) && is(last, Constant)) {
            const auto bits =
                fold(function_, self(), function_[first].immediate, function_[last].immediate);
            return bits && give(*bits);
        }
        switch (info(self().opcode).shape) {
        case Shape::Arithmetic:
        case Shape::Integer: return arithmetic(first, last);
        case Shape::Negation: return is(first, Neg) && give(operand(first, 0));
        case Shape::Comparison: return comparison(first, last);
        case Shape::Conversion: return conversion(first);
        case Shape::Selection: return selection(first, self().operands[1], last);
        case Shape::Merge: return phi();
        case Shape::Offset: return element(first, last);
        case Shape::Fill: return clear(first, last);
        case Shape::Branch: return branch(first);
        default: return false;
        }
    }

    /// An object's size in bytes did not wrap, so the count that it was made from is exact.
    bool check(ValueId index, ValueId size) {
        const auto shift = constant_in(size, Sar);
        return shift && constant_in(operand(size, 0), Shl) == shift &&
               become(Check, {index, operand(operand(size, 0), 0)});
    }

    bool arithmetic(ValueId left, ValueId right) {
        if (self().is(Check))
            return check(left, right);
        if (self().is(Bound)) {
            self().name = {}; // It is the array's, not the index's.
            return give(left);
        }
        if (has_registers_ && has(self().opcode, Commutative) && is(left, Constant))
            return become(self().opcode, {right, left});
        if (!is(right, Constant))
            return self().type != Type::F64 && of_integers(left, right);
        if (self().type == Type::F64)
            return by_real(left, function_[right].real());
        return by_integer(left, function_[right].immediate);
    }

    bool by_real(ValueId left, double right) {
        if ((self().is(Mul) || self().is(Div)) && right == 1)
            return give(left);
        if (self().is(Mul) && right == 2 && has_registers_)
            return become(Add, {left, left});
        int exponent = 0;
        if (self().is(Div) && std::abs(std::frexp(right, &exponent)) == 0.5 &&
            std::isnormal(1 / right))
            return become(Mul, {left, function_.real(1 / right)});
        return false;
    }

    bool by_integer(ValueId left, std::int64_t right) {
        const Opcode opcode = self().opcode;
        if (right == 0 && opcode != Div && opcode != Rem)
            return opcode == Mul || opcode == MulHigh || opcode == And ? give(0) : give(left);
        if (right == 1 && (opcode == Mul || opcode == Div || opcode == Rem))
            return opcode == Rem ? give(0) : give(left);
        if (!has_registers_)
            return false; // What follows counts on wrapping, which one real stack machine lacks.
        if (right == -1 && opcode == Mul)
            return become(Neg, {left});
        if (opcode == Sub)
            return become(Add, left, evaluate_negation(self().type, right));

        const auto inner = constant_in(left, opcode);
        if (!inner || opcode == MulHigh || !has(opcode, Commutative))
            return false;
        const auto both = evaluate_binary(opcode, self().type, *inner, right);
        return both && become(opcode, operand(left, 0), *both);
    }

    bool of_integers(ValueId left, ValueId right) {
        if (self().is(Add) && is(right, Neg))
            return become(Sub, {left, operand(right, 0)});
        if (self().is(Add) && is(left, Sub) && operand(left, 1) == right)
            return give(operand(left, 0));
        if (!self().is(Sub))
            return false;
        if (left == right)
            return give(0);
        if (function_.integer_constant(left) == 0)
            return become(Neg, {right});
        if (is(right, Neg))
            return become(Add, {left, operand(right, 0)});
        if (is(left, Add) && operand(left, 0) == right)
            return give(operand(left, 1));
        return is(left, Add) && operand(left, 1) == right && give(operand(left, 0));
    }

    bool comparison(ValueId left, ValueId right) {
        const Opcode opcode = self().opcode;
        if (is(left, Constant))
            return become(mirrored(opcode), {right, left});
        if (type_of(left) == Type::F64)
            return false;
        if (left == right)
            return give(opcode == Eq || opcode == Le || opcode == Ge ? 1 : 0);
        const auto constant = function_.integer_constant(right);
        if (const ValueId narrow = unwidened(left)) {
            if (unwidened(right))
                return become(opcode, {narrow, unwidened(right)});
            if (constant && wrap(Type::I32, *constant) == *constant)
                return become(opcode, narrow, *constant);
        }
        if (opcode != Eq && opcode != Ne)
            return false;
        if (is(left, Function) && (is(right, Function) || is(right, Constant)))
            return give(opcode == Ne ? 1 : 0);
        return constant && equality(left, *constant);
    }

    bool equality(ValueId left, std::int64_t right) {
        const Opcode opcode = self().opcode;
        if (const Opcode inner = function_[left].opcode;
            is_comparison(inner) && (right == 0 || right == 1)) {
            if ((opcode == Eq) == (right == 1))
                return give(left);
            if (type_of(operand(left, 0)) != Type::F64 || inner == Eq || inner == Ne)
                return become(negated(inner), {operand(left, 0), operand(left, 1)});
        }
        if (constant_in(left, And) == right && right > 0 && (right & (right - 1)) == 0)
            return become(negated(opcode), left, 0);
        if (is(left, Sub) && right == 0)
            return become(opcode, {operand(left, 0), operand(left, 1)});

        // A remainder by a power of two is the low bits; if it is positive, so is the dividend.
        const std::int64_t divisor = constant_in(left, Rem).value_or(0);
        if (!has_registers_ || right < 0 || divisor < 2 || (divisor & (divisor - 1)) != 0)
            return false;
        const std::int64_t sign = right == 0 ? 0 : least_of(type_of(left));
        return become(opcode, rewriter_.binary(And, operand(left, 0), sign | (divisor - 1)), right);
    }

    /// A conversion that loses nothing can be skipped on the way to another.
    bool conversion(ValueId from) {
        if (!is(from, Convert))
            return false;
        const ValueId source = operand(from, 0);
        if (!is_integer(type_of(source)) || size_of(type_of(source)) >= size_of(type_of(from)))
            return false;
        if (type_of(source) == self().type)
            return give(source);
        return is_integer(type_of(from)) && become(Convert, {source});
    }

    bool selection(ValueId condition, ValueId if_true, ValueId if_false) {
        if (const auto known = function_.integer_constant(condition); known || if_true == if_false)
            return give(known == 0 ? if_false : if_true);
        const auto first = function_.integer_constant(if_true);
        const auto second = function_.integer_constant(if_false);
        if (self().type == Type::I32 && first == 1 && second == 0)
            return become(Ne, condition, 0);
        return self().type == Type::I32 && first == 0 && second == 1 && become(Eq, condition, 0);
    }

    bool phi() {
        ValueId only;
        for (std::size_t way = 0; way < self().operands.size(); ++way) {
            const ValueId value = operand(current_, way);
            if (value == current_ || value == only)
                continue;
            if (only)
                return false;
            only = value;
        }
        return only && give(only);
    }

    bool element(ValueId base, ValueId index) {
        if (const ValueId narrow = unwidened(index))
            return become(Element, {base, narrow});
        return function_.integer_constant(index) == 0 && give(base);
    }

    bool clear(ValueId address, ValueId count) {
        if (function_.integer_constant(count) != 1)
            return false;
        const Type element = std::exchange(self().element, Type::Void);
        return become(Store, {address, function_.constant(element, 0)});
    }

    bool branch(ValueId condition) {
        return constant_in(condition, Ne) == 0 && type_of(operand(condition, 0)) == Type::I32 &&
               become(Branch, {operand(condition, 0)});
    }

    ir::Function& function_;
    Rewriter rewriter_;
    bool has_registers_;
    ValueId current_;
};

} // namespace

bool simplify(Function& function, Machine machine) {
    return Simplifier(function, machine).run();
}

} // namespace polyc::ir
