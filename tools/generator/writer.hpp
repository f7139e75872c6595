// Writes a program as source text. `Writer` has the syntax of the C family, and each language
// overrides where it differs.
#pragma once

#include "frontends/common/notation.hpp"
#include "tools/generator/program.hpp"

#include <array>
#include <string>
#include <string_view>

namespace polyc::generator {

// Each takes a program that has only what the language can say.
std::string write_gr8(const AbstractProgram& program);
std::string write_mml(const AbstractProgram& program);
std::string write_cedilha(const AbstractProgram& program);
std::string write_lpis(const AbstractProgram& program);
std::string write_grace(const AbstractProgram& program);
/// Takes a plain program without calls or jumps.
std::string write_in(const Notation& notation, const AbstractProgram& program);

struct Spelling {
    /// From `Op::Add` to `Op::Not`.
    std::array<std::string_view, 15> operators;
    std::string_view if_word = "if";
    std::string_view else_word = "else";
    std::string_view else_if_word = {}; ///< Empty if the language has none.
    std::string_view while_word = "while";
    std::string_view break_word = "stop";
    std::string_view continue_word = {};
    std::string_view return_word = "return";
    /// What stands before and after a place that is read into.
    std::array<std::string_view, 2> read_words = {"", " = input;"};
    std::int64_t least_integer = INT32_MIN; ///< No literal spells it, so it is computed.
};

constexpr std::array<std::string_view, 15>
c_operators(std::string_view and_word, std::string_view or_word, std::string_view not_word) {
    return {"+", "-",  "*",  "/",  "%",      "-",     "<",     "<=",
            ">", ">=", "==", "!=", and_word, or_word, not_word};
}

class Writer {
protected:
    Writer(const AbstractProgram& program, const Spelling& spelling)
        : program_(program), spelling_(spelling) {}
    ~Writer() = default;

    virtual std::string expression(const Expression& node);
    /// Whether it can stand beside any operator without parentheses.
    virtual bool is_primary(const Expression& node);
    virtual void statement(const Statement& node);
    virtual void print(const Expression& value) = 0;

    std::string operand(const Expression& node);
    std::string arguments(const Expression& call);
    std::string extent(const Variable& array);
    /// The text of a `Break` or a `Continue`.
    std::string jump(const Statement& node) const;

    /// The `If` that follows this one after an `else if`, or null.
    const Statement* next_in_chain(const Statement& node) const;

    void line(std::string_view text);
    /// Writes a line, and indents those after it.
    void open(std::string_view text);
    void close(std::string_view text);
    void statements(const Block& block);

    const AbstractProgram& program_;
    std::string text_;

private:
    std::string binary(const Expression& node);
    void conditional(const Statement& first);
    void while_loop(const Statement& loop);

    Spelling spelling_;
    std::vector<const Statement*> while_loops_;
    int indentation_ = 0;
};

/// `item` of each of `items`, with `separator` between them.
template <class Items, class Item>
std::string join(const Items& items, std::string_view separator, Item item) {
    std::string text;
    for (const auto& each : items)
        text.append(text.empty() ? "" : separator).append(item(each));
    return text;
}

} // namespace polyc::generator
