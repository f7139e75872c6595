// Tunes the C library's allocator for a compiler's short life.
#pragma once

namespace polyc {

/// Call once, at the start. Touching fresh pages is a quarter of the time of a large compilation,
/// so this keeps freed memory for reuse and asks for huge pages.
void tune_heap();

} // namespace polyc
