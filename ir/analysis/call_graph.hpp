// Which functions call which, and which of them can be active twice at once.
#pragma once

#include "ir/module.hpp"

#include <span>
#include <vector>

namespace polyc::ir {

/// The function whose body a call runs. None if the call goes through a pointer, leaves the module,
/// or disagrees with the function about types.
FunctionId known_callee(const Module& module, const Function& caller, const Instruction& call);

struct CallSite {
    FunctionId caller;
    ValueId call;
};

class CallGraph {
public:
    explicit CallGraph(const Module& module);

    /// An extra node, which stands for whatever a call with no known callee may run.
    FunctionId unknown() const { return FunctionId(nodes_.size() - 1); }
    /// The strongly connected components, callees before their callers. One has `unknown`.
    std::span<const std::vector<FunctionId>> components() const { return components_; }
    /// The functions that have bodies, in the order of `components`.
    std::span<const FunctionId> bottom_up() const { return bottom_up_; }

    /// The callee of each call that `caller` makes, so a function may appear several times.
    std::span<const FunctionId> callees(FunctionId caller) const { return nodes_[caller].callees; }
    std::span<const CallSite> sites(FunctionId callee) const { return nodes_[callee].sites; }
    /// Whether the function may have callers besides those in `sites`.
    bool is_exposed(FunctionId function) const { return nodes_[function].is_exposed; }
    bool is_recursive(FunctionId function) const { return nodes_[function].is_recursive; }
    /// The main function, if nothing but the start of the program can call it.
    FunctionId main_run_once() const { return main_run_once_; }

private:
    struct Node {
        std::vector<FunctionId> callees;
        std::vector<CallSite> sites;
        bool is_exposed = false;
        bool is_recursive = false;
    };

    void add_calls(const Module& module, FunctionId caller);
    void expose(FunctionId function);
    void find_components();
    void add_component(std::vector<FunctionId> members);

    IdVector<FunctionId, Node> nodes_;
    std::vector<std::vector<FunctionId>> components_;
    std::vector<FunctionId> bottom_up_;
    FunctionId main_run_once_;
};

} // namespace polyc::ir
