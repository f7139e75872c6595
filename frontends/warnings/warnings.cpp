#include "frontends/warnings/warnings.hpp"

#include "frontends/warnings/context.hpp"

namespace polyc::warnings {

void warn(const Tree& tree, const SourceFile& file, Diagnostics& diagnostics) {
    const Context context{tree, file, diagnostics};
    warn_of_unused_variables(context);
    warn_of_dangling_addresses(context);
    warn_of_statements(context);
    warn_of_expressions(context);
    warn_of_missing_returns(context);
    warn_of_unreachable_code(context);
    warn_of_endless_loops(context);
    warn_of_endless_recursion(context);
    warn_of_indices(context);
}

} // namespace polyc::warnings
