#include "frontends/warnings/warnings.hpp"

#include "frontends/warnings/flow.hpp"
#include "support/wording.hpp"

namespace polyc::warnings {
namespace {

void warn_of_missing_returns(const Tree& tree, Diagnostics& diagnostics) {
    const Flow flow(tree);
    for (const FunctionId id : tree.functions.ids()) {
        const Function& function = tree[id];
        if (function.body && id != tree.main && tree.types.result(function.type) != void_type &&
            flow.can_complete(function.body)) {
            diagnostics.warning(function.position, Code::MissingReturn,
                                "{} can reach its end without returning a value",
                                in_quotes(function.name));
        }
    }
}

} // namespace

void warn(const Tree& tree, Diagnostics& diagnostics) {
    warn_of_missing_returns(tree, diagnostics);
}

} // namespace polyc::warnings
