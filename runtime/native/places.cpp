#include "runtime/native/places.hpp"

#include "runtime/native/program.hpp"

#include <algorithm>

namespace polyc::native::places {

Place Function::place_at(std::uintptr_t address) const {
    const std::span<const Place> all = places();
    const auto later = std::ranges::upper_bound(all, address, {}, &Place::address);
    return later == all.begin() ? Place{start, line, 0} : *std::prev(later);
}

const Function* function_at(std::uintptr_t address) {
    const auto at = [](std::uintptr_t row) { return reinterpret_cast<const Function*>(row); };
    for (const Function* function = at(polyc_program.first_place);
         function < at(polyc_program.end_of_places); function = function->next()) {
        if (function->start <= address && address < function->end)
            return function;
    }
    return nullptr;
}

} // namespace polyc::native::places
