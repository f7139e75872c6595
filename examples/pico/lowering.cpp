// Checks Pico and lowers it, in one walk: with a single type, only names can be wrong. After an
// error the walk goes on with a zero in place of the value, and polyc drops the module.
#include "frontends/common/lowering.hpp"
#include "frontends/common/checks.hpp"
#include "frontends/common/scopes.hpp"
#include "pico.hpp"

namespace pico {
namespace {

using ir::Routine;
using ir::Type;
using ir::ValueId;

struct Callee {
    ir::FunctionId id;
    std::size_t parameter_count;
};

/// Functions and variables do not share their names.
struct Names {
    Scopes<Callee> functions;
    Scopes<ValueId> variables;
};

class Body : public FunctionLowering {
public:
    Body(ir::Module& module, ir::FunctionId id, Names& names, Diagnostics& diagnostics)
        : FunctionLowering(module, id), names_(names), diagnostics_(diagnostics) {}

    void lower_function(Node definition) {
        names_.variables.open();
        for (const Node name : definition[1])
            declare(name, parameter(Type::I32, name.text()));
        lower_statement(definition[2]);
        names_.variables.close();
        finish();
    }

private:
    void declare(Node name, ValueId value) {
        names_.variables.declare(name, add_variable(name, value), Code::RedeclaredVariable);
    }

    ValueId lower_address(Node name) {
        at(name.position());
        return names_.variables.find(name, Code::UndeclaredVariable).value_or(zero(Type::Ptr));
    }

    void lower_statement(Node statement) override {
        at(statement.position());
        switch (statement.kind()) {
        case Kind::Block:
            names_.variables.open();
            lower_block(statement);
            return names_.variables.close();
        case Kind::Variable: return declare(statement[0], lower_value(statement[1]));
        case Kind::Assign: {
            const ValueId value = lower_value(statement[1]);
            return store(lower_address(statement[0]), value);
        }
        case Kind::Discard: lower_value(statement[0]); return;
        case Kind::Print: return lower_print(statement);
        case Kind::If: return lower_if(statement);
        case Kind::While: return lower_while(statement);
        case Kind::Return: return return_value(lower_value(statement[0]));
        case Kind::Break:
            check_loop_level(statement, 1, loop_depth(), diagnostics_);
            if (loop_depth() > 0)
                lower_break();
            return;
        default: return; // An `Error`, which the parser has reported.
        }
    }

    void lower_print(Node print) {
        for (const Node item : print) {
            if (item.is(Kind::String))
                runtime(Routine::PrintText, {text(item.string())});
            else
                runtime(Routine::PrintI32, {lower_value(item)});
        }
        runtime(Routine::PrintNewline);
    }

    ValueId lower_value(Node expression) override {
        at(expression.position());
        switch (expression.kind()) {
        case Kind::Integer: return i32(expression.integer());
        case Kind::Name: return load(Type::I32, lower_address(expression));
        case Kind::Read: return runtime(Routine::ReadI32);
        case Kind::Call: return lower_call(expression);
        case Kind::Group: return lower_value(expression[0]);
        case Kind::Negate: return lower_negation(expression);
        case Kind::Not:
        case Kind::And:
        case Kind::Or: return lower_logical(expression);
        default: return lower_binary(expression);
        }
    }

    ValueId lower_call(Node invocation) {
        std::vector<ValueId> arguments;
        for (std::size_t index = 1; index < invocation.size(); ++index)
            arguments.push_back(lower_value(invocation[index]));
        const auto callee = names_.functions.find(invocation[0], Code::UndeclaredFunction);
        if (!callee || !check_argument_count(invocation, callee->parameter_count, diagnostics_))
            return i32(0);
        at(invocation.position());
        return call(Type::I32, address_of(callee->id), arguments);
    }

    Names& names_;
    Diagnostics& diagnostics_;
};

} // namespace

ir::Module compile(const Tree& tree, const TranslationOptions&, Diagnostics& diagnostics) {
    ir::Module module;
    Names names{{tree, diagnostics}, {tree, diagnostics}};

    // All headers come first, so that a function may call one that is written after it.
    std::vector<std::pair<Node, ir::FunctionId>> definitions;
    for (const Node definition : tree.root()) {
        if (definition.is(Kind::Error))
            continue;
        const Node name = definition[0];
        const bool is_main = name.text() == "main";
        if (is_main && definition[1].size() > 0)
            diagnostics.error(name.position(), Code::InvalidMain, "'main' takes no parameters");
        const ir::FunctionId id = module.add_function(
            is_main ? ir::main_name : name.text(), ir::Linkage::Public, Type::I32, name.position());
        module[id].source_name = name.text();
        names.functions.declare(name, {id, definition[1].size()}, Code::RedeclaredFunction);
        definitions.emplace_back(definition, id);
    }
    for (const auto& [definition, id] : definitions)
        Body(module, id, names, diagnostics).lower_function(definition);
    return module;
}

} // namespace pico
