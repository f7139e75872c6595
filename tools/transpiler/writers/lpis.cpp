// Writes LPIS.
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {
namespace {

constexpr Spelling lpis = {.operators = c_operators("AND", "OR", "NOT"),
                           .indentation = 2,
                           .if_word = "IF",
                           .else_word = "ELSE",
                           .else_if_word = "",
                           .while_word = "WHILE",
                           .do_word = "DO",
                           .return_word = "RETURN",
                           .read_words = {"READ ", ""},
                           .filler = "WRITE \"\";",
                           .has_least_literal = true};

constexpr std::size_t longest_line = 80;

class LpisWriter final : public Writer {
public:
    LpisWriter(const Draft& draft, Comments& comments) : Writer(draft, comments, lpis) {}

private:
    void file() override {
        const std::span<const StatementId> rest = variables(draft_.tree.declarations);
        for (const StatementId id : rest) {
            if (rest.size() > 1)
                blank_line();
            statement(id);
        }
    }

    /// Writes the declarations at the start of a list as one `VAR`, and gives what follows them.
    std::span<const StatementId> variables(std::span<const StatementId> list) {
        std::size_t count = 0;
        for (; count < list.size() && draft_[list[count]].is<Declare>(); ++count) {
            const Declare& variable = *draft_[list[count]].as<Declare>();
            put(count == 0 ? "" : ",");
            if (column() + draft_[variable.symbol].name.size() > longest_line)
                end_line();
            origin_ = draft_[list[count]].range.start;
            put(count == 0 ? "VAR " : column() == 0 ? "    " : " ");
            declare(list[count], variable);
        }
        if (count > 0)
            line(";");
        return list.subspan(count);
    }

    void declare(StatementId /*id*/, const Declare& variable) override {
        put(variable.symbol);
        for (TypeId type = draft_[variable.symbol].type; draft_.types().is_array(type);
             type = draft_.types().target(type))
            put("[", draft_.types()[type].length, "]");
    }

    /// A body's declarations are written before it.
    std::size_t declare_together(std::span<const StatementId> statements) override {
        const bool declares = draft_[statements[0]].is<Declare>();
        if (declares && statements.size() == 1)
            line(spelling_.filler);
        return declares ? 1 : 0;
    }

    void define(FunctionId id) override {
        const Position start = origin_;
        if (id != draft_.tree.main)
            line(draft_.result_of(id) == void_type ? "PROCEDURE " : "FUNCTION ", draft_[id].symbol);
        variables(draft_.inside(draft_[id].body));
        origin_ = start;
        put("BEGINNING");
        indented(draft_[id].body);
        line("END");
    }

    /// A line end that is all of a text stays on the line of the value before it.
    void print(const Print& print) override {
        for (const ExpressionId value : print.values) {
            const std::string* text = draft_.tree.literal_text(value);
            if (text == nullptr || *text != "\n")
                end_line();
            origin_ = std::max(origin_, draft_[value].position);
            put(column() > 0 ? " WRITE " : "WRITE ", value, ";");
        }
        end_line();
    }

    /// A negative is written `(-x)`, unless its operand has parentheses, as in `-(x + 1)`.
    bool is_enclosed(ExpressionId id) const {
        const auto* sign = draft_[id].as<Unary>();
        return Writer::level_of(id) == Level::Prefix &&
               (sign == nullptr || Writer::level_of(shown(sign->operand)) == Level::Primary);
    }

    Level level_of(ExpressionId id) const override {
        return is_enclosed(id) ? Level::Primary : Writer::level_of(id);
    }

    void expression(ExpressionId id) override {
        const auto* binary = draft_[id].as<Binary>();
        if (const std::string* text = draft_.tree.literal_text(id)) {
            string(*text);
        } else if (binary != nullptr && is_logical(binary->operation)) {
            // These bind tighter than comparisons, and a chain of one of them needs no grouping.
            const Level own = level_of(id);
            const auto operand = [&](ExpressionId side) {
                return Operand{side, level_of(shown(side)) == own ? own : Level::Primary};
            };
            put(operand(binary->left), " ", sign_of(binary->operation), " ",
                operand(binary->right));
        } else if (is_enclosed(id)) {
            put("(");
            Writer::expression(id);
            put(")");
        } else {
            Writer::expression(id);
        }
    }

    /// Only `\n` is an escape, so a backslash before an `n` must end its string.
    void string(std::string_view text) {
        put("\"");
        for (std::size_t at = 0; at < text.size(); ++at) {
            put(text[at] == '\n' ? "\\n" : text.substr(at, 1));
            put(text.substr(at).starts_with("\\n") ? "\"; WRITE \"" : "");
        }
        put("\"");
    }
};

} // namespace

Written write_lpis(const Draft& draft, Comments& comments) {
    return LpisWriter(draft, comments).write();
}

} // namespace polyc::transpiler
