// Removes a store that a later one in its block overwrites unread, and a store to a variable that
// nothing in the program reads.
// Needs: gvn, to make equal addresses alike. Keeps: the control-flow graph.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/passes.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// How many later stores are remembered.
constexpr std::size_t max_overwritten = 8;

} // namespace

bool remove_dead_stores(Function& function, const Aliases& aliases, Machine /*machine*/) {
    bool changed = false;
    std::vector<Location> overwritten;
    for (const Block& block : function.blocks) {
        overwritten.clear();
        for (std::size_t at = block.instructions.size(); at-- > 0;) {
            const ValueId value = block.instructions[at];
            if (has(function[value].opcode, Reads)) {
                std::erase_if(overwritten, [&](const Location& later) {
                    return aliases.may_read(value, later);
                });
            }
            if (!function[value].is(Opcode::Store))
                continue;
            const Location location = location_of(function, value);
            if (std::count(overwritten.begin(), overwritten.end(), location) > 0 ||
                (aliases.is_always_valid(location) && !aliases.is_ever_read(location))) {
                function.erase(value);
                changed = true;
                continue;
            }
            if (overwritten.size() == max_overwritten)
                overwritten.erase(overwritten.begin());
            overwritten.push_back(location);
        }
    }
    if (changed)
        function.sweep();
    return changed;
}

} // namespace polyc::ir
