#include "ir/module.hpp"

namespace polyc::ir {

Symbol Module::new_symbol(std::string_view name, Linkage linkage, Position at) {
    Symbol symbol{std::string(name), std::string(name), linkage, at};
    const auto [entry, is_free] = last_suffixes_.try_emplace(symbol.name, 1);
    if (linkage == Linkage::Private && (!is_free || name == main_name)) {
        int& suffix = entry->second;
        do
            symbol.name = symbol.source_name + '.' + std::to_string(++suffix);
        while (!last_suffixes_.try_emplace(symbol.name, 1).second);
    }
    return symbol;
}

FunctionId Module::add_function(std::string_view name, Linkage linkage, Type result, Position at) {
    Function function;
    static_cast<Symbol&>(function) = new_symbol(name, linkage, at);
    function.result = result;
    return functions.add(std::move(function));
}

GlobalId Module::add_global(std::string_view name, Linkage linkage, Type element,
                            std::int64_t count, Position at) {
    return globals.add({new_symbol(name, linkage, at), element, count, {}, {}});
}

GlobalId Module::add_text(std::string_view bytes, Position at) {
    bytes = bytes.substr(0, bytes.find('\0'));
    GlobalId& global = texts_[std::string(bytes)];
    if (!global) {
        const std::string name = "text." + std::to_string(texts_.size());
        global = add_global(name, Linkage::Private, Type::I8, std::ssize(bytes) + 1, at);
        globals[global].text = bytes;
    }
    return global;
}

FunctionId Module::find_function(std::string_view name) const {
    for (const FunctionId function : functions.ids()) {
        if (functions[function].name == name)
            return function;
    }
    return {};
}

NameId Module::intern(std::string_view name) {
    NameId& id = name_ids_[std::string(name)];
    if (!id)
        id = names_.add(std::string(name));
    return id;
}

namespace {

/// Closes up a table, and returns where each item went.
template <class Key, class Table>
IdVector<Key, Key> close_up(Table& table, const IdVector<Key, bool>& is_kept) {
    IdVector<Key, Key> moved(table.size());
    Table kept;
    for (const Key key : table.ids()) {
        if (is_kept[key])
            moved[key] = kept.add(std::move(table[key]));
    }
    table = std::move(kept);
    return moved;
}

} // namespace

void Module::keep_symbols(const IdVector<FunctionId, bool>& kept_functions,
                          const IdVector<GlobalId, bool>& kept_globals) {
    const SymbolMap map{close_up(functions, kept_functions), close_up(globals, kept_globals)};
    for (Function& function : functions)
        map.apply(function);
    for (Global& global : globals)
        map.apply(global);
    for (auto& [bytes, global] : texts_)
        global = global ? map.globals[global] : global;
}

void SymbolMap::apply(Function& function) const {
    // Addresses are hashed by their symbol, so each use moves to the leaf of the new one.
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions) {
            for (std::size_t at = 0; at < function[value].operands.size(); ++at) {
                ValueId operand = function[value].operands[at];
                if (function[operand].is(Opcode::Global))
                    operand = function.address_of(globals[function[operand].global()]);
                else if (function[operand].is(Opcode::Function))
                    operand = function.address_of(functions[function[operand].function()]);
                function[value].operands[at] = operand;
            }
        }
    }
    if (function.lost_stores) {
        std::erase_if(*function.lost_stores,
                      [&](const LostStore& lost) { return lost.global && !globals[lost.global]; });
        for (LostStore& lost : *function.lost_stores)
            lost.global = lost.global ? globals[lost.global] : lost.global;
    }
}

void SymbolMap::apply(Global& global) const {
    for (Datum& datum : global.initial) {
        if (auto* other = std::get_if<GlobalId>(&datum))
            *other = globals[*other];
        else if (auto* function = std::get_if<FunctionId>(&datum))
            *function = functions[*function];
    }
}

} // namespace polyc::ir
