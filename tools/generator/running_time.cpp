#include "tools/generator/running_time.hpp"

#include <algorithm>
#include <map>

namespace polyc::generator {
namespace {

// Generous counts, which leave room for the flags that stand in for jumps in some languages.
constexpr std::int64_t per_operator = 2;
constexpr std::int64_t per_element = 5;
constexpr std::int64_t per_statement = 4;
constexpr std::int64_t per_round = 24;
constexpr std::int64_t per_call = 16;
constexpr std::int64_t per_call_of_literal = 80;

class InstructionCounter {
public:
    /// Each round lets the function's calls of itself go one level deeper.
    std::int64_t count(const Function& function) {
        for (const Function& nested : function.nested)
            count(nested);
        std::int64_t& total = calls_[function.name];
        for (int depth = 0; depth <= function.max_depth; ++depth)
            total = per_call + count(function.locals) + count(function.body);
        return total;
    }

    template <class Item>
    std::int64_t count(const std::vector<Item>& items) {
        std::int64_t total = 0;
        for (const Item& item : items)
            total += count(item);
        return total;
    }

private:
    std::int64_t count(const Variable& declared) {
        return per_statement + (declared.initial ? count(*declared.initial) : 0);
    }

    std::int64_t count(const Statement& statement) {
        const std::int64_t own = per_statement + count(statement.parts);
        if (statement.action == Action::Loop)
            return own + per_round + statement.rounds * (per_round + count(statement.body));
        return own + std::max(count(statement.body), count(statement.otherwise));
    }

    std::int64_t count(const Expression& expression) {
        const std::int64_t operands = count(expression.operands);
        switch (expression.op) {
        case Op::Integer: return expression.number < 0 ? 1 + per_operator : 1;
        case Op::Variable: return 1;
        case Op::Element: return per_element + operands;
        case Op::Call: return calls_[expression.text] + operands;
        case Op::Invoke: return per_call_of_literal + operands;
        default: return per_operator + operands;
        }
    }

    std::map<std::string, std::int64_t> calls_;
};

} // namespace

std::int64_t most_instructions(const AbstractProgram& program) {
    InstructionCounter counter;
    counter.count(program.functions);
    return counter.count(program.globals) + counter.count(program.main);
}

} // namespace polyc::generator
