#include "ir/analysis/points_to.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// What a function does directly to its own frame, no caller can see.
bool is_in_own_frame(const Function& function, const Instruction& access) {
    if (access.is(Opcode::Call) || access.is(Opcode::Runtime))
        return false;
    const Instruction& root = function[root_of(function, access.operands[0])];
    return root.is(Opcode::Slot) || root.is(Opcode::Allocate);
}

bool is_link(const Function& function, const Instruction& pointer) {
    return pointer.is(Opcode::Element) &&
           function[function.resolve(pointer.operands[0])].is(Opcode::Element);
}

} // namespace

ValueId root_of(const Function& function, ValueId address) {
    address = function.resolve(address);
    for (int steps = 0; function[address].is(Opcode::Element); ++steps) {
        if (steps >= max_elements && is_link(function, function[address]))
            break;
        address = function.resolve(function[address].operands[0]);
    }
    return address;
}

PointsTo::PointsTo(const Module& module) : module_(module), accesses_(module.functions.size()) {
    std::size_t count = 1 + module.globals.size();
    for (const Function& function : module.functions) {
        first_nodes_.add(count);
        count += 1 + function.values.size();
    }
    first_nodes_.add(count);
    sets_.resize(count);
    sets_[escaped] = outside;

    const CallGraph graph(module);
    add_globals();
    for (const FunctionId function : graph.bottom_up())
        add_function(function, graph.is_exposed(function));
    propagate();
    summarise(graph);
}

PointsTo::Node PointsTo::node_of(FunctionId function, ValueId pointer) const {
    const ValueId root = root_of(module_[function], pointer);
    const Instruction& instruction = module_[function][root];
    if (instruction.is(Opcode::Global))
        return node_of(instruction.global());
    const Node node = own_node(function, root);
    return node < first_nodes_[FunctionId(function.index + 1)] ? node : sets_.size();
}

ObjectSet PointsTo::objects(FunctionId function, ValueId pointer) const {
    const Node node = node_of(function, pointer);
    if (node == sets_.size())
        return all_objects;
    if (sets_[node] != 0)
        return sets_[node];
    // An `element` without a set has become a link since the analysis.
    const Function& body = module_[function];
    return body[root_of(body, pointer)].is(Opcode::Element) ? all_objects : outside;
}

void PointsTo::add_object(Node node) {
    sets_[node] |= ObjectSet{2} << (object_count_++ % 63);
}

void PointsTo::add_globals() {
    for (const GlobalId id : module_.globals.ids()) {
        const Global& global = module_[id];
        if (global.text)
            sets_[node_of(id)] = outside;
        else
            add_object(node_of(id));
        if (global.linkage != Linkage::Private)
            flows_.emplace_back(node_of(id), escaped);
        for (const Datum& datum : global.initial) {
            if (const auto* other = std::get_if<GlobalId>(&datum))
                flows_.emplace_back(node_of(*other), escaped);
        }
    }
}

void PointsTo::add_function(FunctionId id, bool is_exposed) {
    const Function& function = module_[id];
    for (const ValueId slot : function.slots)
        add_object(node_of(id, slot));
    if (is_exposed) {
        flows_.emplace_back(result_of(id), escaped);
        for (const ValueId parameter : function.parameters)
            flows_.emplace_back(escaped, node_of(id, parameter));
    }
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions)
            add_instruction(id, value);
    }
}

void PointsTo::add_instruction(FunctionId id, ValueId value) {
    const Function& function = module_[id];
    const Instruction& instruction = function[value];
    const auto flow_into = [&](Node node, std::span<const ValueId> operands) {
        for (const ValueId operand : operands) {
            if (function[operand].type == Type::Ptr)
                flows_.emplace_back(node_of(id, operand), node);
        }
    };
    if (has(instruction.opcode, Reads | Writes))
        accesses_[id].push_back(value);

    switch (instruction.opcode) {
    case Opcode::Allocate: add_object(node_of(id, value)); break;
    case Opcode::Element:
        if (is_link(function, instruction))
            flow_into(own_node(id, value), instruction.operands);
        break;
    case Opcode::Phi:
    case Opcode::Select: flow_into(node_of(id, value), instruction.operands); break;
    case Opcode::Return: flow_into(result_of(id), instruction.operands); break;
    case Opcode::Store: flow_into(escaped, {&instruction.operands.data()[1], 1}); break;
    case Opcode::Call: add_call(id, value); break;
    case Opcode::Runtime:
        if (info(instruction.routine()).touches == Touches::Anything)
            flow_into(escaped, instruction.operands);
        [[fallthrough]];
    case Opcode::Load:
        if (instruction.type == Type::Ptr)
            flows_.emplace_back(escaped, node_of(id, value));
        break;
    default: break;
    }
}

void PointsTo::add_call(FunctionId id, ValueId value) {
    const Function& function = module_[id];
    const Instruction& call = function[value];
    const FunctionId callee = known_callee(module_, function, call);
    for (std::size_t at = 1; at < call.operands.size(); ++at) {
        if (function[call.operands[at]].type != Type::Ptr)
            continue;
        flows_.emplace_back(node_of(id, call.operands[at]),
                            callee ? node_of(callee, module_[callee].parameters[at - 1]) : escaped);
    }
    if (call.type == Type::Ptr)
        flows_.emplace_back(callee ? result_of(callee) : escaped, node_of(id, value));
}

/// A set grows at most once for each of its bits, which bounds the work.
void PointsTo::propagate() {
    std::sort(flows_.begin(), flows_.end());
    std::vector<Node> pending;
    for (const auto& [from, to] : flows_) {
        if (pending.empty() || pending.back() != from)
            pending.push_back(from);
    }
    while (!pending.empty()) {
        const Node from = pending.back();
        pending.pop_back();
        auto flow = std::lower_bound(flows_.begin(), flows_.end(), std::pair(from, escaped));
        for (; flow != flows_.end() && flow->first == from; ++flow) {
            if ((sets_[from] & ~sets_[flow->second]) != 0) {
                sets_[flow->second] |= sets_[from];
                pending.push_back(flow->second);
            }
        }
    }
}

void PointsTo::summarise(const CallGraph& graph) {
    summaries_.resize(module_.functions.size() + 1);
    summaries_[graph.unknown()] = {sets_[escaped], sets_[escaped], true};
    ever_read_ = sets_[escaped];
    for (const std::vector<FunctionId>& component : graph.components()) {
        Effects sum;
        for (const FunctionId member : component) {
            for (const FunctionId callee : graph.callees(member))
                sum |= summaries_[callee];
            if (member == graph.unknown()) {
                sum |= summaries_[member];
                continue;
            }
            const Function& function = module_[member];
            for (const ValueId access : accesses_[member]) {
                const Instruction& instruction = function[access];
                const Effects own = effects(member, instruction);
                ever_read_ |= own.reads;
                if (!is_in_own_frame(function, instruction))
                    sum |= own;
            }
        }
        for (const FunctionId member : component)
            summaries_[member] = sum;
    }
}

Effects PointsTo::effects(FunctionId function, const Instruction& instruction) const {
    switch (instruction.opcode) {
    case Opcode::LoadIf:
    case Opcode::Load: return {.reads = objects(function, instruction.operands[0])};
    case Opcode::Store:
    case Opcode::StoreIf:
    case Opcode::Clear: return {.writes = objects(function, instruction.operands[0])};
    case Opcode::Call: {
        const FunctionId callee = known_callee(module_, module_[function], instruction);
        return summaries_[callee ? callee : FunctionId(module_.functions.size())];
    }
    case Opcode::Runtime: {
        const Touches touches = info(instruction.routine()).touches;
        ObjectSet touched = touches == Touches::Anything ? sets_[escaped] : 0;
        for (const ValueId operand : instruction.operands) {
            if (module_[function][operand].type == Type::Ptr)
                touched |= objects(function, operand);
        }
        return {touched, touches >= Touches::WritesArguments ? touched : 0, true};
    }
    default: return {};
    }
}

} // namespace polyc::ir
