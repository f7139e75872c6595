#include "frontends/lowering/describe.hpp"

#include "frontends/checked/constants.hpp"
#include "frontends/lowering/buffers.hpp"
#include "frontends/lowering/captures.hpp"

#include <algorithm>
#include <set>

namespace polyc::lowering {
namespace {

using Kind = ir::SourceType::Kind;

Kind kind_of(TypeKind kind) {
    switch (kind) {
    case TypeKind::Boolean: return Kind::Boolean;
    case TypeKind::Byte: return Kind::Character;
    case TypeKind::Integer:
    case TypeKind::Long: return Kind::Integer;
    case TypeKind::Real: return Kind::Real;
    case TypeKind::String: return Kind::String;
    case TypeKind::Pointer: return Kind::Pointer;
    case TypeKind::Function: return Kind::Function;
    case TypeKind::Array: return Kind::Array;
    case TypeKind::Buffer: return Kind::Buffer;
    default: return Kind::Void;
    }
}

class Describer {
public:
    explicit Describer(const Tree& tree)
        : tree_(tree), types_(tree.types), buffers_(tree), captures_(tree),
          functions_(tree.functions.size()) {}

    ir::SourceTable run() {
        table_.character_bytes = buffers_.character_width();
        for (const TypeId type : types_.ids())
            table_.types.add(describe_type(type));
        for (const Scope& scope : tree_.scopes)
            scopes_.push_back({scope.range, {}, {}});
        for (const Symbol& symbol : tree_.symbols)
            declared_.emplace(symbol.scope, symbol.name);

        for (const FunctionId function : tree_.functions.ids()) {
            if (tree_[function].body)
                add_function(function);
        }
        for (const SymbolId id : tree_.symbols.ids()) {
            if (tree_[id].kind == SymbolKind::Variable && !tree_.is_external(tree_[id]))
                add_variable(id);
        }
        // A block without variables is of no interest.
        const auto is_idle = [](const ir::SourceScope& scope) { return !scope.function; };
        scopes_.erase(std::remove_if(scopes_.begin() + 1, scopes_.end(), is_idle), scopes_.end());
        table_.set_scopes(std::move(scopes_));
        return std::move(table_);
    }

private:
    /// The table's first types are the tree's, in their order.
    static ir::SourceTypeId id_of(TypeId type) {
        return type ? ir::SourceTypeId(type.index) : ir::SourceTypeId();
    }

    ir::SourceType describe_type(TypeId id) const {
        const Type& type = types_[id];
        const TypeId cell = types_.cell(id);
        ir::SourceType described = {kind_of(type.kind), tree_.spell(id),
                                    types_.is_buffer(cell) ? ir::Type::I8 : ir_type(cell),
                                    id_of(type.target)};
        if (type.length != unknown_length)
            described.length = types_.is_buffer(id) ? buffers_.bytes_for(type.length) : type.length;
        for (const TypeId parameter : type.parameters)
            described.parameters.push_back(id_of(parameter));
        return described;
    }

    void add_function(FunctionId id) {
        const Function& function = tree_[id];
        const bool is_main = id == tree_.main;
        functions_[id] = table_.functions.add({is_main && !function.symbol ? "main" : function.name,
                                               function.position,
                                               id_of(types_.result(function.type)),
                                               {},
                                               is_main});
        ir::SourceScope& scope = scopes_[function.scope.index];
        scope.function = functions_[id];
        for (const SymbolId parameter : function.parameters) {
            ir::SourceVariable& variable =
                scope.variables.emplace_back(describe_variable(parameter));
            variable.is_parameter = true;
            variable.is_reference = types_.is_passed_by_reference(tree_[parameter].type);
        }
        for (const SymbolId captured : captures_.of(id)) {
            // What the function only passes on may be hidden from it by another of that name.
            if (!has_use(captured, [&](const Name& use) { return use.user == id; }))
                continue;
            ir::SourceVariable& variable =
                scope.variables.emplace_back(describe_variable(captured));
            variable.is_captured = true;
            variable.is_reference = !captures_.is_by_value(captured);
            variable.is_assigned &= variable.is_reference;
        }
    }

    void add_variable(SymbolId id) {
        const Symbol& symbol = tree_[id];
        std::size_t scope = symbol.scope.index;
        // Up to the end of its declaration, the name still means the variable that this one hides.
        if (symbol.declaration && hides_another(symbol)) {
            const SourceRange rest = {tree_[symbol.declaration].range.end,
                                      tree_[symbol.scope].range.end};
            if (rest.start >= rest.end)
                return;
            scope = scopes_.size();
            scopes_.push_back({rest, {}, {}});
        }
        if (symbol.owner)
            scopes_[scope].function = functions_[symbol.owner];
        scopes_[scope].variables.push_back(describe_variable(id));
    }

    bool hides_another(const Symbol& symbol) const {
        for (ScopeId scope = tree_[symbol.scope].parent; scope; scope = tree_[scope].parent) {
            if (declared_.contains({scope, symbol.name}))
                return true;
        }
        return false;
    }

    template <class Predicate>
    bool has_use(SymbolId id, Predicate predicate) const {
        return std::ranges::any_of(
            tree_[id].uses, [&](ExpressionId use) { return predicate(*tree_[use].as<Name>()); });
    }

    ir::SourceVariable describe_variable(SymbolId id) {
        const Symbol& symbol = tree_[id];
        const bool is_public = symbol.linkage != ir::Linkage::Private;
        ir::SourceVariable variable = {symbol.name, type_of(id), symbol.position, symbol.position};
        variable.is_assigned =
            is_public || has_use(id, [](const Name& use) { return use.access != Access::Read; });
        variable.is_shared =
            is_public || types_.is_passed_by_reference(symbol.type) ||
            has_use(id, [&](const Name& use) {
                const bool is_captured = symbol.owner && use.user != symbol.owner;
                return use.access == Access::Share || (is_captured && !captures_.is_by_value(id));
            });
        if (symbol.kind == SymbolKind::Parameter)
            return variable;

        const ExpressionId value = tree_.initial_value(id);
        if (buffers_.is_constant(id))
            variable.text = value ? *tree_.literal_text(value) : "";
        else if (value && !variable.is_assigned && is_number(symbol.type))
            variable.constant = evaluate(tree_, value);
        else if (value && !variable.is_assigned && symbol.owner)
            describe_as_array(variable, symbol.type, tree_[tree_.unconverted(value)]);
        return variable;
    }

    /// The type of a buffer's memory, which is not always the type that it was declared with.
    ir::SourceTypeId type_of(SymbolId id) {
        const TypeId declared = tree_[id].type;
        if (!buffers_.holds_text(id))
            return id_of(declared);
        ir::SourceType buffer = table_[id_of(types_.cell(declared))];
        if (tree_[id].kind == SymbolKind::Parameter)
            buffer.length.reset();
        else if (tree_.is_elastic(id))
            buffer.length = buffers_.bytes_for(buffers_.longest_text());
        else
            return id_of(declared);
        if (!types_.is_array(declared))
            return table_.types.add(std::move(buffer));
        ir::SourceType array = table_[id_of(declared)];
        array.target = table_.types.add(std::move(buffer));
        return table_.types.add(std::move(array));
    }

    /// In some languages, the only way to an array is a pointer to freshly allocated memory.
    void describe_as_array(ir::SourceVariable& variable, TypeId pointer, const Expression& value) {
        const auto* allocation = value.as<Allocate>();
        if (allocation == nullptr || value.type != pointer || pointer == generic_pointer_type)
            return;
        const TypeId element = types_.target(pointer);
        ir::SourceType array = {Kind::Array, tree_.spell(pointer), ir_type(element),
                                id_of(element)};
        if (const auto count = evaluate(tree_, allocation->count); count && *count >= 0)
            array.length = count;
        variable.type = table_.types.add(std::move(array));
        variable.home = value.position;
        variable.is_shared = true;
    }

    const Tree& tree_;
    const Types& types_;
    const Buffers buffers_;
    const Captures captures_;
    ir::SourceTable table_;
    IdVector<FunctionId, ir::SourceFunctionId> functions_;
    std::vector<ir::SourceScope> scopes_; ///< The first ones are the tree's, in their order.
    std::set<std::pair<ScopeId, std::string_view>> declared_;
};

} // namespace

ir::SourceTable describe(const Tree& tree) {
    return Describer(tree).run();
}

} // namespace polyc::lowering
