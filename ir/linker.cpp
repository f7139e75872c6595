// Links in two steps. Merging makes one module of several, with one symbol for each shared name.
// Completing then gives a whole program what it needs from the library, and reports what it lacks.
#include "ir/linker.hpp"

#include "ir/library.hpp"
#include "ir/signature.hpp"
#include "support/diagnostics.hpp"
#include "support/spelling.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

// Messages speak of types as every source language knows them.
std::string_view in_words(Type type) {
    constexpr std::array<std::string_view, 6> words = {
        "nothing", "an 8-bit integer", "an integer", "a 64-bit integer", "a real", "a pointer"};
    return words[static_cast<std::size_t>(type)];
}

std::string describe(const Signature& signature) {
    std::string taken = signature.parameters.empty() ? "nothing" : "";
    for (const Type type : signature.parameters)
        taken += fmt::format("{}{}", taken.empty() ? "" : ", ", in_words(type));
    return fmt::format("a function that takes {} and returns {}", taken,
                       in_words(signature.result));
}

/// Two symbols are interchangeable if they are described alike.
std::string describe(const Function& function) {
    return describe(signature_of(function));
}

std::string describe(const Global& global) {
    if (global.count == 1)
        return fmt::format("a variable that holds {}", in_words(global.element));
    return fmt::format("an array of {} elements, each {}", global.count, in_words(global.element));
}

template <class Visit>
void for_each_symbol(Module& module, Visit visit) {
    std::for_each(module.globals.begin(), module.globals.end(), visit);
    std::for_each(module.functions.begin(), module.functions.end(), visit);
}

class Merger {
public:
    explicit Merger(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    /// Call for every module before any is merged.
    void declare(Module& module) {
        for_each_symbol(module, [&](const auto& symbol) {
            if (symbol.linkage != Linkage::Private)
                declare(symbol, describe(symbol));
        });
    }

    Module merge(std::vector<Module>& modules) {
        // Taking the shared names first makes any private namesake the one that is renamed.
        for (const auto& [name, shared] : shared_)
            linked_.add_global(name, Linkage::External, Type::I32, 1);
        linked_.globals.clear();
        for (Module& module : modules)
            take(module);
        return std::move(linked_);
    }

private:
    struct Shared {
        const Symbol* chosen; ///< The definition, or else the first declaration.
        std::string description;
        GlobalId global = {};
        FunctionId function = {};
    };

    void declare(const Symbol& symbol, const std::string& description) {
        const auto [entry, is_new] = shared_.insert({symbol.name, {&symbol, description}});
        Shared& shared = entry->second;
        const Symbol& first = *shared.chosen;
        if (is_new)
            return;
        if (symbol.linkage == Linkage::Public && first.linkage == Linkage::Public) {
            diagnostics_.error(symbol.position, Code::DuplicateSymbol, "{}",
                               symbol.name == main_name
                                   ? "the program has a second main function"
                                   : fmt::format("'{}' is defined twice", symbol.source_name));
            diagnostics_.note(first.position, "first defined here");
        } else if (description != shared.description) {
            diagnostics_.error(symbol.position, Code::DeclarationMismatch, "here '{}' is {}",
                               symbol.source_name, description);
            diagnostics_.note(first.position, "but here it is {}", shared.description);
        } else if (symbol.linkage == Linkage::Public) {
            shared.chosen = &symbol;
        }
    }

    GlobalId place(const Global& global) {
        if (global.text)
            return linked_.add_text(*global.text, global.position);
        GlobalId own;
        GlobalId& id = global.linkage == Linkage::Private ? own : shared_.at(global.name).global;
        if (!id)
            id = linked_.add_global(global.name, global.linkage, global.element, global.count);
        return id;
    }

    FunctionId place(const Function& function) {
        FunctionId own;
        FunctionId& id =
            function.linkage == Linkage::Private ? own : shared_.at(function.name).function;
        if (!id)
            id = linked_.add_function(function.name, function.linkage, function.result);
        return id;
    }

    bool is_chosen(const Symbol& symbol) const {
        return symbol.linkage == Linkage::Private || shared_.at(symbol.name).chosen == &symbol;
    }

    /// Moves a symbol into its place, whose name it takes.
    template <class Kind>
    static void fill(Kind& place, Kind& symbol) {
        symbol.name = place.name;
        place = std::move(symbol);
    }

    void take(Module& module) {
        linked_.source_tables.insert(linked_.source_tables.end(), module.source_tables.begin(),
                                     module.source_tables.end());
        SymbolMap map;
        for (const Global& global : module.globals)
            map.globals.add(place(global));
        for (const Function& function : module.functions)
            map.functions.add(place(function));

        for (const GlobalId id : module.globals.ids()) {
            if (Global& global = module[id]; !global.text && is_chosen(global)) {
                map.apply(global);
                fill(linked_[map.globals[id]], global);
            }
        }
        for (const FunctionId id : module.functions.ids()) {
            if (Function& function = module[id]; is_chosen(function)) {
                map.apply(function);
                for (Instruction& value : function.values) {
                    if (value.name)
                        value.name = linked_.intern(module.spelling(value.name));
                }
                fill(linked_[map.functions[id]], function);
            }
        }
    }

    Diagnostics& diagnostics_;
    std::unordered_map<std::string, Shared> shared_;
    Module linked_;
};

/// Marks each symbol that is defined or used, leaving the declarations that nothing uses.
struct Needed {
    IdVector<FunctionId, bool> functions;
    IdVector<GlobalId, bool> globals;

    explicit Needed(const Module& module) {
        for (const Function& function : module.functions)
            functions.add(function.linkage != Linkage::External);
        for (const Global& global : module.globals)
            globals.add(global.linkage != Linkage::External);
        if (is_everything())
            return;
        for (const Function& function : module.functions)
            mark_uses(function);
        for (const Global& global : module.globals) {
            for (const Datum& datum : global.initial) {
                if (const auto* other = std::get_if<GlobalId>(&datum))
                    globals[*other] = true;
                else if (const auto* function = std::get_if<FunctionId>(&datum))
                    functions[*function] = true;
            }
        }
    }

    bool is_everything() const {
        return std::find(functions.begin(), functions.end(), false) == functions.end() &&
               std::find(globals.begin(), globals.end(), false) == globals.end();
    }

    void mark_uses(const Function& function) {
        const IdVector<ValueId, std::uint32_t> uses = function.count_uses();
        for (const ValueId value : uses.ids()) {
            if (uses[value] > 0 && function[value].is(Opcode::Global))
                globals[function[value].global()] = true;
            else if (uses[value] > 0 && function[value].is(Opcode::Function))
                functions[function[value].function()] = true;
        }
    }
};

class Completer {
public:
    Completer(Module& module, Diagnostics& diagnostics)
        : module_(module), diagnostics_(diagnostics) {}

    void run() {
        check_main();
        if (const Needed needed(module_); !needed.is_everything())
            module_.keep_symbols(needed.functions, needed.globals);
        for (const Global& global : module_.globals) {
            if (global.linkage == Linkage::External)
                check_library_variable(global);
        }
        for (const FunctionId function : module_.functions.ids()) {
            if (module_[function].linkage == Linkage::External &&
                !define_from_library(module_, function))
                report_unresolved(module_[function], describe(module_[function]));
        }
        for_each_symbol(module_, [](Symbol& symbol) {
            if (symbol.linkage == Linkage::Public && symbol.name != main_name)
                symbol.linkage = Linkage::Private;
        });
    }

private:
    void check_main() {
        const FunctionId main = module_.find_function(main_name);
        if (main && module_[main].linkage == Linkage::Public)
            return;
        Position first;
        for_each_symbol(module_, [&](const Symbol& symbol) {
            if (symbol.position && (!first || symbol.position < first))
                first = symbol.position;
        });
        diagnostics_.error(first, Code::MissingMain, "the program has no main function");
    }

    void check_library_variable(const Global& global) {
        if (global.name != library_variable || global.element != Type::I32 || global.count != 1)
            report_unresolved(global, describe(global));
    }

    void report_unresolved(const Symbol& symbol, const std::string& description) {
        const std::optional<Signature> in_library = library_signature(symbol.name);
        if (in_library || symbol.name == library_variable) {
            diagnostics_.error(symbol.position, Code::DeclarationMismatch,
                               "here '{}' is {}, but in the library it is {}", symbol.source_name,
                               description,
                               in_library ? describe(*in_library) : describe(Global{}));
            return;
        }
        if (diagnostics_.is_full())
            return;
        std::vector<std::string_view> offered;
        const Symbol* hidden = nullptr;
        for_each_symbol(module_, [&](const Symbol& other) {
            if (other.linkage == Linkage::Public)
                offered.push_back(other.source_name);
            else if (other.linkage == Linkage::Private && other.source_name == symbol.source_name)
                hidden = &other;
        });
        for (const std::string_view name : library_function_names())
            offered.push_back(name);
        diagnostics_.error(symbol.position, Code::UndefinedSymbol,
                           "'{}' is declared and used, but no file of the program defines it{}",
                           symbol.source_name,
                           hidden != nullptr ? "" : did_you_mean(symbol.source_name, offered));
        if (hidden != nullptr)
            diagnostics_.note(hidden->position, "this one is not public");
    }

    Module& module_;
    Diagnostics& diagnostics_;
};

/// Completes the short declarations of a library function, unless the program defines that name.
/// A part of a program may yet be joined by a definition, so there it happens only if another
/// module declares the function in full.
void reconcile_declarations(std::vector<Module>& modules, std::string_view name, Extent extent) {
    const std::optional<Signature> in_library = library_signature(name);
    bool is_needed = extent == Extent::Whole;
    for (const Module& module : modules) {
        const FunctionId id = module.find_function(name);
        if (!id || module[id].linkage == Linkage::Private)
            continue;
        if (module[id].linkage == Linkage::Public)
            return;
        is_needed |= in_library && signature_of(module[id]).parameters == in_library->parameters;
    }
    if (!is_needed)
        return;
    for (Module& module : modules)
        complete_short_declaration(module, name);
}

void check_size(const Module& module, Diagnostics& diagnostics) {
    std::int64_t bytes = 0;
    for (const Global& global : module.globals) {
        bytes += std::min(global.count, max_global_bytes + 1) * size_of(global.element);
        if (bytes > max_global_bytes) {
            return diagnostics.error(global.position, Code::ObjectTooLarge,
                                     "with '{}' the program's globals take more than {} MiB",
                                     global.source_name, max_global_bytes >> 20);
        }
    }
}

} // namespace

std::optional<Module> link(std::vector<Module> modules, Extent extent, Diagnostics& diagnostics) {
    const std::size_t errors_before = diagnostics.error_count();
    const auto has_failed = [&] { return diagnostics.error_count() > errors_before; };

    for (const std::string_view name : names_with_short_forms())
        reconcile_declarations(modules, name, extent);
    Merger merger(diagnostics);
    for (Module& module : modules)
        merger.declare(module);
    if (has_failed())
        return std::nullopt;
    Module linked = modules.size() == 1 ? std::move(modules[0]) : merger.merge(modules);

    if (extent == Extent::Whole)
        Completer(linked, diagnostics).run();
    check_size(linked, diagnostics);
    return has_failed() ? std::nullopt : std::optional(std::move(linked));
}

} // namespace polyc::ir
