// Moves local declarations up, to the start of their block or of their function. A value that is
// not a constant stays behind as an assignment.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class Hoister {
public:
    explicit Hoister(Draft& draft) : draft_(draft) {}

    void run() {
        for (pending_ = draft_.functions(); !pending_.empty();) {
            const FunctionId id = draft_.function = pending_.back();
            pending_.pop_back();
            const StatementId body = gather(with_sized_arrays_first(draft_[id].body));
            draft_[id].body = body;
        }
        if (!draft_.has(Feature::Initialisers))
            make_main_variables_global();
    }

private:
    bool is_sized_late(StatementId id) const {
        const auto* array = draft_[id].as<Declare>();
        return array != nullptr && draft_.has(Feature::RunTimeLengths) &&
               cell_count(draft_.types(), draft_[array->symbol].type) == unknown_length;
    }

    /// An array's length may need commands, which cannot come before it. Then the rest of the
    /// function becomes another one.
    StatementId with_sized_arrays_first(StatementId body) {
        const Statements& all = draft_.inside(body);
        const auto first_command =
            std::ranges::find_if(all, [&](StatementId id) { return !draft_[id].is<Declare>(); });
        const auto array = std::find_if(first_command, all.end(),
                                        [&](StatementId id) { return is_sized_late(id); });
        if (array == all.end())
            return body;
        const StatementId before = draft_.block({all.begin(), array});
        const StatementId after = draft_.block({array, all.end()});

        const FunctionId outer = draft_.function;
        std::vector<SymbolId> parameters = draft_[outer].parameters;
        Statements kept;
        Statements moved;
        for (const StatementId id : draft_.inside(before)) {
            const SymbolId variable = declared_by(draft_, id);
            const bool moves = variable && can_move(id) && !draft_.mentions(before, variable);
            (moves ? moved : kept).push_back(id);
            if (variable && !moves)
                parameters.push_back(variable);
        }
        std::erase_if(parameters,
                      [&](SymbolId variable) { return !draft_.mentions(after, variable); });
        append(moved, draft_.inside(after));

        draft_.here = {draft_[*array].range.start, draft_[*array].range.start};
        const std::string name = outer == draft_.tree.main ? "run" : draft_[outer].name + "_rest";
        const FunctionId rest = draft_.add_function(name, draft_.result_of(outer), parameters);
        const StatementId rest_body = draft_.block(std::move(moved));
        draft_[rest].body = rest_body;
        draft_.floating.insert(draft_[rest].symbol);
        draft_.tree.declarations.push_back(draft_.add(Define{rest}));
        pending_.push_back(rest);

        Expressions arguments;
        for (const SymbolId parameter : parameters)
            arguments.push_back(draft_.name(parameter));
        const ExpressionId call = draft_.call(draft_[rest].symbol, arguments);
        kept.push_back(draft_.type_of(call) == void_type ? draft_.add(Evaluate{call})
                                                         : draft_.add(Return{call}));
        return draft_.like(body, Block{std::move(kept)});
    }

    /// Whether a declaration does the same wherever it stands in its block.
    bool can_move(StatementId id) const {
        const Declare& variable = *draft_[id].as<Declare>();
        const auto* allocation = variable.value ? draft_[variable.value].as<Allocate>() : nullptr;
        if (allocation != nullptr)
            return draft_.integer_of(allocation->count).value_or(-1) >= 0;
        return !is_sized_late(id) && (!variable.value || draft_.is_constant(variable.value));
    }

    /// A block, with the declarations that belong at its start.
    StatementId gather(StatementId block) {
        Statements head;
        Statements commands;
        const Statements& statements = draft_.inside(block);
        for (std::size_t at = 0; at < statements.size(); ++at) {
            const StatementId id = statements[at];
            const bool is_in_place =
                commands.empty() && declared_by(draft_, id) &&
                (draft_.has(Feature::Initialisers) || operands_of(draft_[id]).empty());
            if (is_in_place)
                head.push_back(id);
            else
                hoist(std::span(statements).subspan(at), false, head, commands);
        }
        append(head, commands);
        return draft_.like(block, Block{std::move(head)});
    }

    /// Deals with the first of `statements`. `repeats` says that it is in a loop below `head`.
    void hoist(std::span<const StatementId> statements, bool repeats, Statements& head,
               Statements& out) {
        const StatementId id = statements[0];
        const Statement& statement = draft_[id];
        draft_.here = statement.range;
        const auto* variable = statement.as<Declare>();
        if (variable == nullptr) {
            const auto inner = [&](StatementId block) {
                if (draft_.target.declarations == Placement::BlockStart)
                    return gather(block);
                return draft_.like(block, Block{hoist_all(draft_.inside(block),
                                                          repeats || statement.is<Loop>(), head)});
            };
            return out.push_back(statement.is<Block>() ? inner(id)
                                                       : draft_.with_children(id, inner));
        }
        if (is_sized_late(id))
            draft_.refuse(statement.range.start,
                          "declares an array only at the start of a function");
        if (!repeats && can_move(id) && (!variable->value || draft_.has(Feature::Initialisers)))
            return head.push_back(id);

        const SymbolId symbol = variable->symbol;
        head.push_back(draft_.declare(symbol));
        const Statements assignments = initial_assignments(draft_, *variable);
        if (repeats && draft_.types().is_array(draft_[symbol].type))
            append(out, hoist_all(fill_with_zeros(draft_, symbol), true, head));
        else if (repeats && assignments.empty() && !is_set_first(symbol, statements.subspan(1)))
            out.push_back(draft_.assign(draft_.name(symbol), draft_.zero(draft_[symbol].type)));
        append(out, assignments);
    }

    Statements hoist_all(const Statements& statements, bool repeats, Statements& head) {
        Statements out;
        for (std::size_t at = 0; at < statements.size(); ++at)
            hoist(std::span(statements).subspan(at), repeats, head, out);
        return out;
    }

    /// Whether the first of the statements to mention a variable gives it a value of its own.
    bool is_set_first(SymbolId variable, std::span<const StatementId> statements) const {
        const auto first = std::ranges::find_if(
            statements, [&](StatementId id) { return draft_.mentions(id, variable); });
        if (first == statements.end())
            return true;
        const Assign* assignment = draft_.assignment_of(*first);
        return assignment != nullptr && draft_.symbol_of(assignment->target) == variable &&
               !draft_.mentions(assignment->value, variable);
    }

    /// Where declarations have no values, the main body has none of its own.
    void make_main_variables_global() {
        const FunctionId main = draft_.tree.main;
        Statements commands;
        for (const StatementId id : draft_.inside(draft_[main].body)) {
            (draft_[id].is<Declare>() ? draft_.tree.declarations : commands).push_back(id);
            if (draft_[id].is<Declare>())
                draft_[declared_by(draft_, id)].owner = {};
        }
        const StatementId body = draft_.like(draft_[main].body, Block{std::move(commands)});
        draft_[main].body = body;
        draft_.function = {};
        draft_.here = {};
        if (std::ranges::none_of(draft_.tree.declarations,
                                 [&](StatementId id) { return draft_[id].is<Declare>(); }))
            draft_.tree.declarations.push_back(
                draft_.declare(draft_.add_variable("unused", integer_type)));
        std::stable_partition(draft_.tree.declarations.begin(), draft_.tree.declarations.end(),
                              [&](StatementId id) { return draft_[id].is<Declare>(); });
    }

    Draft& draft_;
    std::vector<FunctionId> pending_;
};

/// Where a declaration may stand anywhere, it takes in an assignment that comes right after it.
void join_assignments(Draft& draft) {
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        const Assign* assignment = draft.assignment_of(id);
        const auto* variable = out.empty() ? nullptr : draft[out.back()].as<Declare>();
        if (assignment == nullptr || variable == nullptr || variable->value ||
            draft.symbol_of(assignment->target) != variable->symbol ||
            !draft.invented.contains(variable->symbol) || draft[assignment->value].is<Read>() ||
            draft.mentions(assignment->value, variable->symbol))
            return out.push_back(id);
        out.back() = draft.like(id, Declare{variable->symbol, assignment->value});
    });
}

} // namespace

void place_declarations(Draft& draft) {
    if (draft.target.declarations == Placement::Anywhere)
        join_assignments(draft);
    else
        Hoister(draft).run();
    draft.function = {};
}

} // namespace polyc::transpiler
