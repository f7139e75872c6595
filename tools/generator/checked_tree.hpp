// Makes the checked tree of an abstract program, for one of the transpiler's writers.
#pragma once

#include "frontends/checked/tree.hpp"
#include "tools/generator/program.hpp"
#include "tools/transpiler/target.hpp"

namespace polyc::generator {

/// The program has only what the target can say.
checked::Tree tree_for(const transpiler::Target& target, const AbstractProgram& program);

/// For a `Notation`. The program is a plain one without calls or jumps.
checked::Tree plain_tree(const AbstractProgram& program);

} // namespace polyc::generator
