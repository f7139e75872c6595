// Edits that remove declarations: of what is unused, or of a variable together with its uses.
#include "tools/reducer/edits.hpp"

#include <set>

namespace polyc::reducer {
namespace {

using namespace checked;

/// How many values, and how many other variables, are tried in place of one variable.
constexpr std::size_t most_stand_ins = 3;

SymbolId declared_by(const Tree& tree, const Statement& statement) {
    if (const auto* variable = statement.as<Declare>())
        return variable->symbol;
    const auto* definition = statement.as<Define>();
    return definition != nullptr ? tree[definition->function].symbol : SymbolId();
}

/// Marks tokens as deleted, and keeps the commas of lists of declarators right.
class Eraser {
public:
    explicit Eraser(const Draft& draft) : draft_(draft), is_gone_(draft.tokens.size()) {}

    void erase_declarator(Span declarator) {
        erase(declarator);
        std::size_t before = declarator.first;
        while (before > 0 && is_gone_[before - 1])
            --before;
        if (draft_.word(declarator.end) == ",") {
            erase({declarator.end, declarator.end + 1});
        } else if (draft_.word(before - 1) == ",") {
            erase({before - 1, before});
        } else { // It was the last one left, so the keyword and the type go too.
            std::size_t end = declarator.end;
            while (end + 1 < is_gone_.size() && draft_.word(end) != ";")
                ++end;
            erase({before == 0 ? 0 : before - 1, std::min(end + 1, is_gone_.size())});
        }
    }

    void erase(Span span) {
        std::fill(is_gone_.begin() + span.first, is_gone_.begin() + span.end, true);
        splices.push_back({span});
    }

    std::vector<Splice> splices;

private:
    const Draft& draft_;
    std::vector<bool> is_gone_;
};

/// The tokens from a variable's name to the comma or the type that follows, if its declaration is a
/// list that other variables may share.
std::optional<Span> declarator_of(const Draft& draft, const Statement& statement, SymbolId symbol) {
    const Tree& tree = draft.tree();
    const Span whole = draft.span_of(statement);
    const std::size_t name = draft.token_at(tree[symbol].position);
    if (!statement.is<Declare>())
        return std::nullopt;
    if (whole.first == name && !tree.initial_value(symbol))
        return whole;
    const ExpressionId value = statement.as<Declare>()->value;
    std::size_t end = value ? draft.span_of(value).end : name + 1;
    while (end < whole.end && draft.word(end) != "," && draft.word(end) != ":")
        ++end;
    return end < whole.end ? std::optional(Span{name, end}) : std::nullopt;
}

std::vector<SymbolId> unused_symbols(const Tree& tree) {
    std::vector<SymbolId> unused;
    for (const SymbolId id : tree.symbols.ids()) {
        const Symbol& symbol = tree[id];
        const auto is_own_use = [&](ExpressionId use) {
            return symbol.declaration &&
                   tree[symbol.declaration].range.contains(tree[use].position);
        };
        if (symbol.kind != SymbolKind::Parameter && !symbol.is_main &&
            std::ranges::all_of(symbol.uses, is_own_use))
            unused.push_back(id);
    }
    return unused;
}

/// Where a variable, or any cell of an array, is read and written.
struct Accesses {
    std::vector<ExpressionId> places; ///< Some lie inside others, as a matrix's row does.
    std::vector<std::pair<Span, ExpressionId>> assignments; ///< Whole statements, and their values.
};

IdVector<SymbolId, Accesses> find_accesses(const Draft& draft) {
    const Tree& tree = draft.tree();
    IdVector<SymbolId, Accesses> accesses(tree.symbols.size());
    for (ExpressionId id : tree.expressions.ids()) {
        ExpressionId root = id;
        while (const auto* cell = tree[root].as<Index>())
            root = cell->base;
        if (const auto* name = tree[root].as<Name>())
            accesses[name->symbol].places.push_back(id);
    }
    IdVector<ExpressionId, SymbolId> owners(tree.expressions.size());
    for (const SymbolId symbol : accesses.ids()) {
        for (const ExpressionId place : accesses[symbol].places)
            owners[place] = symbol;
    }
    for (const Statement& statement : tree.statements) {
        const auto* evaluation = statement.as<Evaluate>();
        if (evaluation == nullptr)
            continue;
        const auto record = [&](const auto* store) {
            if (store != nullptr && owners[store->target])
                accesses[owners[store->target]].assignments.emplace_back(draft.span_of(statement),
                                                                         store->value);
        };
        record(tree[evaluation->expression].as<Assign>());
        record(tree[evaluation->expression].as<Update>());
    }
    return accesses;
}

/// Proposes the edits for one variable.
struct VariableRemover {
    const Material& material;
    SymbolId variable;
    const Accesses& accesses;
    Edits& edits;
    const Draft& draft = material.draft;
    const Tree& tree = material.tree;

    Edit replace_places(const std::string& text) const {
        Edit edit = {undeclare(draft, {variable})};
        for (const ExpressionId place : accesses.places)
            edit.splices.push_back({draft.span_of(place), text});
        return edit;
    }

    /// Every read becomes one value that the variable held, and every assignment goes.
    void substitute_values() const {
        std::set<std::string> values = {"0", "1"};
        if (const ExpressionId initial = tree.initial_value(variable))
            values.insert(draft.operand_text(initial));
        for (const auto& [statement, value] : accesses.assignments) {
            if (values.size() < 2 + most_stand_ins)
                values.insert(draft.operand_text(value));
        }
        for (const ExpressionId place : accesses.places) {
            const std::vector<std::int64_t> seen = material.values_of(place);
            if (!seen.empty() && values.size() < 2 + 2 * most_stand_ins)
                values.insert(material.phrases.number(seen.front()));
        }
        for (const std::string& value : values) {
            Edit& edit = edits.emplace_back(replace_places(value));
            for (const auto& [statement, assigned] : accesses.assignments)
                edit.splices.push_back({statement});
        }
    }

    /// An assignment goes, and its value takes the place of the next read.
    void forward_assignments() const {
        for (const auto& [statement, value] : accesses.assignments) {
            std::optional<Span> next;
            for (const ExpressionId place : accesses.places) {
                const Span span = draft.span_of(place);
                if (span.first >= statement.end &&
                    (!next || span.end <= next->first || span.contains(*next)))
                    next = span;
            }
            if (next)
                edits.push_back({{{statement}, {*next, draft.operand_text(value)}}});
        }
    }

    /// Another variable does the work of this one, or of all the cells of this array.
    void merge_into_others() const {
        const TypeId type = tree[variable].type;
        const TypeId cell =
            tree.types.is_pointer(type) ? tree.types.target(type) : tree.types.cell(type);
        std::size_t tried = 0;
        for (const SymbolId other : tree.symbols.ids()) {
            if (other == variable || (tree[other].type != type && tree[other].type != cell) ||
                ++tried > most_stand_ins)
                continue;
            if (tree[other].type == cell) {
                edits.push_back(replace_places(tree[other].name));
                continue;
            }
            Edit& edit = edits.emplace_back(Edit{undeclare(draft, {variable})});
            for (const ExpressionId use : tree[variable].uses)
                edit.splices.push_back({draft.span_of(use), tree[other].name});
        }
    }
};

} // namespace

std::vector<Splice> undeclare(const Draft& draft, const std::vector<SymbolId>& symbols) {
    const std::set<SymbolId> doomed(symbols.begin(), symbols.end());
    Eraser eraser(draft);
    for (const Statement& statement : draft.tree().statements) {
        const SymbolId symbol = declared_by(draft.tree(), statement);
        if (!doomed.contains(symbol))
            continue;
        if (const std::optional<Span> declarator = declarator_of(draft, statement, symbol))
            eraser.erase_declarator(*declarator);
        else
            eraser.erase(draft.span_of(statement));
    }
    return std::move(eraser.splices);
}

Edits delete_all_unused(const Material& material) {
    const std::vector<SymbolId> unused = unused_symbols(material.tree);
    return unused.empty() ? Edits() : Edits{{undeclare(material.draft, unused)}};
}

Edits delete_each_unused(const Material& material) {
    Edits edits;
    for (const SymbolId symbol : unused_symbols(material.tree))
        edits.push_back({undeclare(material.draft, {symbol})});
    for (const Function& function : material.tree.functions) {
        if (!function.body) // A prototype may be needless although its function is not.
            edits.push_back({{{material.draft.span_of(function.range)}}});
    }
    return edits;
}

Edits remove_variables(const Material& material) {
    const IdVector<SymbolId, Accesses> accesses = find_accesses(material.draft);
    Edits edits;
    for (const SymbolId id : material.tree.symbols.ids()) {
        if (material.tree[id].kind == SymbolKind::Function || accesses[id].places.empty())
            continue;
        const VariableRemover remover = {material, id, accesses[id], edits};
        remover.substitute_values();
        remover.forward_assignments();
        remover.merge_into_others();
    }
    return edits;
}

} // namespace polyc::reducer
