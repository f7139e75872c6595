// Takes file names apart, as text. Nothing here looks at the disk.
#pragma once

#include <string_view>

namespace polyc {

// The parts of "folder/stem.extension". A leading dot begins no extension.
std::string_view file_name_of(std::string_view path);
std::string_view extension_of(std::string_view path); ///< With its dot.
std::string_view without_extension(std::string_view path);

} // namespace polyc
