// Compiled code keeps no chain of frames: the table of places gives each function's frame size
// instead. librts has no such table, but does keep the chain, in `bp`.
#include "runtime/native/unwinding.hpp"

#include "runtime/native/memory.hpp"
#include "runtime/native/places.hpp"

#include <cstring>
#include <optional>
#include <utility>

namespace polyc::native {
namespace {

using places::Function;

constexpr std::uintptr_t word = sizeof(void*);

/// Gives 0 for an address outside the stack.
std::uintptr_t read_stack(std::uintptr_t address) {
    if (address % word != 0 || !is_in_stack(address))
        return 0;
    return *reinterpret_cast<const std::uintptr_t*>(address);
}

const unsigned char* code_at(std::uintptr_t address) {
    return reinterpret_cast<const unsigned char*>(address);
}

/// Whether `address` follows a call of compiled code that may lead out of it: a call through a
/// register, or a direct call of something that is not in the table.
bool follows_call_outwards(std::uintptr_t address) {
    constexpr std::uintptr_t direct_call_bytes = 5;
    if (places::function_at(address - direct_call_bytes) == nullptr ||
        places::function_at(address) == nullptr)
        return false;
    const unsigned char* code = code_at(address);
    if (code[-2] == 0xFF && (code[-1] & 0xF8) == 0xD0)
        return true;
    std::int32_t distance = 0;
    std::memcpy(&distance, code - sizeof distance, sizeof distance);
    return *(code - direct_call_bytes) == 0xE8 &&
           places::function_at(address + distance) == nullptr;
}

/// The frame that goes on at the return address in `slot`. Its `pc` is inside the call.
Frame returning_through(std::uintptr_t slot, std::uintptr_t bp) {
    return {read_stack(slot) - 1, slot + word, bp};
}

/// Finds the call by which compiled code reached librts, or an address without any code.
std::optional<Frame> leave_library(Frame frame) {
    // A function that has not made a frame still has its return address on top.
    if (follows_call_outwards(read_stack(frame.sp)))
        return returning_through(frame.sp, frame.bp);
    for (std::uintptr_t bp = frame.bp; is_in_stack(bp); bp = read_stack(bp)) {
        if (follows_call_outwards(read_stack(bp + word)))
            return returning_through(bp + word, read_stack(bp));
        if (read_stack(bp) <= bp)
            break;
    }
    return std::nullopt;
}

/// Only a prologue pushes. If the stack ran out at a push, gives the number of those before it.
std::optional<std::uint32_t> pushes_done(const Function& function, std::uintptr_t pc) {
    const auto is_push = [](unsigned char byte) { return (byte & 0xF8) == 0x50; };
    constexpr unsigned char upper_register_prefix = 0x41;
    const unsigned char* code = code_at(pc);
    if (!is_push(code[code[0] == upper_register_prefix ? 1 : 0]))
        return std::nullopt;
    return std::count_if(code_at(function.start), code, is_push);
}

/// `pushes` is given if the function is still in its prologue.
Frame caller_of(const Function& function, Frame frame, std::optional<std::uint32_t> pushes) {
    std::uintptr_t slot = frame.sp + function.frame_bytes;
    if (pushes)
        slot = frame.sp + *pushes * word;
    else if (function.frame_bytes == places::has_frame_pointer)
        slot = frame.bp + word;
    const bool has_saved_bp =
        function.saved_bp != 0 && function.saved_bp <= pushes.value_or(function.saved_bp);
    return returning_through(slot,
                             has_saved_bp ? read_stack(slot - function.saved_bp * word) : frame.bp);
}

text::Call call_in(const Function& function, const places::Body& body, std::uint32_t line) {
    return {
        .line = line, .function = function.name(body.function), .file = function.name(body.file)};
}

/// What the table says of one address.
struct Location {
    std::uintptr_t pc = 0;
    const Function* function = nullptr;
    const places::Body* body = nullptr;
    text::Call innermost = {};
};

/// Searching the table is slow, and a deep recursion meets a few addresses millions of times.
const Location& locate(std::uintptr_t pc) {
    static std::array<Location, 251> recent;
    Location& known = recent[pc % recent.size()];
    if (known.pc == pc)
        return known;
    known = {pc, places::function_at(pc)};
    if (known.function != nullptr) {
        const places::Place place = known.function->place_at(pc);
        known.body = &known.function->bodies()[place.body];
        known.innermost = call_in(*known.function, *known.body, place.line);
    }
    return known;
}

/// Adds the calls that were inlined at a location, and then that of the function itself.
void add_calls(const Location& location, text::CallStack& calls) {
    const std::span<const places::Body> bodies = location.function->bodies();
    calls.add(location.innermost);
    for (const places::Body* body = location.body; body != bodies.data();
         body = &bodies[body->caller])
        calls.add(call_in(*location.function, bodies[body->caller], body->call_line));
}

} // namespace

text::CallStack unwind(Frame frame) {
    std::optional<std::uint32_t> pushes;
    if (const Function* function = places::function_at(frame.pc))
        pushes = pushes_done(*function, frame.pc);
    else
        frame = leave_library(frame).value_or(Frame());

    text::CallStack calls;
    for (;;) {
        const Location& location = locate(frame.pc);
        if (location.function == nullptr)
            return calls;
        std::int64_t rounds = 0;
        for (; frame.pc == location.pc; ++rounds) {
            const Frame caller = caller_of(*location.function, frame, std::exchange(pushes, {}));
            frame = caller.sp > frame.sp ? caller : Frame();
        }
        calls.repeat(rounds, [&] { add_calls(location, calls); });
    }
}

} // namespace polyc::native
