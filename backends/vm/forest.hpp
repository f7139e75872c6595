// Gathers a function's instructions into expression trees, which the stack evaluates without
// cells. A value that is used once, later in its own block, moves down into the tree of that use,
// unless it would pass something whose order matters to it.
#pragma once

#include "ir/module.hpp"

#include <vector>

namespace polyc::stack {

/// How the code gets a value onto the stack.
enum class Role : std::uint8_t {
    Unused,
    /// It is a constant or a known address, and is pushed afresh at each use.
    Known,
    /// It is computed inside the tree of its only use.
    Inner,
    /// It is the root of a tree that runs only for its effect. Nothing uses its value.
    Statement,
    /// It is kept in a cell. It is a phi, a parameter, or the root of a tree.
    Held,
};

/// On one edge into a block, `phi` takes the value of `source`.
struct Copy {
    ir::ValueId phi;
    ir::ValueId source;
};

/// An address that is known when compiling: `offset` bytes into a global or an object of the frame.
struct Place {
    ir::ValueId object;
    std::int64_t offset = 0;
};

class Forest {
public:
    Forest(const ir::Module& module, const ir::Function& function);

    Role role(ir::ValueId value) const { return roles_[value]; }
    /// The value that really supplies `value`. This looks through `bound` and the widening of an
    /// integer, which do nothing on this machine.
    ir::ValueId source(ir::ValueId value) const { return sources_[value]; }
    /// The place that `value` is the address of. If that is not known, its `object` is none.
    Place place(ir::ValueId value) const;
    /// What has a fixed place in the frame: the slots, and the allocations of a constant size that
    /// run once in each call.
    const std::vector<ir::ValueId>& objects() const { return objects_; }
    std::int64_t count_of(ir::ValueId object) const;

    /// The roots of a block in order, ending with its terminator.
    const std::vector<ir::ValueId>& roots(ir::BlockId block) const { return roots_[block]; }
    /// The copies into the phis of a successor. They must act as if all happened at once, and their
    /// sources must be evaluated in this order.
    std::vector<Copy> copies(ir::BlockId block, std::size_t successor) const;

    /// Calls `visit` with each held value that evaluating `value` reads.
    template <class Visit>
    void each_read(ir::ValueId value, const Visit& visit) const {
        if (role(value) == Role::Held)
            visit(value);
        else if (role(value) == Role::Inner)
            each_read_by(value, visit);
    }
    /// Calls `visit` with each held value that evaluating the operands of `user` reads.
    template <class Visit>
    void each_read_by(ir::ValueId user, const Visit& visit) const {
        for (const ir::ValueId operand : function_[user].operands)
            each_read(source(operand), visit);
    }

private:
    struct Barriers;

    void find_sources();
    void find_objects();
    bool is_known(ir::ValueId value) const;
    void count_uses();
    void grow_trees(ir::BlockId block);
    void adopt(ir::ValueId value, ir::BlockId block, int depth, Barriers& barriers);
    void adopt_operands(ir::ValueId user, int depth, Barriers& barriers);

    const ir::Module& module_;
    const ir::Function& function_;
    IdVector<ir::ValueId, Role> roles_;
    IdVector<ir::ValueId, ir::ValueId> sources_;
    IdVector<ir::ValueId, std::uint32_t> uses_;
    /// Each instruction's place in its block's original order, counted from 1.
    IdVector<ir::ValueId, std::uint32_t> ranks_;
    std::vector<ir::ValueId> objects_;
    IdVector<ir::BlockId, std::vector<ir::ValueId>> roots_;
    /// For each successor of a block, the block's index among that successor's predecessors.
    IdVector<ir::BlockId, std::array<std::uint32_t, 2>> edges_;
};

} // namespace polyc::stack
