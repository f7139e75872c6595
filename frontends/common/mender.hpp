// Parses a file, and explains and mends its syntax errors, so that each mistake draws one message.
#pragma once

#include "frontends/common/frontend.hpp"

namespace polyc::frontend {

/// Fills in `tree`, and may change the tokens. Returns false if parsing was given up.
bool parse_and_mend(const Stages& stages, Tokens& tokens, Tree& tree, bool strict,
                    Diagnostics& diagnostics);

/// Reports the symbols that the language does not have, which the lexer leaves for later.
void report_strays(Tokens& tokens, Diagnostics& diagnostics);

} // namespace polyc::frontend
