#include "backends/x86/program.hpp"

namespace polyc::x86 {

Program::Program(const ir::Module& module, Architecture architecture)
    : module_(module), target_(target_of(architecture)), is_internal_(module.functions.size()) {
    if (architecture == Architecture::X64)
        return; // Its two conventions are one.

    for (const ir::FunctionId function : module.functions.ids())
        is_internal_[function] = module[function].linkage == ir::Linkage::Private;
    for (const ir::Global& global : module.globals) {
        for (const ir::Datum& datum : global.initial) {
            if (const auto* function = std::get_if<ir::FunctionId>(&datum))
                is_internal_[*function] = false;
        }
    }
    for (const ir::Function& function : module.functions) {
        for (const ir::Block& block : function.blocks) {
            for (const ir::ValueId value : block.instructions) {
                const std::span<const ir::ValueId> operands = function[value].operands;
                const bool is_call = function[value].is(ir::Opcode::Call);
                for (const ir::ValueId operand : operands.subspan(is_call ? 1 : 0)) {
                    if (function[operand].is(ir::Opcode::Function))
                        is_internal_[function[operand].function()] = false;
                }
            }
        }
    }
}

std::size_t Program::add_real(std::int64_t bits) {
    const auto [entry, is_new] = real_places_.try_emplace(bits, reals_.size());
    if (is_new)
        reals_.push_back(bits);
    return entry->second;
}

} // namespace polyc::x86
