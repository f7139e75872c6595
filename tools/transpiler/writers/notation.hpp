// Writes a tree in any language that has a `Notation`.
#pragma once

#include "frontends/checked/tree.hpp"
#include "frontends/common/notation.hpp"

namespace polyc::transpiler {

/// The tree has a main function and no other. Its variables are integers and arrays of them,
/// without initial values. Its statements are assignments, prints of one integer, conditionals, and
/// loops that test first and have no jumps. Every body is a `Block`.
std::string write_in(const Notation& notation, const checked::Tree& tree);

} // namespace polyc::transpiler
