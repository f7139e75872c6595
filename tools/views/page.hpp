// What the pages of `explain` and `compare` share. A page is fixed HTML, CSS and JavaScript, and
// one JSON object that holds all the user's text; the scripts only ever show that as text.
#pragma once

#include "tools/views/data.hpp"

namespace polyc::views {

/// Fills in page.html with the assets called `view`.
std::string make_page(std::string_view view, std::string_view title, const Json& data);

} // namespace polyc::views
