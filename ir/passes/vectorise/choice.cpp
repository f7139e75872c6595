// Does it pay? Chooses the number of lanes, and sets the price of the recipe against that of as
// many rounds of the loop as it is. Prices count simple instructions.
#include "ir/passes/vectorise/costs.hpp"
#include "ir/passes/vectorise/plan.hpp"

#include <algorithm>

namespace polyc::ir::vectoriser {
namespace {

/// An array of at most this many elements keeps the loops over it too short to gain.
constexpr std::uint32_t short_array = 20;
constexpr Obstacle too_short = {"it has too few rounds"};
/// A branch on data is often predicted wrongly.
constexpr int branch_cost = 4;
/// In the time that one addition of reals waits for another, about this much else can be done.
constexpr int real_addition_delay = 10;

/// The number of rounds, if it seems to be a constant. It only guides the choice.
std::optional<std::int64_t> likely_rounds(InnerLoop& loop) {
    const std::optional<Linear> left = loop.linear(loop.test.left);
    const std::optional<Linear> right = loop.linear(loop.test.right);
    if (!left || !right || left->unknowns != right->unknowns)
        return std::nullopt;
    const std::int64_t span = right->offset - left->offset;
    return (span - (loop.test.relation == Opcode::Le ? 0 : 1)) / loop.test.step + 2;
}

bool is_in_short_array(const Function& function, const Aliases& aliases, const Access& access) {
    Location location = {.base = root_of(function, access.address), .type = access.type};
    const bool is_size_known = aliases.is_always_valid(location);
    location.offset = short_array * size_of(access.type);
    return access.pattern != Pattern::Fixed && is_size_known && !aliases.is_always_valid(location);
}

int scalar_cost(InnerLoop& loop, ValueId value, Machine machine) {
    const Instruction& instruction = loop.function[value];
    if (instruction.is(Opcode::Branch))
        return instruction.block == loop.latch ? 0 : branch_cost;
    // Most of what is linear vanishes into addresses.
    if (instruction.is(Opcode::Phi) || instruction.is(Opcode::Jump) || loop.linear(value))
        return 0;
    const Type type = loop.function[instruction.operands.back()].type;
    if (instruction.is(Opcode::Div))
        return real_division_cost;
    if (instruction.is(Opcode::Convert) && (type == Type::F64 || instruction.type == Type::F64))
        return type == Type::F64 ? 6 : 2;
    if (machine == Machine::Registers32 && (type == Type::I64 || instruction.type == Type::I64))
        return instruction.is(Opcode::Mul) ? 8 : 2;
    return instruction.is(Opcode::MulHigh) ? 3 : 1;
}

class Pricer {
public:
    Pricer(const Plan& plan, Cpu cpu) : plan_(plan), cpu_(cpu) {}

    /// Gives in `total` the price of one vector's worth of rounds.
    Verdict run(int& total) const {
        for (const NodeId id : plan_.body) {
            const Node& node = plan_.recipe.nodes[id];
            const std::optional<int> cost = cost_of(id);
            if (!cost)
                return unsupported(node);
            total += node.is_fixed ? 0 : *cost;
        }
        for (const Reduction& reduction : plan_.reductions) {
            const Type type = plan_.vector_type(reduction.term);
            const std::optional<int> cost = vector_cost(cpu_, reduction.opcode, type, type);
            if (!cost)
                return Obstacle{"no vector instruction gathers {0}", reduction.phi};
            total += reduction.method == Reduction::Method::InOrder ? 2 * plan_.lanes : *cost;
        }
        return {};
    }

private:
    std::optional<int> cost_of(NodeId id) const {
        const Node& node = plan_.recipe.nodes[id];
        const Type type = plan_.vector_type(id);
        if (type == Type::Void)
            return std::nullopt;
        if (node.kind == Kind::Memory)
            return cost_of_access(node, type);
        if (node.kind != Kind::Operation)
            return 1;
        // A sum takes a negation in, by subtracting.
        const auto is_term = [&](const Reduction& reduction) { return reduction.term == id; };
        if (node.is(Opcode::Neg) && std::ranges::any_of(plan_.reductions, is_term))
            return 0;
        // An absolute value, with its negation, takes no more than four.
        const Node& last = plan_.recipe.nodes[node.operands.back()];
        if (node.is(Opcode::Max) && last.is(Opcode::Neg) && last.operands[0] == node.operands[0])
            return std::min(vector_cost(cpu_, node.opcode, type, type).value_or(1), 3);
        return vector_cost(cpu_, node.opcode, type, plan_.vector_type(node.operands.back()));
    }

    std::optional<int> cost_of_access(const Node& node, Type type) const {
        const Access& access = plan_.accesses[node.access];
        if (access.pattern == Pattern::Fixed || access.pattern == Pattern::Strided) {
            if (node.is(Opcode::LoadIf) || node.is(Opcode::StoreIf))
                return std::nullopt;
            return plan_.lanes * (access.stride ? 2 : 3); // Each lane goes by itself.
        }
        const std::optional<int> cost = vector_cost(cpu_, node.opcode, type, type);
        if (!cost || !plan_.is_reversed(access))
            return cost;
        return *cost + vector_cost(cpu_, Opcode::Reverse, type, type).value_or(0);
    }

    Obstacle unsupported(const Node& node) const {
        if (node.is(Opcode::LoadIf) || node.is(Opcode::StoreIf)) {
            return {cpu_ == Cpu::Sse2
                        ? "only some of its rounds use {0}, and SSE2 cannot leave the others out"
                        : "only some of its rounds use {0}, and here no instruction leaves the "
                          "others out",
                    node.origin};
        }
        if (vector_of(node.lane, plan_.lanes) == Type::Void)
            return {"it mixes bytes with numbers of which only two fit in a vector", node.origin};
        return {node.is(Opcode::Convert) ? "no vector instruction does this conversion"
                                         : "no vector instruction does this operation",
                node.origin};
    }

    const Plan& plan_;
    Cpu cpu_;
};

Verdict weigh(InnerLoop& loop, const PassContext& context, Plan& plan) {
    int vector = 0;
    if (const Verdict verdict = Pricer(plan, context.cpu).run(vector))
        return verdict;
    int scalar = 0;
    for (const BlockId block : loop.blocks) {
        for (const ValueId value : loop.function[block].instructions)
            scalar += scalar_cost(loop, value, context.machine);
    }
    // What is gained must also pay for the way into the vector loop and out of it.
    const auto pays = [&](int cost) { return 5 * cost <= 4 * scalar * plan.lanes; };
    for (const Reduction& reduction : plan.reductions) {
        if (reduction.method == Reduction::Method::InOrder &&
            !pays(plan.lanes * real_addition_delay))
            return Obstacle{
                "the reals that it adds to {0} must be added one by one, in their order",
                reduction.phi};
    }
    if (!pays(vector)) {
        for (const Access& access : plan.accesses) {
            if (access.pattern == Pattern::Strided)
                return Obstacle{"the elements of {0} that it uses are not next to each other",
                                access.instruction};
        }
        return Obstacle{"vectors would be no faster"};
    }
    plan.copies = vector <= 12 ? 4 : vector <= 24 ? 2 : 1;
    return {};
}

/// Where vectors do not pay, a minimum or a maximum still gains from several copies that do not
/// wait for each other. That is a plan with one lane, whose recipe can have no masks.
bool gains_from_interleaving(const Plan& plan, Machine machine) {
    const auto is_extreme = [](const Reduction& reduction) {
        return reduction.method == Reduction::Method::Lanewise &&
               (reduction.opcode == Opcode::Min || reduction.opcode == Opcode::Max);
    };
    const auto is_plain = [&](NodeId id) {
        const Node& node = plan.recipe.nodes[id];
        const bool is_load =
            node.is(Opcode::Load) && plan.accesses[node.access].pattern == Pattern::Up;
        return node.lane == Type::I64 && (is_load || node.kind < Kind::Induction ||
                                          node.is(Opcode::Add) || node.is(Opcode::Sub));
    };
    return machine == Machine::Registers64 && std::ranges::any_of(plan.reductions, is_extreme) &&
           std::ranges::all_of(plan.body, is_plain);
}

Tail choose_tail(const Plan& plan, std::span<const AccessId> order, const Aliases& aliases,
                 Cpu cpu) {
    if (!plan.reductions.empty())
        return Tail::Scalar;
    bool loads_own_stores = false;
    for (const Access& store : plan.accesses) {
        for (std::size_t at = 0; store.is_store && at < order.size(); ++at) {
            const Access& other = plan.accesses[order[at]];
            loads_own_stores |= !other.is_store && may_alias(aliases, store, other);
        }
    }
    if (!loads_own_stores)
        return Tail::Overlap;
    Plan halved = plan;
    halved.lanes /= 2;
    int cost = 0;
    return halved.lanes >= 4 && !Pricer(halved, cpu).run(cost) ? Tail::Half : Tail::Scalar;
}

} // namespace

Verdict check_length(InnerLoop& loop) {
    if (likely_rounds(loop).value_or(least_rounds) < least_rounds)
        return too_short;
    return {};
}

Verdict choose_lanes(InnerLoop& loop, const Aliases& aliases, const PassContext& context,
                     Plan& plan) {
    if (plan.body.empty())
        return Obstacle{"it only counts, so vectors would have nothing to do"};
    const std::int64_t rounds = likely_rounds(loop).value_or(INT32_MAX);
    for (const Access& access : plan.accesses) {
        if (rounds == INT32_MAX && is_in_short_array(loop.function, aliases, access))
            return Obstacle{"{0} has too few elements", access.instruction};
    }
    int widest = 1;
    int downs = 0;
    std::vector<AccessId> order;
    for (const NodeId id : plan.body) {
        const Node& node = plan.recipe.nodes[id];
        widest = std::max(widest, size_of(node.lane));
        if (node.kind == Kind::Memory) {
            order.push_back(node.access);
            const Pattern pattern = plan.accesses[node.access].pattern;
            downs += pattern == Pattern::Down ? 1 : pattern == Pattern::Up ? -1 : 0;
        }
    }
    plan.runs_down = downs > 0;

    // Half a register may do where a whole one is too long for the loop or for a dependence.
    Verdict verdict;
    for (int bytes = vector_bytes(context.cpu); bytes >= 16; bytes /= 2) {
        plan.lanes = bytes / widest;
        plan.checks.clear();
        if (rounds < plan.lanes)
            verdict = too_short;
        else
            verdict = test_dependences(plan.accesses, order, aliases, plan.lanes, plan.checks);
        if (!verdict)
            break;
    }
    if (verdict)
        return verdict;
    if (const Verdict too_dear = weigh(loop, context, plan)) {
        if (!gains_from_interleaving(plan, context.machine))
            return too_dear;
        plan.lanes = 1;
        plan.copies = 4;
    }
    plan.tail = choose_tail(plan, order, aliases, context.cpu);
    while (plan.copies > 1 && std::int64_t{plan.copies} * plan.lanes > rounds)
        plan.copies /= 2;
    return {};
}

} // namespace polyc::ir::vectoriser
