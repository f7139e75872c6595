// A debugger must know which inlined call each instruction came from, and a position does not say.
// Machine instructions have no room for more. So with DWARF, their position is a stand-in that
// names the IR's instruction, and the stages pass it on like any other.
#pragma once

#include "ir/function.hpp"

namespace polyc::x86::debug {

/// No real position is this high.
inline constexpr std::uint32_t first_stand_in = 0xF000'0000;

constexpr Position stand_in_for(ir::ValueId value) {
    return {first_stand_in + value.index};
}

/// None if the position is a real one.
constexpr ir::ValueId value_behind(Position position) {
    return position.offset >= first_stand_in ? ir::ValueId(position.offset - first_stand_in)
                                             : ir::ValueId();
}

} // namespace polyc::x86::debug
