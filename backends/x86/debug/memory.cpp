#include "backends/x86/debug/memory.hpp"

namespace polyc::x86::debug {

Memory::Memory(const ModuleContext& context) {
    const ir::Module& module = context.module;
    // A variable's own global comes before any that the lowering adds at the same position.
    for (const ir::GlobalId id : module.globals.ids()) {
        if (const ir::Global& global = module[id];
            !global.text && global.linkage != ir::Linkage::External)
            globals_.try_emplace(global.position, Global{context.symbols.of(id), global.count});
    }
    for (const ir::Function& function : module.functions) {
        if (!function.lost_stores)
            continue;
        for (const ir::LostStore& lost : *function.lost_stores) {
            if (lost.global || lost.local)
                stale_.insert(lost.global ? module[lost.global].position : lost.local);
            else
                has_lost_indirect_store_ = true;
        }
    }
    for (const std::shared_ptr<const ir::SourceTable>& table : module.source_tables)
        note_stale_cells(*table);
}

void Memory::note_stale_cells(const ir::SourceTable& table) {
    for (const ir::SourceScope& scope : table.scopes()) {
        for (const ir::SourceVariable& variable : scope.variables) {
            if (variable.is_shared && stale_.contains(variable.home))
                stale_cells_.insert(table[variable.type].cell);
        }
    }
}

Memory::Global Memory::global_of(const ir::SourceVariable& variable) const {
    const auto found = globals_.find(variable.home);
    return found != globals_.end() ? found->second : Global();
}

bool Memory::is_stale(const ir::SourceTable& table, const ir::SourceVariable& variable) const {
    return stale_.contains(variable.home) || (variable.is_shared && has_lost_indirect_store_) ||
           (variable.is_reference && stale_cells_.contains(table[variable.type].cell));
}

} // namespace polyc::x86::debug
