// The libFuzzer target for a front-end or the IR reader, which the executable's name chooses:
// fuzz-gr8, fuzz-ir and so on. What is accepted goes on through the passes and the back ends.
#include "driver/compilation.hpp"
#include "frontends/languages.hpp"
#include "ir/text/text.hpp"
#include "system/file.hpp"

#include <cassert>

namespace polyc::driver {
namespace {

Options options;

void expect_round_trip(const ir::Module& module) {
    Compilation reader(options);
    const std::string text = ir::print(module).text;
    const std::optional<ir::Module> again =
        ir::read(reader.sources.add("ir", text), reader.diagnostics);
    assert(again && ir::print(*again).text == text);
}

void compile_for(Compilation& compilation, const ir::Module& lowered, Backend backend) {
    const ir::Extent extent = backend == Backend::Vm ? ir::Extent::Whole : ir::Extent::Part;
    if (std::optional<ir::Module> module = ir::link({lowered}, extent, compilation.diagnostics)) {
        compilation.optimise(*module, backend);
        compilation.generate(*module, backend);
    }
}

void compile(std::string bytes) {
    // One back end and level for each input keeps the runs short.
    const auto backend = static_cast<Backend>(bytes.size() % 3);
    options.passes.level = bytes.size() / 3 % 2 == 0 ? 2 : 0;
    Compilation compilation(options);
    const SourceFile& file = compilation.sources.add("input", std::move(bytes));
    const Translation translation = compilation.translate(file, *options.language, Stage::Ir, true);
    assert(translation.module.has_value() != compilation.diagnostics.has_errors());
    if (translation.module) {
        expect_round_trip(*translation.module);
        compile_for(compilation, *translation.module, backend);
    }
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted())
        render(diagnostic, compilation.sources);
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
    const std::string_view name = file_name_of((*argv)[0]);
    options.languages = LanguageList(builtin_languages());
    options.language = &options.languages.named(name.substr(name.find('-') + 1));
    options.passes.verify = true;
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    compile({data, size});
    return 0;
}

} // namespace polyc::driver
