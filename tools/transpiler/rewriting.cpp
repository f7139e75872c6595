// Goes over a draft, and rebuilds the nodes in which something has changed.
#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {
namespace {

/// Calls `visit` on each field of a node that holds an expression.
template <class Visit>
struct EachOperand {
    Visit visit;

    void operator()(Index& cell) const { all(cell.base, cell.index); }
    void operator()(Address& address) const { all(address.place); }
    void operator()(Unary& unary) const { all(unary.operand); }
    void operator()(Binary& binary) const { all(binary.left, binary.right); }
    void operator()(Conditional& choice) const {
        all(choice.condition, choice.if_true, choice.if_false);
    }
    void operator()(Convert& conversion) const { all(conversion.operand); }
    void operator()(Call& call) const {
        std::ranges::for_each(call.arguments, visit);
        all(call.callee);
    }
    void operator()(Assign& assign) const { all(assign.target, assign.value); }
    void operator()(Update& update) const { all(update.target, update.value); }
    void operator()(Allocate& allocation) const { all(allocation.count); }
    void operator()(SizeOf& size) const { all(size.operand); }
    void operator()(Elements& elements) const { std::ranges::for_each(elements.values, visit); }

    void operator()(Declare& variable) const { all(variable.value, variable.length); }
    void operator()(Evaluate& statement) const { all(statement.expression); }
    void operator()(Print& print) const { std::ranges::for_each(print.values, visit); }
    void operator()(If& choice) const {
        for (If::Arm& arm : choice.arms)
            all(arm.condition);
    }
    void operator()(Loop& loop) const { all(loop.condition); }
    void operator()(Sweep& sweep) const {
        all(sweep.variable, sweep.start, sweep.compared, sweep.bound, sweep.step);
    }
    void operator()(Return& statement) const { all(statement.value); }
    void operator()(auto& /*leaf*/) const {}

    void all(auto&... fields) const { (visit(fields), ...); }
};

/// Likewise for the fields that hold statements.
template <class Visit>
void each_child(Statement::Form& form, const Visit& visit) {
    if (auto* block = std::get_if<Block>(&form)) {
        std::ranges::for_each(block->statements, visit);
    } else if (auto* choice = std::get_if<If>(&form)) {
        for (If::Arm& arm : choice->arms)
            visit(arm.body);
        visit(choice->otherwise);
    } else if (auto* loop = std::get_if<Loop>(&form)) {
        visit(loop->start);
        visit(loop->body);
        visit(loop->step);
    } else if (auto* sweep = std::get_if<Sweep>(&form)) {
        visit(sweep->body);
    }
}

/// Maps a field unless it is null, and remembers whether that changed it.
template <class Id>
struct Mapper {
    const std::function<Id(Id)>& map;
    bool& has_changed;

    void operator()(Id& field) const {
        if (field) {
            const Id old = std::exchange(field, map(field));
            has_changed = has_changed || field != old;
        }
    }
};

} // namespace

ExpressionId Draft::with_operands(ExpressionId id, const ExpressionMap& map) {
    Expression::Form form = tree[id].form;
    bool has_changed = false;
    std::visit(EachOperand<Mapper<ExpressionId>>{{map, has_changed}}, form);
    return has_changed ? like(id, std::move(form)) : id;
}

StatementId Draft::with_operands(StatementId id, const ExpressionMap& map) {
    Statement::Form form = tree[id].form;
    bool has_changed = false;
    here = tree[id].range;
    std::visit(EachOperand<Mapper<ExpressionId>>{{map, has_changed}}, form);
    return has_changed ? like(id, std::move(form)) : id;
}

StatementId Draft::with_children(StatementId id, const StatementMap& map) {
    Statement::Form form = tree[id].form;
    bool has_changed = false;
    each_child(form, Mapper<StatementId>{map, has_changed});
    if (!tree[id].is<Block>())
        here = tree[id].range;
    return has_changed ? like(id, std::move(form)) : id;
}

ExpressionId Draft::rewrite(ExpressionId id, const ExpressionRule& rule) {
    return rule(with_operands(id, [&](ExpressionId operand) { return rewrite(operand, rule); }),
                id);
}

StatementId Draft::rewrite(StatementId id, const ExpressionRule& rule) {
    return map_expressions(id, [&](ExpressionId whole) { return rewrite(whole, rule); });
}

StatementId Draft::rewrite(StatementId id, const StatementRule& rule) {
    if (!tree[id].is<Block>())
        return with_children(id, [&](StatementId child) { return rewrite(child, rule); });
    Statements out;
    for (const StatementId statement : inside(id))
        rule(rewrite(statement, rule), out);
    return out == inside(id) ? id : like(id, Block{std::move(out)});
}

StatementId Draft::map_expressions(StatementId id, const ExpressionMap& map) {
    return with_children(with_operands(id, map),
                         [&](StatementId child) { return map_expressions(child, map); });
}

void Draft::rewrite_expressions(const ExpressionRule& rule) {
    map_program([&](StatementId body) { return rewrite(body, rule); });
}

void Draft::rewrite_statements(const StatementRule& rule) {
    map_program([&](StatementId body) { return rewrite(body, rule); });
}

void Draft::map_expressions(const ExpressionMap& map) {
    map_program([&](StatementId body) { return map_expressions(body, map); });
}

void Draft::map_bodies(const StatementMap& map) {
    for (const FunctionId id : functions()) {
        function = id;
        here = tree[id].range;
        const StatementId body = map(tree[id].body);
        tree.functions[id].body = body;
    }
    function = {};
}

/// The globals are mapped as one block. What `map` adds to the declarations is kept before them.
void Draft::map_program(const StatementMap& map) {
    map_bodies(map);
    const StatementId globals = map(block(std::exchange(tree.declarations, {})));
    append(tree.declarations, inside(globals));
}

void Draft::prepend(FunctionId id, Statements statements) {
    const StatementId body = tree[id].body;
    append(statements, inside(body));
    tree.functions[id].body = like(body, Block{std::move(statements)});
}

} // namespace polyc::transpiler
