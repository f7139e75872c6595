// Drops the parameters of a function, all of whose calls are known, that always get the same
// constant or address, and those that it only passes on to itself.
// Needs: arrays and globals, which make addresses constant. Keeps: control flow.
#include "ir/analysis/call_graph.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

class Propagator {
public:
    Propagator(Module& module, const CallGraph& graph, FunctionId id)
        : module_(module), id_(id), function_(module[id]), sites_(graph.sites(id)) {}

    bool run() {
        const IdVector<ValueId, std::uint32_t> uses = function_.count_uses();
        std::vector<bool> is_kept;
        for (std::size_t at = 0; at < function_.parameters.size(); ++at)
            is_kept.push_back(!settle(at, uses[function_.parameters[at]]));
        if (std::find(is_kept.begin(), is_kept.end(), false) == is_kept.end())
            return false;
        drop_arguments(is_kept);
        drop_parameters(is_kept);
        function_.sweep();
        return true;
    }

private:
    /// Replaces a parameter's uses, if it can. Returns whether the parameter can go.
    bool settle(std::size_t at, std::size_t uses) {
        const ValueId parameter = function_.parameters[at];
        const Instruction* only = nullptr;
        bool is_constant = true;
        for (const CallSite& site : sites_) {
            const Function& caller = module_[site.caller];
            const ValueId argument = caller[site.call].operands[at + 1];
            if (site.caller == id_ && argument == parameter) {
                --uses;
                continue;
            }
            const Instruction& given = caller[argument];
            is_constant &=
                is_module_wide(given) &&
                (!only || (only->is(given.opcode) && only->immediate == given.immediate));
            only = &given;
        }
        if (uses > 0 && only && is_constant)
            function_.replace(parameter, import_leaf(function_, *only));
        return uses == 0 || (only && is_constant);
    }

    void drop_arguments(const std::vector<bool>& is_kept) {
        for (const CallSite& site : sites_) {
            SmallList<ValueId>& operands = module_[site.caller][site.call].operands;
            SmallList<ValueId> kept = {operands[0]};
            for (std::size_t at = 0; at < is_kept.size(); ++at) {
                if (is_kept[at])
                    kept.push_back(operands[at + 1]);
            }
            operands = std::move(kept);
        }
    }

    void drop_parameters(const std::vector<bool>& is_kept) {
        const std::vector<ValueId> all = std::exchange(function_.parameters, {});
        for (std::size_t at = 0; at < all.size(); ++at) {
            if (is_kept[at]) {
                function_[all[at]].immediate = std::ssize(function_.parameters);
                function_.parameters.push_back(all[at]);
            } else if (function_[all[at]].is(Opcode::Parameter)) {
                function_.erase(all[at]);
            }
        }
    }

    Module& module_;
    FunctionId id_;
    Function& function_;
    std::span<const CallSite> sites_;
};

} // namespace

bool propagate_arguments(Module& module, Machine /*machine*/) {
    const CallGraph graph(module);
    bool changed = false;
    // Callers first, so that a constant goes all the way down.
    for (std::size_t at = graph.bottom_up().size(); at-- > 0;) {
        const FunctionId function = graph.bottom_up()[at];
        if (!graph.is_exposed(function) && !module[function].parameters.empty())
            changed |= Propagator(module, graph, function).run();
    }
    return changed;
}

} // namespace polyc::ir
