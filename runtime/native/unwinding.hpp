// Finds the calls that are in progress, from the stack and the table of places.
#pragma once

#include "runtime/text/call_stack.hpp"

#include <cstdint>

namespace polyc::native {

/// The registers that say where a program is.
struct Frame {
    std::uintptr_t pc = 0;
    std::uintptr_t sp = 0;
    std::uintptr_t bp = 0;
};

/// `frame` may be in librts or nowhere at all, and the stack may have been overwritten. The list
/// ends at the first call that makes no sense.
text::CallStack unwind(Frame frame);

} // namespace polyc::native
