// What a name stands for, or what an instruction of the VM does.
#include "runtime/vm/help.hpp"
#include "support/wording.hpp"
#include "tools/lsp/features.hpp"

namespace polyc::lsp {
namespace {

std::string summary_of(const checked::Tree& tree, const checked::Symbol& symbol) {
    if (symbol.kind == checked::SymbolKind::Parameter)
        return fmt::format("Parameter {} of {}", symbol.name, tree[symbol.owner].name);
    const bool is_function = symbol.kind == checked::SymbolKind::Function;
    const std::string_view noun = is_function ? "function" : "variable";
    if (symbol.owner)
        return fmt::format("Local {} {} of {}", noun, symbol.name, tree[symbol.owner].name);
    const bool is_imported = symbol.linkage == ir::Linkage::External;
    return fmt::format("{} {} {}", is_imported ? "Imported" : "Global", noun, symbol.name);
}

Hover hover_symbol(const Analysis& analysis, const Occurrence& name) {
    const checked::Tree& tree = *analysis.tree();
    return {.range = name.range,
            .code = heading_of(analysis, name.symbol).text,
            .summary = summary_of(tree, tree[name.symbol]),
            .type = spell_type(tree, name.symbol),
            .comment = comment_of(analysis, name.symbol)};
}

/// For a label or a lost name, of which only the place is known.
Hover hover_line(const Analysis& analysis, const Occurrence& name) {
    const SourceFile& file = analysis.file();
    const std::size_t line = file.line_of(name.definition);
    return {.range = name.range,
            .code = std::string(start_of(file.line(line), longest_quotation)),
            .summary = name.is_lost
                           ? fmt::format("First written on line {}, in text that has errors", line)
                           : fmt::format("Label on line {}", line)};
}

} // namespace

std::optional<Hover> hover_at(const Analysis& analysis, Position cursor) {
    if (const Occurrence* name = analysis.occurrence_at(cursor); name && name->definition)
        return name->symbol ? hover_symbol(analysis, *name) : hover_line(analysis, *name);
    for (const vm::Outline::Mnemonic& mnemonic : analysis.vm_outline().mnemonics) {
        if (!touches(mnemonic.range, cursor))
            continue;
        const vm::InstructionHelp help = help_for(mnemonic.opcode);
        return Hover{.range = mnemonic.range,
                     .code = help.form,
                     .summary = help.meaning,
                     .comment = help.stack};
    }
    return std::nullopt;
}

} // namespace polyc::lsp
