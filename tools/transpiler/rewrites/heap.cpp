// Standard C has no way to take memory from the stack until a function returns. A pointer that
// keeps its one allocation is freed by name. Any other allocation joins a list of the function's.
#include "frontends/checked/constants.hpp"
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class HeapUser {
public:
    HeapUser(Draft& draft, const Usage& usage) : draft_(draft), usage_(usage) {}

    StatementId rewrite(StatementId body) {
        Statements statements;
        for (const StatementId id : draft_.inside(body))
            statements.push_back(with_owner(id));
        const StatementId allocating = draft_.rewrite(
            draft_.block(std::move(statements)), [&](ExpressionId id, ExpressionId /*before*/) {
                return draft_[id].is<Allocate>() ? allocate_in_list(id) : id;
            });
        if (owners_.empty() && !list_)
            return body;

        statements.clear();
        if (list_) {
            draft_.here = draft_[draft_.function].range;
            statements.push_back(draft_.declare(list_));
            live_.push_back(list_);
        }
        for (const StatementId id : draft_.inside(allocating)) {
            const StatementId freeing =
                draft_.rewrite(draft_.block({id}), [&](StatementId part, Statements& out) {
                    free_at_return(part, out);
                });
            append(statements, draft_.inside(freeing));
            if (owners_.contains(declared_by(draft_, id)))
                live_.push_back(declared_by(draft_, id));
        }
        draft_.here = {};
        if (draft_.can_complete(allocating))
            free_all(statements);
        return draft_.like(body, Block{std::move(statements)});
    }

private:
    StatementId with_owner(StatementId id) {
        const auto* variable = draft_[id].as<Declare>();
        if (variable == nullptr || !variable->value || !draft_[variable->value].is<Allocate>() ||
            !usage_[variable->symbol].is_fixed())
            return id;
        owners_.insert(variable->symbol);
        return draft_.with_operands(id, [&](ExpressionId value) {
            const ExpressionId count = draft_[value].as<Allocate>()->count;
            const bool is_checked = draft_.is_exact || evaluate(draft_.tree, count).value_or(0) < 0;
            if (!is_checked && !draft_.is_constant(count))
                draft_.note(draft_[value].position, "does not stop at a negative number of cells");
            return call_native(draft_, is_checked ? "new_cells" : "calloc", generic_pointer_type,
                               {count, size_of_cell(draft_, draft_.type_of(value))});
        });
    }

    ExpressionId allocate_in_list(ExpressionId id) {
        if (!list_)
            list_ = draft_.add_variable("memory", generic_pointer_type);
        const Expressions arguments = {draft_.address(draft_.name(list_)),
                                       draft_[id].as<Allocate>()->count,
                                       size_of_cell(draft_, draft_.type_of(id))};
        return draft_.like(
            id, Convert{call_native(draft_, "allocate", generic_pointer_type, arguments)});
    }

    void free_at_return(StatementId id, Statements& out) {
        const auto* exit = draft_[id].as<Return>();
        if (exit == nullptr || live_.empty())
            return out.push_back(id);
        const auto may_use_memory = [](const Expression& part) {
            return part.is<Index>() || part.is<Call>();
        };
        if (exit->value && any_expression(draft_.tree, exit->value, may_use_memory)) {
            const SymbolId result =
                draft_.add_variable("result", draft_.result_of(draft_.function));
            out.push_back(draft_.add(Declare{result, exit->value}));
            id = draft_.like(id, Return{draft_.name(result)});
        }
        free_all(out);
        out.push_back(id);
    }

    void free_all(Statements& out) {
        for (const SymbolId pointer : live_) {
            const ExpressionId call = call_native(draft_, pointer == list_ ? "release" : "free",
                                                  void_type, {draft_.name(pointer)});
            out.push_back(draft_.add(Evaluate{call}));
        }
    }

    Draft& draft_;
    const Usage& usage_;
    std::set<SymbolId> owners_;
    SymbolId list_;
    std::vector<SymbolId> live_; ///< What a `Return` must free.
};

} // namespace

ExpressionId size_of_cell(Draft& draft, TypeId pointer) {
    if (pointer == generic_pointer_type)
        return draft.number(1);
    return draft.add(integer_type, SizeOf{draft.number(0, draft.types().target(pointer))});
}

void use_heap(Draft& draft) {
    const Usage usage(draft);
    draft.map_bodies([&](StatementId body) { return HeapUser(draft, usage).rewrite(body); });
}

} // namespace polyc::transpiler
