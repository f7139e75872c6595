#include "frontends/cedilha/language.hpp"

#include "frontends/cedilha/checker.hpp"
#include "frontends/cedilha/lowering.hpp"

namespace polyc::cedilha {
namespace {

ir::Module compile(const Tree& tree, const TranslationOptions&, Diagnostics& diagnostics) {
    const Bindings bindings = check(tree, diagnostics);
    return tree.has_errors(diagnostics) ? ir::Module() : lower(tree, bindings, diagnostics);
}

constexpr Stages stages{vocabulary, own_kinds, scan, parse, compile, check_syntax};

} // namespace

Language language() {
    return {"cedilha", "Ç", {"ç", "Ç"}, {".ced", ".ç"}, translate<stages>};
}

} // namespace polyc::cedilha
