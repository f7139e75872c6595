// Hangs the comments of a file on the statements that they describe.
#pragma once

#include "frontends/checked/tree.hpp"
#include "frontends/common/token.hpp"

namespace polyc::checked {

/// Fills in `Statement::comments`.
void attach_comments(Tree& tree, const frontend::Tokens& tokens);

} // namespace polyc::checked
