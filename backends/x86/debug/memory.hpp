// Which variables of a module have a global, and which can no longer be trusted in memory because a
// pass dropped or put off a store.
#pragma once

#include "backends/x86/context.hpp"
#include "ir/source_table.hpp"

#include <map>
#include <set>

namespace polyc::x86::debug {

class Memory {
public:
    struct Global {
        SymbolId symbol = {}; ///< None if the variable has no global.
        std::int64_t count = 0;
    };

    explicit Memory(const ModuleContext& context);

    /// A pass may have made a global of one of the main function's arrays too.
    Global global_of(const ir::SourceVariable& variable) const;
    bool is_stale(const ir::SourceTable& table, const ir::SourceVariable& variable) const;

private:
    void note_stale_cells(const ir::SourceTable& table);

    std::map<Position, Global> globals_;
    std::set<Position> stale_; ///< The homes that a lost store was to.
    /// A reference may lead to a stale variable if its cells have one of these types.
    std::set<ir::Type> stale_cells_;
    bool has_lost_indirect_store_ = false;
};

} // namespace polyc::x86::debug
