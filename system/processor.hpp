// What the processor that polyc runs on can do.
#pragma once

namespace polyc {

/// True only if the system also lets programs use it.
inline bool has_avx2() {
#if defined(__x86_64__) || defined(__i386__)
    return __builtin_cpu_supports("avx2") != 0;
#else
    return false;
#endif
}

} // namespace polyc
