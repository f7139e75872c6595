// Writes C99.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"
#include "tools/transpiler/writers/writer.hpp"

#include <cmath>

namespace polyc::transpiler {
namespace {

constexpr Spelling c = {.operators = c_operators("&&", "||", "!"),
                        .break_word = "break",
                        .continue_word = "continue",
                        .null_word = "NULL",
                        .has_updates = true};

class CWriter final : public Writer {
public:
    CWriter(const Draft& draft, Comments& comments)
        : Writer(draft, comments, c), headers_(headers_of(draft)) {
        for (const StatementId id : draft.tree.declarations) {
            survey(id);
            const SymbolId symbol = declared_by(draft, id);
            has_other_modules_ =
                has_other_modules_ || (symbol && draft.tree.is_external(draft[symbol]));
        }
        for (const FunctionId id : draft.functions())
            survey(draft[id].body);
    }

private:
    /// The labels of a loop, which it gets when a jump from an inner loop needs them.
    struct Labels {
        std::string done;
        std::string next;
    };

    // Types.

    void survey(StatementId whole) {
        draft_.each_statement(whole, [&](StatementId id) {
            if (const auto* variable = draft_[id].as<Declare>())
                survey(draft_[variable->symbol].type);
            if (const auto* definition = draft_[id].as<Define>())
                survey_signature(draft_[definition->function].type);
        });
        draft_.each_expression(whole, [&](ExpressionId id) {
            const auto* cell = draft_[id].as<Index>();
            if (cell != nullptr && draft_.integer_of(cell->index) != 0)
                indexed_.insert(draft_.symbol_of(cell->base));
            if (draft_[id].is<Constant>() && draft_.type_of(id) != null_type)
                survey(draft_.type_of(id));
        });
    }

    void survey(TypeId type) {
        if (type == boolean_type)
            headers_.insert("stdbool.h");
        if (!draft_.types().is_function(type))
            return draft_.types().target(type) ? survey(draft_.types().target(type)) : void();
        survey_signature(type);
        if (std::ranges::count(function_types_, type) == 0)
            function_types_.push_back(type);
    }

    void survey_signature(TypeId function) {
        survey(draft_.types().result(function));
        for (const TypeId parameter : draft_.types().parameters(function))
            survey(parameter);
    }

    /// Such as `int_double_to_int`. No language with function values has such names of its own.
    std::string words_for(TypeId type) const {
        const Types& types = draft_.types();
        if (types.is_pointer(type))
            return words_for(types.target(type)) + "_pointer";
        if (!types.is_function(type))
            return type == string_type ? "string" : declarator(type, "");
        const auto part = [&](TypeId inner) {
            return types.is_function(inner) ? "from_" + words_for(inner) + "_function"
                                            : words_for(inner);
        };
        std::string words = types.parameters(type).empty() ? "void_" : "";
        for (const TypeId parameter : types.parameters(type))
            words += part(parameter) + '_';
        return words + "to_" + part(types.result(type));
    }

    std::string declarator(TypeId type, const std::string& name) const {
        const Types& types = draft_.types();
        const std::int64_t length = types[type].length;
        const auto after = [&](const std::string& word) {
            return name.empty() ? word : word + ' ' + name;
        };
        switch (types[type].kind) {
        case TypeKind::Array:
            return declarator(
                types.target(type),
                name + '[' +
                    (length == unknown_length ? "" : std::to_string(std::max(length, INT64_C(1)))) +
                    ']');
        case TypeKind::Pointer: return declarator(types.target(type), '*' + name);
        case TypeKind::String: return "const char *" + name;
        case TypeKind::Function: return after(words_for(type));
        case TypeKind::Boolean: return after("bool");
        case TypeKind::Byte: return after("signed char");
        case TypeKind::Integer: return after("int");
        case TypeKind::Long: return after("long long");
        case TypeKind::Real: return after("double");
        default: return after("void");
        }
    }

    // Declarations.

    void file() override {
        for (const std::string_view header : headers_) {
            if (!header.starts_with("sys/"))
                line("#include <", header, ">");
        }
        for (const std::string_view header : headers_) {
            if (header.starts_with("sys/"))
                lines("#ifdef __unix__\n#include <" + std::string(header) + ">\n#endif");
        }
        blank_line();
        for (const TypeId type : function_types_) {
            const std::span<const TypeId> parameters = draft_.types().parameters(type);
            put("typedef ", declarator(draft_.types().result(type), "(*" + words_for(type) + ')'),
                "(", parameters.empty() ? "void" : "");
            list(parameters, [&](TypeId parameter) { put(declarator(parameter, "")); });
            line(");");
        }
        bool was_long = true;
        for (const Native& native : all_natives()) {
            const auto is_it = [&](const auto& bound) { return bound.second == &native; };
            if (native.text.empty() || std::ranges::none_of(draft_.natives, is_it))
                continue;
            const bool is_long = native.text.find('\n') != std::string_view::npos;
            if (std::exchange(was_long, is_long) || is_long)
                blank_line();
            lines(text_of(draft_, native));
        }
        blank_line();
        Writer::file();
    }

    void lines(std::string_view text) {
        for (std::size_t at = 0; at < text.size();) {
            const std::size_t end = std::min(text.find('\n', at), text.size());
            line(text.substr(at, end - at));
            at = end + 1;
        }
    }

    /// A name is shared only if there may be another module to use it.
    std::string_view storage_of(const Symbol& symbol) const {
        if (draft_.tree.is_external(symbol))
            return symbol.kind == SymbolKind::Function ? "" : "extern ";
        const bool is_shared =
            symbol.linkage == ir::Linkage::Public && (has_other_modules_ || !draft_.tree.main);
        return is_shared ? "" : "static ";
    }

    void declare(StatementId /*id*/, const Declare& variable) override {
        const Symbol& symbol = draft_[variable.symbol];
        const bool is_static =
            !function_ || cell_count(draft_.types(), symbol.type) > largest_stack_array;
        put(is_static ? storage_of(symbol) : "", declarator(symbol.type, symbol.name));
        const std::size_t dimensions = draft_.types().dimensions(symbol.type);
        if (variable.value)
            put(" = ", variable.value);
        else if (symbol.type == string_type && !draft_.tree.is_external(symbol))
            put(" = \"\"");
        else if (!is_static && dimensions > 0)
            put(dimensions == 1 ? " = {0}" : " = {{0}}");
        else if (!is_static)
            put(" = ", symbol.type == boolean_type ? "false"
                       : is_number(symbol.type)    ? "0"
                                                   : "NULL");
        line(";");
    }

    void define(FunctionId id) override {
        const Function& function = draft_[id];
        labels_.clear();
        if (id == draft_.tree.main) {
            main_header();
        } else {
            const Symbol& symbol = draft_[function.symbol];
            put(storage_of(symbol), declarator(draft_.result_of(id), symbol.name), "(",
                function.parameters.empty() ? "void" : "");
            list(function.parameters, [&](SymbolId parameter) {
                put(declarator(draft_[parameter].type, draft_[parameter].name));
            });
            put(function.body ? ") {" : ");");
        }
        if (function.body)
            indented(function.body);
        line(function.body ? "}" : "");
    }

    void main_header() {
        const auto count = draft_.helpers.find("argument_count");
        const auto values = draft_.helpers.find("argument_values");
        if (count == draft_.helpers.end())
            return put("int main(void) {");
        line("int main(int main_argc, char **main_argv) {");
        put("    ", count->second, " = main_argc;");
        if (values != draft_.helpers.end()) {
            end_line();
            put("    ", values->second, " = main_argv;");
        }
    }

    // Statements.

    std::string_view format_of(ExpressionId value, RealFormat reals) const {
        const TypeId type = draft_.type_of(value);
        if (type == real_type)
            return reals == RealFormat::Fixed ? "%f" : "%.7g";
        if (type == long_type && !int_bound(value))
            return "%lld";
        return type == string_type ? "%s" : type == byte_type ? "%c" : "%d";
    }

    void print(const Print& print) override {
        std::string format;
        Expressions arguments;
        for (const ExpressionId value : print.values) {
            const std::string* text = draft_.tree.literal_text(value);
            for (const char byte : text != nullptr ? *text : std::string())
                format.append(byte == '%' ? 2 : 1, byte);
            if (text == nullptr) {
                format += format_of(value, print.reals);
                arguments.push_back(value);
            }
        }
        put("printf(\"", format.empty() ? "%s\", \"" : escaped(format), "\"",
            arguments.empty() ? "" : ", ");
        expressions(arguments);
        line(");");
    }

    void loop(const Statement& statement) override {
        const Loop& parts = *statement.as<Loop>();
        loops_.emplace_back();
        loop_header(parts);
        indented(parts.body);
        if (!loops_.back().next.empty())
            line(loops_.back().next, ":;");
        loop_end(parts);
        if (!loops_.back().done.empty())
            line(loops_.back().done, ":;");
        loops_.pop_back();
    }

    void simple_statement(const Statement& statement) override {
        const auto* leave = statement.as<Break>();
        const auto* skip = statement.as<Continue>();
        const std::uint32_t level = leave != nullptr  ? leave->level
                                    : skip != nullptr ? skip->level
                                                      : 0;
        const auto* exit = statement.as<Return>();
        if (exit != nullptr && function_ == draft_.tree.main &&
            draft_.type_of(exit->value) == long_type && !int_bound(exit->value))
            return put("return (int)", Operand{exit->value, Level::Prefix});
        if (level <= 1)
            return Writer::simple_statement(statement);
        Labels& labels = loops_[loops_.size() - level];
        std::string& label = leave != nullptr ? labels.done : labels.next;
        if (label.empty()) {
            label = leave != nullptr ? "done" : "next_round";
            const int number = ++labels_[label];
            label += number > 1 ? std::to_string(number) : "";
        }
        put("goto ", label);
    }

    void assignment(const Assign& assignment) override {
        const TypeId type = draft_.type_of(assignment.target);
        const auto* update = draft_[assignment.value].as<Binary>();
        if (draft_[assignment.value].is<Read>()) {
            put("scanf(\"", type == real_type ? "%lf" : type == long_type ? "%lld" : "%d", "\", ");
            address(assignment.target);
            put(")");
        } else if (update != nullptr && level_of(assignment.value) == Level::Sum &&
                   draft_.integer_of(update->right) == 1 &&
                   are_same(update->left, assignment.target)) {
            put(Operand{assignment.target, Level::Primary},
                update->operation == Operation::Add ? "++" : "--");
        } else {
            Writer::assignment(assignment);
        }
    }

    // Expressions.

    /// C works in `int` until a wider operand comes in. If it would do so for this integer of 64
    /// bits, and could not overflow, this is a bound on the value's magnitude.
    std::optional<double> int_bound(ExpressionId id) const {
        const Expression& whole = draft_[id];
        std::optional<double> bound;
        if (whole.type != long_type) {
            bound = -INT8_MIN;
        } else if (const auto value = draft_.integer_of(id)) {
            bound = std::abs(static_cast<double>(*value));
        } else if (whole.is<Unary>() || (whole.is<Convert>() && shown(id) != id)) {
            bound = int_bound(operands_of(whole)[0]);
        } else if (const auto* binary = whole.as<Binary>()) {
            const std::optional<double> right = int_bound(binary->right);
            bound = right ? int_bound(binary->left) : std::nullopt;
            if (bound && right && binary->operation <= Operation::Multiply)
                bound =
                    binary->operation == Operation::Multiply ? *bound * *right : *bound + *right;
        }
        return bound && *bound <= INT32_MAX ? bound : std::nullopt;
    }

    /// A conversion is written as a cast where it may lose something, or tells a pointer's type.
    ExpressionId shown(ExpressionId id) const override {
        const auto* conversion = draft_[id].as<Convert>();
        if (conversion == nullptr)
            return id;
        const TypeId from = draft_.type_of(conversion->operand);
        const TypeId to = draft_.type_of(id);
        const std::optional<std::int64_t> value = draft_.integer_of(conversion->operand);
        const bool narrows =
            is_number(to) && to < from && !(value && *value == static_cast<signed char>(*value));
        return narrows || from == generic_pointer_type ? id : shown(conversion->operand);
    }

    bool is_dereference(const Expression& whole) const {
        const auto* cell = whole.as<Index>();
        if (cell == nullptr || draft_.integer_of(cell->index) != 0 ||
            !draft_.types().is_pointer(draft_.type_of(cell->base)))
            return false;
        const SymbolId pointer = draft_.symbol_of(cell->base);
        return pointer && !indexed_.contains(pointer);
    }

    bool is_difference(const Expression& whole) const {
        const auto* binary = whole.as<Binary>();
        return binary != nullptr && binary->operation == Operation::Subtract &&
               draft_.types().is_pointer(draft_.type_of(binary->right));
    }

    Level level_of(ExpressionId id) const override {
        const Expression& whole = draft_[id];
        const bool is_prefix = whole.is<Convert>() || whole.is<Address>() ||
                               is_dereference(whole) || is_difference(whole);
        return is_prefix ? Level::Prefix : Writer::level_of(id);
    }

    void constant(ExpressionId id) override {
        Writer::constant(id);
        put(draft_.type_of(id) == long_type && !int_bound(id) ? "LL" : "");
    }

    void address(ExpressionId place) {
        if (is_dereference(draft_[place]))
            put(draft_[place].as<Index>()->base);
        else
            put("&", place);
    }

    void expression(ExpressionId id) override {
        const Expression& whole = draft_[id];
        const auto* binary = whole.as<Binary>();
        if (const auto* conversion = whole.as<Convert>()) {
            put("(", declarator(whole.type, ""), ")", Operand{conversion->operand, Level::Prefix});
        } else if (const auto* pointer = whole.as<Address>()) {
            put("&", pointer->place);
        } else if (const auto* size = whole.as<SizeOf>()) {
            put("sizeof(", declarator(draft_.type_of(size->operand), ""), ")");
        } else if (is_dereference(whole)) {
            put("*", whole.as<Index>()->base);
        } else if (is_difference(whole)) {
            const std::string_view cast =
                draft_.type_of(binary->left) == generic_pointer_type ? "(char *)" : "";
            put("(int)(", cast, Operand{binary->left, Level::Prefix}, " - ", cast,
                Operand{binary->right, Level::Prefix}, ")");
        } else if (binary != nullptr && binary->operation == Operation::Or) {
            // gcc's -Wall asks for parentheses around an && here.
            const auto operand = [&](ExpressionId side) {
                return Operand{side, level_of(shown(side)) == Level::And ? Level::Not : Level::Or};
            };
            put(operand(binary->left), " || ", operand(binary->right));
        } else if (binary != nullptr && whole.type == long_type && int_bound(binary->right) &&
                   int_bound(binary->left) && !int_bound(id)) {
            put("(long long)", Operand{binary->left, Level::Prefix}, " ",
                sign_of(binary->operation), " ",
                Operand{binary->right,
                        level_of(id) == Level::Sum ? Level::Product : Level::Prefix});
        } else {
            Writer::expression(id);
        }
    }

    std::set<std::string_view> headers_;
    std::vector<TypeId> function_types_; ///< Each comes after those that it mentions.
    std::set<SymbolId> indexed_;         ///< The pointers that reach more than their first cell.
    bool has_other_modules_ = false;
    std::vector<Labels> loops_;
    std::map<std::string, int> labels_; ///< How many of each kind the function has.
};

} // namespace

Written write_c(const Draft& draft, Comments& comments) {
    return CWriter(draft, comments).write();
}

} // namespace polyc::transpiler
