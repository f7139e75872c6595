#include "ir/analysis/call_graph.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// Whether code that is not in the module can run while the module's does.
bool is_open(const Module& module) {
    const auto is_shared = [](const Symbol& symbol) {
        return symbol.linkage == Linkage::External
                   ? symbol.name != library_variable
                   : symbol.linkage == Linkage::Public && symbol.name != main_name;
    };
    return std::any_of(module.functions.begin(), module.functions.end(), is_shared) ||
           std::any_of(module.globals.begin(), module.globals.end(), is_shared);
}

} // namespace

FunctionId known_callee(const Module& module, const Function& caller, const Instruction& call) {
    const FunctionId id = caller.direct_callee(call);
    if (!id)
        return {};
    const Function& callee = module[id];
    if (callee.blocks.empty() || callee.result != call.type ||
        callee.parameters.size() + 1 != call.operands.size())
        return {};
    for (std::size_t at = 0; at < callee.parameters.size(); ++at) {
        if (callee[callee.parameters[at]].type != caller[call.operands[at + 1]].type)
            return {};
    }
    return id;
}

CallGraph::CallGraph(const Module& module) : nodes_(module.functions.size() + 1) {
    for (const Global& global : module.globals) {
        for (const Datum& datum : global.initial) {
            if (const auto* function = std::get_if<FunctionId>(&datum))
                expose(*function);
        }
    }
    for (const FunctionId function : module.functions.ids())
        add_calls(module, function);

    FunctionId main;
    const bool may_be_called_back = is_open(module);
    for (const FunctionId function : module.functions.ids()) {
        if (module[function].linkage != Linkage::Public)
            continue;
        if (module[function].name == main_name && !is_exposed(function) && sites(function).empty())
            main = function;
        if (may_be_called_back)
            expose(function);
        nodes_[function].is_exposed = true;
    }
    find_components();
    main_run_once_ = main && !is_recursive(main) ? main : FunctionId();
    std::erase_if(bottom_up_, [&](FunctionId function) {
        return function == unknown() || module[function].blocks.empty();
    });
}

void CallGraph::add_calls(const Module& module, FunctionId caller) {
    const Function& function = module[caller];
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions) {
            const Instruction& instruction = function[value];
            std::span<const ValueId> operands = instruction.operands;
            if (instruction.is(Opcode::Call)) {
                const FunctionId callee = known_callee(module, function, instruction);
                nodes_[caller].callees.push_back(callee ? callee : unknown());
                if (callee) {
                    nodes_[callee].sites.push_back({caller, value});
                    operands = operands.subspan(1);
                }
            }
            for (const ValueId operand : operands) {
                if (function[operand].is(Opcode::Function))
                    expose(function[operand].function());
            }
        }
    }
}

void CallGraph::expose(FunctionId function) {
    if (!std::exchange(nodes_[function].is_exposed, true))
        nodes_[unknown()].callees.push_back(function);
}

/// Tarjan's algorithm. A node's number is its place on the stack of open nodes, from 1.
void CallGraph::find_components() {
    struct Visit {
        FunctionId node;
        std::size_t number;
        std::size_t next_callee = 0;
    };
    constexpr std::size_t closed = SIZE_MAX;
    IdVector<FunctionId, std::size_t> lowest(nodes_.size());
    std::vector<FunctionId> open;
    std::vector<Visit> path;
    const auto enter = [&](FunctionId node) {
        open.push_back(node);
        lowest[node] = open.size();
        path.push_back({node, open.size()});
    };
    for (const FunctionId root : nodes_.ids()) {
        if (lowest[root] == 0)
            enter(root);
        while (!path.empty()) {
            auto& [node, number, next_callee] = path.back();
            if (next_callee < callees(node).size()) {
                const FunctionId callee = callees(node)[next_callee];
                if (lowest[callee] == 0) {
                    enter(callee);
                } else {
                    lowest[node] = std::min(lowest[node], lowest[callee]);
                    ++next_callee;
                }
                continue;
            }
            if (lowest[node] == number) {
                add_component({open.begin() + number - 1, open.end()});
                for (; open.size() >= number; open.pop_back())
                    lowest[open.back()] = closed;
            }
            path.pop_back();
        }
    }
}

void CallGraph::add_component(std::vector<FunctionId> members) {
    for (const FunctionId member : members) {
        Node& node = nodes_[member];
        node.is_recursive =
            members.size() > 1 || std::count(node.callees.begin(), node.callees.end(), member) > 0;
        bottom_up_.push_back(member);
    }
    components_.push_back(std::move(members));
}

} // namespace polyc::ir
