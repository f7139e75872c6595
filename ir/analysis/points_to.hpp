// Which objects each pointer of a module may point into, and what each call may do to them.
//
// This is Andersen's analysis, made cheap in two ways. A set of objects is one machine word, in
// which objects share bits once there are too many. And all pointers that pass through memory, or
// through code that cannot be seen, are pooled in a single set: the escaped objects.
#pragma once

#include "ir/analysis/call_graph.hpp"

#include <cstdint>
#include <vector>

namespace polyc::ir {

using ObjectSet = std::uint64_t;
inline constexpr ObjectSet all_objects = UINT64_MAX;
/// All that the module does not define, such as the heap; also literals, and the null pointer's.
inline constexpr ObjectSet outside = 1;

struct Effects {
    ObjectSet reads = 0;
    ObjectSet writes = 0;
    bool is_observable = false; ///< It may do input or output, or anything else outside memory.

    void operator|=(const Effects& other) {
        reads |= other.reads;
        writes |= other.writes;
        is_observable |= other.is_observable;
    }
    /// True if the instruction changes nothing, so that with the same operands and memory it gives
    /// the same result again.
    bool is_repeatable() const { return writes == 0 && !is_observable; }
};

/// How many `element`s an analysis looks through. Without a limit, a chain would be quadratic.
inline constexpr int max_elements = 8;

/// Follows `element`s back to the pointer that an address is computed from. In a long chain it
/// stops early, at a link about `max_elements` back.
ValueId root_of(const Function& function, ValueId address);

/// The answers stay right while a pass moves and replaces instructions. A pointer that was made
/// after the analysis is taken to point anywhere.
class PointsTo {
public:
    explicit PointsTo(const Module& module);

    ObjectSet objects(FunctionId function, ValueId pointer) const;
    /// The effects of a call include those of its callee and of everything that the callee calls.
    Effects effects(FunctionId function, const Instruction& instruction) const;
    /// The objects that any code, in the module or outside it, may read.
    ObjectSet ever_read() const { return ever_read_; }

private:
    /// An index into `sets_`. Each global, each function's result and each value has a node.
    using Node = std::uint32_t;
    static constexpr Node escaped = 0;

    Node node_of(GlobalId global) const { return 1 + global.index; }
    Node result_of(FunctionId function) const { return first_nodes_[function]; }
    Node own_node(FunctionId function, ValueId value) const {
        return result_of(function) + 1 + value.index;
    }
    /// A pointer shares the node of its `root_of`.
    Node node_of(FunctionId function, ValueId pointer) const;
    void add_object(Node node);
    void add_globals();
    void add_function(FunctionId id, bool is_exposed);
    void add_instruction(FunctionId id, ValueId value);
    void add_call(FunctionId id, ValueId value);
    void propagate();
    void summarise(const CallGraph& graph);

    const Module& module_;
    IdVector<FunctionId, Node> first_nodes_;
    std::vector<ObjectSet> sets_;
    std::vector<std::pair<Node, Node>> flows_; ///< Objects flow from the first to the second.
    IdVector<FunctionId, std::vector<ValueId>> accesses_;
    IdVector<FunctionId, Effects> summaries_;
    ObjectSet ever_read_ = 0;
    int object_count_ = 0;
};

} // namespace polyc::ir
