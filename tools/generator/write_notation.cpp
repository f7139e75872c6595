// A generated program in any language that has a `Notation`. That has no logical operators and may
// have no arrays, so such an expression is worked out by statements that go before it.
#include "tools/generator/writer.hpp"

#include <fmt/core.h>

#include <initializer_list>

namespace polyc::generator {
namespace {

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
    NotationWriter(const AbstractProgram& program, const Notation& notation)
        : program_(program), notation_(notation) {}

    std::string write() {
        std::string body;
        for (const auto* variables : {&program_.globals, &program_.main.locals}) {
            for (const Variable& declared : *variables) {
                declare(declared);
                if (declared.initial)
                    statement(assign(variable(declared.name), *declared.initial), body);
            }
        }
        add(body, statements(program_.main.body));
        return fill(notation_.program, {declarations_, body}) + '\n';
    }

private:
    bool has_arrays() const { return !notation_.array.empty(); }

    static std::string cell(const std::string& array, std::int64_t index) {
        return fmt::format("{}at{}", array, index);
    }

    void declare(const Variable& declared) {
        if (declared.type.shape == Shape::Value) {
            add(declarations_, fill(notation_.variable, {declared.name}));
        } else if (has_arrays()) {
            add(declarations_,
                fill(notation_.array, {declared.name, std::to_string(program_.extent)}));
        } else {
            for (int index = 0; index < program_.extent; ++index)
                declare({cell(declared.name, index), int_type});
        }
    }

    /// Gives a variable that may be used until the next statement of the abstract program begins.
    std::string temporary(std::string_view initial, std::string& out) {
        std::string name = fmt::format("temp{}", ++temporaries_in_use_);
        if (temporaries_in_use_ > temporaries_) {
            ++temporaries_;
            declare({name, int_type});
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

    std::string binary(Op op, std::string_view left, std::string_view right) const {
        const auto index = static_cast<std::size_t>(op);
        return fill(op <= Op::Rem ? notation_.arithmetic[index]
                                  : notation_.comparisons[index - static_cast<std::size_t>(Op::Lt)],
                    {left, right});
    }

    std::string number(std::int64_t value) const {
        if (value == INT32_MIN)
            return binary(Op::Sub, number(value + 1), "1");
        return value < 0 ? binary(Op::Sub, "0", number(-value)) : std::to_string(value);
    }

    /// Adds `use(place)`, for the variable or the element that `node` turns out to be.
    template <class Use>
    void access(const Expression& node, std::string& out, Use use) {
        if (is_direct(node))
            return add(out, use(expression(node, out)));
        const std::string index = temporary(expression(node.operands[1], out), out);
        for (int each = 0; each < program_.extent; ++each)
            add(out,
                when(binary(Op::Eq, index, number(each)), use(cell(node.operands[0].text, each))));
    }

    bool is_direct(const Expression& place) const {
        if (place.op == Op::Variable || has_arrays())
            return true;
        const Expression& index = place.operands[1];
        return index.op == Op::Integer && index.number >= 0 && index.number < program_.extent;
    }

    std::string element(const Expression& node, std::string& out) {
        const std::string& array = node.operands[0].text;
        if (has_arrays())
            return fill(notation_.element, {array, expression(node.operands[1], out)});
        if (is_direct(node))
            return cell(array, node.operands[1].number);
        std::string result = temporary("0", out);
        access(node, out, [&](std::string_view place) { return set(result, place); });
        return result;
    }

    /// A variable that is 1 if `node` holds, and else 0. A right operand runs only if it matters.
    std::string truth(const Expression& node, std::string& out) {
        std::string flag = temporary("0", out);
        store_truth(flag, node, out);
        return flag;
    }

    void store_truth(const std::string& flag, const Expression& node, std::string& out) {
        if (node.op == Op::Not) {
            store_truth(flag, node.operands[0], out);
            add(out, set(flag, binary(Op::Sub, "1", flag)));
        } else if (node.op == Op::And || node.op == Op::Or) {
            std::string right;
            store_truth(flag, node.operands[0], out);
            store_truth(flag, node.operands[1], right);
            add(out, when(binary(Op::Eq, flag, node.op == Op::And ? "1" : "0"), right));
        } else {
            const std::string comparison = expression(node, out);
            add(out, fill(notation_.if_else, {comparison, set(flag, "1"), set(flag, "0")}));
        }
    }

    std::string expression(const Expression& node, std::string& out) {
        switch (node.op) {
        case Op::Integer: return number(node.number);
        case Op::Variable: return node.text;
        case Op::Element: return element(node, out);
        case Op::Neg: return binary(Op::Sub, "0", expression(node.operands[0], out));
        case Op::And:
        case Op::Or:
        case Op::Not: return binary(Op::Eq, truth(node, out), "1");
        default:
            const std::string left = expression(node.operands[0], out);
            return binary(node.op, left, expression(node.operands[1], out));
        }
    }

    /// Whatever the condition needs is written twice: before the loop, and at the end of its body.
    void loop(const Statement& node, std::string& out) {
        statement(assign(node.parts[0], node.parts[1]), out);
        std::string preparation;
        const std::string condition = expression(loop_condition(node), preparation);
        std::string body = statements(node.body);
        statement(loop_step(node), body);
        if (!preparation.empty()) {
            add(out, preparation);
            add(body, preparation);
        }
        add(out, fill(notation_.while_loop, {condition, body}));
    }

    void statement(const Statement& node, std::string& out) {
        temporaries_in_use_ = 0;
        if (node.action == Action::Loop)
            return loop(node, out);
        std::string value = expression(node.parts.back(), out);
        if (node.action == Action::Print) {
            add(out, fill(notation_.print, {value}));
        } else if (node.action == Action::Assign) {
            if (!is_direct(node.parts[0]))
                value = temporary(value, out);
            access(node.parts[0], out, [&](std::string_view place) { return set(place, value); });
        } else {
            const std::string body = statements(node.body);
            const std::string otherwise = statements(node.otherwise);
            add(out, fill(otherwise.empty() ? notation_.if_then : notation_.if_else,
                          {value, body, otherwise}));
        }
    }

    std::string statements(const Block& block) {
        std::string out;
        for (const Statement& node : block)
            statement(node, out);
        return out;
    }

    const AbstractProgram& program_;
    const Notation& notation_;
    std::string declarations_;
    int temporaries_ = 0;
    int temporaries_in_use_ = 0;
};

} // namespace

std::string write_in(const Notation& notation, const AbstractProgram& program) {
    return NotationWriter(program, notation).write();
}

} // namespace polyc::generator
