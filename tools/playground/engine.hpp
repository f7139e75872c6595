// What the debugger needs of the interpreter and of the VM: to start one program any number of
// times, to say where it is, and to describe its state.
#pragma once

#include "tools/views/data.hpp"

namespace polyc::playground {

using views::Json;

/// The instruction that runs next.
struct Place {
    static constexpr std::uint32_t nowhere = UINT32_MAX;

    /// Its number in the listing that the page shows. The library's code is nowhere in that.
    std::uint32_t instruction = nowhere;
    std::uint32_t line = 0; ///< The source line that it came from, or 0.
    std::size_t depth = 0;  ///< This is one more inside a call than at the call.
};

class Engine {
public:
    virtual ~Engine() = default;

    /// Drops any earlier run. The new one is at its first instruction.
    virtual Run& restart(const Execution& execution) = 0;
    virtual Place place() const = 0;
    /// Adds to `state` what the page shows of a program at rest.
    virtual void describe(Json& state) const = 0;

    /// The source line of each instruction of the listing.
    const std::vector<std::uint32_t>& lines() const { return lines_; }

protected:
    std::vector<std::uint32_t> lines_;
};

// Each builds the program, and gives null if it has errors. The compilation must outlive it.
std::unique_ptr<Engine> interpreter_engine(Compilation& compilation);
std::unique_ptr<Engine> vm_engine(Compilation& compilation);

} // namespace polyc::playground
