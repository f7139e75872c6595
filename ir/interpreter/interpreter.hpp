// The reference interpreter: runs IR as it was lowered, and checks every access.
#pragma once

#include "ir/module.hpp"
#include "support/execution.hpp"

namespace polyc {
class Sources;
}

namespace polyc::ir {

/// A run that can also tell a debugger exactly where it is.
class Interpretation : public Run {
public:
    struct Place {
        FunctionId function;
        ValueId instruction;
        std::size_t depth = 0; ///< The number of calls that have not returned.
    };

    /// The instruction that runs next, or that ended the run. None before the first `advance`.
    virtual Place place() const = 0;
    /// The values that the next instruction will be given, leaving out constants and addresses.
    virtual std::vector<std::string> operands() const = 0;
};

/// Gives a run that has taken no step yet. The module was linked with `Extent::Whole`. It and the
/// sources must outlive the run.
std::unique_ptr<Interpretation> start(const Module& module, const Sources& sources,
                                      const Execution& execution);

} // namespace polyc::ir
