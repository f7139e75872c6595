// The form that `--diagnostics json` gives a diagnostic.
#pragma once

#include "ir/passes/pipeline.hpp"
#include "support/diagnostics.hpp"

namespace polyc {

/// One object on one line. What has no place has the file "" and the line and column 0.
std::string render_json(const Diagnostic& diagnostic, const Sources& sources);
/// A remark has the severity `remark`, and the code `vectorised` or `not-vectorised`.
std::string render_json(const ir::Remark& remark, const Sources& sources);

} // namespace polyc
