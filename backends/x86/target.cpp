#include "backends/x86/target.hpp"

#include <array>

namespace polyc::x86 {
namespace {

constexpr std::array i386_arguments = {ax, dx, cx};
constexpr std::array system_v_arguments = {di, si, dx, cx, r8, r9};

constexpr Convention cdecl = {{}, 0, true};
constexpr Convention system_v = {system_v_arguments, 8, false};

constexpr Target i386_target = {
    .word = 4,
    .general = 0xFF & ~set_of(sp),
    .byte = set_of(ax, cx, dx, bx),
    .real = 0xFF << xmm0.index,
    .callee_saved = set_of(bx, bp, si, di),
    .standard = cdecl,
    .internal = {i386_arguments, 6, false},
};

constexpr RegisterSet r12_to_r15 = 0xF000;

constexpr Target x64_target = {
    .word = 8,
    .general = 0xFFFF & ~set_of(sp),
    .byte = 0xFFFF & ~set_of(sp),
    .real = 0xFFFFU << xmm0.index,
    .callee_saved = set_of(bx, bp) | r12_to_r15,
    .standard = system_v,
    .internal = system_v,
};

} // namespace

const Target& target_of(Architecture architecture) {
    return architecture == Architecture::I386 ? i386_target : x64_target;
}

} // namespace polyc::x86
