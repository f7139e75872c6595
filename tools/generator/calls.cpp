// Rewrites calls for LPIS, whose subprograms are an extension and take no arguments.
#include "tools/generator/rewrites.hpp"

#include <map>
#include <set>
#include <utility>

namespace polyc::generator {
namespace {

/// The call that is all of a statement's work, if there is one.
Expression* call_in(Statement& statement) {
    const bool has_call = !statement.parts.empty() && statement.parts.back().op == Op::Call;
    return has_call ? &statement.parts.back() : nullptr;
}

std::map<std::string, const Function*> by_name(const std::vector<Function>& functions) {
    std::map<std::string, const Function*> found;
    for (const Function& function : functions)
        found[function.name] = &function;
    return found;
}

/// Recursion has a known depth, so it is inlined too, with a set of variables for each level.
class Inliner {
public:
    explicit Inliner(AbstractProgram& program)
        : program_(program), functions_(by_name(program.functions)) {}

    void expand(Block& block, const Function& caller, int level) {
        for (Statement& statement : std::exchange(block, {})) {
            if (const Expression* call = call_in(statement)) {
                const Function& callee = *functions_.at(call->text);
                add_call(block, statement, callee, &callee == &caller ? level + 1 : 0);
                continue;
            }
            expand(statement.body, caller, level);
            expand(statement.otherwise, caller, level);
            block.push_back(std::move(statement));
        }
    }

private:
    using Renaming = std::map<std::string, std::string>;

    void add_call(Block& block, const Statement& site, const Function& callee, int level) {
        const std::vector<Expression>& arguments = site.parts.back().operands;
        if (level > callee.max_depth) { // Never reached, but a block may not be empty.
            block.push_back(print(arguments[0]));
            return;
        }
        Renaming renaming;
        for (std::size_t number = 0; number < arguments.size(); ++number) {
            const Variable& parameter = callee.parameters[number];
            if (parameter.type.shape == Shape::Array)
                renaming[parameter.name] = arguments[number].text;
            else
                block.push_back(
                    assign(variable(declare(parameter, level, renaming)), arguments[number]));
        }
        Block body;
        for (const Variable& local : callee.locals) {
            declare(local, level, renaming);
            if (local.initial)
                body.push_back(assign(variable(local.name), *local.initial));
        }
        body.insert(body.end(), callee.body.begin(), callee.body.end());
        rename(body, renaming);
        if (callee.result != Scalar::Void)
            body.back() = assign(site.parts[0], body.back().parts[0]);
        expand(body, callee, level);
        block.insert(block.end(), body.begin(), body.end());
    }

    std::string declare(const Variable& original, int level, Renaming& renaming) {
        const std::string name = original.name + std::string(level, 'r');
        if (declared_.insert(name).second)
            program_.globals.push_back({name, original.type});
        return renaming[original.name] = name;
    }

    static void rename(Block& block, const Renaming& renaming) {
        for_each_expression(block, [&](Expression& expression) {
            if (const auto found = renaming.find(expression.text); found != renaming.end())
                expression.text = found->second;
        });
        rename_flags(block, renaming);
    }

    static void rename_flags(Block& block, const Renaming& renaming) {
        for (Statement& statement : block) {
            if (!statement.exit_flag.empty())
                statement.exit_flag = renaming.at(statement.exit_flag);
            rename_flags(statement.body, renaming);
            rename_flags(statement.otherwise, renaming);
        }
    }

    AbstractProgram& program_;
    std::map<std::string, const Function*> functions_;
    std::set<std::string> declared_;
};

Expression mailbox(const Variable& parameter) {
    return variable(parameter.name + "in");
}

void post_arguments(Block& block, const std::map<std::string, const Function*>& functions) {
    for (Statement& statement : std::exchange(block, {})) {
        if (Expression* call = call_in(statement)) {
            auto parameter = functions.at(call->text)->parameters.begin();
            for (Expression& argument : std::exchange(call->operands, {}))
                block.push_back(assign(mailbox(*parameter++), std::move(argument)));
        }
        post_arguments(statement.body, functions);
        post_arguments(statement.otherwise, functions);
        block.push_back(std::move(statement));
    }
}

} // namespace

void inline_calls(AbstractProgram& program) {
    Inliner(program).expand(program.main.body, program.main, 0);
    program.functions.clear();
}

void pass_arguments_in_globals(AbstractProgram& program) {
    const auto functions = by_name(program.functions);
    for (Function& function : program.functions)
        post_arguments(function.body, functions);
    post_arguments(program.main.body, functions);
    for (Function& function : program.functions) {
        for (Variable& parameter : function.parameters) {
            program.globals.push_back({mailbox(parameter).text, parameter.type});
            parameter.initial = mailbox(parameter);
        }
        function.locals.insert(function.locals.begin(), function.parameters.begin(),
                               function.parameters.end());
        function.parameters.clear();
    }
}

} // namespace polyc::generator
