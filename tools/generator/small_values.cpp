// Keeps every integer from wrapping, by interval analysis. Whatever is stored, passed or returned
// is at most `largest_stored` in magnitude. So each expression has a bound, and where that is too
// large, a remainder or a division brings it down.
#include "tools/generator/literals.hpp"
#include "tools/generator/rewrites.hpp"

#include <cmath>
#include <map>

namespace polyc::generator {
namespace {

/// The product of two such values fits in 32 bits.
constexpr double largest_stored = 40'000;
constexpr int modulus = 1000;

/// The greatest magnitude that each variable may have.
using Bounds = std::map<std::string, double>;

class Limiter {
public:
    explicit Limiter(const Features& features)
        : features_(features), largest_(features.has(Feature::WideIntegers) ? 1e18 : INT32_MAX) {}

    void limit(Function& function) {
        for (Function& nested : function.nested)
            limit(nested);
        steady_.clear();
        if (function.max_depth > 0)
            steady_[function.parameters[0].name] = function.max_depth;
        known_.clear();
        limit(function.locals);
        limit(function.body);
    }

    void limit(AbstractProgram& program) {
        for (Function& function : program.functions)
            limit(function);
        steady_.clear();
        known_.clear();
        limit(program.globals);
        limit(program.main.locals);
        limit(program.main.body);
    }

private:
    void limit(std::vector<Variable>& variables) {
        for (Variable& declared : variables) {
            if (declared.initial) {
                forget_if_changed_by(*declared.initial);
                known_[declared.name] = stored(*declared.initial);
            }
        }
    }

    void limit(Block& block) {
        for (Statement& statement : block) {
            for (Expression& part : statement.parts)
                forget_if_changed_by(part);
            switch (statement.action) {
            case Action::Assign: store(statement.parts[0], stored(statement.parts[1])); break;
            case Action::Read: store(statement.parts[0], largest_stored); break;
            case Action::If: limit_if(statement); break;
            case Action::Loop: limit_loop(statement); break;
            default:
                for (Expression& part : statement.parts)
                    statement.action == Action::Return ? stored(part) : bound(part);
            }
        }
    }

    void limit_if(Statement& statement) {
        bound(statement.parts[0]);
        Bounds other = known_;
        limit(statement.body);
        std::swap(other, known_);
        limit(statement.otherwise);
        for (auto& [name, most] : known_)
            most = other.contains(name) ? std::max(most, other[name]) : largest_stored;
    }

    void limit_loop(Statement& loop) {
        const std::string& counter = loop.parts[0].text;
        steady_[counter] = std::max(bound(loop.parts[1]), bound(loop.parts[2]));
        known_.clear();
        limit(loop.body);
        known_.clear();
        steady_.erase(counter);
    }

    void store(Expression& place, double most) {
        bound(place);
        if (place.op == Op::Variable)
            known_[place.text] = most;
        else if (features_.has(Feature::Pointers)) // The cell may be any variable.
            known_.clear();
    }

    void forget_if_changed_by(Expression& expression) {
        for_each_expression(expression, [&](const Expression& part) {
            if (part.op == Op::Call || part.op == Op::Store || part.op == Op::Lambda)
                known_.clear();
        });
    }

    double stored(Expression& expression) { return shrink(expression, bound(expression)); }

    /// Changes an expression whose magnitude may be `most`, so that it may be stored.
    double shrink(Expression& expression, double most) {
        if (most <= largest_stored)
            return most;
        const bool is_real = expression.type.scalar == Scalar::Real;
        if (!is_real && features_.has(Feature::Remainder)) {
            expression = apply(Op::Rem, {expression, integer(modulus)});
            return modulus - 1;
        }
        if (is_real || features_.has(Feature::Division)) {
            const double divisor = std::ceil(most / largest_stored);
            expression = apply(Op::Div, {expression, integer(static_cast<std::int64_t>(divisor))});
            return most / divisor;
        }
        expression = expression.op <= Op::Neg ? Expression(expression.operands[0]) : integer(1);
        return stored(expression);
    }

    /// The greatest magnitude of an expression, which is first changed so that no part of it wraps.
    double bound(Expression& expression) {
        std::vector<Expression>& operands = expression.operands;
        switch (expression.op) {
        case Op::Add:
        case Op::Sub:
        case Op::Mul: return bound_arithmetic(expression);
        case Op::Div: bound(operands[1]); return bound(operands[0]);
        case Op::Rem: return std::min({bound(operands[0]), bound(operands[1])});
        case Op::Neg: return bound(operands[0]);
        case Op::Integer: return std::abs(static_cast<double>(expression.number));
        case Op::Literal: return largest_modest_literal;
        case Op::Variable: return bound_variable(expression.text);
        case Op::Choice:
            bound(operands[0]);
            return std::max({bound(operands[1]), bound(operands[2])});
        case Op::Call:
        case Op::Invoke:
        case Op::Lambda:
        case Op::Store:
            for (Expression& operand : operands)
                stored(operand);
            return largest_stored;
        default:
            for (Expression& operand : operands)
                bound(operand);
            return expression.op == Op::Element ? largest_stored : 1;
        }
    }

    double bound_arithmetic(Expression& expression) {
        double left = bound(expression.operands[0]);
        double right = bound(expression.operands[1]);
        if (expression.operands[0].type.shape != Shape::Value) // An offset, or a distance in cells.
            return largest_stored;
        const auto most = [&] { return expression.op == Op::Mul ? left * right : left + right; };
        if (most() > largest_)
            left = shrink(expression.operands[0], left);
        if (most() > largest_)
            right = shrink(expression.operands[1], right);
        return most();
    }

    double bound_variable(const std::string& name) const {
        for (const Bounds* bounds : {&steady_, &known_}) {
            if (const auto found = bounds->find(name); found != bounds->end())
                return found->second;
        }
        return largest_stored;
    }

    const Features& features_;
    double largest_; ///< The most that any part of an expression may come to.
    Bounds known_;   ///< Holds until the next loop or call.
    Bounds steady_; ///< The open loops' counters and the depth of recursion, which nothing assigns.
};

} // namespace

void keep_values_small(AbstractProgram& program, const Features& features) {
    Limiter(features).limit(program);
}

} // namespace polyc::generator
