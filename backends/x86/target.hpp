// The registers and calling conventions: nearly all that differs between i386 and x86-64.
//
// Both hold pointers in 32 bits and form addresses from 32-bit registers, which x86-64 allows with
// a prefix. So an index needs no sign extension, and address arithmetic wraps alike on both.
#pragma once

#include "backends/x86/x86.hpp"
#include "support/id.hpp"

#include <bit>
#include <span>

namespace polyc::x86 {

/// The 16 general registers in the processor's order, then the 16 SSE ones, then virtual ones.
using Register = Id<struct RegisterTag>;
inline constexpr std::size_t physical_count = 32;

inline constexpr Register ax{0}, cx{1}, dx{2}, bx{3}, sp{4}, bp{5}, si{6}, di{7}, r8{8}, r9{9};
inline constexpr Register xmm0{16};

constexpr bool is_physical(Register reg) {
    return reg.index < physical_count;
}
constexpr bool is_sse(Register physical) {
    return physical >= xmm0;
}

/// A set of physical registers, one bit each.
using RegisterSet = std::uint32_t;

template <class... Registers>
constexpr RegisterSet set_of(Registers... physical) {
    return ((RegisterSet{1} << physical.index) | ...);
}
constexpr Register first_of(RegisterSet set) {
    return Register(std::countr_zero(set));
}

/// The registers that can hold a value. i386 reaches the low byte of only four.
enum class Bank : std::uint8_t { General, Byte, Real };

struct Convention {
    std::span<const Register> integer_arguments;
    std::size_t real_arguments; ///< So many, from xmm0 on.
    bool real_result_in_x87;
};

struct Target {
    int word; ///< The bytes in a general register.
    RegisterSet general;
    RegisterSet byte;
    RegisterSet real;
    RegisterSet callee_saved;
    Convention standard; ///< For whatever other modules or pointers can call.
    Convention internal; ///< For functions whose every call is in sight.

    RegisterSet registers_of(Bank bank) const {
        return bank == Bank::General ? general : bank == Bank::Byte ? byte : real;
    }
    RegisterSet caller_saved() const { return (general | real) & ~callee_saved; }
};

const Target& target_of(Architecture architecture);

} // namespace polyc::x86
