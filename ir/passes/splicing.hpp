// Replaces calls by copies of the functions that they call. `inline` and `unfold` choose the calls.
#pragma once

#include "ir/function.hpp"

#include <span>

namespace polyc::ir {

struct Splice {
    ValueId call;
    /// Agrees with the call about types, has no `allocate`, and is not the caller's own object.
    const Function* callee;
};

void splice_calls(Function& caller, std::span<const Splice> splices);

} // namespace polyc::ir
