#include "frontends/lpis/language.hpp"

#include "frontends/lpis/checker.hpp"
#include "frontends/lpis/lowering.hpp"

namespace polyc::lpis {
namespace {

ir::Module compile(const Tree& tree, const TranslationOptions&, Diagnostics& diagnostics) {
    const Bindings bindings = check(tree, diagnostics);
    return tree.has_errors(diagnostics) ? ir::Module() : lower(tree, bindings, diagnostics);
}

constexpr Stages stages{vocabulary, own_kinds, scan, parse, compile, check_syntax};

} // namespace

Language language() {
    return {"lpis", "LPIS", {}, {".lpis"}, translate<stages>};
}

} // namespace polyc::lpis
