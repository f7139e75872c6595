// The four ways to run a program.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc {

/// `Ir` is the checking interpreter.
enum class Backend : std::uint8_t { X86, X64, Vm, Ir };
inline constexpr std::array<std::string_view, 4> backend_names = {"x86", "x86-64", "vm", "ir"};

constexpr std::string_view name_of(Backend backend) {
    return backend_names[static_cast<std::size_t>(backend)];
}
constexpr bool is_native(Backend backend) {
    return backend == Backend::X86 || backend == Backend::X64;
}

} // namespace polyc
