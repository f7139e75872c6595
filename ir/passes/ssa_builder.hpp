// Gives SSA form to variables that are assigned in several places, by the method of Cytron and
// others: phis go at the iterated dominance frontiers of the writes, and a walk down the dominator
// tree finds what each read sees. Phis that no read needs are never added to their blocks.
#pragma once

#include "ir/dominator_tree.hpp"

#include <functional>

namespace polyc::ir {

using VariableId = Id<struct VariableTag>;

class SsaBuilder {
public:
    explicit SsaBuilder(Function& function) : function_(function) {}

    /// It holds zero until it is written.
    VariableId add_variable(Type type, NameId name);

    // First, note the accesses, one block at a time and in their order there.
    void note_read(VariableId variable, BlockId block);
    void note_write(VariableId variable, BlockId block);

    /// Then `visit` is called for each block, and goes through its accesses with the two below.
    void rename(const std::function<void(BlockId)>& visit);
    ValueId read(VariableId variable);
    void write(VariableId variable, ValueId value);

private:
    struct Variable {
        Type type;
        NameId name;
        ValueId current;
        SmallList<BlockId> writers = {};
        bool crosses_blocks = false;
    };
    struct Phi {
        VariableId variable;
        bool is_needed = false;
    };

    void place_phis(const DominatorTree& tree);
    void create_phi(VariableId variable, BlockId block);
    void fill_phis_after(BlockId block);
    void need(ValueId value);
    void add_needed_phis();
    Phi& phi_of(ValueId value) { return phis_[value.index - first_phi_]; }

    Function& function_;
    IdVector<VariableId, Variable> variables_;
    std::size_t first_phi_ = 0; ///< The new phis are consecutive values.
    std::vector<Phi> phis_;
    IdVector<BlockId, SmallList<ValueId>> phis_at_;
    std::vector<ValueId> needed_;
    std::vector<std::pair<VariableId, ValueId>> overwritten_;
};

} // namespace polyc::ir
