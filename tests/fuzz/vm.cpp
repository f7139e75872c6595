// The libFuzzer target for the stack VM: loads any text, and runs it briefly in both dialects.
#include "runtime/vm/vm.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"
#include "system/file.hpp"

#include <cassert>

namespace polyc {

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    Sources sources;
    const SourceFile& file = sources.add("input", {data, size});
    for (const vm::Dialect dialect : {vm::Dialect::Ewvm, vm::Dialect::Vms}) {
        const Descriptor input = memory_file("3\n-12 2.5\nword\n");
        const Descriptor output = memory_file();
        const Execution execution = {.arguments = {"input"},
                                     .input = input.get(),
                                     .output = output.get(),
                                     .errors = output.get(),
                                     .max_steps = 2000,
                                     .may_open_files = false};
        Diagnostics diagnostics(20);
        const bool ran = vm::run(file, {.dialect = dialect}, execution, diagnostics).has_value();
        assert(ran != diagnostics.has_errors());
    }
    return 0;
}

} // namespace polyc
