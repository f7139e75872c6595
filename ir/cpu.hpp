// The processors that native code can be made for. They differ in their vector instructions.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::ir {

enum class Cpu : std::uint8_t { Sse2, Avx2 };
inline constexpr std::array<std::string_view, 2> cpu_names = {"sse2", "avx2"};

constexpr std::string_view name_of(Cpu cpu) {
    return cpu_names[static_cast<std::size_t>(cpu)];
}

/// The size of the processor's vector registers.
constexpr int vector_bytes(Cpu cpu) {
    return cpu == Cpu::Avx2 ? 32 : 16;
}

} // namespace polyc::ir
