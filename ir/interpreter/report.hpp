// Puts what the interpreter finds into the programmer's words.
#pragma once

#include "ir/interpreter/memory.hpp"
#include "ir/module.hpp"
#include "support/diagnostics.hpp"

namespace polyc::ir::interpreter {

struct Finding {
    std::string message;
    std::optional<Note> note = {};
};

/// A call in progress. It was made by `repeats` more calls of the same function at the same place.
struct Activation {
    const Function* function;
    Position position;
    std::size_t repeats = 0;
};

/// The source variable that a value was read from, or is an element of. Empty if there is none.
std::string_view variable_behind(const Module& module, const Function& function, ValueId value);

// `variable` is the one that held the pointer, if that is known.
Finding describe_bad_access(const Module& module, const Memory& memory, const BadAccess& fault,
                            std::string_view variable);
Finding describe_unwritten(const Memory& memory, Value pointer, std::string_view variable);
Finding describe_unwritten(std::string_view variable);
Finding describe_bad_index(std::int64_t index, std::int64_t limit, std::string_view array);

/// Gives the message at `position` with its source line, and then its note.
std::string render(std::string_view prefix, const Finding& finding, Position position,
                   const Sources& sources);
/// Lists the calls, innermost first. The middle of a long list is left out.
std::string render(std::span<const Activation> call_stack, const Sources& sources);

} // namespace polyc::ir::interpreter
