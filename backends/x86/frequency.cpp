// Guesses how often each block runs, by letting one unit of flow run through the graph. A loop
// multiplies it, and what entered the loop is shared among its exits. Other branches follow a few
// heuristics in the manner of Ball and Larus.
#include "backends/x86/stages.hpp"
#include "ir/vectors.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

constexpr float rounds_per_loop = 8;
constexpr float rounds_per_remainder = 2;
constexpr float chance_of_entering_a_loop = 0.8F;
constexpr float chance_of_equality = 0.4F;
constexpr float chance_of_slow_path = 0.02F;
// Long runs of early returns and deep nests would leave the range of a float.
constexpr float least_frequency = 1e-4F;
constexpr float greatest_frequency = 1e20F;

class Guesser {
public:
    Guesser(const ir::Function& source, Function& function)
        : source_(source), function_(function), exits_(function.loops.size()),
          entering_(function.loops.size()) {}

    void run() {
        for (const BlockId block : function_.blocks.ids()) {
            for (const BlockId successor : function_[block].successors) {
                if (const LoopId left = loop_left(block, successor); left && !is_error(successor))
                    ++exits_[left];
            }
        }
        function_[entry_block].frequency = 1;
        for (const BlockId id : function_.blocks.ids()) {
            Block& block = function_[id];
            block.frequency = std::clamp(block.frequency, least_frequency, greatest_frequency);
            if (is_header(id)) {
                entering_[block.loop] = block.frequency;
                block.frequency *= is_remainder(block) ? rounds_per_remainder : rounds_per_loop;
            }
            for (std::size_t way = 0; way < block.successors.size(); ++way) {
                if (block.successors[way] > id)
                    function_[block.successors[way]].frequency += flow_along(id, way);
            }
        }
    }

private:
    float flow_along(BlockId from, std::size_t way) const {
        const Block& block = function_[from];
        if (block.successors.size() == 1)
            return block.frequency;
        const BlockId to = block.successors[way];
        const BlockId other = block.successors[1 - way];
        if (is_error(to))
            return 0;
        if (const LoopId left = loop_left(from, to))
            return entering_[left] / exits_[left];
        if (is_error(other) || loop_left(from, other))
            return block.frequency;
        const float taken = chance_of_taking(block);
        return block.frequency * (way == 0 ? taken : 1 - taken);
    }

    float chance_of_taking(const Block& branch) const {
        if (only_divides(branch.successors[0]))
            return chance_of_slow_path;
        const bool first_loops = enters_loop(branch.successors[0]);
        if (first_loops != enters_loop(branch.successors[1]))
            return first_loops ? chance_of_entering_a_loop : 1 - chance_of_entering_a_loop;
        const ir::ValueId condition = source_[source_[branch.source].terminator()].operands[0];
        if (source_[condition].is(ir::Opcode::Eq))
            return chance_of_equality;
        return source_[condition].is(ir::Opcode::Ne) ? 1 - chance_of_equality : 0.5F;
    }

    /// Such a block is most likely the slow path that the `fast-divide` pass leaves.
    bool only_divides(BlockId block) const {
        if (!function_[block].source)
            return false;
        const std::vector<ir::ValueId>& all = source_[function_[block].source].instructions;
        return all.size() > 1 && std::all_of(all.begin(), all.end() - 1, [&](ir::ValueId value) {
                   const ir::Instruction& instruction = source_[value];
                   return (instruction.is(ir::Opcode::Div) || instruction.is(ir::Opcode::Rem)) &&
                          is_integer(instruction.type);
               });
    }

    bool is_header(BlockId block) const {
        return function_[block].loop && function_.loops[function_[block].loop].first == block;
    }

    /// Whether the vectoriser has left the loop only a few rounds.
    bool is_remainder(const Block& header) const {
        const SmallList<ir::BlockId>& ways = source_[header.source].predecessors;
        return std::any_of(ways.begin(), ways.end(), [&](ir::BlockId from) {
            return role_of(source_[source_[from].terminator()]) == ir::LoopRole::Remainder &&
                   from >= header.source;
        });
    }

    bool enters_loop(BlockId block) const {
        const SmallList<BlockId>& next = function_[block].successors;
        return next.size() == 1 && next[0] > block && is_header(next[0]);
    }

    bool is_error(BlockId block) const {
        const BlockId real = function_[block].source ? block : function_[block].successors[0];
        return source_[source_[function_[real].source].terminator()].is(ir::Opcode::Overflow);
    }

    /// The outermost loop that an edge leaves, if any.
    LoopId loop_left(BlockId from, BlockId to) const {
        LoopId left;
        for (LoopId loop = function_[from].loop;
             loop && (to < function_.loops[loop].first || to > function_.loops[loop].last);
             loop = function_.loops[loop].parent)
            left = loop;
        return left;
    }

    const ir::Function& source_;
    Function& function_;
    IdVector<LoopId, float> exits_;    ///< The number of edges that leave each loop.
    IdVector<LoopId, float> entering_; ///< How often each loop is entered.
};

} // namespace

void guess_frequencies(const ir::Function& source, Function& function) {
    Guesser(source, function).run();
}

} // namespace polyc::x86
