// Functions that a translation may need. Each is written once, in MML or in Ç, and then joins the
// draft and is translated with it.
#pragma once

#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {

/// The first call also defines the helper, and those that it uses, at the top of the program.
ExpressionId call_helper(Draft& draft, std::string_view name, const Expressions& arguments);

} // namespace polyc::transpiler
