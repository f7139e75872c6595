// Writes the expressions of the C family, with no more parentheses than a reader needs.
#include "support/decoding.hpp"
#include "tools/transpiler/writers/writer.hpp"

#include <fmt/core.h>

#include <bit>

namespace polyc::transpiler {
namespace {

Level level_of_operation(Operation operation) {
    if (is_comparison(operation))
        return Level::Comparison;
    switch (operation) {
    case Operation::Add:
    case Operation::Subtract: return Level::Sum;
    case Operation::And: return Level::And;
    case Operation::Or: return Level::Or;
    case Operation::Not: return Level::Not;
    default: return is_arithmetic(operation) ? Level::Product : Level::Prefix;
    }
}

Level above(Level level) {
    return static_cast<Level>(static_cast<int>(level) + 1);
}

/// The shortest digits that give this real again.
std::string real_text(double value, bool has_exponents) {
    std::string text = fmt::format("{}", value);
    const std::size_t mark = text.find('e');
    if (mark == text.npos)
        return text.find('.') == text.npos ? text + ".0" : text;
    const int exponent = std::stoi(text.substr(mark + 1));
    text.erase(mark);
    if (has_exponents)
        return fmt::format("{}e{}", text, exponent);
    std::erase(text, '.');
    if (exponent < 0)
        return "0." + std::string(-exponent - 1, '0') + text;
    text.resize(std::max<std::size_t>(text.size(), exponent + 1), '0');
    text.insert(exponent + 1, ".");
    return text.ends_with('.') ? text + '0' : text;
}

/// How many bytes the first character takes. 0 if it is no UTF-8, or a control character.
std::size_t printable_length(std::string_view bytes) {
    const auto first = static_cast<unsigned char>(bytes[0]);
    const std::size_t length = std::max(std::countl_one(first), 1);
    return first >= ' ' && first != 0x7F && is_valid_utf8(bytes.substr(0, length)) ? length : 0;
}

} // namespace

std::string_view Writer::sign_of(Operation operation) const {
    return spelling_.operators[static_cast<std::size_t>(operation)];
}

void Writer::put_part(Operand operand) {
    const ExpressionId id = shown(operand.id);
    const bool is_loose = level_of(id) < operand.least;
    put(is_loose ? "(" : "");
    expression(id);
    put(is_loose ? ")" : "");
}

void Writer::expressions(std::span<const ExpressionId> items) {
    list(items, [&](ExpressionId item) { put(item); });
}

Level Writer::level_of(ExpressionId id) const {
    const Expression& whole = draft_[id];
    if (const auto* operation = whole.as<Binary>())
        return level_of_operation(operation->operation);
    if (const auto* operation = whole.as<Unary>())
        return level_of_operation(operation->operation);
    if (const auto* number = whole.as<Constant>(); number && number->bits < 0) {
        const bool is_wide = whole.type == long_type && draft_.has(Feature::Integers64);
        const bool is_least = number->bits == (is_wide ? INT64_MIN : INT32_MIN);
        return is_least && !spelling_.has_least_literal ? Level::Sum : Level::Prefix;
    }
    if (whole.is<Conditional>())
        return Level::Choice;
    return whole.is<Assign>() || whole.is<Lambda>() ? Level::Assignment : Level::Primary;
}

void Writer::expression(ExpressionId id) {
    const Expression& whole = draft_[id];
    if (whole.is<Constant>()) {
        constant(id);
    } else if (const std::string* bytes = draft_.tree.literal_text(id)) {
        put("\"", escaped(*bytes), "\"");
    } else if (const auto* name = whole.as<Name>()) {
        put(name->symbol);
    } else if (const auto* cell = whole.as<Index>()) {
        put(Operand{cell->base, Level::Primary}, "[", cell->index, "]");
    } else if (const auto* unary = whole.as<Unary>()) {
        const std::string_view sign = sign_of(unary->operation);
        put(sign, sign.size() > 1 ? " " : "", Operand{unary->operand, Level::Primary});
    } else if (const auto* operation = whole.as<Binary>()) {
        binary(*operation);
    } else if (const auto* choice = whole.as<Conditional>()) {
        put(Operand{choice->condition, Level::Or}, " ? ", Operand{choice->if_true, Level::Or},
            " : ", Operand{choice->if_false, Level::Choice});
    } else if (const auto* call = whole.as<Call>()) {
        put(Operand{call->callee, Level::Primary}, "(");
        expressions(call->arguments);
        put(")");
    } else if (const auto* store = whole.as<Assign>()) {
        put(store->target, " = ", store->value);
    } else if (const auto* address = whole.as<Address>()) {
        put(address->place, "?");
    } else if (const auto* elements = whole.as<Elements>()) {
        put("{");
        expressions(elements->values);
        put("}");
    } else {
        put("input");
    }
}

void Writer::binary(const Binary& operation) {
    const Level own = level_of_operation(operation.operation);
    const Level left = own == Level::Comparison ? above(own) : own;
    const Level right = is_logical(operation.operation) ? own : above(own);
    put(Operand{operation.left, left}, " ", sign_of(operation.operation), " ",
        Operand{operation.right, right});
}

void Writer::constant(ExpressionId id) {
    const TypeId type = draft_.type_of(id);
    const std::int64_t bits = draft_[id].as<Constant>()->bits;
    const std::string_view minus = sign_of(Operation::Negate);
    if (bits < 0)
        put(minus, minus.size() > 1 ? " " : "");
    if (type == real_type)
        put(real_text(std::bit_cast<double>(bits & INT64_MAX),
                      draft_.target.longest_token == SIZE_MAX));
    else if (!is_integral(type))
        put(spelling_.null_word);
    else if (type == boolean_type && draft_.has(Feature::Booleans))
        put(bits != 0 ? "true" : "false");
    else if (type == byte_type && draft_.has(Feature::Letters) && bits >= ' ' && bits <= '~' &&
             bits != '\'')
        put("'", bits == '\\' && draft_.has(Feature::Escapes) ? "\\" : "",
            std::string(1, static_cast<char>(bits)), "'");
    else if (Writer::level_of(id) == Level::Sum)
        put(-(bits + 1), " ", sign_of(Operation::Subtract), " 1");
    else
        put(std::to_string(bits).substr(bits < 0 ? 1 : 0));
}

std::string Writer::escaped(std::string_view bytes) const {
    constexpr std::string_view special = "\n\t\r\"";
    const int base = spelling_.escape_base;
    std::string text;
    while (!bytes.empty()) {
        const auto byte = static_cast<unsigned char>(bytes[0]);
        const std::size_t length = printable_length(bytes);
        const bool makes_trigraph =
            byte == '?' && text.ends_with('?') && draft_.has(Feature::CLibrary);
        if (const std::size_t at = special.find(bytes[0]); at != special.npos)
            text += {spelling_.escape, "ntr\""[at]};
        else if (bytes[0] == spelling_.escape || makes_trigraph)
            text += {spelling_.escape, bytes[0]};
        else if (length > 0)
            text += bytes.substr(0, length);
        else
            text += fmt::format("{}{}{}{}", spelling_.escape, byte / base / base,
                                byte / base % base, byte % base);
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

std::optional<std::string> Writer::last_line_of(const Print& values) const {
    const std::string* last = draft_.tree.literal_text(values.values.back());
    if (last == nullptr || !last->ends_with('\n'))
        return std::nullopt;
    return last->substr(0, last->size() - 1);
}

bool Writer::are_same(ExpressionId first, ExpressionId second) const {
    const Expression& one = draft_[first];
    const Expression& other = draft_[second];
    if (first == second)
        return true;
    if (one.form.index() != other.form.index())
        return false;
    if (one.is<Name>())
        return draft_.symbol_of(first) == draft_.symbol_of(second);
    if (one.is<Constant>())
        return one.as<Constant>()->bits == other.as<Constant>()->bits;
    const bool are_alike =
        one.is<Index>() || one.is<Convert>() || one.is<Call>() ||
        (one.is<Binary>() && one.as<Binary>()->operation == other.as<Binary>()->operation);
    return are_alike && std::ranges::equal(operands_of(one), operands_of(other),
                                           [&](ExpressionId left, ExpressionId right) {
                                               return are_same(left, right);
                                           });
}

} // namespace polyc::transpiler
