// The program in another language, for the page.
#pragma once

#include "tools/views/data.hpp"

namespace polyc::playground {

/// The compilation must have `options_for_transpiling`, and one unit. Throws a `Failure` that says
/// why, if there can be no translation.
views::Json translation_json(const Compilation& compilation, std::string_view target_name);

} // namespace polyc::playground
