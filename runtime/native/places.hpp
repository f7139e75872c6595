// The table of places, which says where in the source each piece of compiled code comes from.
// backends/x86/final/places.cpp writes it, and only a run-time error reads it.
//
// The linker joins every module's section `polyc_places`. For each function that holds a `Function`
// followed by its bodies, its places and its checks. Object files outlive releases, so another
// layout needs another section's name.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace polyc::native::places {

/// The function itself, which comes first, or an inlined copy of another.
struct Body {
    // Like every name here, these two are offsets from `Function::names`.
    std::uint32_t function;
    std::uint32_t file;
    // For a copy: the line of the call, and the index of the body that made it.
    std::uint32_t call_line;
    std::uint32_t caller;
};

/// The instructions from `address` up to the next place fail, if they do, on this line.
struct Place {
    std::uint32_t address;
    std::uint32_t line; ///< 0 in code that the compiler wrote.
    std::uint32_t body;
};

/// The `ud2` that a failed check of an index jumps to. By then the index is in `ax` and the size in
/// `dx`. On i386 the upper half of an index of eight bytes is in `cx`.
struct Check {
    std::uint32_t address;
    std::uint32_t variable;
    std::uint32_t kind; ///< An `ir::CheckKind`.
    std::uint32_t index_bytes;
};

/// The value of `Function::frame_bytes` for a function whose `bp` points just below its return
/// address.
inline constexpr std::int32_t has_frame_pointer = -1;

struct Function {
    std::uint32_t start;
    std::uint32_t end;
    std::uint32_t names;      ///< The address of the module's names, each ended by a NUL.
    std::uint32_t line;       ///< The line of the code that comes before the first place.
    std::int32_t frame_bytes; ///< After the prologue, the distance from `sp` to the return address.
    std::uint32_t saved_bp;   ///< Which push of the prologue saves `bp`, from 1. 0 if none does.
    std::uint32_t body_count;
    std::uint32_t place_count;
    std::uint32_t check_count;

    std::span<const Body> bodies() const { return after<Body>(std::span(this, 1), body_count); }
    std::span<const Place> places() const { return after<Place>(bodies(), place_count); }
    std::span<const Check> checks() const { return after<Check>(places(), check_count); }
    const Function* next() const { return after<Function>(checks(), 0).data(); }

    std::string_view name(std::uint32_t offset) const {
        return reinterpret_cast<const char*>(std::uintptr_t{names} + offset);
    }
    Place place_at(std::uintptr_t address) const;

private:
    template <class Next, class Rows>
    static std::span<const Next> after(Rows rows, std::size_t count) {
        return {reinterpret_cast<const Next*>(rows.data() + rows.size()), count};
    }
};

/// The function whose code holds `address`. Null for librts, and for code without a table.
const Function* function_at(std::uintptr_t address);

} // namespace polyc::native::places
