// The statuses with which polyc exits.
#pragma once

namespace polyc {

inline constexpr int success_status = 0;
inline constexpr int errors_status = 1;  ///< The source has errors, or a test failed.
inline constexpr int failure_status = 2; ///< A wrong call, an unreadable file or a missing tool.

} // namespace polyc
