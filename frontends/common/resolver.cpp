#include "frontends/common/resolver.hpp"

namespace polyc::frontend {

Resolver::Resolver(const Tree& tree, Bindings& bindings, Diagnostics& diagnostics)
    : scopes_(tree, diagnostics), bindings_(bindings), diagnostics_(diagnostics),
      is_contested_(tree.size()) {}

void Resolver::declare(Node name, Node declaration) {
    bindings_.bind(name, declaration);
    const std::optional<Node> first = find(name);
    if (!first || !scopes_.is_declared_here(name))
        return scopes_.declare(name, declaration);

    is_contested_[first->id()] = true;
    const bool is_function = declaration.is(Kind::Function);
    if (is_function == first->is(Kind::Function)) {
        return scopes_.report_redeclared(name, is_function ? Code::RedeclaredFunction
                                                           : Code::RedeclaredVariable);
    }
    diagnostics_.error(name.position(), Code::NameClash, "{} already names a {}",
                       quote(name.text()), is_function ? "variable" : "subprogram");
    note_declaration(name);
}

std::optional<Node> Resolver::resolve(Node name, bool wants_function) {
    const std::optional<Node> declaration =
        scopes_.find(name, wants_function ? Code::UndeclaredFunction : Code::UndeclaredVariable);
    if (!declaration || is_contested_[declaration->id()])
        return std::nullopt;
    if (declaration->is(Kind::Function) != wants_function) {
        report_misuse(name);
        return std::nullopt;
    }
    bindings_.bind(name, *declaration);
    return declaration;
}

void Resolver::report_misuse(Node name) {
    if (const std::optional<Node> found = find(name); found && found->is(Kind::Function)) {
        diagnostics_.error(name.position(), Code::UndeclaredVariable,
                           "{} is not a variable; to call it, add parentheses", quote(name.text()));
    } else {
        diagnostics_.error(name.position(), Code::UndeclaredFunction,
                           "{} is a variable, so it cannot be called", quote(name.text()));
    }
}

} // namespace polyc::frontend
