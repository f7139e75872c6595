// What /proc says of the processes that polyc has started.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace polyc {

/// The processes whose parent is this one, also those that have ended and not been waited for.
std::vector<int> own_children();

/// The memory that the processes of a group and their descendants hold, apart from mapped files.
std::size_t resident_bytes(int group);

/// The `NAME=value` entries that a process started with, each ended by a NUL.
std::string first_environment(int process);

} // namespace polyc
