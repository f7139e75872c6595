#include "frontends/common/resolver.hpp"

namespace polyc::frontend {

using checked::SymbolId;

Resolver::Resolver(const Tree& syntax, const checked::Tree& checked, Diagnostics& diagnostics)
    : Scopes(syntax, diagnostics), tokens_(syntax.tokens), checked_(checked),
      diagnostics_(diagnostics) {}

bool Resolver::is_function(SymbolId symbol) const {
    return checked_[symbol].kind == checked::SymbolKind::Function;
}

bool Resolver::fits(BindingId binding, Node use, Code code) const {
    const SymbolId symbol = meaning_of(binding);
    const checked::Types& types = checked_.types;
    const checked::TypeId type = checked_[symbol].type;
    if (code == Code::UndeclaredFunction)
        return is_function(symbol) || types.is_function(type);
    if (is_function(symbol))
        return false;
    const std::string_view after = tokens_.text((&use.token())[1]);
    if (after == "[")
        return types.is_array(type) || types.is_pointer(type);
    // An array's bare name can only be an argument.
    return !types.is_array(type) || after == "," || after == ")";
}

void Resolver::introduce(Node name, SymbolId symbol) {
    if (!is_declared_here(name))
        return declare(name, symbol);

    const SymbolId first = look_up(name);
    contested_.insert(first);
    if (is_function(symbol) == is_function(first)) {
        return report_redeclared(name, is_function(symbol) ? Code::RedeclaredFunction
                                                           : Code::RedeclaredVariable);
    }
    diagnostics_.error(name.position(), Code::NameClash, "{} already names a {}",
                       quote(name.text()), is_function(first) ? "subprogram" : "variable");
    note_declaration(name);
}

SymbolId Resolver::resolve(Node name, bool wants_function) {
    const SymbolId symbol =
        find(name, wants_function ? Code::UndeclaredFunction : Code::UndeclaredVariable)
            .value_or(SymbolId());
    if (!symbol || contested_.contains(symbol))
        return {};
    if (is_function(symbol) != wants_function) {
        report_misuse(name);
        return {};
    }
    return symbol;
}

void Resolver::report_misuse(Node name) {
    if (is_function(look_up(name))) {
        diagnostics_.error(name.position(), Code::UndeclaredVariable,
                           "{} is not a variable; to call it, add parentheses", quote(name.text()));
    } else {
        diagnostics_.error(name.position(), Code::UndeclaredFunction,
                           "{} is a variable, so it cannot be called", quote(name.text()));
    }
}

} // namespace polyc::frontend
