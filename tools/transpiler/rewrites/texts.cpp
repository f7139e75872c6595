// Rewrites string literals, and the statements that print them.
#include "frontends/checked/constants.hpp"
#include "support/decoding.hpp"
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/helpers.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

constexpr std::size_t longest_print_list = 8;
constexpr std::int64_t usual_capacity = 256;

/// Adds a value to a list, and joins it to the one before if both are literals.
void add_value(Draft& draft, Expressions& values, ExpressionId value) {
    const std::string* last = values.empty() ? nullptr : draft.tree.literal_text(values.back());
    const std::string* next = draft.tree.literal_text(value);
    if (last == nullptr || next == nullptr)
        return values.push_back(value);
    const TextId joined = draft.tree.texts.add(*last + *next);
    values.back() = draft.like(values.back(), Text{joined});
}

bool ends_line(const Draft& draft, const Print& print) {
    const std::string* last = draft.tree.literal_text(print.values.back());
    return last != nullptr && last->ends_with('\n');
}

/// Splits literals for a target whose strings have no escapes.
class TextSplitter {
public:
    explicit TextSplitter(Draft& draft) : draft_(draft) {}

    void run() {
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            const auto* print = draft_[id].as<Print>();
            if (print == nullptr)
                return out.push_back(id);
            for (const ExpressionId value : print->values) {
                if (const std::string* literal = draft_.tree.literal_text(value))
                    split(value, std::string(*literal), out);
                else
                    pending_.push_back(value);
            }
            flush(out);
        });
        for (const auto& [key, variable] : letters_) {
            draft_.here = {draft_[key.first].position, draft_[key.first].position};
            draft_.prepend(key.first,
                           {draft_.declare(variable, draft_.number(key.second, long_type))});
        }
    }

private:
    /// Where there are letters, a string is plain ASCII.
    bool can_quote(unsigned char byte) const {
        if (draft_.has(Feature::Letters))
            return byte >= ' ' && byte <= '~' && byte != '"';
        return byte != '"' && byte != '\r';
    }

    void split(ExpressionId literal, const std::string& text, Statements& out) {
        const Position position = draft_[literal].position;
        if (!draft_.has(Feature::Letters) && !is_valid_utf8(text))
            draft_.refuse(position, "has no escapes, so it cannot print bytes that are not UTF-8");
        for (std::size_t at = 0; at < text.size();) {
            std::size_t end = at;
            while (end < text.size() && end - at < draft_.target.longest_token &&
                   can_quote(text[end]))
                ++end;
            if (end > at) {
                const TextId piece = draft_.tree.texts.add(text.substr(at, end - at));
                pending_.push_back(draft_.like(literal, Text{piece}));
            } else if (draft_.has(Feature::Letters)) {
                print_letter(text[end++], out);
            } else {
                draft_.refuse(position, text[end++] == '"' ? "cannot print a double quote"
                                                           : "cannot print a carriage return");
            }
            at = end;
        }
        if (text.empty())
            pending_.push_back(literal);
    }

    void print_letter(char byte, Statements& out) {
        if (byte == '"') {
            pending_.push_back(draft_.number(byte, byte_type));
        } else if (byte == '\n' || byte == '\t') {
            SymbolId& variable = letters_[{draft_.function, byte}];
            if (!variable)
                variable = draft_.add_variable(byte == '\n' ? "newline" : "tab", byte_type);
            pending_.push_back(draft_.name(variable));
        } else {
            flush(out);
            const ExpressionId code = draft_.number(static_cast<unsigned char>(byte), long_type);
            out.push_back(draft_.add(Evaluate{call_helper(draft_, "put", {code})}));
        }
    }

    void flush(Statements& out) {
        if (!pending_.empty())
            out.push_back(draft_.add(Print{std::exchange(pending_, {})}));
    }

    Draft& draft_;
    Expressions pending_;
    std::map<std::pair<FunctionId, char>, SymbolId> letters_;
};

/// A string parameter refers to its argument, so it is copied if either may change.
void copy_string_parameters(Draft& draft) {
    const Usage usage(draft);
    bool arguments_may_change = false;
    for (const FunctionId id : draft.functions()) {
        draft.each_statement(draft[id].body, [&](StatementId statement) {
            const Assign* store = draft.assignment_of(statement);
            if (store == nullptr || draft.type_of(store->target) != string_type ||
                id == draft.tree.main)
                return;
            const SymbolId variable = draft.symbol_of(store->target);
            arguments_may_change = arguments_may_change || !variable || !draft[variable].owner;
        });
    }
    for (const FunctionId id : draft.functions()) {
        for (const SymbolId parameter : std::vector(draft[id].parameters)) {
            if (draft[parameter].type == string_type &&
                (!usage[parameter].is_fixed() || arguments_may_change))
                copy_parameter(draft, id, parameter);
        }
    }
}

} // namespace

void inline_constant_texts(Draft& draft) {
    const Usage usage(draft);
    std::set<SymbolId> inlined;
    const auto constant_of = [&](ExpressionId id) {
        const SymbolId symbol = draft.symbol_of(id);
        if (!symbol || draft[symbol].kind != SymbolKind::Variable || !usage[symbol].is_fixed() ||
            draft[symbol].linkage == ir::Linkage::External)
            return id;
        const ExpressionId value = usage[symbol].initial;
        if (value && !draft.is_constant(value))
            return id;
        inlined.insert(symbol);
        return value ? value : draft.zero(draft[symbol].type);
    };
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        out.push_back(
            !draft[id].is<Print>() ? id : draft.with_operands(id, [&](ExpressionId value) {
                if (draft.type_of(value) != byte_type)
                    return value;
                const std::int64_t byte = evaluate(draft.tree, constant_of(value)).value_or(0);
                return byte != 0 ? draft.text({static_cast<char>(byte)}) : value;
            }));
    });
    if (!draft.has(Feature::Strings)) {
        draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
            return draft.type_of(id) == string_type ? draft.like(id, draft[constant_of(id)].form)
                                                    : id;
        });
        for (const SymbolId symbol : draft.tree.symbols.ids()) {
            const ExpressionId value = usage[symbol].initial;
            if (draft[symbol].type == string_type && (!value || draft.is_constant(value)))
                inlined.insert(symbol);
        }
    }
    drop_if_unused(draft, inlined);
}

void merge_prints(Draft& draft) {
    // A line end is a value now, so a list that the source wrote has two others.
    const bool has_lists =
        std::ranges::any_of(draft.tree.statements, [&](const Statement& statement) {
            const auto* print = statement.as<Print>();
            return print != nullptr && print->values.size() > (ends_line(draft, *print) ? 2 : 1);
        });
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const auto* print = draft[id].as<Print>();
        if (print == nullptr)
            return out.push_back(id);
        Print merged = *print;
        merged.values.clear();
        const auto* previous = out.empty() ? nullptr : draft[out.back()].as<Print>();
        const std::string* first = draft.tree.literal_text(print->values.front());
        const bool is_line_end = first != nullptr && *first == "\n" && print->values.size() == 1;
        if (previous != nullptr && !draft[id].comments && !ends_line(draft, *previous) &&
            (is_line_end || (!has_lists && previous->values.size() < longest_print_list))) {
            merged = *previous;
            id = out.back();
            out.pop_back();
        }
        for (const ExpressionId value : print->values)
            add_value(draft, merged.values, value);
        out.push_back(draft.like(id, std::move(merged)));
    });
}

void make_buffers(Draft& draft) {
    copy_string_parameters(draft);
    const Usage usage(draft);
    std::int64_t capacity = usual_capacity;
    for (const std::string& text : draft.tree.texts)
        capacity = std::max(capacity, buffer_length(text));
    for (const SymbolId id : draft.tree.symbols.ids()) {
        const TypeId type = draft[id].type;
        if (draft.types().cell(type) != string_type || draft[id].kind != SymbolKind::Variable)
            continue;
        const ExpressionId value = usage[id].initial;
        const std::string* literal = value ? draft.tree.literal_text(value) : nullptr;
        const TypeId buffer = draft.types().buffer(
            literal && usage[id].is_fixed() ? buffer_length(*literal) : capacity);
        draft[id].type = type == string_type
                             ? buffer
                             : draft.types().array_of(buffer, draft.types()[type].length);
    }
}

void split_texts(Draft& draft) {
    TextSplitter(draft).run();
}

} // namespace polyc::transpiler
