// Deals with the widths of integers, and with conversions between numbers. Interval analysis finds
// the operations at which the target could give another result, and only those are touched.
#include "frontends/checked/constants.hpp"
#include "ir/evaluate.hpp"
#include "tools/transpiler/analysis/ranges.hpp"
#include "tools/transpiler/helpers.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// The operation of an arithmetic node of this type, if the expression is one.
std::optional<Operation> arithmetic_of(const Expression& expression, TypeId type) {
    if (expression.type != type)
        return std::nullopt;
    if (const auto* binary = expression.as<Binary>(); binary && is_arithmetic(binary->operation))
        return binary->operation;
    const auto* unary = expression.as<Unary>();
    if (unary == nullptr || unary->operation != Operation::Negate)
        return std::nullopt;
    return Operation::Negate;
}

bool is_division(std::optional<Operation> operation) {
    return operation == Operation::Divide || operation == Operation::Remainder;
}

/// The low bits of a sum, a difference or a product depend only on the low bits of the operands.
bool keeps_low_bits(std::optional<Operation> operation) {
    return operation && !is_division(operation);
}

/// From integers of 32 bits to those of 64.
class Widener {
public:
    explicit Widener(Draft& draft) : draft_(draft), ranges_(draft) {}

    ExpressionId exact_value(ExpressionId id) {
        bool may_exceed = false;
        const ExpressionId value = widen(id, may_exceed);
        if (!may_exceed)
            return value;
        if (draft_.is_exact)
            return call_helper(draft_, "wrap", {value});
        note_wrapping(draft_, draft_[id].position);
        return value;
    }

private:
    /// The result is right in its low 32 bits. `may_exceed` is set if it may have others.
    ExpressionId widen(ExpressionId id, bool& may_exceed) {
        const std::optional<Operation> operation = arithmetic_of(draft_[id], integer_type);
        if (keeps_low_bits(operation)) {
            may_exceed = may_exceed || ranges_.may_wrap(id);
            return draft_.with_operands(id,
                                        [&](ExpressionId part) { return widen(part, may_exceed); });
        }
        const ExpressionId value =
            draft_.with_operands(id, [&](ExpressionId part) { return exact_value(part); });
        const bool may_not_fit = operation
                                     ? ranges_.may_overflow(*draft_[id].as<Binary>(), integer_type)
                                     : draft_[id].is<Read>() && draft_.type_of(id) == integer_type;
        if (may_not_fit && !draft_.is_exact)
            note_wrapping(draft_, draft_[id].position);
        if (!may_not_fit || !draft_.is_exact)
            return value;
        if (!operation)
            return call_helper(draft_, "fit", {value});
        const Binary& operands = *draft_[value].as<Binary>();
        return call_helper(draft_, operation == Operation::Divide ? "quotient" : "modulo",
                           {operands.left, operands.right});
    }

    Draft& draft_;
    const Ranges ranges_;
};

/// From integers of 64 bits to those of 32. A function that cuts its argument to 32 bits is then
/// not needed, and what it is given may wrap.
class Narrower {
public:
    explicit Narrower(Draft& draft) : draft_(draft), ranges_(draft) {}

    void run() {
        for (const FunctionId id : draft_.functions()) {
            if (is_cutter(id))
                cutters_.insert(draft_[id].symbol);
        }
        draft_.map_expressions([&](ExpressionId id) {
            const bool is_skipped =
                draft_.function && cutters_.contains(draft_[draft_.function].symbol);
            return is_skipped ? id : narrow(id, false);
        });
        drop_if_unused(draft_, cutters_);
    }

private:
    static constexpr std::int64_t modulus = std::int64_t{1} << 32;

    bool is_cutter(FunctionId id) const {
        const Function& function = draft_[id];
        const Statements& body = draft_.inside(function.body);
        if (function.parameters.size() != 1 || body.size() != 1 || !draft_[body[0]].is<Return>() ||
            draft_.result_of(id) != long_type || draft_[function.parameters[0]].type != long_type)
            return false;
        const ExpressionId result = draft_[body[0]].as<Return>()->value;
        return fits(result) && offset_of(result, function.parameters[0]) == 0;
    }

    /// What an expression adds to a variable, modulo 2^32, if that is all it does to the low bits.
    std::optional<std::int64_t> offset_of(ExpressionId id, SymbolId variable) const {
        if (draft_.symbol_of(id) == variable)
            return 0;
        const auto* binary = draft_[id].as<Binary>();
        if (binary == nullptr)
            return std::nullopt;
        const std::optional<std::int64_t> offset = offset_of(binary->left, variable);
        const std::optional<std::int64_t> constant = draft_.integer_of(binary->right);
        if (!offset || !constant)
            return std::nullopt;
        if (binary->operation == Operation::Remainder && *constant != 0 && *constant % modulus == 0)
            return offset;
        if (binary->operation != Operation::Add && binary->operation != Operation::Subtract)
            return std::nullopt;
        return (*offset + *constant % modulus * (binary->operation == Operation::Add ? 1 : -1)) %
               modulus;
    }

    bool fits(ExpressionId id) const { return ranges_.of(id).is_within(interval_of(integer_type)); }

    ExpressionId narrow(ExpressionId id, bool only_low_bits_matter) {
        const Expression& expression = draft_[id];
        const auto* call = expression.as<Call>();
        if (call != nullptr && cutters_.contains(draft_.symbol_of(call->callee)))
            return narrow(call->arguments[0], true);
        if (expression.is<Constant>() && expression.type == long_type && !fits(id)) {
            if (!only_low_bits_matter)
                draft_.refuse(expression.position, "has no integers of more than 32 bits");
            return draft_.like(id,
                               Constant{ir::wrap(ir::Type::I32, expression.as<Constant>()->bits)});
        }

        const std::optional<Operation> operation = arithmetic_of(expression, long_type);
        if (is_division(operation) && draft_.is_exact &&
            ranges_.may_overflow(*expression.as<Binary>(), integer_type) &&
            (only_low_bits_matter || operation == Operation::Remainder)) {
            const Binary& division = *expression.as<Binary>();
            return call_helper(draft_,
                               operation == Operation::Divide ? "wide_quotient" : "wide_modulo",
                               {narrow(division.left, false), narrow(division.right, false)});
        }
        const bool may_wrap = only_low_bits_matter && keeps_low_bits(operation);
        const bool is_new = operation || expression.is<Read>() || expression.is<Convert>();
        if ((is_new && expression.type == long_type && !may_wrap && !fits(id)) ||
            (is_division(operation) &&
             ranges_.may_overflow(*expression.as<Binary>(), integer_type))) {
            draft_.differs(expression.position, "has integers of 32 bits",
                           "and this one may need up to 64");
        }
        const bool makes_byte = expression.is<Convert>() && expression.type == byte_type;
        return draft_.with_operands(
            id, [&](ExpressionId part) { return narrow(part, may_wrap || makes_byte); });
    }

    Draft& draft_;
    const Ranges ranges_;
    std::set<SymbolId> cutters_;
};

/// For a target in which overflow and division by zero are undefined.
ExpressionId define_arithmetic(Draft& draft, const Ranges& ranges, ExpressionId now,
                               ExpressionId before) {
    const Expression& expression = draft[before];
    const auto* binary = expression.as<Binary>();
    const std::optional<Operation> operation = arithmetic_of(expression, expression.type);
    if (!operation || !is_number(expression.type) ||
        (binary != nullptr && !is_number(draft.type_of(binary->left))))
        return now;
    const bool is_by_zero = is_division(operation) && evaluate(draft.tree, binary->right) == 0;
    if (expression.type == real_type) {
        // A compiler warns of a divisor that is the integer zero, even under a real.
        const ExpressionId left = operands_of(draft[now])[0];
        return is_by_zero ? draft.like(now, Binary{*operation, left, draft.zero(real_type)}) : now;
    }
    const bool is_undefined =
        is_division(operation)
            ? ranges.of(binary->right).contains(0) || ranges.may_overflow(*binary, draft.integer)
            : ranges.may_wrap(before) && expression.type != byte_type;
    if (!is_undefined && !is_by_zero)
        return now;
    // A compiler also warns of what it sees to be undefined.
    if (!draft.is_exact && !is_by_zero && find_variable_part(draft.tree, before)) {
        if (is_division(operation))
            draft.note(expression.position,
                       "leaves division by zero undefined, where the source stops with status 2");
        else
            note_wrapping(draft, expression.position);
        return now;
    }
    constexpr std::array names = {"wrap_add", "wrap_sub", "wrap_mul", "checked_div", "checked_rem"};
    const SmallList<ExpressionId> operands = operands_of(draft[now]);
    const ExpressionId result =
        call_native(draft, binary != nullptr ? names[static_cast<int>(*operation)] : "wrap_neg",
                    draft.integer, {operands.begin(), operands.end()});
    return expression.type == byte_type ? draft.like(now, Convert{result}) : result;
}

ExpressionId truncate(Draft& draft, ExpressionId conversion, ExpressionId real) {
    const TypeId type = draft.type_of(conversion);
    if (const auto value = evaluate(draft.tree, conversion);
        value && (draft.has(Feature::Integers64) || interval_of(integer_type).contains(*value)))
        return draft.like(conversion, Constant{*value});
    if (!draft.has(Feature::Reals))
        return conversion;
    if (!draft.has(Feature::Truncation))
        return call_helper(draft, type == byte_type ? "truncate_to_byte" : "truncate", {real});
    if (draft.is_exact)
        return call_native(draft, type == byte_type ? "to_letter" : "to_integer", type, {real});
    draft.note(draft[conversion].position,
               "leaves undefined the conversion of a real that does not fit its integer");
    return conversion;
}

} // namespace

void note_wrapping(Draft& draft, Position position) {
    draft.note(position,
               draft.has(Feature::Wrapping)
                   ? "has integers of 64 bits, so this one may grow beyond the source's 32"
                   : "leaves overflow undefined, where the source wraps");
}

void fit_integers(Draft& draft) {
    if (!draft.has(Feature::Wrapping)) {
        const Ranges ranges(draft);
        draft.rewrite_expressions([&](ExpressionId now, ExpressionId before) {
            // A global's value must stay a constant.
            const auto value = draft.function ? std::nullopt : evaluate(draft.tree, before);
            if (value && ranges.may_wrap(before))
                return draft.like(now, Constant{*value});
            return draft.function ? define_arithmetic(draft, ranges, now, before) : now;
        });
    } else if (draft.integer == long_type && !draft.has(Feature::Integers64)) {
        Narrower(draft).run();
    } else if (draft.integer == integer_type && !draft.has(Feature::Integers32)) {
        Widener widener(draft);
        draft.map_expressions([&](ExpressionId id) { return widener.exact_value(id); });
    }
}

void fit_conversions(Draft& draft) {
    if (draft.integer != long_type || (draft.has(Feature::Letters) && draft.has(Feature::Wrapping)))
        return;
    const Ranges ranges(draft);
    draft.rewrite_expressions([&](ExpressionId now, ExpressionId before) {
        const Expression& expression = draft[now];
        const auto* conversion = expression.as<Convert>();
        if (conversion != nullptr && draft.type_of(conversion->operand) == real_type)
            return truncate(draft, now, conversion->operand);
        if (expression.type != byte_type || !ranges.may_wrap(before))
            return now;
        if (const auto value = evaluate(draft.tree, now))
            return draft.like(now, Constant{*value});
        const ExpressionId wide = conversion != nullptr
                                      ? conversion->operand
                                      : draft.like(now, expression.form, long_type);
        return draft.has(Feature::Letters) ? draft.like(now, Convert{wide})
                                           : call_helper(draft, "low_byte", {wide});
    });
}

} // namespace polyc::transpiler
