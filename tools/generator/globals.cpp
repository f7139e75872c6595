// Rewrites a program for Ç, which has no globals.
#include "tools/generator/rewrites.hpp"

#include <map>
#include <set>

namespace polyc::generator {

void replace_globals(AbstractProgram& program) {
    std::map<std::string, Type> arrays;
    for (const Variable& global : program.globals)
        arrays[global.name] = {global.type.scalar, Shape::Array};

    std::map<std::string, std::set<std::string>> needs;
    const auto rewrite = [&](Function& function) {
        std::set<std::string> needed;
        for_each_expression(function, [&](const Expression& expression) {
            if (expression.op == Op::Variable && arrays.contains(expression.text))
                needed.insert(expression.text);
            if (expression.op == Op::Call)
                needed.insert(needs[expression.text].begin(), needs[expression.text].end());
        });
        needs[function.name] = needed;
        for_each_expression(function, [&](Expression& expression) {
            if (expression.op == Op::Call) {
                for (const std::string& name : needs[expression.text])
                    expression.operands.push_back(variable(name, arrays[name]));
            } else if (needed.contains(expression.text) && expression.type.shape == Shape::Value) {
                expression = apply(
                    Op::Element, {variable(expression.text, arrays[expression.text]), integer(0)});
            }
        });
    };
    for (Function& function : program.functions) {
        rewrite(function);
        for (const std::string& name : needs[function.name])
            function.parameters.push_back({name, arrays[name]});
    }

    // Initialisers may read the globals, so they become assignments after those of the globals.
    Function& main = program.main;
    Block start;
    main.locals.insert(main.locals.begin(), program.globals.begin(), program.globals.end());
    for (Variable& local : main.locals) {
        if (local.initial)
            start.push_back(assign(variable(local.name, local.type), *local.initial));
        local.initial.reset();
        if (arrays.contains(local.name) && local.type.shape == Shape::Value)
            local = {local.name, arrays[local.name], {}, integer(1)};
    }
    main.body.insert(main.body.begin(), start.begin(), start.end());
    rewrite(main);
    program.globals.clear();
}

void copy_globals(AbstractProgram& program) {
    const auto copy_into = [&](std::vector<Variable>& locals) {
        locals.insert(locals.begin(), program.globals.begin(), program.globals.end());
    };
    for (Function& function : program.functions)
        copy_into(function.locals);
    copy_into(program.main.locals);
    program.globals.clear();
}

} // namespace polyc::generator
