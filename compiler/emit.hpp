// Stops the pipeline at one stage, and gives what that stage made as text.
#pragma once

#include "compiler/compilation.hpp"
#include "compiler/compiler.hpp"

namespace polyc {

using compiler::Artefact;

inline constexpr std::array<std::string_view, 9> artefact_names = {
    "tokens", "ast", "xml", "ir", "cfg", "x86", "x86-64", "vm", "symbols"};

/// Adjusts the options so that the front-ends keep what the artefact needs, and go no further.
CompileOptions options_for(Artefact artefact, CompileOptions options);

/// Gives nothing if there are errors. The compilation must have `options_for` this artefact, and
/// can build nothing afterwards. IR and its graph are optimised for `backend`.
std::optional<std::string> emit(Compilation& compilation, Artefact artefact,
                                Backend backend = Backend::X64,
                                const PassListener& after_pass = {});

} // namespace polyc
