#include "ir/source_table.hpp"

#include <algorithm>

namespace polyc::ir {

void SourceTable::set_scopes(std::vector<SourceScope> scopes) {
    std::ranges::stable_sort(scopes, [](const SourceScope& left, const SourceScope& right) {
        return std::pair(left.range.start, right.range.end) <
               std::pair(right.range.start, left.range.end);
    });
    SourceScopeId open;
    const auto close_before = [&](Position position) {
        while (open && open != file_scope && scopes_[open].range.end <= position) {
            stretches_.push_back({scopes_[open].range.end, scopes_[open].parent});
            open = scopes_[open].parent;
        }
    };
    for (SourceScope& scope : scopes) {
        close_before(scope.range.start);
        scope.parent = open;
        open = scopes_.add(std::move(scope));
        stretches_.push_back({scopes_[open].range.start, open});
        if (const SourceFunctionId owner = scopes_[open].function; owner && !functions[owner].scope)
            functions[owner].scope = open;
    }
    close_before({UINT32_MAX});
}

SourceScopeId SourceTable::scope_at(Position position) const {
    const auto after = std::ranges::upper_bound(stretches_, position, {}, &Stretch::start);
    return after == stretches_.begin() ? file_scope : std::prev(after)->scope;
}

SourceFunctionId SourceTable::function_at(Position position) const {
    const SourceFunctionId around = scopes_[scope_at(position)].function;
    return around && functions[around].position == position ? around : SourceFunctionId();
}

const SourceTable* source_table_at(const Module& module, Position position) {
    for (const std::shared_ptr<const SourceTable>& table : module.source_tables) {
        if ((*table)[SourceTable::file_scope].range.contains(position))
            return table.get();
    }
    return nullptr;
}

} // namespace polyc::ir
