#include "backends/x86/program.hpp"

#include "ir/analysis/call_graph.hpp"

namespace polyc::x86 {

Program::Program(const ir::Module& module, Architecture architecture)
    : module_(module), target_(target_of(architecture)), is_internal_(module.functions.size()) {
    if (architecture == Architecture::X64)
        return; // Its two conventions are one.

    const ir::CallGraph graph(module);
    for (const ir::FunctionId function : graph.bottom_up())
        is_internal_[function] = !graph.is_exposed(function);
}

std::size_t Program::add_real(std::int64_t bits) {
    const auto [entry, is_new] = real_places_.try_emplace(bits, reals_.size());
    if (is_new)
        reals_.push_back(bits);
    return entry->second;
}

} // namespace polyc::x86
