#include "ir/passes/ssa_builder.hpp"

namespace polyc::ir {
namespace {

bool ends_with(const SmallList<BlockId>& blocks, BlockId block) {
    return !blocks.empty() && blocks.back() == block;
}

IdVector<BlockId, SmallList<BlockId>> dominance_frontiers(const Function& function,
                                                          const DominatorTree& tree) {
    IdVector<BlockId, SmallList<BlockId>> frontiers(function.blocks.size());
    for (const BlockId join : function.blocks.ids()) {
        for (BlockId on : function[join].predecessors) {
            for (; on != tree.parent(join); on = tree.parent(on)) {
                if (ends_with(frontiers[on], join))
                    break;
                frontiers[on].push_back(join);
            }
        }
    }
    return frontiers;
}

} // namespace

SsaBuilder::SsaBuilder(Function& function)
    : function_(function), tree_(function), frontiers_(dominance_frontiers(function, tree_)),
      marks_(function.blocks.size()), phis_at_(function.blocks.size()) {}

VariableId SsaBuilder::add_variable(Type type, NameId name) {
    return variables_.add({type, name, function_.constant(type, 0)});
}

void SsaBuilder::note_read(VariableId variable, BlockId block) {
    Variable& noted = variables_[variable];
    if (!ends_with(noted.writers, block) && !ends_with(noted.readers, block))
        noted.readers.push_back(block);
}

void SsaBuilder::note_write(VariableId variable, BlockId block) {
    if (SmallList<BlockId>& writers = variables_[variable].writers; !ends_with(writers, block))
        writers.push_back(block);
}

bool SsaBuilder::place_phis(VariableId variable, std::int64_t& budget) {
    if (variables_[variable].readers.empty())
        return true;
    if (!mark_live_blocks(variable, budget))
        return false;

    pending_.assign(variables_[variable].writers.begin(), variables_[variable].writers.end());
    while (!pending_.empty()) {
        const BlockId writer = pending_.back();
        pending_.pop_back();
        for (const BlockId join : frontiers_[writer]) {
            if (marks_[join].is_live_in == variable &&
                std::exchange(marks_[join].has_phi, variable) != variable) {
                create_phi(variable, join);
                pending_.push_back(join);
            }
        }
    }
    return true;
}

/// Walks back from the reads as far as the writes.
bool SsaBuilder::mark_live_blocks(VariableId variable, std::int64_t& budget) {
    const auto mark = [&](BlockId block) {
        if (std::exchange(marks_[block].is_live_in, variable) != variable)
            pending_.push_back(block);
    };
    pending_.clear();
    for (const BlockId writer : variables_[variable].writers)
        marks_[writer].is_written = variable;
    for (const BlockId reader : variables_[variable].readers)
        mark(reader);

    while (!pending_.empty()) {
        const SmallList<BlockId>& predecessors = function_[pending_.back()].predecessors;
        pending_.pop_back();
        if (std::ssize(predecessors) > budget)
            return false;
        budget -= std::ssize(predecessors);
        for (const BlockId predecessor : predecessors) {
            if (marks_[predecessor].is_written != variable)
                mark(predecessor);
        }
    }
    return true;
}

void SsaBuilder::create_phi(VariableId variable, BlockId block) {
    Instruction phi{.opcode = Opcode::Phi,
                    .type = variables_[variable].type,
                    .position = function_[function_[block].instructions.front()].position,
                    .block = block,
                    .name = variables_[variable].name};
    while (phi.operands.size() < function_[block].predecessors.size())
        phi.operands.push_back({});
    if (phi_variables_.empty())
        first_phi_ = function_.values.size();
    phis_at_[block].push_back(function_.values.add(std::move(phi)));
    phi_variables_.push_back(variable);
}

void SsaBuilder::rename(const std::function<void(BlockId)>& visit) {
    // The dominators of the current block, each with the length that the log had before it.
    std::vector<std::pair<BlockId, std::size_t>> path;
    for (const BlockId block : tree_.preorder()) {
        for (; !path.empty() && path.back().first != tree_.parent(block); path.pop_back()) {
            for (; overwritten_.size() > path.back().second; overwritten_.pop_back())
                variables_[overwritten_.back().first].current = overwritten_.back().second;
        }
        path.emplace_back(block, overwritten_.size());
        for (const ValueId phi : phis_at_[block])
            write(variable_of(phi), phi);
        visit(block);
        fill_phis_after(block);
    }

    // Only now, so that `visit` has met none of them.
    for (const BlockId block : function_.blocks.ids()) {
        std::vector<ValueId>& all = function_[block].instructions;
        all.insert(all.begin(), phis_at_[block].begin(), phis_at_[block].end());
    }
}

void SsaBuilder::write(VariableId variable, ValueId value) {
    overwritten_.emplace_back(variable, std::exchange(variables_[variable].current, value));
}

void SsaBuilder::fill_phis_after(BlockId block) {
    for (const BlockId successor : function_[block].successors) {
        if (phis_at_[successor].empty())
            continue;
        const std::size_t way = function_[successor].predecessors.index_of(block);
        for (const ValueId phi : phis_at_[successor])
            function_[phi].operands[way] = read(variable_of(phi));
    }
}

} // namespace polyc::ir
