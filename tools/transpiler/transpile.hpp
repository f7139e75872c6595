// Says a program in another language. The checked tree is rewritten until it has only what the
// target has, and then the target's writer turns it into text. Nothing here does input or output.
#pragma once

#include "compiler/compilation.hpp"
#include "tools/transpiler/target.hpp"

namespace polyc::transpiler {

/// What the transpiler has to say about a place in the source.
struct Remark {
    Position position;
    std::string message;
    std::size_t line = 0; ///< Of `position`. 0 if the remark is about the whole program.
};

struct Transpiled {
    std::string text; ///< Empty if there are refusals.
    /// For each line of the text, the line of the source that it comes from, or 0.
    std::vector<std::size_t> origins;
    std::vector<Remark> notes;    ///< What may behave differently, or is lost.
    std::vector<Remark> refusals; ///< What the program needs and the target lacks.
};

/// Makes the front-end keep its checked tree and its comments.
CompileOptions options_for_transpiling(CompileOptions options = {});

/// `unit` was compiled with those options, and has no errors. An exact translation gives the same
/// output and status on every input, or is refused. This recurses as deep as the source nests.
/// Throws a `Failure` if the unit's language builds no checked tree.
Transpiled transpile(const Unit& unit, const Target& target, bool is_exact = false);

/// Writes a tree that has no source, and has only the types and operations of the target.
std::string write(checked::Tree tree, const Target& target);

} // namespace polyc::transpiler
