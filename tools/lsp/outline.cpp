// The declarations of a file, nested as they are in the text.
#include "tools/lsp/features.hpp"

#include <algorithm>

namespace polyc::lsp {
namespace {

/// Functions nest no deeper than this in the outline, since clients read it recursively.
constexpr std::size_t max_depth = 32;

Entry entry_of(const checked::Tree& tree, checked::SymbolId id) {
    const checked::Symbol& symbol = tree[id];
    const SourceRange name = symbol.name_range();
    const SourceRange whole = symbol.declaration ? tree[symbol.declaration].range : name;
    return {symbol.name, category_of(tree, id), spell_type(tree, id), whole, name};
}

std::vector<Entry> declarations_of(const Analysis& analysis) {
    const checked::Tree& tree = *analysis.tree();
    std::vector<Entry> entries;
    for (const checked::SymbolId id : tree.symbols.ids()) {
        if (tree[id].kind != checked::SymbolKind::Parameter)
            entries.push_back(entry_of(tree, id));
    }
    // A main program without a name goes by the keyword that it starts with.
    if (tree.main && !tree[tree.main].symbol) {
        const SourceRange whole = tree[tree.main].range;
        if (const Token* first = analysis.token_from(whole.start);
            first && first->end() <= whole.end) {
            entries.push_back({std::string(analysis.text(first)),
                               Category::Function,
                               {},
                               whole,
                               range_of(*first)});
        }
    }
    std::ranges::stable_sort(entries, {}, [](const Entry& it) { return it.range.start; });
    return entries;
}

void insert(std::vector<Entry>& siblings, Entry entry, std::size_t depth) {
    const bool is_inside = !siblings.empty() && siblings.back().category == Category::Function &&
                           siblings.back().range.contains(entry.range.start);
    if (is_inside && depth < max_depth)
        insert(siblings.back().children, std::move(entry), depth + 1);
    else
        siblings.push_back(std::move(entry));
}

} // namespace

std::vector<Entry> outline_of(const Analysis& analysis) {
    std::vector<Entry> outline;
    if (analysis.tree() != nullptr) {
        for (Entry& entry : declarations_of(analysis))
            insert(outline, std::move(entry), 0);
    }
    for (const vm::Outline::Label& label : analysis.vm_outline().labels) {
        if (label.is_defined_here) {
            outline.push_back({std::string(analysis.text(label.range)),
                               Category::Label,
                               {},
                               label.range,
                               label.range});
        }
    }
    return outline;
}

} // namespace polyc::lsp
