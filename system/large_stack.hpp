// Gives recursive descent the room that the deepest accepted nesting needs.
#pragma once

#include <functional>

namespace polyc {

/// Calls `work` on a stack of 256 MiB, and passes on what it throws.
void call_on_large_stack(const std::function<void()>& work);

} // namespace polyc
