// A generated program in GR8.
#include "tools/generator/writer.hpp"

#include <fmt/core.h>

namespace polyc::generator {
namespace {

constexpr Spelling gr8 = {.operators = {"plus", "minus", "times", "over", "modulus", "minus",
                                        "below", "", "above", "", "equals", "", "and", "or", "not"},
                          .else_if_word = "elsif",
                          .continue_word = "again"};

std::string type_name(Type type) {
    if (type.scalar == Scalar::Text)
        return type.shape == Shape::Value ? "news" : "fake news";
    const char* word = type.scalar == Scalar::Real ? "huge" : "small";
    if (type.shape == Shape::Matrix)
        return fmt::format("{0} {0} fake", word);
    return fmt::format("{}{}", word, type.shape == Shape::Value ? "" : " fake");
}

std::string declarator(const Variable& declared) {
    return fmt::format("{} {}", type_name(declared.type), declared.name);
}

class Gr8Writer final : Writer {
public:
    explicit Gr8Writer(const AbstractProgram& program) : Writer(program, gr8) {}

    std::string write() {
        for (const Variable& global : program_.globals)
            line(global.initial ? declaration(global) : declarator(global));
        for (const Function& function : program_.functions) {
            const std::string parameters = join(function.parameters, ", ", declarator);
            line("");
            open(fmt::format("define {} {}{}{} as",
                             function.result == Scalar::Void
                                 ? "procedure"
                                 : type_name({function.result}) + " function",
                             function.name, parameters.empty() ? "" : " on ", parameters));
            declare(function.locals);
            statements(function.body);
            close("");
        }
        line("");
        open("define public small function covfefe as");
        declare(program_.main.locals);
        for (const Variable& global : program_.globals) {
            if (global.type.shape == Shape::Array)
                line(fmt::format("assign {} objects to {}", extent(global), global.name));
        }
        statements(program_.main.body);
        line("return 0");
        return text_;
    }

private:
    std::string declaration(const Variable& declared) {
        if (declared.type.shape == Shape::Array || declared.type.shape == Shape::Matrix)
            return fmt::format("{} (initially {} objects)", declarator(declared), extent(declared));
        if (!declared.initial)
            return declarator(declared);
        return fmt::format("{} (initially {})", declarator(declared),
                           expression(*declared.initial));
    }

    void declare(const std::vector<Variable>& locals) {
        for (const Variable& local : locals)
            line(declaration(local));
    }

    std::string expression(const Expression& node) override {
        const auto unless = [&](Op opposite) {
            return expression(apply(Op::Not, {apply(opposite, node.operands)}));
        };
        switch (node.op) {
        case Op::Le: return unless(Op::Gt);
        case Op::Ge: return unless(Op::Lt);
        case Op::Ne: return unless(Op::Eq);
        case Op::Element:
            return fmt::format("cell {} at {}", operand(node.operands[1]),
                               operand(node.operands[0]));
        case Op::Call:
            if (node.operands.empty())
                return "do " + node.text;
            return fmt::format("use {} for {}", arguments(node), node.text);
        default: return Writer::expression(node);
        }
    }

    bool is_primary(const Expression& node) override {
        return node.op != Op::Element && node.op != Op::Call && Writer::is_primary(node);
    }

    void statement(const Statement& node) override {
        const auto part = [&](int number) { return expression(node.parts[number]); };
        switch (node.action) {
        case Action::Assign: return line(fmt::format("assign {} to {}", part(1), part(0)));
        case Action::Evaluate: return line(part(0));
        case Action::Print: return print(node.parts[0]);
        case Action::Read: return line("assign input to " + part(0));
        case Action::If: return arms("if", node);
        case Action::Loop: {
            const std::string step =
                node.number == 1 ? "" : " by " + expression(integer(node.number));
            return block(
                fmt::format("sweeping {} from {} to {}{} do", part(0), part(1), part(2), step),
                node.body);
        }
        case Action::Break:
        case Action::Continue: return line(jump(node));
        case Action::Return: return line(node.parts.empty() ? "return" : "return " + part(0));
        }
    }

    void arms(std::string_view word, const Statement& node) {
        block(fmt::format("{} {} then", word, expression(node.parts[0])), node.body);
        if (const Statement* next = next_in_chain(node))
            arms(gr8.else_if_word, *next);
        else if (!node.otherwise.empty())
            block("else", node.otherwise);
    }

    void print(const Expression& value) override { line("post " + expression(value)); }

    void block(std::string_view head, const Block& body) {
        open(head);
        statements(body);
        close("");
    }
};

} // namespace

std::string write_gr8(const AbstractProgram& program) {
    return Gr8Writer(program).write();
}

} // namespace polyc::generator
