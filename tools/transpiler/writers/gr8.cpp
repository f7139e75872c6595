// Writes GR8.
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {
namespace {

/// A comparison that GR8 lacks has the word of its opposite.
constexpr Spelling gr8 = {.operators = {"plus", "minus", "times", "over", "modulus", "equals",
                                        "equals", "below", "above", "above", "below", "and", "or",
                                        "plus", "minus", "not"},
                          .indentation = 2,
                          .comment = "!!",
                          .terminator = "",
                          .continue_word = "again",
                          .filler = "tweet \"\"",
                          .escape = '~',
                          .escape_base = 7};

bool is_negated(const Expression& expression) {
    const auto* test = expression.as<Binary>();
    return test != nullptr &&
           (test->operation == Operation::NotEqual || test->operation == Operation::LessEqual ||
            test->operation == Operation::GreaterEqual);
}

class Gr8Writer final : public Writer {
public:
    Gr8Writer(const Draft& draft, Comments& comments) : Writer(draft, comments, gr8) {}

private:
    std::string type_name(TypeId type) const {
        std::size_t levels = 0;
        for (; draft_.types().is_pointer(type); type = draft_.types().target(type))
            ++levels;
        const std::string word = type == string_type ? "news"
                                 : type == real_type ? "huge"
                                                     : "small";
        std::string name;
        for (std::size_t level = 0; level < levels; ++level)
            name += type == string_type ? "fake " : word + ' ';
        return name + (type == string_type || levels == 0 ? word : "fake");
    }

    void declare(StatementId id, const Declare& variable) override {
        const Symbol& symbol = draft_[variable.symbol];
        const bool is_import =
            symbol.linkage == ir::Linkage::External ||
            (!symbol.other_declarations.empty() && !draft_[id].range.contains(symbol.position));
        put(is_import ? "use " : symbol.linkage == ir::Linkage::Public ? "public " : "");
        put(type_name(symbol.type), " ", variable.symbol);
        if (variable.value)
            put(" (initially ", variable.value, ")");
        end_line();
    }

    void define(FunctionId id) override {
        const Function& function = draft_[id];
        const bool is_main = id == draft_.tree.main;
        const TypeId result = draft_.result_of(id);
        const bool is_public = is_main || draft_[function.symbol].linkage == ir::Linkage::Public ||
                               draft_.tree.is_external(draft_[function.symbol]);
        put(function.body ? "define " : "", is_public ? "public " : "",
            result == void_type ? "procedure " : type_name(result) + " function ",
            is_main ? draft_.target.main_name : draft_[function.symbol].name);
        if (!function.parameters.empty())
            put(function.body ? " on " : " uses ");
        list(function.parameters,
             [&](SymbolId parameter) { put(type_name(draft_[parameter].type), " ", parameter); });
        put(function.body ? " as" : "");
        if (!draft_.inside(function.body).empty())
            indented(function.body);
        end_line();
    }

    void print(const Print& print) override {
        const std::optional<std::string> last_line = last_line_of(print);
        const bool has_text = last_line && (!last_line->empty() || print.values.size() == 1);
        const std::size_t count = print.values.size() - (last_line ? 1 : 0);
        for (std::size_t at = 0; at < count; ++at) {
            origin_ = std::max(origin_, draft_[print.values[at]].position);
            line(last_line && !has_text && at + 1 == count ? "post " : "tweet ", print.values[at]);
        }
        if (has_text)
            line("post \"", escaped(*last_line), "\"");
    }

    void conditional(const If& choice) override {
        for (const If::Arm& arm : choice.arms) {
            origin_ = std::max(origin_, draft_[arm.condition].position);
            put(&arm == choice.arms.data() ? "if " : "elsif ", arm.condition, " then");
            indented(arm.body);
        }
        if (choice.otherwise) {
            put("else");
            indented(choice.otherwise);
        }
    }

    void loop(const Statement& statement) override {
        const Sweep& sweep = *statement.as<Sweep>();
        origin_ = std::max(origin_, draft_[sweep.bound].position);
        put("sweeping ", sweep.variable, " from ", sweep.start, " to ", sweep.bound);
        if (sweep.step)
            put(" by ", sweep.step);
        put(" do");
        indented(sweep.body);
    }

    void assignment(const Assign& assignment) override {
        put("assign ", assignment.value, " to ", assignment.target);
    }

    Level level_of(ExpressionId id) const override {
        if (draft_[id].is<Allocate>() || draft_[id].is<Address>())
            return Level::Prefix;
        return is_negated(draft_[id]) ? Level::Not : Writer::level_of(id);
    }

    void expression(ExpressionId id) override {
        const Expression& whole = draft_[id];
        const auto* unary = whole.as<Unary>();
        if (const auto* cell = whole.as<Index>()) {
            put("cell ", cell->index, " at ", Operand{cell->base, Level::Primary});
        } else if (const auto* call = whole.as<Call>()) {
            put(call->arguments.empty() ? "do " : "use ");
            // Among commas, nobody would see where an inner call's arguments end.
            list(call->arguments, [&](ExpressionId argument) {
                const auto has_commas = [](const Expression& part) {
                    return part.is<Call>() && part.as<Call>()->arguments.size() > 1;
                };
                const bool is_unclear =
                    call->arguments.size() > 1 && any_expression(draft_.tree, argument, has_commas);
                put(is_unclear ? "(" : "", argument, is_unclear ? ")" : "");
            });
            put(call->arguments.empty() ? "" : " for ", call->callee);
        } else if (const auto* allocation = whole.as<Allocate>()) {
            put(Operand{allocation->count, Level::Primary}, " objects");
        } else if (unary != nullptr && unary->operation == Operation::Not) {
            put("not ", Operand{unary->operand, Level::Not});
        } else {
            put(is_negated(whole) ? "not " : "");
            Writer::expression(id);
        }
    }
};

} // namespace

Written write_gr8(const Draft& draft, Comments& comments) {
    return Gr8Writer(draft, comments).write();
}

} // namespace polyc::transpiler
