// The process's memory: how much it may have, and how the C library hands it out.
#pragma once

#include <cstddef>

namespace polyc {

/// The bytes that `ulimit -v` and `ulimit -d` let this process map. SIZE_MAX if there is no limit.
std::size_t memory_limit();

/// Call once, at the start. Touching fresh pages is a quarter of the time of a large compilation,
/// so this keeps freed memory for reuse and asks for huge pages.
void tune_heap();

/// Extends that to the memory which compiling a source of this size will take, if that is more.
void prepare_heap_for_source(std::size_t source_bytes);

} // namespace polyc
