// Writes a draft as source text. `Writer` has the syntax of the C family, and each language
// overrides where it differs. A writer is given only what its language has.
#pragma once

#include "tools/transpiler/writers/comments.hpp"

#include <array>

namespace polyc::transpiler {

struct Written {
    std::string text;
    std::vector<Position> origins; ///< For each line.
};

Written write_gr8(const Draft& draft, Comments& comments);
Written write_mml(const Draft& draft, Comments& comments);
Written write_cedilha(const Draft& draft, Comments& comments);
Written write_lpis(const Draft& draft, Comments& comments);
Written write_grace(const Draft& draft, Comments& comments);
Written write_c(const Draft& draft, Comments& comments);

/// How tightly an expression holds together.
enum class Level : std::uint8_t {
    Assignment,
    Choice,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Prefix,
    Primary
};

struct Spelling {
    /// In the order of `Operation`.
    std::array<std::string_view, 16> operators;
    int indentation = 4;
    std::string_view comment = "//";
    std::string_view terminator = ";";
    std::string_view if_word = "if";
    std::string_view else_word = "else";
    std::string_view else_if_word = "else if"; ///< Empty if the language has none.
    std::string_view while_word = "while";
    std::string_view do_word = "do";
    std::string_view break_word = "stop";
    std::string_view continue_word = {};
    std::string_view return_word = "return";
    std::string_view null_word = "null";
    /// What stands before and after a place that is read into.
    std::array<std::string_view, 2> read_words = {"", " = input"};
    /// An instruction that does nothing, if a block cannot be empty.
    std::string_view filler = {};
    char escape = '\\';
    int escape_base = 8;
    bool has_updates = false;       ///< As in `x += 1`.
    bool has_least_literal = false; ///< The least integer may be written with a minus sign.
};

constexpr std::array<std::string_view, 16>
c_operators(std::string_view and_word, std::string_view or_word, std::string_view not_word) {
    return {"+",  "-", "*",  "/",      "%",     "==", "!=", "<",
            "<=", ">", ">=", and_word, or_word, "+",  "-",  not_word};
}

class Writer {
public:
    Written write();

protected:
    Writer(const Draft& draft, Comments& comments, const Spelling& spelling)
        : draft_(draft), comments_(comments), spelling_(spelling) {}
    ~Writer() = default;

    /// An expression, in parentheses unless it holds together at this level.
    struct Operand {
        ExpressionId id;
        Level least;
    };

    // What each language says for itself.
    virtual void declare(StatementId id, const Declare& variable) = 0;
    virtual void define(FunctionId id) = 0;
    virtual void print(const Print& values) = 0;

    // What the C family says alike.
    virtual void file();
    virtual void conditional(const If& choice);
    virtual void loop(const Statement& statement);
    virtual void simple_statement(const Statement& statement);
    virtual void assignment(const Assign& assignment);
    virtual void expression(ExpressionId id);
    virtual void constant(ExpressionId id);
    virtual Level level_of(ExpressionId id) const;
    /// What is written for an expression, which is not a conversion that goes without saying.
    virtual ExpressionId shown(ExpressionId id) const { return draft_.tree.unconverted(id); }
    /// How many of the statements from this one on are written at once, such as `var a, b: int;`.
    virtual std::size_t declare_together(std::span<const StatementId> /*statements*/) { return 0; }

    void statements(std::span<const StatementId> list);
    void statement(StatementId id);
    /// Ends the current line, and writes the statements of a block further in.
    void indented(StatementId block);
    void loop_header(const Loop& parts);
    void loop_end(const Loop& parts);
    /// Takes the comments of a statement, and says that the next lines come from it.
    void begin(const Statement& statement);
    void comment_lines(const CommentLines& lines);
    /// No two blank lines follow each other, and none starts a block or the file.
    void blank_line() { wants_blank_ = true; }
    void end_line();

    template <class... Parts>
    void put(const Parts&... parts) {
        (put_part(parts), ...);
    }
    template <class... Parts>
    void line(const Parts&... parts) {
        put(parts...);
        end_line();
    }
    /// `write(item)` for each item, with `separator` between them.
    template <class Items, class Write>
    void list(const Items& items, const Write& write, std::string_view separator = ", ") {
        for (std::size_t at = 0; at < items.size(); ++at) {
            put(at > 0 ? separator : "");
            write(items[at]);
        }
    }
    void expressions(std::span<const ExpressionId> items);

    std::string_view sign_of(Operation operation) const;
    /// The text of a string, with its escapes and without its quotes.
    std::string escaped(std::string_view bytes) const;
    /// The text, if the last of the values is one that ends a line, without that line end.
    std::optional<std::string> last_line_of(const Print& values) const;
    bool are_same(ExpressionId first, ExpressionId second) const;
    std::size_t column() const { return text_.size() - line_start_; }

    const Draft& draft_;
    Comments& comments_;
    const Spelling& spelling_;
    FunctionId function_;
    Position origin_;

private:
    void put_part(std::string_view text);
    void put_part(std::int64_t number) { put_part(std::to_string(number)); }
    void put_part(SymbolId symbol) { put_part(draft_[symbol].name); }
    void put_part(ExpressionId id) { put_part(Operand{id, Level::Assignment}); }
    void put_part(Operand operand);
    void binary(const Binary& operation);
    void arms(const If& choice, std::size_t first);
    void comment(std::string_view text);

    std::string text_;
    std::vector<Position> origins_;
    std::size_t line_start_ = 0;
    int depth_ = 0;
    bool wants_blank_ = false;
    bool is_block_start_ = true;
    std::optional<std::string> line_comment_;
};

} // namespace polyc::transpiler
