// Describes a module's machine code to a debugger, in DWARF.
#pragma once

#include "backends/x86/debug/memory.hpp"
#include "backends/x86/debug/record.hpp"
#include "backends/x86/encode/object.hpp"
#include "backends/x86/machine.hpp"

namespace polyc::x86::debug {

/// Gives the record of a function that has been encoded. `offsets` are those of its instructions,
/// and of its end.
FunctionRecord survey(const ModuleContext& context, const Sources& sources, const Memory& memory,
                      ir::FunctionId id, const Function& machine, const FinalFunction& code,
                      std::span<const std::uint32_t> offsets);

/// Adds the sections of DWARF to the finished object.
void describe(const ModuleContext& context, const Sources& sources, const Memory& memory,
              std::span<const FunctionRecord> functions, Object& object);

} // namespace polyc::x86::debug
