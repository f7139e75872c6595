#include "compiler/emit.hpp"

#include "compiler/flow_graph.hpp"
#include "compiler/outline.hpp"
#include "compiler/symbol_table.hpp"
#include "ir/text/text.hpp"
#include "support/failure.hpp"

namespace polyc {
namespace {

bool is_outline(Artefact artefact) {
    return artefact == Artefact::Tokens || artefact == Artefact::Ast || artefact == Artefact::Xml ||
           artefact == Artefact::Symbols;
}

std::string outline_of(const Unit& unit, Artefact artefact) {
    if (artefact == Artefact::Xml)
        return outline_as_xml(unit.translation.tree, *unit.file);
    const Translation& made = unit.translation;
    if (artefact == Artefact::Symbols)
        return made.checked ? symbol_table(*made.checked, *unit.file).text : "";
    return outline_as_text(artefact == Artefact::Tokens ? made.tokens : made.tree, *unit.file);
}

std::optional<std::string> emit_outlines(const Compilation& compilation, Artefact artefact) {
    const bool has_several = compilation.units().size() > 1;
    if (artefact == Artefact::Xml && has_several)
        throw Failure("an XML tree is made from one file at a time");
    std::string text;
    for (const Unit& unit : compilation.units()) {
        if (!compilation.languages.is_front_end(*unit.language))
            throw Failure("{} has no tokens, syntax tree or symbols to show", unit.language->title);
        if (artefact == Artefact::Symbols && unit.translation.module)
            throw Failure("{} makes its IR itself, so polyc cannot list its symbols",
                          unit.language->title);
        if (has_several)
            text += unit.file->name() + ":\n";
        text += outline_of(unit, artefact);
    }
    if (compilation.diagnostics.has_errors())
        return std::nullopt;
    return text;
}

Backend backend_for(Artefact artefact, Backend otherwise) {
    switch (artefact) {
    case Artefact::X86: return Backend::X86;
    case Artefact::X64: return Backend::X64;
    case Artefact::Vm: return Backend::Vm;
    default: return otherwise;
    }
}

} // namespace

CompileOptions options_for(Artefact artefact, CompileOptions options) {
    if (artefact == Artefact::Symbols) {
        options.front_end.keeps_checked_tree = true;
        options.front_end.last_stage = Stage::Checked;
    } else if (is_outline(artefact)) {
        options.front_end.outlines = true;
        options.front_end.last_stage = artefact == Artefact::Tokens ? Stage::Tokens : Stage::Syntax;
    }
    return options;
}

std::optional<std::string> emit(Compilation& compilation, Artefact artefact, Backend backend,
                                const PassListener& after_pass) {
    if (is_outline(artefact))
        return emit_outlines(compilation, artefact);
    backend = backend_for(artefact, backend);
    const bool shows_ir = artefact == Artefact::Ir || artefact == Artefact::Cfg;
    // Assembly may be one module of a larger program, but the VM has no linker.
    std::optional<Build> build =
        compilation.build({.backend = backend,
                           .goal = shows_ir ? Goal::OptimisedIr : Goal::Listing,
                           .extent = backend == Backend::Vm ? ir::Extent::Whole : ir::Extent::Part,
                           .is_last = true,
                           .after_pass = after_pass});
    if (!build || compilation.diagnostics.has_errors())
        return std::nullopt;
    if (artefact == Artefact::Ir)
        return ir::print(build->module).text;
    if (artefact == Artefact::Cfg)
        return control_flow_graph(build->module);
    return std::move(build->listing->text);
}

} // namespace polyc
