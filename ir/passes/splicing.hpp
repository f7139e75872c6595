// Replaces calls by copies of the functions that they call. `inline` and `unfold` choose the calls.
#pragma once

#include "ir/function.hpp"

#include <span>

namespace polyc::ir {

struct Splice {
    ValueId call;
    /// The callee must agree with the call about types, and have no `allocate`. To splice a
    /// function into itself, pass a copy of it.
    const Function* callee;
};

void splice_calls(Function& caller, std::span<const Splice> splices);

} // namespace polyc::ir
