#include "tools/lsp/names.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace polyc::lsp {
namespace {

using checked::Symbol;
using checked::SymbolId;
using checked::SymbolKind;

Position first_declaration(const Symbol& symbol) {
    Position first = symbol.position;
    for (const Position other : symbol.other_declarations)
        first = std::min(first, other);
    return first;
}

/// Whether this language lets a function be called above its declaration, as far as the file shows.
bool calls_ahead(const checked::Tree& tree) {
    return std::ranges::any_of(tree.symbols, [&](const Symbol& symbol) {
        return symbol.kind == SymbolKind::Function && !symbol.uses.empty() &&
               tree[symbol.uses[0]].position < first_declaration(symbol);
    });
}

/// Answers which symbols can be named where.
class Visibility {
public:
    explicit Visibility(const Analysis& analysis)
        : analysis_(analysis), tree_(*analysis.tree()), calls_ahead_(calls_ahead(tree_)) {}

    bool is_visible(SymbolId id, Position at) const {
        const Symbol& symbol = tree_[id];
        const bool is_declared =
            first_declaration(symbol) < at || (calls_ahead_ && symbol.kind == SymbolKind::Function);
        return is_declared && reaches(tree_[symbol.scope].range, at);
    }

    /// Scopes are numbered as they open, so of two that overlap the inner has the greater id.
    bool is_inner(SymbolId one, SymbolId other) const {
        return tree_[one].scope > tree_[other].scope;
    }

private:
    /// A scope ends with its last token. But the next line is typed after that token if the scope
    /// has no closing bracket, yet or ever, and then the indentation shows what is meant.
    bool reaches(SourceRange scope, Position at) const {
        if (scope.contains(at) || scope == tree_[checked::file_scope].range)
            return true;
        const Token* previous = analysis_.token_before(at);
        if (at < scope.start || (previous != nullptr && previous->end() > scope.end))
            return false;
        return indentation_at(at) > indentation_at(opening_of(scope));
    }

    /// A block that is made by indenting is opened by the line above it.
    Position opening_of(SourceRange scope) const {
        const std::vector<Token>& tokens = analysis_.lexed()->list;
        const auto first = std::ranges::lower_bound(tokens, scope.start, {}, &Token::position);
        const Token* above = analysis_.token_before(scope.start);
        const bool is_indented = first != tokens.end() && first->kind == TokenKind::Indent;
        return is_indented && above != nullptr ? above->position : scope.start;
    }

    std::size_t indentation_at(Position at) const {
        const SourceFile& file = analysis_.file();
        return std::min(file.line(file.line_of(at)).find_first_not_of(" \t"),
                        file.column_of(at) - 1);
    }

    const Analysis& analysis_;
    const checked::Tree& tree_;
    bool calls_ahead_;
};

/// The names that the checker has bound, in order. A name may be there twice.
std::vector<Occurrence> bound_names(const checked::Tree& tree) {
    std::vector<Occurrence> names;
    for (const SymbolId id : tree.symbols.ids()) {
        const Symbol& symbol = tree[id];
        const auto add = [&](Position at, Role role) {
            names.push_back({range_from(at, symbol.name.size()), symbol.position, role, id});
        };
        add(symbol.position, Role::Declaration);
        for (const Position other : symbol.other_declarations)
            add(other, Role::Declaration);
        for (const checked::ExpressionId use : symbol.uses) {
            const checked::Access access = tree[use].as<checked::Name>()->access;
            const bool writes =
                access == checked::Access::Write || access == checked::Access::Update;
            add(tree[use].position, writes ? Role::Write : Role::Read);
        }
    }
    std::ranges::stable_sort(names, {}, [](const Occurrence& it) { return it.range.start; });
    return names;
}

/// Binds the names that the checker has not, as the scopes around them suggest.
void guess_unbound_names(const Analysis& analysis, std::vector<Occurrence>& names) {
    const checked::Tree& tree = *analysis.tree();
    const Visibility visibility(analysis);
    std::map<std::string_view, std::vector<SymbolId>> by_name;
    for (const SymbolId id : tree.symbols.ids())
        by_name[tree[id].name].push_back(id);

    for (Occurrence& name : names) {
        if (name.symbol)
            continue;
        // In some languages a function and a variable may share a name.
        const bool is_called = analysis.text(analysis.token_from(name.range.end)) == "(";
        const auto fits = [&](SymbolId id) {
            return tree.types.is_function(tree[id].type) == is_called;
        };
        for (const SymbolId id : by_name[analysis.text(name.range)]) {
            const bool is_better =
                !name.symbol ||
                (fits(id) != fits(name.symbol) ? fits(id) : visibility.is_inner(id, name.symbol));
            if (is_better && visibility.is_visible(id, name.range.start)) {
                name.symbol = id;
                name.definition = tree[id].position;
            }
        }
    }
}

/// The checker reports an unknown name unless text that did not parse may have declared it.
void mark_lost_names(const Analysis& analysis, std::vector<Occurrence>& names) {
    std::set<std::string_view> undeclared;
    for (const Diagnostic& diagnostic : analysis.diagnostics()) {
        if (diagnostic.code == Code::UndeclaredVariable ||
            diagnostic.code == Code::UndeclaredFunction)
            undeclared.insert(analysis.text(analysis.word_from(diagnostic.position)));
    }
    std::map<std::string_view, Occurrence*> first_ones;
    for (Occurrence& name : names) {
        name.is_lost = !name.symbol && !undeclared.contains(analysis.text(name.range));
        if (!name.is_lost)
            continue;
        Occurrence& first = *first_ones.try_emplace(analysis.text(name.range), &name).first->second;
        if (&first != &name) {
            name.definition = first.definition = first.range.start;
            first.role = Role::Declaration;
        }
    }
}

std::vector<Occurrence> find_names(const Analysis& analysis) {
    const std::vector<Occurrence> bound = bound_names(*analysis.tree());
    std::vector<Occurrence> names;
    auto next = bound.begin();
    for (const Token& token : analysis.lexed()->list) {
        while (next != bound.end() && next->range.start < token.position)
            ++next;
        if (!token.is_layout() && next != bound.end() && next->range == range_of(token))
            names.push_back(*next);
        else if (token.kind == TokenKind::Name)
            names.push_back({range_of(token)});
    }
    if (!std::ranges::all_of(names, [](const Occurrence& name) { return bool(name.symbol); })) {
        guess_unbound_names(analysis, names);
        mark_lost_names(analysis, names);
    }
    return names;
}

std::vector<Occurrence> find_labels(const vm::Outline& outline) {
    std::vector<Occurrence> labels;
    labels.reserve(outline.labels.size());
    for (const vm::Outline::Label& label : outline.labels) {
        labels.push_back({label.range, label.definition,
                          label.is_defined_here ? Role::Declaration : Role::Read});
    }
    return labels;
}

} // namespace

std::vector<Occurrence> find_occurrences(const Analysis& analysis) {
    return analysis.tree() != nullptr ? find_names(analysis) : find_labels(analysis.vm_outline());
}

std::vector<SymbolId> symbols_in_scope(const Analysis& analysis, Position cursor) {
    const checked::Tree& tree = *analysis.tree();
    const Visibility visibility(analysis);
    std::vector<SymbolId> symbols;
    for (const SymbolId id : tree.symbols.ids()) {
        if (visibility.is_visible(id, cursor))
            symbols.push_back(id);
    }
    std::ranges::stable_sort(
        symbols, [&](SymbolId one, SymbolId other) { return visibility.is_inner(one, other); });
    std::set<std::string_view> seen;
    std::erase_if(symbols, [&](SymbolId id) { return !seen.insert(tree[id].name).second; });
    return symbols;
}

} // namespace polyc::lsp
