#include "ir/passes/ssa_builder.hpp"

namespace polyc::ir {
namespace {

IdVector<BlockId, SmallList<BlockId>> dominance_frontiers(const Function& function,
                                                          const DominatorTree& tree) {
    IdVector<BlockId, SmallList<BlockId>> frontiers(function.blocks.size());
    for (const BlockId join : function.blocks.ids()) {
        for (BlockId on : function[join].predecessors) {
            for (; on != tree.parent(join); on = tree.parent(on)) {
                if (!frontiers[on].empty() && frontiers[on].back() == join)
                    break;
                frontiers[on].push_back(join);
            }
        }
    }
    return frontiers;
}

} // namespace

VariableId SsaBuilder::add_variable(Type type, NameId name) {
    return variables_.add({type, name, function_.constant(type, 0)});
}

void SsaBuilder::note_read(VariableId variable, BlockId block) {
    const SmallList<BlockId>& writers = variables_[variable].writers;
    if (writers.empty() || writers.back() != block)
        variables_[variable].crosses_blocks = true;
}

void SsaBuilder::note_write(VariableId variable, BlockId block) {
    SmallList<BlockId>& writers = variables_[variable].writers;
    if (writers.empty() || writers.back() != block)
        writers.push_back(block);
}

void SsaBuilder::rename(const std::function<void(BlockId)>& visit) {
    const DominatorTree tree(function_);
    place_phis(tree);

    // The dominators of the current block, each with the length that the log had before it.
    std::vector<std::pair<BlockId, std::size_t>> path;
    for (const BlockId block : tree.preorder()) {
        for (; !path.empty() && path.back().first != tree.parent(block); path.pop_back()) {
            for (; overwritten_.size() > path.back().second; overwritten_.pop_back())
                variables_[overwritten_.back().first].current = overwritten_.back().second;
        }
        path.emplace_back(block, overwritten_.size());
        for (const ValueId phi : phis_at_[block])
            write(phi_of(phi).variable, phi);
        visit(block);
        fill_phis_after(block);
    }
    add_needed_phis();
}

ValueId SsaBuilder::read(VariableId variable) {
    need(variables_[variable].current);
    return variables_[variable].current;
}

void SsaBuilder::write(VariableId variable, ValueId value) {
    overwritten_.emplace_back(variable, std::exchange(variables_[variable].current, value));
}

void SsaBuilder::place_phis(const DominatorTree& tree) {
    const IdVector<BlockId, SmallList<BlockId>> frontiers = dominance_frontiers(function_, tree);
    first_phi_ = function_.values.size();
    phis_at_.resize(function_.blocks.size());
    IdVector<BlockId, VariableId> last_placed(function_.blocks.size());
    std::vector<BlockId> pending;
    for (const VariableId variable : variables_.ids()) {
        if (variables_[variable].crosses_blocks)
            pending.assign(variables_[variable].writers.begin(),
                           variables_[variable].writers.end());
        while (!pending.empty()) {
            const BlockId writer = pending.back();
            pending.pop_back();
            for (const BlockId join : frontiers[writer]) {
                if (std::exchange(last_placed[join], variable) != variable) {
                    create_phi(variable, join);
                    pending.push_back(join);
                }
            }
        }
    }
}

void SsaBuilder::create_phi(VariableId variable, BlockId block) {
    Instruction phi{.opcode = Opcode::Phi,
                    .type = variables_[variable].type,
                    .position = function_[function_[block].instructions.front()].position,
                    .block = block,
                    .name = variables_[variable].name};
    while (phi.operands.size() < function_[block].predecessors.size())
        phi.operands.push_back({});
    phis_at_[block].push_back(function_.values.add(std::move(phi)));
    phis_.push_back({variable});
}

void SsaBuilder::fill_phis_after(BlockId block) {
    for (const BlockId successor : function_[block].successors) {
        if (phis_at_[successor].empty())
            continue;
        const std::size_t way = function_[successor].predecessors.index_of(block);
        for (const ValueId phi : phis_at_[successor])
            function_[phi].operands[way] = variables_[phi_of(phi).variable].current;
    }
}

void SsaBuilder::need(ValueId value) {
    if (value.index - first_phi_ < phis_.size() && !std::exchange(phi_of(value).is_needed, true))
        needed_.push_back(value);
}

void SsaBuilder::add_needed_phis() {
    while (!needed_.empty()) {
        const ValueId phi = needed_.back();
        needed_.pop_back();
        for (const ValueId operand : function_[phi].operands)
            need(operand);
    }
    std::vector<ValueId> kept;
    for (const BlockId block : function_.blocks.ids()) {
        kept.clear();
        for (const ValueId phi : phis_at_[block]) {
            if (phi_of(phi).is_needed)
                kept.push_back(phi);
        }
        std::vector<ValueId>& all = function_[block].instructions;
        all.insert(all.begin(), kept.begin(), kept.end());
    }
}

} // namespace polyc::ir
