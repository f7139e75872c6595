// The libFuzzer target for the stack VM: loads any text, and runs it briefly in both dialects.
#include "runtime/vm/vm.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"

#include <cassert>

namespace polyc {

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    Sources sources;
    const SourceFile& file = sources.add("input", {data, size});
    for (const vm::Dialect dialect : {vm::Dialect::Ewvm, vm::Dialect::Vms}) {
        Diagnostics diagnostics(20);
        const std::optional<vm::Program> program = vm::load(file, dialect, diagnostics);
        assert(program.has_value() != diagnostics.has_errors());
        if (!program)
            continue;
        StringInput input("3\n-12 2.5\nword\n");
        const std::unique_ptr<Run> run = vm::start(
            *program, sources, {},
            {.arguments = {"input"}, .input = &input, .max_steps = 2000, .max_memory = 64 << 20});
        // Looking at a run must be safe in every state, also after a fault.
        for (bool goes_on = true; goes_on;) {
            goes_on = run->advance(700);
            run->calls(4);
            run->globals(4);
        }
    }
    return 0;
}

} // namespace polyc
