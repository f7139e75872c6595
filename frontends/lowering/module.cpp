// Lowers what stands at the top of a file: its globals, their initial values and its functions.
#include "frontends/checked/constants.hpp"
#include "frontends/lowering/body_lowering.hpp"
#include "frontends/lowering/lower.hpp"

#include <algorithm>

namespace polyc::lowering {
namespace {

/// Whether a value can be written into the program's data, so that it needs no code.
bool is_static(const Tree& tree, ExpressionId id) {
    const Expression& value = tree[tree.unconverted(id)];
    if (const auto* elements = value.as<Elements>()) {
        return std::ranges::all_of(elements->values,
                                   [&](ExpressionId element) { return is_static(tree, element); });
    }
    if (const auto* name = value.as<Name>())
        return tree[name->symbol].kind == SymbolKind::Function;
    return value.is<Constant>() || value.is<Text>() || value.is<Lambda>() || evaluate(tree, id);
}

} // namespace

ir::Module lower(const Tree& tree) {
    return ModuleLowering(tree).run();
}

ModuleLowering::ModuleLowering(const Tree& checked)
    : tree(checked), buffers(tree), captures(tree), homes(tree.symbols.size()),
      wrappers(module, tree.types), lambdas_(tree.functions.size()) {}

ir::Module ModuleLowering::run() {
    std::vector<const Declare*> with_data;
    for (const StatementId id : tree.declarations) {
        const auto* global = tree[id].as<Declare>();
        if (global == nullptr || !global->value || buffers.is_constant(global->symbol))
            continue;
        if (buffers.holds_text(global->symbol) || !is_static(tree, global->value))
            start_up_.push_back(id);
        else
            with_data.push_back(global);
    }
    for (const SymbolId id : tree.symbols.ids()) {
        if (tree[id].kind == SymbolKind::Function)
            add_function(id);
        else if (!tree[id].owner)
            add_global(id);
    }
    for (const Declare* global : with_data)
        lower_data(*global);
    for (const FunctionId id : tree.functions.ids()) {
        if (id == tree.main)
            lower_main();
        else if (tree[id].symbol && tree[id].body)
            BodyLowering(*this, homes[tree[id].symbol].function).lower_function(id);
    }
    wrappers.finish(shares_functions());
    return std::move(module);
}

void ModuleLowering::add_function(SymbolId id) {
    const Symbol& symbol = tree[id];
    const bool is_external = tree.is_external(symbol);
    if (is_external && symbol.uses.empty())
        return;
    std::string_view name = symbol.name;
    ir::Linkage linkage = is_external ? ir::Linkage::External : symbol.linkage;
    ir::Type result = ir_type(tree.types.result(symbol.type));
    if (symbol.is_main && needs_own_entry()) {
        linkage = ir::Linkage::Private;
    } else if (symbol.is_main) {
        name = ir::main_name;
        linkage = is_external ? linkage : ir::Linkage::Public;
        result = ir::Type::I32;
    } else if (name == ir::main_name && linkage != ir::Linkage::Private) {
        name = "_main.external"; // To the linker, its own name would mean the main function.
    }

    const ir::FunctionId function = module.add_function(name, linkage, result, symbol.position);
    module[function].source_name = symbol.name;
    if (is_external) {
        for (const TypeId parameter : tree.types.parameters(symbol.type))
            module[function].add_parameter(ir_type(parameter));
    }
    wrappers.count_function(symbol.type);
    homes[id].function = function;
}

void ModuleLowering::add_global(SymbolId id) {
    const Symbol& symbol = tree[id];
    const bool is_external = tree.is_external(symbol);
    if ((is_external && symbol.uses.empty()) || share_literal(id))
        return;
    const Cells cells = cells_of(id);
    homes[id].global =
        module.add_global(symbol.name, symbol.linkage, cells.type, cells.count, symbol.position);
    if (symbol.type == string_type && !is_external)
        module[homes[id].global].initial = {module.add_text("", symbol.position)};
}

Cells ModuleLowering::cells_of(SymbolId variable) const {
    // No object that is this large passes the check of sizes, so larger counts need not be exact.
    constexpr std::int64_t too_many = INT32_MAX;
    std::int64_t count = 1;
    TypeId type = tree[variable].type;
    for (; tree.types.is_array(type); type = tree.types.target(type))
        count = std::min(count * std::min(tree.types[type].length, too_many), too_many);
    if (!tree.types.is_buffer(type))
        return {ir_type(type), count};
    const std::int64_t capacity =
        tree.is_elastic(variable) ? buffers.longest_text() : tree.types[type].length;
    return {ir::Type::I8, count * std::min(buffers.bytes_for(capacity), too_many)};
}

/// The real stack VMs have literals but no buffers, so this lets more programs run on them.
bool ModuleLowering::share_literal(SymbolId variable) {
    if (!buffers.is_constant(variable))
        return false;
    const ExpressionId value = tree.initial_value(variable);
    homes[variable].global = value
                                 ? module.add_text(*tree.literal_text(value), tree[value].position)
                                 : module.add_text("", tree[variable].position);
    return true;
}

void ModuleLowering::lower_data(const Declare& global) {
    const auto* elements = tree[global.value].as<Elements>();
    std::vector<ir::Datum> data;
    for (const ExpressionId value :
         elements != nullptr ? elements->values : SmallList{global.value})
        data.push_back(lower_datum(value));
    module[homes[global.symbol].global].initial = std::move(data);
}

ir::Datum ModuleLowering::lower_datum(ExpressionId id) {
    const Expression& value = tree[tree.unconverted(id)];
    if (const auto* literal = value.as<Text>())
        return module.add_text(tree[literal->bytes], value.position);
    if (!tree.types.is_function(value.type))
        return evaluate(tree, id).value_or(0); // Null is not a number, and its bits are zero.
    const auto* lambda = value.as<Lambda>();
    const ir::FunctionId function = lambda != nullptr ? lower_lambda(lambda->function)
                                                      : homes[value.as<Name>()->symbol].function;
    return wrappers.convert(function, value.type, tree.type_of(id), value.position);
}

ir::FunctionId ModuleLowering::lower_lambda(FunctionId id) {
    if (lambdas_[id])
        return lambdas_[id];
    const Function& lambda = tree[id];
    lambdas_[id] = module.add_function(lambda.name + ".code", ir::Linkage::Private,
                                       ir_type(tree.types.result(lambda.type)), lambda.position);
    module[lambdas_[id]].source_name = lambda.name;
    wrappers.count_function(lambda.type);
    BodyLowering(*this, lambdas_[id]).lower_function(id);
    return lambdas_[id];
}

/// Globals get their values only once. So if that takes code, and the program itself calls its
/// main function, then the program must start in another.
bool ModuleLowering::needs_own_entry() const {
    const SymbolId main = tree.main ? tree[tree.main].symbol : SymbolId();
    return main && !tree[main].uses.empty() && !start_up_.empty();
}

ir::FunctionId ModuleLowering::add_entry() {
    const ir::FunctionId entry = module.add_function(ir::main_name, ir::Linkage::Public,
                                                     ir::Type::I32, tree[tree.main].position);
    module[entry].source_name = tree[tree.main].name;
    return entry;
}

void ModuleLowering::lower_main() {
    const SymbolId symbol = tree[tree.main].symbol;
    const ir::FunctionId main = symbol ? homes[symbol].function : add_entry();
    BodyLowering body(*this, main);
    if (needs_own_entry()) {
        BodyLowering entry(*this, add_entry());
        entry.lower_statements(start_up_);
        entry.lower_call_to_main(main);
    } else {
        body.lower_statements(start_up_);
    }
    body.lower_function(tree.main);
}

/// Whether a function of another module can become a value in this one.
bool ModuleLowering::shares_functions() const {
    const Types& types = tree.types;
    const auto carries = [&](TypeId type) {
        while (types.is_pointer(type) && type != generic_pointer_type)
            type = types.target(type);
        return types.is_function(type) || type == generic_pointer_type;
    };
    return std::ranges::any_of(tree.symbols, [&](const Symbol& symbol) {
        if (symbol.linkage == ir::Linkage::Private)
            return false;
        if (symbol.kind != SymbolKind::Function)
            return carries(symbol.type);
        return carries(types.result(symbol.type)) ||
               std::ranges::any_of(types.parameters(symbol.type), carries);
    });
}

} // namespace polyc::lowering
