// Puts what the interpreter finds into the programmer's words.
#pragma once

#include "ir/interpreter/memory.hpp"
#include "ir/module.hpp"
#include "runtime/text/call_stack.hpp"
#include "support/diagnostics.hpp"

namespace polyc::ir::interpreter {

struct Finding {
    std::string message;
    std::optional<Note> note = {};
};

// `variable` is the one that held the pointer, if that is known.
Finding describe_bad_access(const Module& module, const Memory& memory, const BadAccess& fault,
                            std::string_view variable);
Finding describe_unwritten(const Memory& memory, Value pointer, std::string_view variable);
Finding describe_unwritten(std::string_view variable);
Finding describe_bad_index(std::int64_t index, std::int64_t limit, std::string_view array);

/// Gives the message at `position` with its source line, and then its note.
std::string render(std::string_view prefix, const Finding& finding, Position position,
                   const Sources& sources);
text::Call describe_call(const Function& function, Position position, const Sources& sources);

} // namespace polyc::ir::interpreter
