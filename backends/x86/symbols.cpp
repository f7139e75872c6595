#include "backends/x86/symbols.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>

namespace polyc::x86 {
namespace {

/// In the order of `Helper`.
constexpr std::array helper_names = {"polyc_div_i64", "polyc_rem_i64", "polyc_mulhigh_i64",
                                     "polyc_f64_to_i64"};

/// A name that assemblers accept. GR8 has hyphens where other languages have underscores, and a
/// name in IR text may hold any byte.
std::string object_name(std::string_view name) {
    std::string spelled;
    for (const unsigned char byte : name) {
        const bool is_first = spelled.empty();
        if (byte == '-' || byte == '_')
            spelled += '_';
        else if (std::isalpha(byte) != 0 || (!is_first && (std::isdigit(byte) != 0 || byte == '.')))
            spelled += static_cast<char>(byte);
        else
            spelled += fmt::format("_{:02X}", byte);
    }
    return name.empty() ? "_" : spelled;
}

Binding binding_of(ir::Linkage linkage) {
    switch (linkage) {
    case ir::Linkage::Private: return Binding::Local;
    case ir::Linkage::Public: return Binding::Global;
    default: return Binding::External;
    }
}

} // namespace

SymbolTable::SymbolTable(const ir::Module& module, bool course_library)
    : functions_(module.functions.size()), globals_(module.globals.size()) {
    // Private names are chosen last, since only they can give way.
    add_module_symbols(module, false);
    for (const ir::RoutineInfo& routine : ir::routine_table)
        routines_.push_back(add_routine(routine, course_library));
    for (const char* name : helper_names)
        helpers_.push_back(find_or_declare(name));
    add_module_symbols(module, true);
    sign_mask_ = add("?sign", Binding::Local);
    place_names_ = add("?names", Binding::Local);
}

void SymbolTable::add_module_symbols(const ir::Module& module, bool private_ones) {
    const auto add_all = [&](const auto& sources, auto& ids) {
        for (const auto id : sources.ids()) {
            const ir::Symbol& source = sources[id];
            if ((source.linkage == ir::Linkage::Private) == private_ones)
                ids[id] = add(object_name(source.name), binding_of(source.linkage));
        }
    };
    add_all(module.functions, functions_);
    add_all(module.globals, globals_);
}

SymbolId SymbolTable::add_routine(const ir::RoutineInfo& routine, bool course_library) {
    if (course_library && !routine.library_name.empty()) {
        const std::string name(routine.library_name);
        const SymbolId course_name = find_or_declare(name);
        // A module that defines the name itself cannot reach the course's routine at all.
        if (symbols_[course_name].binding == Binding::External) {
            trampolines_.push_back({add('?' + name, Binding::Local),
                                    add("polyc_address_of_" + name, Binding::Weak), course_name});
            return trampolines_.back().entry;
        }
    }
    return find_or_declare("polyc_" + std::string(routine.name));
}

SymbolId SymbolTable::real_constant(std::int64_t bits) {
    SymbolId& symbol = by_bits_[bits];
    if (!symbol) {
        symbol = symbols_.add({"?real" + std::to_string(real_constants_.size())});
        real_constants_.push_back({symbol, bits});
    }
    return symbol;
}

SymbolId SymbolTable::vector_constant(const VectorBits& bits) {
    SymbolId& symbol = vector_constants_[bits];
    if (!symbol)
        symbol = symbols_.add({"?vector" + std::to_string(vector_constants_.size() - 1)});
    return symbol;
}

SymbolId SymbolTable::add(std::string name, Binding binding) {
    while (!by_name_.try_emplace(name, symbols_.size()).second)
        name += '_';
    return symbols_.add({std::move(name), binding});
}

SymbolId SymbolTable::find_or_declare(const std::string& name) {
    const auto found = by_name_.find(name);
    return found != by_name_.end() ? found->second : add(name, Binding::External);
}

} // namespace polyc::x86
