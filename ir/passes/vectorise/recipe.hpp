// The body of the vector loop, before it is known whether there will be one: a list of operations
// without branches, each done for all lanes. It does not say how many lanes there are.
#pragma once

#include "ir/passes/vectorise/accesses.hpp"

namespace polyc::ir::vectoriser {

using NodeId = Id<struct NodeTag>;

enum class Kind : std::uint8_t {
    Constant,  ///< `immediate` in every lane.
    Invariant, ///< In every lane `source`, which is computed before the loop.
    Induction, ///< In each lane what `source`, which is linear, is in that lane's round.
    Round,     ///< In each lane the number of its round, counted from 1.
    Carried,   ///< What the round before left in the phi `source`. No vector can hold this.
    Memory,    ///< `opcode` on `access`. Its operands are any mask, and then any value to store.
    Operation, ///< `opcode` on the operands. A shift has its count in `immediate`.
};

struct Node {
    Kind kind = Kind::Operation;
    Opcode opcode = Opcode::Erased;
    Type lane = Type::Void; ///< The type of each lane of the result, or of what is stored.
    SmallList<NodeId> operands = {};
    std::int64_t immediate = 0;
    ValueId source = {};
    AccessId access = {};

    // `Recipe::add` fills in the rest.
    ValueId origin = {};   ///< The instruction that the node is reported at.
    ValueId carried = {};  ///< A phi whose `Carried` node this one depends on, if there is one.
    bool is_mask = false;  ///< Each lane is 0 or -1.
    bool is_fixed = false; ///< It is the same in every round, so it is computed before the loop.

    bool is(Opcode wanted) const { return opcode == wanted; }
};

/// Making a node simplifies it, and gives an equal one if there is one already.
class Recipe {
public:
    /// Each comes after its operands, and loads and stores are in their order.
    IdVector<NodeId, Node> nodes;
    ValueId origin; ///< The instruction for which nodes are being made.

    /// A copy, since adding a node moves the others.
    Node operator[](NodeId id) const { return nodes[id]; }
    Type lane_of(NodeId id) const { return nodes[id].lane; }
    bool is_constant(NodeId id, std::int64_t bits) const {
        return nodes[id].kind == Kind::Constant && nodes[id].immediate == bits;
    }

    NodeId add(Node node);
    NodeId constant(Type lane, std::int64_t bits);
    NodeId negate(NodeId value);
    NodeId binary(Opcode opcode, NodeId left, NodeId right);
    NodeId shift(Opcode opcode, NodeId value, std::int64_t count);
    NodeId convert(Type lane, NodeId value);
    NodeId select(NodeId mask, NodeId if_true, NodeId if_false);

    // These give masks.
    NodeId truth(bool holds) { return constant(Type::I8, holds ? -1 : 0); }
    NodeId compare(Opcode opcode, NodeId left, NodeId right);
    NodeId invert(NodeId mask);
    NodeId select_mask(NodeId mask, NodeId if_true, NodeId if_false);
    /// The same mask, as wide as lanes of this type.
    NodeId mask_for(Type lane, NodeId mask) {
        return convert(lane == Type::F64 ? Type::I64 : lane, mask);
    }

private:
    NodeId operation(Opcode opcode, Type lane, SmallList<NodeId> operands);
    NodeId multiply(NodeId value, std::int64_t factor);
    NodeId both(NodeId first, NodeId second);
    NodeId either(NodeId first, NodeId second);
    /// The mask that `mask` inverts, if it does.
    NodeId uninverted(NodeId mask) const;
    NodeId narrowed(NodeId value, Type lane);
    NodeId select_once(NodeId mask, NodeId if_true, NodeId if_false);
    NodeId select_extreme(const Node& test, NodeId if_true, NodeId if_false);
    NodeId select_integers(NodeId mask, NodeId if_true, NodeId if_false);
};

} // namespace polyc::ir::vectoriser
