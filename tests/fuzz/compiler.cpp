// The libFuzzer target for a front-end or the IR reader, which the executable's name chooses:
// fuzz-gr8, fuzz-ir and so on. What is accepted goes on through the passes and the back ends.
#include "compiler/compilation.hpp"
#include "frontends/languages.hpp"
#include "ir/text/text.hpp"
#include "support/path.hpp"

#include <cassert>

namespace polyc {
namespace {

LanguageList languages;
const Language* language = nullptr;

void expect_round_trip(const ir::Module& module) {
    Sources sources;
    Diagnostics diagnostics;
    const std::string text = ir::print(module).text;
    const std::optional<ir::Module> again = ir::read(sources.add("ir", text), diagnostics);
    assert(again && ir::print(*again).text == text);
}

void compile(std::string bytes) {
    // One back end and level for each input keeps the runs short.
    const auto backend = static_cast<Backend>(bytes.size() % 3);
    CompileOptions options;
    options.front_end.outlines = true;
    options.level = bytes.size() / 3 % 2 == 0 ? 2 : 0;
    options.verify = true;

    Compilation compilation(languages, options);
    const Translation& made = compilation.add("input", std::move(bytes), *language).translation;
    assert(made.module.has_value() != compilation.diagnostics.has_errors());
    if (made.module)
        expect_round_trip(*made.module);
    compilation.build({.backend = backend,
                       .extent = backend == Backend::Vm ? ir::Extent::Whole : ir::Extent::Part});
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted())
        render(diagnostic, compilation.sources);
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
    const std::string_view name = file_name_of((*argv)[0]);
    languages = LanguageList(builtin_languages());
    language = &languages.named(name.substr(name.find('-') + 1));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    compile({data, size});
    return 0;
}

} // namespace polyc
