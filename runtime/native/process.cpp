#include "runtime/native/process.hpp"

#include "runtime/native/constructors.hpp"
#include "runtime/native/kernel.hpp"
#include "runtime/native/symbols.hpp"

#include <optional>

namespace polyc::native {
namespace {

class StandardStreams final : public text::Host {
    std::ptrdiff_t read(char* buffer, std::size_t size) override {
        return system_call(SYS_read, 0, buffer, size);
    }
    std::ptrdiff_t write(const char* bytes, std::size_t size) override {
        return system_call(SYS_write, 1, bytes, size);
    }
    void fail(std::string_view message) override { native::fail(message); }
};

constinit StandardStreams streams;
/// Made on first use, so that its buffers take no room in the executable.
constinit std::optional<text::Console> the_console;

[[noreturn]] void end_process(int status) {
    system_call(SYS_exit_group, status);
    __builtin_unreachable();
}

} // namespace

text::Console& console() {
    return the_console ? *the_console : the_console.emplace(streams);
}

void fail(std::string_view message) {
    fail(message, {.bp = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0))});
}

void fail(std::string_view message, Frame frame) {
    console().try_flush();
    unwind(frame).write_error(message, [](std::string_view piece) {
        system_call(SYS_write, 2, piece.data(), piece.size());
    });
    end_process(2);
}

extern "C" {

void polyc_exit(int status) {
    run_destructors();
    console().flush();
    end_process(status);
}

[[noreturn]] void polyc_sys_exit(int status) {
    polyc_exit(status);
}

} // extern "C"

POLYC_WEAK_ALIAS(_exit, polyc_exit);
POLYC_WEAK_ALIAS(sys_exit, polyc_sys_exit);

} // namespace polyc::native
