// A generated program in LPIS.
#include "tools/generator/writer.hpp"

#include <fmt/core.h>

#include <utility>

namespace polyc::generator {
namespace {

constexpr Spelling lpis = {.operators = c_operators("AND", "OR", "NOT"),
                           .if_word = "IF",
                           .else_word = "ELSE",
                           .while_word = "WHILE",
                           .return_word = "RETURN",
                           .read_words = {"READ ", ";"}};

class LpisWriter final : Writer {
public:
    explicit LpisWriter(const AbstractProgram& program) : Writer(program, lpis) {}

    std::string write() {
        std::vector<Variable> globals = program_.globals;
        globals.insert(globals.end(), program_.main.locals.begin(), program_.main.locals.end());
        declare(globals);
        for (const Function& function : program_.functions) {
            line("");
            line((function.result == Scalar::Void ? "PROCEDURE " : "FUNCTION ") + function.name);
            declare(function.locals);
            body(function.locals, function.body);
        }
        line("");
        body(globals, program_.main.body);
        return text_;
    }

private:
    void declare(const std::vector<Variable>& variables) {
        std::string text = "VAR";
        for (const Variable& declared : variables) {
            if (text.size() > 80) {
                line(text);
                text.assign(3, ' ');
            }
            text += " " + declared.name;
            if (declared.type.shape != Shape::Value)
                text += fmt::format("[{}]", extent(declared));
            // Not square, so that rows and columns differ.
            if (declared.type.shape == Shape::Matrix)
                text += fmt::format("[{}]", program_.extent + 1);
            text += &declared == &variables.back() ? ";" : ",";
        }
        if (!variables.empty())
            line(text);
    }

    void body(const std::vector<Variable>& variables, const Block& block) {
        open("BEGINNING");
        for (const Variable& declared : variables) {
            if (declared.initial)
                statement(assign(variable(declared.name), *declared.initial));
        }
        statements(block);
        close("END");
    }

    void statement(const Statement& node) override {
        if (node.action != Action::Loop || (node.number > 0 && !node.has_other_form) ||
            node.parts[1].op != Op::Integer || node.parts[2].op != Op::Integer)
            return Writer::statement(node);
        // A loop between two constants runs at least once.
        statement(assign(node.parts[0], node.parts[1]));
        open("DO {");
        statements(node.body);
        if (!node.has_other_form)
            statement(loop_step(node));
        const Expression again = node.has_other_form ? apply(Op::Ne, {node.parts[0], node.parts[1]})
                                                     : loop_condition(node);
        close(fmt::format("}} WHILE ({});", expression(again)));
    }

    void print(const Expression& value) override {
        line(fmt::format(R"(WRITE {}; WRITE "\n";)", expression(value)));
    }
};

} // namespace

std::string write_lpis(const AbstractProgram& program) {
    return LpisWriter(program).write();
}

} // namespace polyc::generator
