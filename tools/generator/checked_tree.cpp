#include "tools/generator/checked_tree.hpp"

#include "tools/transpiler/draft.hpp"

#include <bit>
#include <cstdlib>

namespace polyc::generator {
namespace {

using checked::ExpressionId;
using checked::FunctionId;
using checked::Operation;
using checked::StatementId;
using checked::SymbolId;
using checked::TypeId;
using transpiler::Feature;
using transpiler::Statements;

constexpr std::int64_t usual_capacity = 256;

/// For each `Op` up to `Op::Not`.
constexpr std::array operations = {
    Operation::Add,       Operation::Subtract,     Operation::Multiply, Operation::Divide,
    Operation::Remainder, Operation::Negate,       Operation::Less,     Operation::LessEqual,
    Operation::Greater,   Operation::GreaterEqual, Operation::Equal,    Operation::NotEqual,
    Operation::And,       Operation::Or,           Operation::Not};

checked::Tree empty_tree() {
    checked::Tree tree;
    tree.scopes.add({});
    return tree;
}

class TreeMaker {
public:
    TreeMaker(const transpiler::Target& target, const AbstractProgram& program, bool has_do_loops)
        : draft_(empty_tree(), target), program_(program), has_do_loops_(has_do_loops),
          integer_(target.has(Feature::Integers32) ? checked::integer_type : checked::long_type) {}

    checked::Tree make() {
        Statements declarations;
        Statements start;
        for (const Variable& global : program_.globals)
            declarations.push_back(declare(global, start));
        Statements definitions;
        for (const Function& function : program_.functions) {
            const FunctionId id = define(function, {});
            definitions.push_back(draft_.add(checked::Define{id}));
            if (!draft_.has(Feature::Prototypes) || draft_.has(Feature::Modules))
                continue;
            checked::Function prototype = draft_[id];
            prototype.body = {};
            declarations.push_back(
                draft_.add(checked::Define{draft_.tree.functions.add(std::move(prototype))}));
        }
        draft_.tree.main = define(program_.main, std::move(start));
        definitions.push_back(draft_.add(checked::Define{draft_.tree.main}));
        transpiler::append(declarations, definitions);
        draft_.tree.declarations = std::move(declarations);
        return std::move(draft_.tree);
    }

private:
    // Types and declarations.

    TypeId type_of(Scalar scalar) {
        switch (scalar) {
        case Scalar::Void: return checked::void_type;
        case Scalar::Int: return integer_;
        case Scalar::Bool:
            return draft_.has(Feature::TruthValues) ? integer_ : checked::boolean_type;
        case Scalar::Real: return checked::real_type;
        case Scalar::Byte: return checked::byte_type;
        case Scalar::Text:
            return draft_.has(Feature::Buffers) ? draft_.types().buffer() : checked::string_type;
        default:
            return draft_.types().function(type_of(result_of(scalar)),
                                           {type_of(parameter_of(scalar))});
        }
    }

    /// A matrix is not square, so that its rows and its columns differ.
    TypeId shaped(TypeId cell, Shape shape, std::int64_t length) {
        checked::Types& types = draft_.types();
        if (shape == Shape::Value)
            return cell;
        if (draft_.has(Feature::Pointers))
            return types.pointer_to(shape == Shape::Matrix ? types.pointer_to(cell) : cell);
        return types.array_of(
            shape == Shape::Matrix ? types.array_of(cell, program_.extent + 1) : cell, length);
    }

    SymbolId add_symbol(const std::string& name, TypeId type, checked::SymbolKind kind) {
        const SymbolId symbol = symbols_[name] = draft_.add_variable(name, type);
        draft_[symbol].kind = kind;
        return symbol;
    }

    /// What a declaration cannot do in the target is added to `start`, as an assignment.
    StatementId declare(const Variable& variable, Statements& start) {
        const bool has_cells =
            variable.type.shape == Shape::Array || variable.type.shape == Shape::Matrix;
        const Expression extent = variable.extent.value_or(integer(program_.extent));
        const ExpressionId length = has_cells ? value(extent) : ExpressionId();
        ExpressionId initial = variable.initial ? value(*variable.initial) : ExpressionId();

        TypeId cell = type_of(variable.type.scalar);
        if (draft_.types().is_buffer(cell)) {
            const std::string* literal = initial ? draft_.tree.literal_text(initial) : nullptr;
            const std::int64_t least = literal != nullptr      ? checked::buffer_length(*literal)
                                       : variable.capacity > 0 ? 0
                                                               : usual_capacity;
            cell = draft_.types().buffer(std::max<std::int64_t>(least, variable.capacity));
        }
        const TypeId type =
            shaped(cell, variable.type.shape,
                   extent.op == Op::Integer ? extent.number : checked::unknown_length);
        const SymbolId symbol = add_symbol(variable.name, type, checked::SymbolKind::Variable);
        const bool allocates = has_cells && draft_.has(Feature::Pointers);
        if (allocates)
            initial = draft_.add(type, checked::Allocate{length});
        else if (initial)
            initial = convert(initial, type);
        if (initial && (!draft_.has(Feature::Initialisers) || (allocates && !draft_.function)))
            start.push_back(draft_.assign(draft_.name(symbol), std::exchange(initial, {})));
        const bool is_sized_late = draft_.types().is_array(type) && extent.op != Op::Integer;
        return draft_.add(
            checked::Declare{symbol, initial, is_sized_late ? length : ExpressionId()});
    }

    FunctionId begin_function(const std::string& name, TypeId result,
                              const std::vector<Variable>& parameters) {
        const FunctionId id = draft_.add_function(name, result, {});
        draft_[id].parent = draft_[draft_[id].symbol].owner = std::exchange(draft_.function, id);
        for (const Variable& parameter : parameters) {
            const TypeId type = shaped(type_of(parameter.type.scalar), parameter.type.shape,
                                       checked::unknown_length);
            const SymbolId symbol =
                add_symbol(parameter.name, type, checked::SymbolKind::Parameter);
            draft_[id].parameters.push_back(symbol);
        }
        draft_.update_type(id);
        return id;
    }

    void end_function(FunctionId id, Statements statements) {
        const StatementId body = draft_.block(std::move(statements));
        draft_[id].body = body;
        draft_.function = draft_[id].parent;
    }

    FunctionId define(const Function& function, Statements start) {
        const bool is_main = &function == &program_.main;
        const FunctionId id = begin_function(
            function.name, is_main ? integer_ : type_of(function.result), function.parameters);
        symbols_[function.name] = draft_[id].symbol;
        Statements body;
        for (const Variable& local : function.locals)
            body.push_back(declare(local, start));
        for (const Function& nested : function.nested)
            body.push_back(draft_.add(checked::Define{define(nested, {})}));
        transpiler::append(body, start);
        transpiler::append(body, statements(function.body));
        end_function(id, std::move(body));
        return id;
    }

    // Statements.

    Statements statements(const Block& block) {
        Statements made;
        for (const Statement& node : block)
            made.push_back(statement(node));
        return made;
    }

    StatementId block(const Block& nodes) { return draft_.block(statements(nodes)); }

    StatementId statement(const Statement& node) {
        const std::vector<Expression>& parts = node.parts;
        const auto level = static_cast<std::uint32_t>(node.number);
        switch (node.action) {
        case Action::Assign: return draft_.add(checked::Evaluate{store(parts[0], parts[1])});
        case Action::Evaluate: return draft_.add(checked::Evaluate{value(parts[0])});
        case Action::Print: return print_line(value(parts[0]));
        case Action::Read: {
            const ExpressionId place = value(parts[0]);
            return draft_.assign(
                place, draft_.add(draft_.type_of(place), checked::Read{draft_.target.at_end}));
        }
        case Action::If: return conditional(node);
        case Action::Loop: return draft_.has(Feature::Sweep) ? sweep(node) : loop(node);
        case Action::Break: return draft_.add(checked::Break{level});
        case Action::Continue: return draft_.add(checked::Continue{level});
        default:
            return draft_.add(checked::Return{
                parts.empty() ? ExpressionId()
                              : convert(value(parts[0]), draft_.result_of(draft_.function))});
        }
    }

    /// Without escapes, the difference of two letters ends the line, and needs no variable of
    /// theirs.
    StatementId print_line(ExpressionId printed) {
        if (!draft_.has(Feature::Letters))
            return draft_.add(checked::Print{{printed}, true, draft_.target.reals});
        const ExpressionId first = draft_.number('K', checked::byte_type);
        const ExpressionId line_end =
            draft_.binary(Operation::Subtract, first, draft_.number('A', checked::byte_type));
        return draft_.add(checked::Print{{printed, line_end}});
    }

    StatementId conditional(const Statement& first) {
        checked::If choice = {{{value(first.parts[0]), block(first.body)}}};
        const Statement* last = &first;
        while (last->has_other_form) {
            last = &last->otherwise.front();
            choice.arms.push_back({value(last->parts[0]), block(last->body)});
        }
        if (!last->otherwise.empty())
            choice.otherwise = block(last->otherwise);
        return draft_.add(std::move(choice));
    }

    StatementId sweep(const Statement& node) {
        const ExpressionId counter = value(node.parts[0]);
        const ExpressionId step = node.number == 1 ? ExpressionId() : draft_.number(node.number);
        return draft_.add(checked::Sweep{counter, value(node.parts[1]), counter,
                                         value(node.parts[2]), step, block(node.body)});
    }

    /// A loop between two constants runs at least once, so it may test last.
    StatementId loop(const Statement& node) {
        const bool tests_last = has_do_loops_ && (node.number < 0 || node.has_other_form) &&
                                node.parts[1].op == Op::Integer && node.parts[2].op == Op::Integer;
        const bool runs_once = tests_last && node.has_other_form;
        const Expression again =
            runs_once ? apply(Op::Ne, {node.parts[0], node.parts[1]}) : loop_condition(node);
        return draft_.add(
            checked::Loop{.start = block({assign(node.parts[0], node.parts[1])}),
                          .condition = value(again),
                          .step = runs_once ? StatementId() : block({loop_step(node)}),
                          .body = block(node.body),
                          .tests_first = !tests_last});
    }

    // Expressions.

    ExpressionId convert(ExpressionId id, TypeId type) {
        const bool converts = checked::is_number(type) || draft_.types().is_function(type);
        return converts && draft_.type_of(id) != type ? draft_.add(type, checked::Convert{id}) : id;
    }

    ExpressionId store(const Expression& place, const Expression& stored) {
        const ExpressionId target = value(place);
        return draft_.add(draft_.type_of(target),
                          checked::Assign{target, convert(value(stored), draft_.type_of(target))});
    }

    ExpressionId value(const Expression& node) {
        const auto operand = [&](int number) { return value(node.operands[number]); };
        switch (node.op) {
        case Op::Integer: return draft_.number(node.number, integer_);
        case Op::Literal: return literal(node);
        case Op::Variable: return draft_.name(symbols_.at(node.text));
        case Op::Call: return call(draft_.name(symbols_.at(node.text)), node.operands);
        case Op::Invoke: return call(operand(0), std::span(node.operands).subspan(1));
        case Op::Lambda: return lambda(node);
        case Op::Store: return store(node.operands[0], node.operands[1]);
        case Op::Choice:
            return draft_.add(type_of(node.type.scalar),
                              checked::Conditional{operand(0), operand(1), operand(2)});
        default: break;
        }
        const ExpressionId first = operand(0);
        if (node.op == Op::Address)
            return draft_.add(draft_.types().pointer_to(draft_.type_of(first)),
                              checked::Address{first});
        if (node.op == Op::Element)
            return draft_.cell(first, operand(1));
        const Operation operation = operations[static_cast<std::size_t>(node.op)];
        if (node.operands.size() == 1)
            return draft_.add(node.op == Op::Not ? type_of(Scalar::Bool) : draft_.type_of(first),
                              checked::Unary{operation, first});
        return binary(operation, first, operand(1));
    }

    ExpressionId binary(Operation operation, ExpressionId left, ExpressionId right) {
        TypeId type = std::max(draft_.type_of(left), draft_.type_of(right));
        if (checked::is_number(type)) {
            left = convert(left, type);
            right = convert(right, type);
        } else if (draft_.type_of(left) == draft_.type_of(right)) {
            type = integer_; // The distance between two pointers.
        }
        return draft_.add(checked::is_arithmetic(operation) ? type : type_of(Scalar::Bool),
                          checked::Binary{operation, left, right});
    }

    ExpressionId call(ExpressionId callee, std::span<const Expression> arguments) {
        const TypeId type = draft_.type_of(callee);
        const bool is_backwards = draft_.target.order == transpiler::Order::ArgumentsBackwards;
        checked::Call made = {{},
                              callee,
                              is_backwards ? checked::ArgumentOrder::RightToLeft
                                           : checked::ArgumentOrder::LeftToRight};
        for (const TypeId parameter : draft_.types().parameters(type))
            made.arguments.push_back(convert(value(arguments[made.arguments.size()]), parameter));
        return draft_.add(draft_.types().result(type), std::move(made));
    }

    ExpressionId lambda(const Expression& node) {
        const TypeId result = type_of(result_of(node.type.scalar));
        const FunctionId id =
            begin_function("anonymous", result, {{node.text, {parameter_of(node.type.scalar)}}});
        draft_[id].symbol = {};
        end_function(id, {draft_.add(checked::Return{convert(value(node.operands[0]), result)})});
        return draft_.add(draft_[id].type, checked::Lambda{id});
    }

    ExpressionId literal(const Expression& node) {
        switch (node.type.scalar) {
        case Scalar::Bool: return draft_.truth(node.text == "true");
        case Scalar::Byte: return draft_.number(node.text[1], checked::byte_type);
        case Scalar::Text: return draft_.text(node.text.substr(1, node.text.size() - 2));
        default:
            return draft_.number(
                std::bit_cast<std::int64_t>(std::strtod(node.text.c_str(), nullptr)),
                checked::real_type);
        }
    }

    transpiler::Draft draft_;
    const AbstractProgram& program_;
    bool has_do_loops_;
    TypeId integer_;
    std::map<std::string, SymbolId> symbols_;
};

} // namespace

checked::Tree tree_for(const transpiler::Target& target, const AbstractProgram& program) {
    return TreeMaker(target, program, target.has(Feature::DoWhile)).make();
}

checked::Tree plain_tree(const AbstractProgram& program) {
    return TreeMaker(transpiler::target_named("lpis"), program, false).make();
}

} // namespace polyc::generator
