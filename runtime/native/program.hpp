// All that the runtime must know of the program. When ld links the two it fills this in. When
// polyc lays a program beside the runtime, backends/x86/elf/executable.cpp does.
#pragma once

#include <cstdint>
#include <string_view>

namespace polyc::native {

/// Each member is an address.
struct Program {
    std::uint32_t main = 0;
    std::uint32_t end = 0; ///< Just after the last global.
    // The table of places, which places.hpp describes. Both are 0 if there is none.
    std::uint32_t first_place = 0;
    std::uint32_t end_of_places = 0;
};

inline constexpr std::string_view program_symbol = "polyc_program";
extern "C" const Program polyc_program;

} // namespace polyc::native
