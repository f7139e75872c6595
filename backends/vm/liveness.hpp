// Where each held value is live, found by walking back from its uses to its definition.
#pragma once

#include "backends/vm/forest.hpp"

#include <vector>

namespace polyc::stack {

/// The points from `first` to `last`, both included. Points follow the order of the code: one
/// where each block starts, and two for each tree, where it reads and where it gives its value.
struct Segment {
    std::uint32_t first;
    std::uint32_t last;
};

/// The segments are in order, and do not overlap.
using LiveRange = std::vector<Segment>;

/// A value that is not held gets an empty range. To keep the time linear, a value that is live in
/// very many blocks of a huge function is taken to be live everywhere.
IdVector<ir::ValueId, LiveRange> find_live_ranges(const ir::Function& function,
                                                  const Forest& forest);

} // namespace polyc::stack
