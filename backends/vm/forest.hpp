// Gathers a function's instructions into expression trees, which the stack evaluates without
// cells. A value that is used once, later in its own block, moves down into the tree of that use,
// unless it would pass something whose order matters to it.
#pragma once

#include "ir/module.hpp"

#include <vector>

namespace polyc::stack {

enum class Role : std::uint8_t {
    Unused,
    /// Pushed afresh at each use: a constant, or the address of a known place in an object.
    Known,
    /// Computed in the tree of its only use.
    Inner,
    /// The root of a tree, whose value nothing uses.
    Statement,
    /// Kept in a cell: a root, a phi or a parameter.
    Held,
};

/// A phi takes a value along an edge.
struct Copy {
    ir::ValueId phi;
    ir::ValueId source;
};

/// A known address: so many bytes into a global, a slot, or an allocation that is made a slot.
struct Place {
    ir::ValueId object;
    std::int64_t offset = 0;
};

class Forest {
public:
    Forest(const ir::Module& module, const ir::Function& function);

    Role role(ir::ValueId value) const { return roles_[value]; }
    /// Passes over what does nothing on this machine: `bound`, and widening an integer.
    ir::ValueId source(ir::ValueId value) const { return sources_[value]; }
    /// Its `object` is none for any other value.
    Place place(ir::ValueId value) const;
    /// Slots, and the allocations of a constant size that run once in each call.
    const std::vector<ir::ValueId>& objects() const { return objects_; }
    std::int64_t count_of(ir::ValueId object) const;

    /// The roots of a block in order, ending with its terminator.
    const std::vector<ir::ValueId>& roots(ir::BlockId block) const { return roots_[block]; }
    /// What happens, as if at once, on the way to a successor. Sources are evaluated in order.
    std::vector<Copy> copies(ir::BlockId block, std::size_t successor) const;

    /// Calls `visit` with each held value that evaluating `value` reads.
    template <class Visit>
    void each_read(ir::ValueId value, const Visit& visit) const {
        if (role(value) == Role::Held)
            visit(value);
        else if (role(value) == Role::Inner)
            each_read_by(value, visit);
    }
    /// Likewise for the operands of an instruction.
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
    IdVector<ir::ValueId, std::uint32_t> ranks_; ///< From 1, within the block.
    std::vector<ir::ValueId> objects_;
    IdVector<ir::BlockId, std::vector<ir::ValueId>> roots_;
    /// For each successor, which of its predecessors the block is.
    IdVector<ir::BlockId, std::array<std::uint32_t, 2>> edges_;
};

} // namespace polyc::stack
