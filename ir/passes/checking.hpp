// The checks that `--check` adds. This is not among the passes, since it changes what a wrong
// program does.
#pragma once

#include "ir/module.hpp"

namespace polyc::ir {

/// Puts a `Check` before each access that may lie outside its object. It takes a linked module
/// that no pass has changed; the passes then drop the checks that are needless.
void add_checks(Module& module);

} // namespace polyc::ir
