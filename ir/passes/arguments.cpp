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
        std::vector<bool> is_kept = find_needed();
        for (std::size_t at = 0; at < is_kept.size(); ++at)
            is_kept[at] = is_kept[at] && !replace_by_constant(at);
        if (std::find(is_kept.begin(), is_kept.end(), false) == is_kept.end())
            return false;
        drop_arguments(is_kept);
        drop_parameters(is_kept);
        function_.sweep();
        return true;
    }

private:
    /// A parameter is needed if the function uses it, or passes it to itself for a needed one.
    std::vector<bool> find_needed() const {
        IdVector<ValueId, std::uint32_t> uses = function_.count_uses();
        std::vector<std::pair<std::size_t, std::size_t>> passed; // From one parameter to another.
        for (const CallSite& site : sites_) {
            for (std::size_t at = 0; site.caller == id_ && at < function_.parameters.size(); ++at) {
                const ValueId argument = function_[site.call].operands[at + 1];
                if (function_[argument].is(Opcode::Parameter)) {
                    --uses[argument];
                    passed.emplace_back(function_[argument].immediate, at);
                }
            }
        }
        std::vector<bool> is_needed;
        for (const ValueId parameter : function_.parameters)
            is_needed.push_back(uses[parameter] > 0);
        for (bool has_grown = true; std::exchange(has_grown, false);) {
            for (const auto& [from, to] : passed) {
                if (is_needed[to] && !is_needed[from])
                    has_grown = is_needed[from] = true;
            }
        }
        return is_needed;
    }

    /// Returns whether every call gives the parameter the same constant or address.
    bool replace_by_constant(std::size_t at) {
        const ValueId parameter = function_.parameters[at];
        const Instruction* only = nullptr;
        for (const CallSite& site : sites_) {
            const Function& caller = module_[site.caller];
            const ValueId argument = caller[site.call].operands[at + 1];
            if (site.caller == id_ && argument == parameter)
                continue;
            const Instruction& given = caller[argument];
            if (!is_module_wide(given) || (only != nullptr && (!only->is(given.opcode) ||
                                                               only->immediate != given.immediate)))
                return false;
            only = &given;
        }
        if (only != nullptr)
            function_.replace(parameter, import_leaf(function_, *only));
        return only != nullptr;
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
