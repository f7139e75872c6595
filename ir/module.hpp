// A module of the IR: the globals and functions of one source file, or of a linked program.
#pragma once

#include "ir/function.hpp"

#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>

namespace polyc::ir {

/// The public function where a program starts. It takes nothing and returns an i32.
inline constexpr std::string_view main_name = "_main";

/// The first value of one element of a global: a constant's bits, or an address.
using Datum = std::variant<std::int64_t, GlobalId, FunctionId>;

struct Global : Symbol {
    Type element = Type::I32;
    std::int64_t count = 1;
    /// The values that the first elements start with. The other elements start at zero.
    std::vector<Datum> initial;
    /// If set, the global is a string literal: these bytes and a NUL, which cannot be changed. The
    /// text itself has no NUL.
    std::optional<std::string> text;
};

class SourceTable;

class Module {
public:
    /// These are deques, so that adding a function does not move one that is being built.
    IdVector<GlobalId, Global, std::deque<Global>> globals;
    IdVector<FunctionId, Function, std::deque<Function>> functions;
    /// One for each file whose front-end was asked to describe it: see ir/source_table.hpp.
    std::vector<std::shared_ptr<const SourceTable>> source_tables;

    Global& operator[](GlobalId global) { return globals[global]; }
    const Global& operator[](GlobalId global) const { return globals[global]; }
    Function& operator[](FunctionId function) { return functions[function]; }
    const Function& operator[](FunctionId function) const { return functions[function]; }

    // A private symbol whose name is taken gets a suffix such as `.2`. Other names must be free.
    FunctionId add_function(std::string_view name, Linkage linkage, Type result, Position at = {});
    GlobalId add_global(std::string_view name, Linkage linkage, Type element, std::int64_t count,
                        Position at = {});
    /// The literal with these bytes, up to the first NUL. Equal texts share one global.
    GlobalId add_text(std::string_view bytes, Position at = {});

    /// None if there is no such function. Takes linear time.
    FunctionId find_function(std::string_view name) const;

    /// The names of source variables, which values carry.
    NameId intern(std::string_view name);
    std::string_view spelling(NameId name) const {
        return name ? names_[name] : std::string_view();
    }

    /// Drops the symbols not marked to be kept, which no kept one may use, and renumbers the rest.
    void keep_symbols(const IdVector<FunctionId, bool>& kept_functions,
                      const IdVector<GlobalId, bool>& kept_globals);

private:
    Symbol new_symbol(std::string_view name, Linkage linkage, Position at);

    IdVector<NameId, std::string> names_;
    std::unordered_map<std::string, NameId> name_ids_;
    std::unordered_map<std::string, GlobalId> texts_;
    /// For each symbol name in use, the last suffix that was given to a namesake.
    std::unordered_map<std::string, int> last_suffixes_;
};

/// Where each symbol of one module stands in another. Those that map to none must be unused.
struct SymbolMap {
    IdVector<FunctionId, FunctionId> functions;
    IdVector<GlobalId, GlobalId> globals;

    void apply(Function& function) const;
    void apply(Global& global) const;
};

} // namespace polyc::ir
