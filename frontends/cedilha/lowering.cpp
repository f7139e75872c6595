#include "frontends/cedilha/lowering.hpp"

#include "frontends/common/checks.hpp"
#include "frontends/common/lowering.hpp"

#include <unordered_map>

namespace polyc::cedilha {
namespace {

using ir::Routine;
using ir::Type;
using ir::ValueId;

/// By the index of each function's first header.
using Functions = std::unordered_map<std::uint32_t, ir::FunctionId>;

static_assert(Type::I8 < Type::I64 && Type::I64 < Type::F64, "the wider type is the greater");

/// The IR has no arithmetic on bytes, and its runtime takes and gives them as i32.
Type widened(Type type) {
    return type == Type::I8 ? Type::I32 : type;
}

Type parameter_type(Node parameter) {
    return is_array(parameter) ? Type::Ptr : declared_type(parameter);
}

class Lowering : FunctionLowering {
public:
    Lowering(ir::Module& module, ir::FunctionId function, const Bindings& bindings,
             const Functions& functions)
        : FunctionLowering(module, function), bindings_(bindings), functions_(functions) {}

    void run(Node definition, Diagnostics& diagnostics) {
        result_ = declared_type(definition);
        for (const Node declaration : definition[2]) {
            const Node name = declaration[1];
            at(name.position());
            const ValueId value = parameter(parameter_type(declaration), name.text());
            addresses_[declaration.id().index] =
                is_array(declaration) ? value : add_variable(name, value);
        }
        lower_statement(definition[3]);
        warn_if_falling_off(diagnostics);
        finish();
    }

private:
    void lower_statement(Node statement) override {
        switch (statement.kind()) {
        case Kind::Block: return lower_block(statement);
        case Kind::Variable: addresses_[statement.id().index] = lower_variable(statement); return;
        case Kind::If: return lower_if(statement);
        case Kind::While: return lower_while(statement);
        case Kind::Break: at(statement.position()); return lower_break();
        case Kind::Assign: return assign(statement[0], lower_value(statement[1]));
        case Kind::Read: return lower_read(statement);
        case Kind::Print: return lower_print(statement);
        case Kind::Return: return lower_return(statement);
        default: lower_call(statement);
        }
    }

    ValueId lower_variable(Node variable) {
        const Node name = variable[1];
        const Type type = declared_type(variable);
        if (!is_array(variable))
            return add_variable(name,
                                variable.size() > 2 ? lower_as(type, variable[2]) : zero(type));

        const ValueId count = lower_as(Type::I64, variable[2][0]);
        const std::int64_t known = function().integer_constant(count).value_or(-1);
        at(name.position());
        const ValueId cells =
            known >= 0 ? slot(type, known, name.text()) : allocate(type, count, name.text());
        clear(type, cells, count);
        return cells;
    }

    void lower_read(Node statement) {
        const Type type = type_of_variable(statement[0]);
        at(statement.position());
        assign(statement[0], runtime(type == Type::I8    ? Routine::ReadByte
                                     : type == Type::I64 ? Routine::ReadI64
                                                         : Routine::ReadF64));
    }

    void lower_print(Node statement) {
        const ValueId value = lower_value(statement[0]);
        const Type type = type_of(value);
        at(statement.position());
        runtime(type == Type::Ptr   ? Routine::PrintText
                : type == Type::I8  ? Routine::PrintByte
                : type == Type::I64 ? Routine::PrintI64
                                    : Routine::PrintFixed,
                {converted(widened(type), value)});
    }

    void lower_return(Node statement) {
        const ValueId value = statement.size() > 0 ? lower_as(result_, statement[0]) : ValueId();
        at(statement.position());
        value ? return_value(converted(function().result, value)) : return_void();
    }

    void assign(Node target, ValueId value) {
        const ValueId address = lower_address(target);
        store(address, converted(type_of_variable(target), value));
    }

    ValueId lower_value(Node expression) override {
        switch (expression.kind()) {
        case Kind::Integer:
            return constant(Type::I64,
                            static_cast<std::int64_t>(magnitude(expression).value_or(0)));
        case Kind::Real: return real(expression.real());
        case Kind::Character: return constant(Type::I8, expression.integer());
        case Kind::String: at(expression.position()); return text(expression.string());
        case Kind::Group: return lower_value(expression[0]);
        case Kind::Name:
        case Kind::Index: return load(type_of_variable(expression), lower_address(expression));
        case Kind::Call: return lower_call(expression);
        case Kind::Negate: {
            const ValueId operand = lower_value(expression[0]);
            const Type type = type_of(operand);
            at(expression.position());
            return convert(type, negate(converted(widened(type), operand)));
        }
        default: return lower_operation(expression);
        }
    }

    ValueId lower_operation(Node operation) {
        ValueId left = lower_value(operation[0]);
        ValueId right = lower_value(operation[1]);
        const Type type = std::max(type_of(left), type_of(right));
        at(operation.position());
        left = converted(widened(type), left);
        right = converted(widened(type), right);
        const ValueId result = binary(opcode_of(operation.kind()), left, right);
        return is_comparison(operation.kind()) ? result : convert(type, result);
    }

    ValueId lower_call(Node expression) {
        const Node callee = bindings_[expression[0]];
        std::vector<ValueId> arguments;
        for (const Node declaration : callee[2]) {
            const Node argument = ungrouped(expression[arguments.size() + 1]);
            arguments.push_back(is_array(declaration)
                                    ? lower_address(argument)
                                    : lower_as(declared_type(declaration), argument));
        }
        at(expression.start());
        return call(declared_type(callee), address_of(functions_.at(callee.id().index)), arguments);
    }

    ValueId lower_address(Node use) {
        const Node name = variable_name(use);
        const ValueId base = addresses_.at(bindings_[name].id().index);
        const ValueId index = use.is(Kind::Index) ? lower_as(Type::I64, use[1]) : ValueId();
        at(name.position());
        return index ? element(type_of_variable(use), base, index) : base;
    }

    ValueId lower_as(Type type, Node expression) {
        const ValueId value = lower_value(expression);
        at(expression.position());
        return converted(type, value);
    }

    /// Like `convert`, but an integer constant stays a constant.
    ValueId converted(Type type, ValueId value) {
        const std::optional<std::int64_t> known = function().integer_constant(value);
        return known && ir::is_integer(type) ? constant(type, *known) : convert(type, value);
    }

    Type type_of_variable(Node use) const { return declared_type(bindings_[variable_name(use)]); }

    const Bindings& bindings_;
    const Functions& functions_;
    Type result_ = Type::Void; ///< As declared, which for `mainha` is wider than its IR's.
    std::unordered_map<std::uint32_t, ValueId> addresses_; ///< By the index of the declaration.
};

ir::FunctionId add_external(ir::Module& module, Node prototype) {
    // To the linker this name would mean `mainha`.
    const std::string_view name = prototype[1].text();
    const ir::FunctionId id =
        module.add_function(name == ir::main_name ? "_main.external" : name, ir::Linkage::External,
                            declared_type(prototype), prototype[1].position());
    module[id].source_name = name;
    for (const Node parameter : prototype[2])
        module[id].add_parameter(parameter_type(parameter));
    return id;
}

ir::FunctionId add_definition(ir::Module& module, Node function) {
    const Node name = function[1];
    if (!name.is(Kind::Main)) {
        return module.add_function(name.text(), ir::Linkage::Private, declared_type(function),
                                   name.position());
    }
    const ir::FunctionId id =
        module.add_function(ir::main_name, ir::Linkage::Public, Type::I32, name.position());
    module[id].source_name = name.text();
    return id;
}

} // namespace

ir::Module lower(const Tree& tree, const Bindings& bindings, Diagnostics& diagnostics) {
    const auto key = [&](Node function) {
        return (function[1].is(Kind::Main) ? function : bindings[function[1]]).id().index;
    };
    ir::Module module;
    Functions functions;
    for (const Node function : tree.root()) {
        if (!is_prototype(function))
            functions[key(function)] = add_definition(module, function);
    }
    // Prototypes come first, so the externals are there before any body needs them.
    for (const Node function : tree.root()) {
        ir::FunctionId& id = functions[key(function)];
        if (!is_prototype(function))
            Lowering(module, id, bindings, functions).run(function, diagnostics);
        else if (!id)
            id = add_external(module, function);
    }
    return module;
}

} // namespace polyc::cedilha
