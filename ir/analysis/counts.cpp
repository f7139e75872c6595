#include "ir/analysis/counts.hpp"

#include "ir/evaluate.hpp"

namespace polyc::ir {

std::optional<Count> find_count(const Function& function, const LoopForest& loops, LoopId loop) {
    const BlockId header = loops[loop].header;
    const SmallList<BlockId>& ways = function[header].predecessors;
    if (ways.size() != 2)
        return std::nullopt;
    const std::size_t way_back = loops.contains(loop, ways[0]) ? 0 : 1;
    const Block& latch = function[ways[way_back]];
    const Instruction& branch = function[latch.terminator()];
    if (!branch.is(Opcode::Branch))
        return std::nullopt;
    const Instruction& test = function[branch.operands[0]];
    if (!is_comparison(test.opcode) || loops.contains(loop, function[test.operands[1]].block))
        return std::nullopt;

    const Instruction& next = function[test.operands[0]];
    if (!next.is(Opcode::Add))
        return std::nullopt;
    const Instruction& phi = function[next.operands[0]];
    if (!phi.is(Opcode::Phi) || phi.block != header || phi.operands[way_back] != test.operands[0])
        return std::nullopt;

    const Opcode relation = latch.successors[0] == header ? test.opcode : negated(test.opcode);
    const std::int64_t step = function.integer_constant(next.operands[1]).value_or(0);
    const bool rises = step > 0 && (relation == Opcode::Lt || relation == Opcode::Le);
    const bool falls = step < 0 && (relation == Opcode::Gt || relation == Opcode::Ge);
    if ((!rises && !falls) || step != static_cast<std::int16_t>(step))
        return std::nullopt;
    return Count{.counter = next.operands[0],
                 .start = phi.operands[1 - way_back],
                 .step = step,
                 .relation = relation,
                 .limit = test.operands[1],
                 .latch = ways[way_back]};
}

std::optional<std::int64_t> known_rounds(const Function& function, const Count& count,
                                         std::int64_t most) {
    const Type type = function[count.counter].type;
    const auto limit = function.integer_constant(count.limit);
    auto counter = function.integer_constant(count.start);
    for (std::int64_t rounds = 1; counter && limit && rounds <= most; ++rounds) {
        counter = evaluate_binary(Opcode::Add, type, *counter, count.step);
        if (evaluate_binary(count.relation, type, counter.value_or(0), *limit) == 0)
            return rounds;
    }
    return std::nullopt;
}

} // namespace polyc::ir
