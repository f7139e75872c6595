// A generated program in Ç.
#include "tools/generator/writer.hpp"

#include <fmt/core.h>

namespace polyc::generator {
namespace {

constexpr Spelling cedilha = {.operators = c_operators("e", "ou", "nao"),
                              .if_word = "se",
                              .else_word = "senao",
                              .while_word = "uai",
                              .break_word = "vaza",
                              .return_word = "tome",
                              .read_words = {"le(", ");"},
                              .least_integer = INT64_MIN};

const char* type_name(Scalar scalar) {
    switch (scalar) {
    case Scalar::Void: return "nada";
    case Scalar::Real: return "real";
    case Scalar::Byte: return "letra";
    default: return "int";
    }
}

std::string header(const Function& function) {
    const std::string parameters = join(function.parameters, ", ", [](const Variable& parameter) {
        return fmt::format("{} {}{}", type_name(parameter.type.scalar), parameter.name,
                           parameter.type.shape == Shape::Array ? "[]" : "");
    });
    return fmt::format("{} {}({})", type_name(function.result), function.name, parameters);
}

class CedilhaWriter final : Writer {
public:
    explicit CedilhaWriter(const AbstractProgram& program) : Writer(program, cedilha) {}

    std::string write() {
        for (const Function& function : program_.functions)
            line(header(function) + ";");
        for (const Function& function : program_.functions) {
            start(header(function), function);
            close("}");
        }
        start("int mainha()", program_.main);
        line("tome 0;");
        close("}");
        return text_;
    }

private:
    void start(const std::string& head, const Function& function) {
        line("");
        open(head + " {");
        for (const Variable& local : function.locals) {
            std::string rest = local.initial ? " = " + expression(*local.initial) : "";
            if (local.type.shape == Shape::Array)
                rest = fmt::format("[{}]", extent(local));
            line(fmt::format("{} {}{};", type_name(local.type.scalar), local.name, rest));
        }
        statements(function.body);
    }

    /// Ç has no escapes, but the difference of these two letters is the letter 10.
    void print(const Expression& value) override {
        line(fmt::format("escreve({}); escreve('K' - 'A');", expression(value)));
    }
};

} // namespace

std::string write_cedilha(const AbstractProgram& program) {
    return CedilhaWriter(program).write();
}

} // namespace polyc::generator
