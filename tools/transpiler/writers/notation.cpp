// A notation has no logical operators and may have no arrays, so such an expression is worked out
// by statements that go before it.
#include "tools/transpiler/writers/notation.hpp"

#include <fmt/core.h>

#include <initializer_list>

namespace polyc::transpiler {
namespace {

using namespace checked;

std::string fill(std::string_view pattern, std::initializer_list<std::string_view> parts) {
    std::string text;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        const bool is_mark = pattern[at] == '$' && at + 1 < pattern.size();
        const std::size_t part = is_mark ? pattern[at + 1] - '1' : parts.size();
        if (part >= parts.size()) {
            text += pattern[at];
            continue;
        }
        const std::string_view line = pattern.substr(pattern.rfind('\n', at) + 1);
        const std::string_view indentation = line.substr(0, line.find_first_not_of(" \t"));
        for (const char character : parts.begin()[part])
            text.append(1, character).append(character == '\n' ? indentation : "");
        ++at;
    }
    return text;
}

void add(std::string& lines, std::string_view line) {
    lines.append(lines.empty() ? "" : "\n").append(line);
}

/// Each function that takes `out` adds statements to it.
class NotationWriter {
public:
    NotationWriter(const Tree& tree, const Notation& notation) : tree_(tree), notation_(notation) {}

    std::string write() {
        std::string body;
        for (const StatementId id : tree_.declarations)
            statement(id, body);
        statement(tree_[tree_.main].body, body);
        return fill(notation_.program, {declarations_, body}) + '\n';
    }

private:
    bool has_arrays() const { return !notation_.array.empty(); }

    const Symbol& array_of(const Index& cell) const { return tree_[tree_.root_symbol(cell.base)]; }
    std::int64_t length_of(const Symbol& array) const { return tree_.types[array.type].length; }

    static std::string cell_name(const Symbol& array, std::int64_t index) {
        return fmt::format("{}at{}", array.name, index);
    }

    void declare(const Symbol& variable) {
        if (!tree_.types.is_array(variable.type)) {
            add(declarations_, fill(notation_.variable, {variable.name}));
        } else if (has_arrays()) {
            add(declarations_,
                fill(notation_.array, {variable.name, std::to_string(length_of(variable))}));
        } else {
            for (std::int64_t index = 0; index < length_of(variable); ++index)
                add(declarations_, fill(notation_.variable, {cell_name(variable, index)}));
        }
    }

    /// Gives a variable that may be used until the next statement of the tree begins.
    std::string temporary(std::string_view initial, std::string& out) {
        std::string name = fmt::format("temp{}", ++temporaries_in_use_);
        if (temporaries_in_use_ > temporaries_) {
            ++temporaries_;
            add(declarations_, fill(notation_.variable, {name}));
        }
        add(out, set(name, initial));
        return name;
    }

    std::string set(std::string_view place, std::string_view value) const {
        return fill(notation_.assignment, {place, value});
    }

    std::string when(std::string_view comparison, std::string_view body) const {
        return fill(notation_.if_then, {comparison, body});
    }

    std::string binary(Operation operation, std::string_view left, std::string_view right) const {
        // A notation lists `==` and `!=` after the other comparisons, and `Operation` before them.
        const auto index = static_cast<std::size_t>(operation);
        const std::size_t comparison = (index - static_cast<std::size_t>(Operation::Equal) + 4) % 6;
        return fill(is_arithmetic(operation) ? notation_.arithmetic[index]
                                             : notation_.comparisons[comparison],
                    {left, right});
    }

    std::string number(std::int64_t value) const {
        if (value == INT32_MIN)
            return binary(Operation::Subtract, number(value + 1), "1");
        return value < 0 ? binary(Operation::Subtract, "0", number(-value)) : std::to_string(value);
    }

    /// Adds `use(place)`, for the variable or the element that `id` turns out to be.
    template <class Use>
    void access(ExpressionId id, std::string& out, Use use) {
        if (is_direct(id))
            return add(out, use(expression(id, out)));
        const Index& cell = *tree_[id].as<Index>();
        const std::string index = temporary(expression(cell.index, out), out);
        for (std::int64_t each = 0; each < length_of(array_of(cell)); ++each)
            add(out, when(binary(Operation::Equal, index, number(each)),
                          use(cell_name(array_of(cell), each))));
    }

    bool is_direct(ExpressionId place) const {
        const auto* cell = tree_[place].as<Index>();
        if (cell == nullptr || has_arrays())
            return true;
        const auto* index = tree_[cell->index].as<Constant>();
        return index != nullptr && index->bits >= 0 && index->bits < length_of(array_of(*cell));
    }

    std::string element(ExpressionId id, const Index& cell, std::string& out) {
        if (has_arrays())
            return fill(notation_.element, {array_of(cell).name, expression(cell.index, out)});
        if (is_direct(id))
            return cell_name(array_of(cell), tree_[cell.index].as<Constant>()->bits);
        std::string result = temporary("0", out);
        access(id, out, [&](std::string_view place) { return set(result, place); });
        return result;
    }

    /// Sets a flag to 1 if a condition holds, and else to 0. A right operand runs only if it
    /// matters.
    void store_truth(const std::string& flag, ExpressionId id, std::string& out) {
        const auto* test = tree_[id].as<Binary>();
        if (test == nullptr) {
            store_truth(flag, tree_[id].as<Unary>()->operand, out);
            add(out, set(flag, binary(Operation::Subtract, "1", flag)));
        } else if (is_logical(test->operation)) {
            std::string right;
            store_truth(flag, test->left, out);
            store_truth(flag, test->right, right);
            add(out,
                when(binary(Operation::Equal, flag, test->operation == Operation::And ? "1" : "0"),
                     right));
        } else {
            const std::string comparison = expression(id, out);
            add(out, fill(notation_.if_else, {comparison, set(flag, "1"), set(flag, "0")}));
        }
    }

    std::string expression(ExpressionId id, std::string& out) {
        const Expression& node = tree_[id];
        if (const auto* constant = node.as<Constant>())
            return number(constant->bits);
        if (const auto* name = node.as<Name>())
            return tree_[name->symbol].name;
        if (const auto* cell = node.as<Index>())
            return element(id, *cell, out);
        if (const auto* sign = node.as<Unary>(); sign && sign->operation == Operation::Negate)
            return binary(Operation::Subtract, "0", expression(sign->operand, out));
        if (const auto* operation = node.as<Binary>();
            operation && !is_logical(operation->operation)) {
            const std::string left = expression(operation->left, out);
            return binary(operation->operation, left, expression(operation->right, out));
        }
        const std::string flag = temporary("0", out);
        store_truth(flag, id, out);
        return binary(Operation::Equal, flag, "1");
    }

    /// Whatever the condition needs is written twice: before the loop, and at the end of its body.
    void loop(const Loop& parts, std::string& out) {
        statement(parts.start, out);
        std::string preparation;
        const std::string condition = expression(parts.condition, preparation);
        std::string body;
        statement(parts.body, body);
        statement(parts.step, body);
        if (!preparation.empty()) {
            add(out, preparation);
            add(body, preparation);
        }
        add(out, fill(notation_.while_loop, {condition, body}));
    }

    void conditional(const If& choice, std::size_t arm, std::string& out) {
        const std::string condition = expression(choice.arms[arm].condition, out);
        std::string body;
        std::string otherwise;
        statement(choice.arms[arm].body, body);
        if (arm + 1 < choice.arms.size())
            conditional(choice, arm + 1, otherwise);
        else
            statement(choice.otherwise, otherwise);
        add(out, fill(otherwise.empty() ? notation_.if_then : notation_.if_else,
                      {condition, body, otherwise}));
    }

    void statement(StatementId id, std::string& out) {
        if (!id)
            return;
        temporaries_in_use_ = 0;
        const Statement& node = tree_[id];
        if (const auto* block = node.as<Block>()) {
            for (const StatementId inner : block->statements)
                statement(inner, out);
        } else if (const auto* variable = node.as<Declare>()) {
            declare(tree_[variable->symbol]);
        } else if (const auto* parts = node.as<Loop>()) {
            loop(*parts, out);
        } else if (const auto* choice = node.as<If>()) {
            conditional(*choice, 0, out);
        } else if (const auto* print = node.as<Print>()) {
            add(out, fill(notation_.print, {expression(print->values[0], out)}));
        } else if (const auto* evaluation = node.as<Evaluate>()) {
            const Assign& assignment = *tree_[evaluation->expression].as<Assign>();
            std::string value = expression(assignment.value, out);
            if (!is_direct(assignment.target))
                value = temporary(value, out);
            access(assignment.target, out,
                   [&](std::string_view place) { return set(place, value); });
        }
    }

    const Tree& tree_;
    const Notation& notation_;
    std::string declarations_;
    int temporaries_ = 0;
    int temporaries_in_use_ = 0;
};

} // namespace

std::string write_in(const Notation& notation, const checked::Tree& tree) {
    return NotationWriter(tree, notation).write();
}

} // namespace polyc::transpiler
