// May it? The third question: do the rounds depend on each other through variables?
//
// A variable may pass from round to round if each round only joins a term to it, and nothing else
// in the loop looks at it. Integers wrap, so their terms can be gathered in any order.
#include "ir/passes/vectorise/plan.hpp"

#include <algorithm>

namespace polyc::ir::vectoriser {
namespace {

using enum Opcode;
using Method = Reduction::Method;

/// Rewrites a variable's next value as `variable OP term`.
class TermFinder {
public:
    TermFinder(Recipe& recipe, Reduction& reduction)
        : recipe_(recipe), reduction_(reduction), lane_(recipe.lane_of(reduction.next)) {}

    bool run() {
        recipe_.origin = reduction_.phi;
        if (!depends(reduction_.next))
            return false;
        const Node joining = recipe_[first_operation(reduction_.next)];
        if (joining.kind == Kind::Carried) {
            reduction_.method = Method::Latest;
            reduction_.term = rounds_chosen(reduction_.next);
            return reduction_.term && reduction_.chosen;
        }
        reduction_.opcode = joining.is(Sub) ? Add : joining.opcode;
        constexpr std::array associative = {Add, Mul, Min, Max, And, Or, Xor};
        if (std::ranges::count(associative, reduction_.opcode) == 0 ||
            (lane_ == Type::F64 && reduction_.opcode != Add))
            return false;
        reduction_.method = lane_ == Type::F64 ? Method::InOrder : Method::Lanewise;
        identity_ = recipe_.constant(lane_, identity_of(reduction_.opcode, lane_));
        reduction_.term = term_of(reduction_.next);
        return bool(reduction_.term);
    }

private:
    bool depends(NodeId id) const { return bool(recipe_.nodes[id].carried); }
    bool is_variable(const Node& node) const {
        return node.kind == Kind::Carried && node.source == reduction_.phi;
    }

    /// Looks past selections for what is done with the variable. Gives that itself if nothing is.
    NodeId first_operation(NodeId id) {
        if (!recipe_.nodes[id].is(Select) || ++visits_ > max_visits)
            return id;
        NodeId found = id;
        for (const std::size_t arm : {1, 2}) {
            const NodeId operand = recipe_.nodes[id].operands[arm];
            if (depends(operand) && (found == id || recipe_.nodes[found].kind == Kind::Carried))
                found = first_operation(operand);
        }
        return found;
    }

    /// A selection between two values of the variable is a selection between their terms.
    template <class TermOf>
    NodeId select_terms(const Node& selection, TermOf term) {
        const NodeId if_true = term(selection.operands[1]);
        const NodeId if_false = if_true ? term(selection.operands[2]) : NodeId();
        return if_false ? recipe_.select(selection.operands[0], if_true, if_false) : NodeId();
    }

    NodeId term_of(NodeId id) {
        const Node node = recipe_[id];
        if (is_variable(node))
            return identity_;
        if (!depends(id) || ++visits_ > max_visits)
            return {};
        if (node.is(Select))
            return select_terms(node, [&](NodeId arm) { return term_of(arm); });
        const bool subtracts = node.is(Sub) && reduction_.opcode == Add;
        if (!subtracts && !node.is(reduction_.opcode))
            return {};
        const std::size_t side = subtracts || depends(node.operands[0]) ? 0 : 1;
        const NodeId earlier = term_of(node.operands[side]);
        const NodeId own = node.operands[1 - side];
        if (earlier == identity_)
            return subtracts ? recipe_.negate(own) : own;
        // Two reals may not be added to each other first.
        return earlier && lane_ != Type::F64 ? recipe_.binary(node.opcode, earlier, own) : NodeId();
    }

    /// For `if (...) found = 1` and `if (...) last = i`.
    NodeId rounds_chosen(NodeId id) {
        const Node node = recipe_[id];
        if (is_variable(node))
            return recipe_.constant(Type::I32, 0);
        if (node.is(Select) && depends(id) && ++visits_ <= max_visits)
            return select_terms(node, [&](NodeId arm) { return rounds_chosen(arm); });
        if (node.kind > Kind::Induction || (reduction_.chosen && reduction_.chosen != id))
            return {};
        reduction_.chosen = id;
        // Only of a value that changes does it matter in which round it was chosen.
        reduction_.opcode = node.is_fixed ? Or : Max;
        return node.is_fixed ? recipe_.constant(Type::I32, 1)
                             : recipe_.add({.kind = Kind::Round, .lane = Type::I32});
    }

    /// Nested selections share their arms, so a walk over them could take exponential time.
    static constexpr int max_visits = 200;

    Recipe& recipe_;
    Reduction& reduction_;
    Type lane_;
    NodeId identity_;
    int visits_ = 0;
};

std::vector<NodeId> needed_nodes(const Plan& plan) {
    const IdVector<NodeId, Node>& nodes = plan.recipe.nodes;
    IdVector<NodeId, bool> is_needed(nodes.size());
    for (const Reduction& reduction : plan.reductions)
        is_needed[reduction.term] = true;
    std::vector<NodeId> needed;
    for (std::size_t at = nodes.size(); at-- > 0;) {
        const NodeId id(at);
        if (!is_needed[id] && !has(nodes[id].opcode, Writes))
            continue;
        needed.push_back(id);
        for (const NodeId operand : nodes[id].operands)
            is_needed[operand] = true;
    }
    std::reverse(needed.begin(), needed.end());
    return needed;
}

/// A count need not have lanes as wide as its variable's. It can stay in those of its condition.
void drop_conversion(Recipe& recipe, Reduction& reduction) {
    const Node term = recipe[reduction.term];
    if (!term.is(Convert) || !is_integer(term.lane) ||
        !is_integer(recipe.lane_of(term.operands[0])))
        return;
    const Type from = recipe.lane_of(term.operands[0]);
    const bool widens = size_of(from) < size_of(term.lane);
    if (reduction.opcode == Or || (reduction.opcode == Add && !widens) ||
        ((reduction.opcode == Min || reduction.opcode == Max) && widens)) {
        reduction.term = term.operands[0];
    } else if (reduction.opcode == Add && from == Type::I8) {
        reduction.term = term.operands[0];
        reduction.method = Method::Bytes;
    }
}

/// `sumbytes` takes bytes without a sign, so those that may have one are raised by 128.
void raise_bytes(Recipe& recipe, Reduction& reduction) {
    const Node term = recipe[reduction.term];
    if (term.is(Neg) && recipe[term.operands[0]].is_mask)
        return;
    reduction.bias = -INT8_MIN;
    reduction.term = recipe.binary(Xor, reduction.term, recipe.constant(Type::I8, INT8_MIN));
}

Obstacle carried_by(const Recipe& recipe, const Reduction& reduction) {
    if (recipe.lane_of(reduction.next) == Type::F64)
        return {"each round needs {0} from the round before it, and reals keep their order",
                reduction.phi};
    return {"each round needs {0} from the round before it", reduction.phi};
}

} // namespace

std::int64_t identity_of(Opcode opcode, Type lane) {
    switch (opcode) {
    case Mul: return 1;
    case And: return -1;
    case Min: return ~least_of(lane);
    case Max: return least_of(lane);
    default: return lane == Type::F64 ? std::bit_cast<std::int64_t>(-0.0) : 0;
    }
}

Verdict find_reductions(Plan& plan) {
    for (Reduction& reduction : plan.reductions) {
        if (!TermFinder(plan.recipe, reduction).run())
            return carried_by(plan.recipe, reduction);
        drop_conversion(plan.recipe, reduction);
    }
    // To sum bytes in eights, there must be a whole register of them.
    const bool has_only_bytes = std::ranges::all_of(
        needed_nodes(plan), [&](NodeId id) { return plan.recipe.lane_of(id) == Type::I8; });
    for (Reduction& reduction : plan.reductions) {
        if (reduction.method == Method::Bytes && has_only_bytes) {
            raise_bytes(plan.recipe, reduction);
        } else if (reduction.method == Method::Bytes) {
            reduction.method = Method::Lanewise;
            reduction.term =
                plan.recipe.convert(plan.recipe.lane_of(reduction.next), reduction.term);
        }
    }
    plan.body = needed_nodes(plan);
    for (const NodeId id : plan.body) {
        if (const ValueId phi = plan.recipe.nodes[id].carried)
            return carried_by(plan.recipe,
                              *std::ranges::find(plan.reductions, phi, &Reduction::phi));
    }
    return {};
}

} // namespace polyc::ir::vectoriser
