// Writes Grace.
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {
namespace {

constexpr Spelling grace = {.operators = c_operators("&&", "||", "!"),
                            .continue_word = "skip",
                            .read_words = {"read ", ""},
                            .has_updates = true,
                            .has_least_literal = true};

constexpr std::int64_t usual_capacity = 256;
constexpr std::size_t most_declared_together = 6;

class GraceWriter final : public Writer {
public:
    GraceWriter(const Draft& draft, Comments& comments) : Writer(draft, comments, grace) {}

private:
    /// A capacity is written unless it is the one that goes without saying.
    std::string type_name(TypeId whole, std::int64_t implied = unknown_length) const {
        const TypeId type = draft_.types().cell(whole);
        if (is_integral(type))
            return type == boolean_type ? "bool" : "int";
        const std::int64_t capacity = draft_.types()[type].length;
        return capacity == implied || capacity == unknown_length
                   ? "string"
                   : "string[" + std::to_string(capacity) + ']';
    }

    std::string type_name(const Declare& variable) const {
        const std::string* literal =
            variable.value ? draft_.tree.literal_text(variable.value) : nullptr;
        return type_name(draft_[variable.symbol].type,
                         literal != nullptr ? buffer_length(*literal) : usual_capacity);
    }

    void declare(StatementId /*id*/, const Declare& variable) override {
        const TypeId type = draft_[variable.symbol].type;
        put(variable.symbol);
        if (draft_.types().is_array(type))
            put("[", draft_.types()[type].length, "]");
        if (variable.value)
            put(" = ", variable.value);
    }

    /// Variables of one type share a `var` if they shared a line, or if they have no values.
    std::size_t declare_together(std::span<const StatementId> statements) override {
        const Statement& first = draft_[statements[0]];
        if (!first.is<Declare>())
            return 0;
        const std::string type = type_name(*first.as<Declare>());
        const auto is_bare = [&](const Statement& statement) {
            return draft_.is_foreign && !statement.as<Declare>()->value &&
                   !draft_.types().is_array(draft_[statement.as<Declare>()->symbol].type);
        };
        const bool has_comment = comments_.has(first);
        begin(first);
        std::size_t count = 1;
        for (; count < statements.size(); ++count) {
            const Statement& next = draft_[statements[count]];
            if (!next.is<Declare>() || type_name(*next.as<Declare>()) != type ||
                comments_.has(next))
                break;
            const bool is_bare_run = is_bare(first) && is_bare(next) && !has_comment;
            if ((draft_.is_foreign && count == most_declared_together) ||
                !(is_bare_run || comments_.share_line(first.range.start, next.range.start)))
                break;
        }
        put("var ");
        list(statements.first(count),
             [&](StatementId id) { declare(id, *draft_[id].as<Declare>()); });
        line(": ", type, ";");
        return count;
    }

    void define(FunctionId id) override {
        const std::vector<SymbolId>& parameters = draft_[id].parameters;
        put("def ",
            id == draft_.tree.main ? draft_.target.main_name : draft_[draft_[id].symbol].name, "(");
        for (std::size_t at = 0; at < parameters.size(); ++at) {
            const TypeId type = draft_[parameters[at]].type;
            const bool is_last = at + 1 == parameters.size();
            put(parameters[at], draft_.types().is_array(type) ? "[]" : "");
            if (!is_last && type_name(draft_[parameters[at + 1]].type) == type_name(type))
                put(", ");
            else
                put(": ", type_name(type), is_last ? "" : "; ");
        }
        put(draft_.result_of(id) == void_type ? ")" : "): " + type_name(draft_.result_of(id)),
            " {");
        indented(draft_[id].body);
        line("}");
    }

    void print(const Print& print) override {
        put("write ");
        expressions(print.values);
        line(";");
    }
};

} // namespace

Written write_grace(const Draft& draft, Comments& comments) {
    return GraceWriter(draft, comments).write();
}

} // namespace polyc::transpiler
