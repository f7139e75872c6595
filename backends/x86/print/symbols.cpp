#include "backends/x86/print/symbols.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace polyc::x86 {
namespace {

constexpr std::array<std::string_view, 4> helper_names = {"div_i64", "rem_i64", "mulhigh_i64",
                                                          "f64_to_i64"};

/// GR8 has hyphens where other languages have underscores. IR text may have any byte.
std::string spell(std::string_view name) {
    std::string spelled = "$";
    for (const unsigned char byte : name) {
        const bool is_first = spelled.size() == 1;
        if (byte == '-' || byte == '_')
            spelled += '_';
        else if (std::isalpha(byte) != 0 || (!is_first && (std::isdigit(byte) != 0 || byte == '.')))
            spelled += static_cast<char>(byte);
        else
            spelled += fmt::format("_{:02X}", byte);
    }
    return name.empty() ? "$_" : spelled;
}

} // namespace

Symbols::Symbols(const Program& program) {
    // Private names are chosen last, since only they can give way.
    name_module_symbols(program.module(), false);
    for (const ir::RoutineInfo& routine : ir::routine_table) {
        // i386 code keeps to the course's names, so that it links with the course's library too.
        const bool has_course_name = program.target().word == 4 && !routine.library_name.empty() &&
                                     !taken_.contains(spell(routine.library_name));
        const std::string name = has_course_name ? std::string(routine.library_name)
                                                 : fmt::format("polyc_{}", routine.name);
        table_of(Anchor::Routine).push_back({*taken_.insert(spell(name)).first, true});
    }
    for (const std::string_view name : helper_names)
        table_of(Anchor::Helper)
            .push_back({*taken_.insert(fmt::format("$polyc_{}", name)).first, true});
    name_module_symbols(program.module(), true);
}

void Symbols::name_module_symbols(const ir::Module& module, bool private_ones) {
    const auto name_all = [&](Anchor anchor, const auto& symbols) {
        table_of(anchor).resize(symbols.size());
        for (const auto id : symbols.ids()) {
            const ir::Symbol& symbol = symbols[id];
            if ((symbol.linkage == ir::Linkage::Private) == private_ones)
                table_of(anchor)[id.index] = {claim(symbol.name),
                                              symbol.linkage == ir::Linkage::External};
        }
    };
    name_all(Anchor::Function, module.functions);
    name_all(Anchor::Global, module.globals);
}

std::string Symbols::claim(std::string_view name) {
    std::string spelled = spell(name);
    while (!taken_.insert(spelled).second)
        spelled += '_';
    return spelled;
}

std::vector<Symbols::Entry>& Symbols::table_of(Anchor anchor) {
    return tables_.at(static_cast<int>(anchor) - static_cast<int>(Anchor::Global));
}

const std::string& Symbols::name_of(Anchor anchor, std::size_t symbol) {
    Entry& entry = table_of(anchor)[symbol];
    if (std::exchange(entry.needs_declaring, false))
        externals_used_.push_back(entry.name);
    return entry.name;
}

} // namespace polyc::x86
