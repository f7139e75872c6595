#include "frontends/lpis/lowering.hpp"

#include "frontends/common/checks.hpp"
#include "frontends/common/lowering.hpp"

#include <unordered_map>

namespace polyc::lpis {
namespace {

using ir::Opcode;
using ir::Type;
using ir::ValueId;

/// Where each declared thing stands in the IR, by the index of its declaration.
using Places =
    std::unordered_map<std::uint32_t, std::variant<ir::GlobalId, ir::FunctionId, ValueId>>;

std::int64_t cell_count(Node variable) {
    std::int64_t count = 1;
    for (std::size_t at = 1; at < variable.size(); ++at)
        count *= variable[at].integer();
    return count;
}

class Lowering : FunctionLowering {
public:
    Lowering(ir::Module& module, ir::FunctionId function, const Bindings& bindings, Places& places)
        : FunctionLowering(module, function), bindings_(bindings), places_(places) {}

    /// `code` is a subprogram, or the main body.
    void run(Node code, Diagnostics& diagnostics) {
        if (code.is(Kind::Function)) {
            for (const Node variable : code[1])
                places_[variable.id().index] = lower_local(variable);
            code = code[2];
        }
        lower_statement(code);
        warn_if_falling_off(diagnostics);
        finish();
    }

private:
    ValueId lower_local(Node variable) {
        if (variable.size() == 1)
            return add_variable(variable[0], i32(0));
        at(variable.position());
        const ValueId cells = slot(Type::I32, cell_count(variable), variable[0].text());
        clear(Type::I32, cells, i32(cell_count(variable)));
        return cells;
    }

    void lower_statement(Node statement) override {
        switch (statement.kind()) {
        case Kind::Block: return lower_block(statement);
        case Kind::If: return lower_if(statement);
        case Kind::While: return lower_while(statement);
        case Kind::DoWhile: return lower_do_while(statement);
        case Kind::Assign: return assign(statement[0], lower_value(statement[1]));
        case Kind::Read:
            at(statement.position());
            return assign(statement[0], runtime(ir::Routine::ReadI32));
        case Kind::Print: return lower_print(statement);
        case Kind::Return: return lower_return(statement);
        default: lower_value(statement);
        }
    }

    void lower_do_while(Node loop) {
        const ir::BlockId body = new_block();
        const ir::BlockId exit = new_block();
        at(loop.position());
        begin(body);
        lower_statement(loop[0]);
        lower_condition(loop[1], body, exit);
        begin(exit);
    }

    void lower_print(Node statement) {
        const ValueId value = lower_value(statement[0]);
        at(statement.position());
        runtime(type_of(value) == Type::Ptr ? ir::Routine::PrintText : ir::Routine::PrintI32,
                {value});
    }

    void lower_return(Node statement) {
        const ValueId value = statement.size() > 0 ? lower_value(statement[0]) : ValueId();
        at(statement.position());
        value ? return_value(value) : return_void();
    }

    void assign(Node target, ValueId value) { store(lower_address(target), value); }

    /// Booleans never come here: they stand only in conditions, which become jumps.
    ValueId lower_value(Node expression) override {
        switch (expression.kind()) {
        case Kind::Integer: return i32(expression.integer());
        case Kind::String: at(expression.position()); return text(expression.string());
        case Kind::Group: return lower_value(expression[0]);
        case Kind::Name:
        case Kind::Index: return load(Type::I32, lower_address(expression));
        case Kind::Call: {
            const auto callee = std::get<ir::FunctionId>(place_of(expression[0]));
            at(expression.start());
            return call(module()[callee].result, address_of(callee), {});
        }
        case Kind::Negate: return lower_negation(expression);
        default: return lower_binary(expression);
        }
    }

    ValueId lower_address(Node use) {
        const Node name = variable_name(use);
        const auto& place = place_of(name);
        const auto* global = std::get_if<ir::GlobalId>(&place);
        const ValueId base = global != nullptr ? address_of(*global) : std::get<ValueId>(place);
        const ValueId index = use.is(Kind::Index) ? lower_index(use) : ValueId();
        at(name.position());
        return index ? element(Type::I32, base, index) : base;
    }

    /// A matrix is stored row by row.
    ValueId lower_index(Node use) {
        if (use.size() == 2)
            return lower_value(use[1]);
        const Node matrix = bindings_[use[0]];
        const auto lower_dimension = [&](std::size_t which) {
            const ValueId index = lower_value(use[which]);
            at(use.start());
            return bound(index, i32(matrix[which].integer()), use[0].text());
        };
        const ValueId row = binary(Opcode::Mul, lower_dimension(1), i32(matrix[2].integer()));
        return binary(Opcode::Add, row, lower_dimension(2));
    }

    const Places::mapped_type& place_of(Node name) const {
        return places_.at(bindings_[name].id().index);
    }

    const Bindings& bindings_;
    Places& places_;
};

} // namespace

ir::Module lower(const Tree& tree, const Bindings& bindings, Diagnostics& diagnostics) {
    ir::Module module;
    Places places;
    for (const Node variable : tree.root()[0]) {
        places[variable.id().index] =
            module.add_global(variable[0].text(), ir::Linkage::Private, Type::I32,
                              cell_count(variable), variable.position());
    }
    for (const Node part : tree.root()) {
        if (part.is(Kind::List))
            continue;
        const ir::FunctionId function =
            part.is(Kind::Block) ? module.add_function(ir::main_name, ir::Linkage::Public,
                                                       Type::I32, part.position())
                                 : module.add_function(part[0].text(), ir::Linkage::Private,
                                                       gives_value(part) ? Type::I32 : Type::Void,
                                                       part[0].position());
        if (part.is(Kind::Block))
            module[function].source_name = "the main body";
        places[part.id().index] = function;
        Lowering(module, function, bindings, places).run(part, diagnostics);
    }
    return module;
}

} // namespace polyc::lpis
