// Makes of what the vectoriser said one remark for each loop that the programmer wrote.
#pragma once

#include "ir/passes/pipeline.hpp"

#include <map>

namespace polyc {

class Sources;

/// By the time the vectoriser runs, a loop may have been turned round, copied by inlining, or
/// removed. Its branches keep their positions through all that, and so tell which loop it was.
class SourceLoops {
public:
    /// Takes the module before any pass has run.
    explicit SourceLoops(const ir::Module& module);

    /// A loop of which nothing was `said` gets the message `otherwise`.
    std::vector<ir::Remark> remarks_on_each(std::vector<ir::Remark> said,
                                            std::string_view otherwise) const;

private:
    /// Leads from the position of each branch in a loop to that of the innermost loop around it.
    std::map<Position, Position> loops_;
};

/// The message for a loop that the vectoriser did not see.
std::string_view why_no_remark(std::span<const ir::Pass* const> passes, ir::Machine machine);

std::string render(const ir::Remark& remark, const Sources& sources, bool colour);

} // namespace polyc
