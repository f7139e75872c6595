#include "compiler/symbol_table.hpp"

#include "frontends/checked/tree.hpp"

#include <algorithm>
#include <array>

namespace polyc {
namespace {

using namespace checked;

using Columns = std::array<std::string, 5>;

/// A longer entry pushes only its own line to the right.
constexpr std::size_t widest_column = 32;

std::string kind_of(const Tree& tree, const Symbol& symbol) {
    constexpr std::array kinds = {"variable", "parameter", "function"};
    const bool is_external = tree.is_external(symbol);
    const bool is_public = symbol.linkage == ir::Linkage::Public;
    return std::string(is_external ? "external "
                       : is_public ? "public "
                                   : "") +
           kinds[static_cast<std::size_t>(symbol.kind)];
}

std::string scope_of(const Tree& tree, const Symbol& symbol, const SourceFile& file) {
    if (!symbol.owner)
        return "global";
    const Function& owner = tree[symbol.owner];
    const SourceRange range = tree[symbol.scope].range;
    if (symbol.scope == owner.scope || (owner.body && range == tree[owner.body].range))
        return owner.name;
    return fmt::format("{}, block at line {}", owner.name, file.line_of(range.start));
}

} // namespace

Listing symbol_table(const Tree& tree, const SourceFile& file) {
    std::vector<std::pair<Position, Columns>> rows;
    rows.emplace_back(Position(), Columns{"place", "name", "kind", "type", "scope"});
    for (const Symbol& symbol : tree.symbols) {
        const Position at = symbol.position;
        rows.emplace_back(at, Columns{fmt::format("{}:{}", file.line_of(at), file.column_of(at)),
                                      symbol.name, kind_of(tree, symbol),
                                      symbol.type == error_type ? "?" : tree.spell(symbol.type),
                                      scope_of(tree, symbol, file)});
    }
    std::ranges::sort(rows);

    std::array<std::size_t, 5> widths = {};
    for (const auto& [position, columns] : rows) {
        for (std::size_t at = 0; at + 1 < columns.size(); ++at)
            widths[at] = std::max(widths[at], std::min(columns[at].size(), widest_column));
    }
    Listing table;
    for (const auto& [position, columns] : rows) {
        table.mark(position);
        for (std::size_t at = 0; at + 1 < columns.size(); ++at)
            table.text += fmt::format("{:<{}}  ", columns[at], widths[at]);
        table.text += columns.back() + '\n';
    }
    return table;
}

} // namespace polyc
