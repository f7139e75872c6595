// A generated program in Grace.
#include "tools/generator/writer.hpp"

#include <fmt/core.h>

namespace polyc::generator {
namespace {

constexpr Spelling grace = {.operators = c_operators("&&", "||", "!"),
                            .else_if_word = "else if",
                            .continue_word = "skip",
                            .read_words = {"read ", ";"}};

const char* type_name(Scalar scalar) {
    if (scalar == Scalar::Int)
        return "int";
    return scalar == Scalar::Bool ? "bool" : "string";
}

class GraceWriter final : Writer {
public:
    explicit GraceWriter(const AbstractProgram& program) : Writer(program, grace) {}

    std::string write() {
        declare(program_.globals);
        for (const Function& function : program_.functions)
            define(function);
        line("");
        open("def main(): int {");
        declare(program_.main.locals);
        statements(program_.main.body);
        line("return 0;");
        close("}");
        return text_;
    }

private:
    void declare(const std::vector<Variable>& variables) {
        for (const Variable& declared : variables) {
            std::string rest = declared.initial ? " = " + expression(*declared.initial) : "";
            if (declared.type.shape == Shape::Array)
                rest = fmt::format("[{}]", extent(declared));
            const std::string capacity =
                declared.capacity > 0 ? fmt::format("[{}]", declared.capacity) : "";
            line(fmt::format("var {}{}: {}{};", declared.name, rest,
                             type_name(declared.type.scalar), capacity));
        }
    }

    void define(const Function& function) {
        const std::string parameters =
            join(function.parameters, "; ", [](const Variable& parameter) {
                return fmt::format("{}{}: {}", parameter.name,
                                   parameter.type.shape == Shape::Array ? "[]" : "",
                                   type_name(parameter.type.scalar));
            });
        const std::string result =
            function.result == Scalar::Void ? "" : fmt::format(": {}", type_name(function.result));
        line("");
        open(fmt::format("def {}({}){} {{", function.name, parameters, result));
        declare(function.locals);
        for (const Function& nested : function.nested)
            define(nested);
        statements(function.body);
        close("}");
    }

    std::string assignment(const Statement& node) {
        const Expression& place = node.parts[0];
        const Expression& value = node.parts[1];
        if (value.op > Op::Rem || value.operands[0] != place)
            return fmt::format("{} = {}", expression(place), expression(value));
        const std::string_view sign = grace.operators[static_cast<std::size_t>(value.op)];
        return fmt::format("{} {}= {}", expression(place), sign, expression(value.operands[1]));
    }

    void statement(const Statement& node) override {
        if (node.action == Action::Assign)
            return line(assignment(node) + ";");
        if (node.action != Action::Loop)
            return Writer::statement(node);
        open(fmt::format("for ({}; {}; {}) {{", assignment(assign(node.parts[0], node.parts[1])),
                         expression(loop_condition(node)), assignment(loop_step(node))));
        statements(node.body);
        close("}");
    }

    void print(const Expression& value) override {
        line(fmt::format(R"(write {}, "\n";)", expression(value)));
    }
};

} // namespace

std::string write_grace(const AbstractProgram& program) {
    return GraceWriter(program).write();
}

} // namespace polyc::generator
