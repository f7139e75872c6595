// Gives SSA form to variables that are assigned in several places, by the method of Cytron and
// others: phis go at the iterated dominance frontiers of the writes, where the variable is live,
// and a walk down the dominator tree finds what each read sees.
#pragma once

#include "ir/dominator_tree.hpp"

#include <functional>

namespace polyc::ir {

using VariableId = Id<struct VariableTag>;

/// The control-flow graph must not change while a builder is in use.
class SsaBuilder {
public:
    explicit SsaBuilder(Function& function);

    const DominatorTree& dominator_tree() const { return tree_; }

    /// A new variable holds zero until it is written.
    VariableId add_variable(Type type, NameId name);

    // First, note the accesses, one block at a time and in their order there.
    void note_read(VariableId variable, BlockId block);
    void note_write(VariableId variable, BlockId block);

    /// Then place each variable's phis. That takes a step from `budget` for each edge on which the
    /// variable is live. If there are too few, it places none and returns false.
    bool place_phis(VariableId variable, std::int64_t& budget);

    /// Last, rename. `visit` is called for each block, and must call `read` or `write` for each
    /// access there, in order.
    void rename(const std::function<void(BlockId)>& visit);
    ValueId read(VariableId variable) const { return variables_[variable].current; }
    void write(VariableId variable, ValueId value);

private:
    struct Variable {
        Type type;
        NameId name;
        ValueId current; ///< The value that a read sees at this point of the renaming.
        SmallList<BlockId> writers = {}; ///< The blocks that write the variable.
        SmallList<BlockId> readers = {}; ///< The blocks that read it before any write there.
    };

    /// Facts about one block. A field names the variable that the fact is true of, so the marks
    /// need no clearing between one variable and the next.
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
