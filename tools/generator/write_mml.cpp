// A generated program in MML.
#include "tools/generator/writer.hpp"

#include <fmt/core.h>

namespace polyc::generator {
namespace {

constexpr Spelling mml = {
    .operators = c_operators("&&", "||", "~"), .else_if_word = "elif", .continue_word = "next"};

std::string type_name(Type type) {
    if (type.shape != Shape::Value)
        return fmt::format(
            "[{}]",
            type_name({type.scalar, type.shape == Shape::Matrix ? Shape::Array : Shape::Value}));
    switch (type.scalar) {
    case Scalar::Void: return "void";
    case Scalar::Int: return "int";
    case Scalar::Real: return "double";
    case Scalar::Text: return "string";
    default:
        return fmt::format("{}<{}>", type_name({result_of(type.scalar)}),
                           type_name({parameter_of(type.scalar)}));
    }
}

std::string declarator(const Variable& declared) {
    return fmt::format("{} {}", type_name(declared.type), declared.name);
}

class MmlWriter final : Writer {
public:
    explicit MmlWriter(const AbstractProgram& program) : Writer(program, mml) {}

    std::string write() {
        for (const Variable& global : program_.globals)
            line(global.initial ? declaration(global) : declarator(global) + ";");
        for (const Function& function : program_.functions) {
            current_ = function.name;
            line("");
            open(fmt::format("auto {} = ({}) -> {} {{", function.name,
                             join(function.parameters, ", ", declarator),
                             type_name({function.result})));
            declare(function.locals);
            statements(function.body);
            close("};");
        }
        current_ = {};
        line("");
        open("begin");
        declare(program_.main.locals);
        for (const Variable& global : program_.globals) {
            if (global.type.shape == Shape::Array)
                line(fmt::format("{} = [{}];", global.name, extent(global)));
        }
        statements(program_.main.body);
        line("return 0;");
        close("end");
        return text_;
    }

private:
    std::string declaration(const Variable& declared) {
        if (declared.type.shape == Shape::Array || declared.type.shape == Shape::Matrix)
            return fmt::format("{} = [{}];", declarator(declared), extent(declared));
        if (!declared.initial)
            return declarator(declared) + ";";
        return fmt::format("{} = {};", declarator(declared), expression(*declared.initial));
    }

    void declare(const std::vector<Variable>& locals) {
        for (const Variable& local : locals)
            line(declaration(local));
    }

    std::string expression(const Expression& node) override {
        if (node.op == Op::Call && node.text == current_)
            return fmt::format("@({})", arguments(node));
        if (node.op != Op::Lambda)
            return Writer::expression(node);
        const Scalar function = node.type.scalar;
        return fmt::format("({} {}) -> {} {{ return {}; }}", type_name({parameter_of(function)}),
                           node.text, type_name({result_of(function)}),
                           expression(node.operands[0]));
    }

    void print(const Expression& value) override { line(operand(value) + "!!"); }

    std::string_view current_;
};

} // namespace

std::string write_mml(const AbstractProgram& program) {
    return MmlWriter(program).write();
}

} // namespace polyc::generator
