// The analysis for lambda lifting. A nested subprogram becomes an ordinary function that is passed
// the outer variables it needs: those that it names, and those that its callees need. Subprograms
// are not values, so every caller is known, and can itself see those variables.
#include "frontends/grace/program.hpp"

#include <algorithm>

namespace polyc::grace {

void find_captures(Program& program) {
    for (Subprogram& subprogram : program.subprograms) {
        std::vector<SubprogramId>& callers = subprogram.callers;
        std::ranges::sort(callers);
        callers.erase(std::unique(callers.begin(), callers.end()), callers.end());
    }
    // Each variable spreads from its users up the call graph, and stops at its owner.
    for (const VariableId id : program.variables.ids()) {
        const Variable& variable = program.variables[id];
        for (std::vector<SubprogramId> pending = variable.inner_users; !pending.empty();) {
            const SubprogramId user = pending.back();
            pending.pop_back();
            Subprogram& subprogram = program.subprograms[user];
            const bool has_it = !subprogram.captures.empty() && subprogram.captures.back() == id;
            if (has_it || user == variable.owner)
                continue;
            subprogram.captures.push_back(id);
            pending.insert(pending.end(), subprogram.callers.begin(), subprogram.callers.end());
        }
    }
}

} // namespace polyc::grace
