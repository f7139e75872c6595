// Writes out the loops that fill and print arrays, for a program that may have none.
#include "tools/generator/rewrites.hpp"

#include <utility>

namespace polyc::generator {
namespace {

void unroll(Block& block) {
    for (Statement& statement : std::exchange(block, {})) {
        if (statement.action != Action::Loop) {
            block.push_back(std::move(statement));
            continue;
        }
        unroll(statement.body);
        for (int round = 0; round < statement.rounds; ++round) {
            Block copy = statement.body;
            for_each_expression(copy, [&](Expression& expression) {
                if (expression == statement.parts[0])
                    expression = integer(round);
            });
            block.insert(block.end(), copy.begin(), copy.end());
        }
    }
}

void unroll(Function& function) {
    for (Function& nested : function.nested)
        unroll(nested);
    unroll(function.body);
}

} // namespace

void unroll_loops(AbstractProgram& program) {
    for (Function& function : program.functions)
        unroll(function);
    unroll(program.main);
}

} // namespace polyc::generator
