// Writes MML.
#include "ir/library.hpp"
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {
namespace {

constexpr Spelling mml = {.operators = c_operators("&&", "||", "~"),
                          .indentation = 2,
                          .else_if_word = "elif",
                          .continue_word = "next"};

class MmlWriter final : public Writer {
public:
    MmlWriter(const Draft& draft, Comments& comments) : Writer(draft, comments, mml) {}

private:
    void type_name(TypeId type) {
        const Types& types = draft_.types();
        if (types.is_pointer(type)) {
            put("[");
            type_name(types.target(type));
            put("]");
        } else if (types.is_function(type)) {
            type_name(types.result(type));
            put("<");
            list(types.parameters(type), [&](TypeId parameter) { type_name(parameter); });
            put(">");
        } else {
            put(is_integral(type)     ? "int"
                : type == real_type   ? "double"
                : type == string_type ? "string"
                                      : "void");
        }
    }

    void declarator(SymbolId symbol) {
        type_name(draft_[symbol].type);
        put(" ", symbol);
    }

    void declare(StatementId id, const Declare& variable) override {
        const Symbol& symbol = draft_[variable.symbol];
        const bool is_import =
            symbol.linkage == ir::Linkage::External ||
            (!symbol.other_declarations.empty() && !draft_[id].range.contains(symbol.position));
        if (is_import)
            put(symbol.kind == SymbolKind::Function ? "foreign " : "forward ");
        else if (symbol.linkage == ir::Linkage::Public)
            put("public ");
        if (variable.value && draft_[variable.value].is<Lambda>())
            put("auto ", variable.symbol);
        else
            declarator(variable.symbol);
        if (variable.value)
            put(" = ", variable.value);
        line(";");
    }

    void define(FunctionId id) override {
        const Function& function = draft_[id];
        if (id == draft_.tree.main) {
            put("begin");
            indented(function.body);
            return line("end");
        }
        const Symbol& symbol = draft_[function.symbol];
        if (function.body) {
            put(symbol.linkage == ir::Linkage::Public ? "public " : "auto ", function.symbol,
                " = ");
            literal(id);
        } else {
            put(draft_.tree.is_external(symbol) && ir::library_signature(symbol.name) ? "foreign "
                                                                                      : "forward ");
            declarator(function.symbol);
        }
        line(";");
    }

    void literal(FunctionId id) {
        const FunctionId around = std::exchange(function_, id);
        put("(");
        list(draft_[id].parameters, [&](SymbolId parameter) { declarator(parameter); });
        put(") -> ");
        type_name(draft_.result_of(id));
        const Statements& body = draft_.inside(draft_[id].body);
        const auto is_lambda = [](const Expression& part) { return part.is<Lambda>(); };
        const auto* only = body.size() == 1 ? draft_[body[0]].as<Return>() : nullptr;
        if (!draft_[id].symbol && only != nullptr && only->value &&
            !comments_.has(draft_[body[0]]) && !draft_[body[0]].comments &&
            !any_expression(draft_.tree, only->value, is_lambda) &&
            (!origin_ || comments_.share_line(draft_[id].range.start, draft_[id].range.end))) {
            put(" { return ", only->value, "; }");
        } else {
            put(" {");
            indented(draft_[id].body);
            put("}");
        }
        function_ = around;
    }

    void print(const Print& print) override {
        const std::optional<std::string> last_line = last_line_of(print);
        const std::span<const ExpressionId> values(print.values.data(),
                                                   print.values.size() - (last_line ? 1 : 0));
        list(values, [&](ExpressionId value) { put(Operand{value, Level::Choice}); });
        if (last_line && (!last_line->empty() || values.empty()))
            put(values.empty() ? "\"" : ", \"", escaped(*last_line), "\"");
        line(last_line ? "!!" : "!");
    }

    void expression(ExpressionId id) override {
        const Expression& whole = draft_[id];
        const auto* call = whole.as<Call>();
        if (const auto* lambda = whole.as<Lambda>()) {
            literal(lambda->function);
        } else if (const auto* allocation = whole.as<Allocate>()) {
            put("[", allocation->count, "]");
        } else if (const auto* size = whole.as<SizeOf>()) {
            put("sizeof(", size->operand, ")");
        } else if (call != nullptr && is_self(call->callee)) {
            put("@(");
            expressions(call->arguments);
            put(")");
        } else {
            Writer::expression(id);
        }
    }

    bool is_self(ExpressionId callee) const {
        const SymbolId symbol = draft_.symbol_of(callee);
        return draft_[callee].is<Self>() ||
               (symbol && function_ && symbol == draft_[function_].symbol);
    }
};

} // namespace

Written write_mml(const Draft& draft, Comments& comments) {
    return MmlWriter(draft, comments).write();
}

} // namespace polyc::transpiler
