// Parses expressions from a table of operators, by precedence climbing. The operators that wait
// for an operand are kept on a stack of their own, so no chain of them makes the parser recurse.
#pragma once

#include "frontends/common/grammar.hpp"

#include <array>

namespace polyc::frontend {

enum class Fixity : std::uint8_t {
    Prefix,
    Left,
    Right,
    Alone,   ///< Binary, and does not chain with its equals.
    Ternary, ///< Groups to the right, and has a middle part.
};

struct Operator {
    TokenKind token = TokenKind::End;
    NodeKind kind = Kind::None;
    std::uint8_t precedence = 0; ///< From 1. Higher binds tighter.
    Fixity fixity = Fixity::Left;
};

class OperatorTable {
public:
    constexpr OperatorTable(std::initializer_list<Operator> operators) {
        for (const Operator& row : operators)
            (row.fixity == Fixity::Prefix ? prefix_ : infix_)[static_cast<int>(row.token)] = row;
    }

    // A token that is no such operator has precedence 0.
    const Operator& prefix(const Token& token) const {
        return prefix_[static_cast<int>(token.kind)];
    }
    const Operator& infix(const Token& token) const { return infix_[static_cast<int>(token.kind)]; }

private:
    std::array<Operator, 256> prefix_ = {};
    std::array<Operator, 256> infix_ = {};
};

/// Makes nodes of the operators above `floor` that bind at least as tightly as `next`.
inline void reduce_operators(Parser& parser, std::size_t floor, const Operator& next,
                             const Token* at) {
    while (parser.operators.size() > floor) {
        const Parser::PendingOperator top = parser.operators.back();
        const bool ties = top.precedence == next.precedence && top.operand_count > 1;
        if (top.precedence < next.precedence ||
            (ties && (next.fixity == Fixity::Right || next.fixity == Fixity::Ternary)))
            return;
        if (ties && next.fixity == Fixity::Alone)
            parser.error(at, Code::Syntax, "this operator does not chain with the one before it");
        parser.operators.pop_back();
        parser.reduce(top.kind, top.token, parser.stack_size() - top.operand_count);
    }
}

/// Operands joined by the operators of `table`, which must outlive the parser. After a ternary
/// operator comes `middle`, such as `expression > ":"_t`.
template <class Operand, class Middle = x3::eps_parser>
constexpr auto climb(const OperatorTable& table, Operand operand, Middle middle = {}) {
    return Directive(operand, [&table, middle](Input input, const Operand& inner) {
        Parser& parser = input.parser();
        const std::size_t floor = parser.operators.size();
        for (const Token* const first = input.at;;) {
            for (; table.prefix(*input.at).precedence != 0; ++input.at) {
                const Operator& prefix = table.prefix(*input.at);
                parser.operators.push_back({input.at, prefix.kind, 1, prefix.precedence});
            }
            if (!input.accept(inner))
                return input.at == first ? false : throw Failure(input.at, "an expression");

            const Operator& infix = table.infix(*input.at);
            reduce_operators(parser, floor, infix, input.at);
            if (infix.precedence == 0)
                return true;
            append_blank(parser.operators) = {input.at++, infix.kind, 2, infix.precedence};
            if (infix.fixity == Fixity::Ternary) {
                parser.operators.back().operand_count = 3;
                parser.descend(input.at);
                input.expect(middle);
                parser.ascend();
            }
        }
    });
}

} // namespace polyc::frontend
