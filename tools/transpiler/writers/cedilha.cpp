// Writes Ç.
#include "tools/transpiler/writers/writer.hpp"

namespace polyc::transpiler {
namespace {

constexpr Spelling cedilha = {.operators = c_operators("e", "ou", "nao"),
                              .if_word = "se",
                              .else_word = "senao",
                              .else_if_word = "",
                              .while_word = "uai",
                              .break_word = "vaza",
                              .return_word = "tome",
                              .read_words = {"le(", ")"},
                              .has_least_literal = true};

class CedilhaWriter final : public Writer {
public:
    CedilhaWriter(const Draft& draft, Comments& comments) : Writer(draft, comments, cedilha) {}

private:
    std::string_view type_name(TypeId whole) const {
        const TypeId type = draft_.types().cell(whole);
        return type == void_type   ? "nada "
               : type == real_type ? "real "
               : type == byte_type ? "letra "
                                   : "int ";
    }

    void declare(StatementId /*id*/, const Declare& variable) override {
        const TypeId type = draft_[variable.symbol].type;
        put(type_name(type), variable.symbol);
        if (draft_.types().is_array(type) && draft_.types()[type].length != unknown_length)
            put("[", draft_.types()[type].length, "]");
        else if (variable.length)
            put("[", variable.length, "]");
        else if (variable.value)
            put(" = ", variable.value);
        line(";");
    }

    void define(FunctionId id) override {
        const Function& function = draft_[id];
        put(type_name(draft_.result_of(id)),
            id == draft_.tree.main ? draft_.target.main_name : draft_[function.symbol].name, "(");
        list(function.parameters, [&](SymbolId parameter) {
            const TypeId type = draft_[parameter].type;
            put(type_name(type), parameter, draft_.types().is_array(type) ? "[]" : "");
        });
        if (!function.body)
            return line(");");
        put(") {");
        indented(function.body);
        line("}");
    }

    void print(const Print& print) override {
        for (const ExpressionId value : print.values) {
            origin_ = std::max(origin_, draft_[value].position);
            line("escreve(", value, ");");
        }
    }

    void expression(ExpressionId id) override {
        if (const std::string* bytes = draft_.tree.literal_text(id))
            put("\"", *bytes, "\"");
        else
            Writer::expression(id);
    }
};

} // namespace

Written write_cedilha(const Draft& draft, Comments& comments) {
    return CedilhaWriter(draft, comments).write();
}

} // namespace polyc::transpiler
