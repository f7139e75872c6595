#include "runtime/native/places.hpp"

#include <algorithm>

namespace polyc::native::places {

// The linker defines these two if any object has the section. Otherwise both are null.
[[gnu::weak]] extern const Function first_function[] asm("__start_polyc_places");
[[gnu::weak]] extern const Function end_of_table[] asm("__stop_polyc_places");

Place Function::place_at(std::uintptr_t address) const {
    const std::span<const Place> all = places();
    const auto later = std::ranges::upper_bound(all, address, {}, &Place::address);
    return later == all.begin() ? Place{start, line, 0} : *std::prev(later);
}

const Function* function_at(std::uintptr_t address) {
    for (const Function* function = first_function; function < end_of_table;
         function = function->next()) {
        if (function->start <= address && address < function->end)
            return function;
    }
    return nullptr;
}

} // namespace polyc::native::places
