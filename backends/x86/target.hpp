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

/// The kinds of register that a value may need. `Byte` is a general register whose low byte has a
/// name of its own, as only four have on i386.
enum class Bank : std::uint8_t { General, Byte, Real };

/// Where a call puts its arguments and finds its result. What finds no register goes on the stack.
struct Convention {
    std::span<const Register> integer_arguments; ///< These take the first integers and pointers.
    std::size_t real_arguments; ///< This many reals go in registers, starting at xmm0.
    bool real_result_in_x87;    ///< A real comes back in st0 rather than in xmm0.
};

struct Target {
    int word; ///< The bytes in a general register.
    // The registers that the allocator may give out, for each bank.
    RegisterSet general;
    RegisterSet byte;
    RegisterSet real;
    RegisterSet callee_saved; ///< A function must leave these as it found them.
    Convention standard;      ///< Used by functions that other modules or pointers can call.
    Convention internal;      ///< Used by functions that only their own module calls, by name.

    RegisterSet registers_of(Bank bank) const {
        return bank == Bank::General ? general : bank == Bank::Byte ? byte : real;
    }
    RegisterSet caller_saved() const { return (general | real) & ~callee_saved; }
};

const Target& target_of(Architecture architecture);

} // namespace polyc::x86
