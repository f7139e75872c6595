// Rewrites arrays and matrices for a target that has them in another form, or only has pointers.
#include "tools/transpiler/analysis/effects.hpp"
#include "tools/transpiler/helpers.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

/// An array of strings up to this length lists its empty ones.
constexpr std::int64_t longest_padding = 16;
/// What is allocated must leave room on a stack of 256 MiB.
constexpr std::int64_t most_allocated_bytes = 250 << 20;

class ArrayFitter {
public:
    explicit ArrayFitter(Draft& draft) : draft_(draft), effects_(draft) {}

    void run() {
        for (const FunctionId id : draft_.functions()) {
            const Statements& body = draft_.inside(draft_[id].body);
            at_top_.insert(body.begin(), body.end());
        }
        for (const FunctionId id : draft_.tree.functions.ids()) { // Prototypes too.
            if (draft_.natives.contains(draft_[id].symbol) ||
                (draft_[id].symbol && draft_[draft_[id].symbol].function != id))
                continue;
            for (const SymbolId parameter : draft_[id].parameters) {
                if (!draft_.has(Feature::Arrays) && draft_.types().is_array(draft_[parameter].type))
                    make_pointer(parameter);
            }
            draft_.update_type(id);
        }
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            const auto* variable = draft_[id].as<Declare>();
            if (variable != nullptr && draft_.types().is_array(draft_[variable->symbol].type))
                fit(id, *variable, out);
            else
                out.push_back(id);
        });
        for (auto& [function, statements] : starts_)
            draft_.prepend(function, std::move(statements));
        draft_.rewrite_expressions(
            [&](ExpressionId id, ExpressionId) { return draft_.retyped(id); });
    }

private:
    void make_pointer(SymbolId array) {
        draft_[array].type = draft_.types().pointer_to(draft_.types().target(draft_[array].type));
    }

    bool needs_allocation(StatementId id, TypeId type) const {
        if (!draft_.has(Feature::Pointers) || !draft_.has(Feature::Arrays))
            return draft_.has(Feature::Pointers);
        const std::int64_t cells = cell_count(draft_.types(), type);
        const bool is_static =
            !draft_.function || (draft_.function == draft_.tree.main && at_top_.contains(id));
        return cells == unknown_length || (cells > largest_stack_array && !is_static);
    }

    void fit(StatementId id, Declare array, Statements& out) {
        const TypeId type = draft_[array.symbol].type;
        const std::int64_t length = draft_.types()[type].length;
        const std::size_t given =
            array.value ? draft_[array.value].as<Elements>()->values.size() : 0;
        // Where a string is a pointer, a cell that is zero is not the empty string.
        bool needs_clearing =
            draft_.types().cell(type) == string_type && draft_.has(Feature::Pointers);
        ExpressionId count = length == unknown_length ? array.length : draft_.number(length);
        Statements& setup = draft_.function ? out : starts_[draft_.tree.main];

        if (needs_allocation(id, type)) {
            needs_clearing = needs_clearing || draft_.has(Feature::Allocation) ||
                             (draft_.function && !at_top_.contains(id));
            if (needs_clearing && !effects_.of(count).is_pure())
                count = keep_length(array.symbol, count, out);
            allocate(id, array.symbol, count, out, setup);
        } else if (draft_.has(Feature::ArrayValues) &&
                   (!needs_clearing || length <= longest_padding) &&
                   (!array.value || draft_.is_constant(array.value) ||
                    draft_.has(Feature::ComputedGlobals))) {
            if (needs_clearing && length > 0)
                array.value = padded(array.value, type);
            return out.push_back(draft_.like(id, array));
        } else {
            out.push_back(draft_.like(id, Declare{array.symbol, {}, array.length}));
        }
        draft_.here.end = draft_.here.start;
        if (needs_clearing && std::cmp_not_equal(given, length))
            setup.push_back(clear(array.symbol, count));
        append(setup, initial_assignments(draft_, array));
    }

    ExpressionId keep_length(SymbolId array, ExpressionId length, Statements& out) {
        const SymbolId variable =
            draft_.add_variable(draft_[array].name + "_length", draft_.integer);
        out.push_back(draft_.declare(variable, length));
        return draft_.name(variable);
    }

    /// An allocation lasts until the function returns, so one in a loop would fill the stack.
    void allocate(StatementId id, SymbolId array, ExpressionId count, Statements& out,
                  Statements& setup) {
        const TypeId cell = draft_.types().cell(draft_[array].type);
        allocated_[draft_.function ? draft_.function : draft_.tree.main] +=
            std::min(draft_.integer_of(count).value_or(0), most_allocated_bytes) *
            (cell == real_type ? 8 : 4);
        if (draft_.has(Feature::Allocation) &&
            allocated_[draft_.function ? draft_.function : draft_.tree.main] > most_allocated_bytes)
            draft_.refuse(draft_[id].range.start,
                          "keeps arrays on the stack, which has only 256 MiB");
        make_pointer(array);
        const ExpressionId cells = draft_.add(draft_[array].type, Allocate{count});
        if (!draft_.function) {
            out.push_back(draft_.like(id, Declare{array}));
            draft_.here.end = draft_.here.start;
            setup.push_back(draft_.assign(draft_.name(array), cells));
        } else {
            (at_top_.contains(id) ? out : starts_[draft_.function])
                .push_back(draft_.like(id, Declare{array, cells}));
        }
    }

    ExpressionId padded(ExpressionId given, TypeId type) {
        Elements elements = given ? *draft_[given].as<Elements>() : Elements();
        while (std::cmp_less(elements.values.size(), draft_.types()[type].length))
            elements.values.push_back(draft_.text(""));
        return draft_.add(type, std::move(elements));
    }

    StatementId clear(SymbolId array, ExpressionId count) {
        const TypeId cell = draft_.types().target(draft_[array].type);
        if (draft_.has(Feature::Arrays) && cell != string_type) {
            const Expressions arguments = {draft_.name(array), draft_.number(0),
                                           draft_.binary(Operation::Multiply, count,
                                                         size_of_cell(draft_, draft_[array].type))};
            return draft_.add(Evaluate{call_native(draft_, "memset", void_type, arguments)});
        }
        const char* helper = cell == string_type ? "clear_texts"
                             : cell == real_type ? "clear_reals"
                                                 : "clear";
        return draft_.add(Evaluate{call_helper(draft_, helper, {draft_.name(array), count})});
    }

    Draft& draft_;
    EffectAnalysis effects_;
    std::set<StatementId> at_top_; ///< The statements that are directly in a function's body.
    std::map<FunctionId, Statements> starts_;
    std::map<FunctionId, std::int64_t> allocated_;
};

/// `row * width + column`, without the parts that a row or a column of 0 or 1 makes needless.
ExpressionId row_major(Draft& draft, ExpressionId row, ExpressionId column, std::int64_t width) {
    if (draft.integer_of(row) == 0)
        return column;
    ExpressionId start = draft.number(width);
    if (draft.integer_of(row) != 1)
        start = draft.binary(Operation::Multiply, row, start);
    return draft.integer_of(column) == 0 ? start : draft.binary(Operation::Add, start, column);
}

} // namespace

std::int64_t cell_count(const Types& types, TypeId array) {
    if (!types.is_array(array))
        return 1;
    const std::int64_t length = types[array].length;
    return length == unknown_length ? length : length * cell_count(types, types.target(array));
}

void flatten_matrices(Draft& draft) {
    std::map<SymbolId, std::int64_t> widths;
    for (const SymbolId id : draft.tree.symbols.ids()) {
        const TypeId type = draft[id].type;
        if (draft.types().dimensions(type) != 2)
            continue;
        const std::int64_t cells = cell_count(draft.types(), type);
        const bool is_allocated =
            cells > largest_stack_array && draft[id].owner && draft[id].owner != draft.tree.main;
        if (draft.has(Feature::Matrices) && !is_allocated)
            continue;
        widths[id] = draft.types()[draft.types().target(type)].length;
        draft[id].type = draft.types().array_of(draft.types().cell(type), cells);
    }
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        const auto* cell = draft[id].as<Index>();
        const auto* row = cell != nullptr ? draft[cell->base].as<Index>() : nullptr;
        if (row == nullptr || !widths.contains(draft.symbol_of(row->base)))
            return id;
        const ExpressionId index =
            row_major(draft, row->index, cell->index, widths[draft.symbol_of(row->base)]);
        return draft.like(id, Index{draft.retyped(row->base), index});
    });
}

void fit_arrays(Draft& draft) {
    ArrayFitter(draft).run();
}

Statements fill_with_zeros(Draft& draft, SymbolId array) {
    const TypeId type = draft[array].type;
    const ExpressionId zero = draft.zero(draft.types().cell(type));
    if (draft.types()[type].length == 1)
        return {draft.assign(draft.cell(draft.name(array), draft.number(0)), zero)};
    const SymbolId counter = draft.add_variable("i", integer_type);
    const ExpressionId at = draft.name(counter);
    const StatementId body =
        draft.block({draft.assign(draft.cell(draft.name(array), at), zero),
                     draft.assign(at, draft.binary(Operation::Add, at, draft.number(1)))});
    const ExpressionId length = draft.number(draft.types()[type].length);
    return {draft.declare(counter),
            draft.add(Loop{.condition = draft.binary(Operation::Less, at, length), .body = body})};
}

} // namespace polyc::transpiler
