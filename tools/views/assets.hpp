// The files of the three `assets` folders, which assets.cmake embeds.
#pragma once

#include <string_view>

namespace polyc::views {

/// The text of the file with this name, such as "page.css". Empty if there is none.
std::string_view asset(std::string_view name);

} // namespace polyc::views
