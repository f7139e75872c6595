#include "frontends/grace/language.hpp"

#include "frontends/grace/checker.hpp"
#include "frontends/grace/lowering.hpp"

namespace polyc::grace {
namespace {

ir::Module compile(const Tree& tree, const TranslationOptions& options, Diagnostics& diagnostics) {
    Program program = check(tree, options.strict, diagnostics);
    if (tree.has_errors(diagnostics))
        return {};
    find_captures(program);
    return lower(tree, program, diagnostics);
}

constexpr Stages stages{vocabulary, own_kinds, scan, parse, compile};

} // namespace

Language language() {
    return {"grace", "Grace", {}, {".grc"}, translate<stages>};
}

} // namespace polyc::grace
