// Recognises the loops that count towards a limit, and works out how many rounds they take.
#pragma once

#include "ir/analysis/loops.hpp"

namespace polyc::ir {

/// A loop that goes on while `counter + step` stands in `relation` to `limit`. It may also have
/// other ways out.
struct Count {
    ValueId counter; ///< A phi of the header.
    ValueId start;   ///< The counter's value in the first round.
    std::int64_t step;
    Opcode relation;
    ValueId limit; ///< This is computed outside the loop.
    BlockId latch; ///< The block that makes the test, and the only one that leads back.
};

std::optional<Count> find_count(const Function& function, const LoopForest& loops, LoopId loop);

/// The number of rounds, if the start and the limit are constants and it is no more than `most`.
std::optional<std::int64_t> known_rounds(const Function& function, const Count& count,
                                         std::int64_t most);

} // namespace polyc::ir
