// Gives SSA form to variables that are assigned in several places, by the method of Cytron and
// others: phis go at the iterated dominance frontiers of the writes, where the variable is live,
// and a walk down the dominator tree finds what each read sees.
#pragma once

#include "ir/dominator_tree.hpp"

#include <functional>

namespace polyc::ir {

using VariableId = Id<struct VariableTag>;

/// Describes the graph as it was when the builder was made.
class SsaBuilder {
public:
    explicit SsaBuilder(Function& function);

    /// It holds zero until it is written.
    VariableId add_variable(Type type, NameId name);

    // First, note the accesses, one block at a time and in their order there.
    void note_read(VariableId variable, BlockId block);
    void note_write(VariableId variable, BlockId block);

    /// Then place each variable's phis. That takes a step from `budget` for each edge on which the
    /// variable is live. If there are too few, it places none and returns false.
    bool place_phis(VariableId variable, std::int64_t& budget);

    /// Last, `visit` is called for each block, and goes through its accesses with the two below.
    void rename(const std::function<void(BlockId)>& visit);
    ValueId read(VariableId variable) const { return variables_[variable].current; }
    void write(VariableId variable, ValueId value);

private:
    struct Variable {
        Type type;
        NameId name;
        ValueId current;
        SmallList<BlockId> writers = {};
        SmallList<BlockId> readers = {}; ///< Those that read it before they write it.
    };

    /// For each fact, the last variable of which it was found to hold.
    struct Marks {
        VariableId is_written;
        VariableId is_live_in;
        VariableId has_phi;
    };

    bool mark_live_blocks(VariableId variable, std::int64_t& budget);
    void create_phi(VariableId variable, BlockId block);
    void fill_phis_after(BlockId block);
    VariableId variable_of(ValueId phi) const { return phi_variables_[phi.index - first_phi_]; }

    Function& function_;
    DominatorTree tree_;
    IdVector<BlockId, SmallList<BlockId>> frontiers_;
    IdVector<VariableId, Variable> variables_;
    IdVector<BlockId, Marks> marks_;
    std::vector<BlockId> pending_;
    std::size_t first_phi_ = 0; ///< The new phis are consecutive values.
    std::vector<VariableId> phi_variables_;
    IdVector<BlockId, SmallList<ValueId>> phis_at_;
    std::vector<std::pair<VariableId, ValueId>> overwritten_;
};

} // namespace polyc::ir
