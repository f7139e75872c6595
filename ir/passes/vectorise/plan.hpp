// All that is decided about a loop before its function is changed, and the stages that decide it.
#pragma once

#include "ir/passes/pipeline.hpp"
#include "ir/passes/vectorise/recipe.hpp"

namespace polyc::ir::vectoriser {

/// Fewer rounds than this do not pay for the way into a vector loop and out of it.
inline constexpr int least_rounds = 8;

/// A variable that gathers one term from each round, such as a sum or a maximum.
struct Reduction {
    enum class Method : std::uint8_t {
        /// Each lane gathers the terms of its own rounds, and after the loop the lanes are joined.
        Lanewise,
        /// The terms are bytes, of which each eight go into one wide lane.
        Bytes,
        /// The terms are computed together but added one by one, as reals must be.
        InOrder,
        /// The variable takes `chosen` in some rounds. The terms say in which, and 0 in the others.
        Latest,
    };

    ValueId phi;
    NodeId next; ///< What the variable is after a round, in terms of its `Carried` node.
    Method method = Method::Lanewise;
    Opcode opcode = Opcode::Add; ///< What joins two terms.
    NodeId term = {};
    NodeId chosen = {};
    int bias = 0; ///< Each term is this much too large.
};

/// The term that changes nothing.
std::int64_t identity_of(Opcode opcode, Type lane);

/// What does the last rounds, which are too few to fill a vector.
enum class Tail : std::uint8_t {
    Scalar, ///< The original loop.
    Half,   ///< A vector of half the size if there are enough of them, and then the original loop.
    /// A vector that ends with the last round, and so does some rounds a second time. That is
    /// harmless if nothing that the loop stores can be loaded by it.
    Overlap,
};

struct Plan {
    Accesses accesses;
    Recipe recipe;
    std::vector<Reduction> reductions;
    /// The nodes that a store or a term needs, in their order.
    std::vector<NodeId> body;
    std::vector<OverlapCheck> checks;
    int lanes = 0;
    int copies = 1; ///< The main loop does this many vectors for each test.
    Tail tail = Tail::Scalar;
    /// In a loop that runs down its arrays, the earliest round is in the last lane.
    bool runs_down = false;

    Type vector_type(NodeId node) const { return vector_of(recipe.lane_of(node), lanes); }
    /// Whether an access goes through memory against the order of the lanes.
    bool is_reversed(const Access& access) const {
        return access.pattern == (runs_down ? Pattern::Up : Pattern::Down);
    }
};

/// Refuses a loop that is known to be very short, before any work is spent on it.
Verdict check_length(InnerLoop& loop);
/// Fills in `recipe`, and each reduction's `phi` and `next`.
Verdict write_recipe(InnerLoop& loop, const Aliases& aliases, Plan& plan);
/// Fills in the rest of each reduction, and `body`.
Verdict find_reductions(Plan& plan);
/// Fills in the rest of the plan.
Verdict choose_lanes(InnerLoop& loop, const Aliases& aliases, const PassContext& context,
                     Plan& plan);
/// `used_after` has the loop's values that are used outside it.
void add_vector_loop(InnerLoop& loop, const Plan& plan, Machine machine,
                     std::span<const ValueId> used_after);

} // namespace polyc::ir::vectoriser
