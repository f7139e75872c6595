// Lowers the statements that need no file of their own.
#include "frontends/lowering/body_lowering.hpp"

namespace polyc::lowering {
namespace {

Routine printer_of(TypeId type, RealFormat reals) {
    switch (ir_type(type)) {
    case ir::Type::I8: return Routine::PrintByte;
    case ir::Type::I32: return Routine::PrintI32;
    case ir::Type::I64: return Routine::PrintI64;
    case ir::Type::F64:
        return reals == RealFormat::Fixed ? Routine::PrintFixed : Routine::PrintScientific;
    default: return Routine::PrintText;
    }
}

} // namespace

void BodyLowering::lower_statements(std::span<const StatementId> statements) {
    for (const StatementId statement : statements)
        lower_statement(statement);
}

void BodyLowering::lower_statement(StatementId id) {
    const Statement& statement = tree_[id];
    std::visit([&](const auto& form) { lower(statement, form); }, statement.form);
}

void BodyLowering::lower(const Statement&, const Evaluate& statement) {
    lower_value(statement.expression);
}

void BodyLowering::lower(const Statement&, const Print& print) {
    for (const ExpressionId item : print.values) {
        const ValueId value = lower_value(item);
        at(tree_[item].range.start);
        runtime(printer_of(tree_.type_of(item), print.reals), {widened(value)});
    }
    if (print.ends_line)
        runtime(Routine::PrintNewline);
}

void BodyLowering::lower(const Statement&, const If& statement) {
    const BlockId join = new_block();
    for (const If::Arm& arm : statement.arms) {
        const bool is_last = &arm == &statement.arms.back() && !statement.otherwise;
        const BlockId body = new_block();
        const BlockId otherwise = is_last ? join : new_block();
        lower_condition(arm.condition, body, otherwise);
        begin(body);
        lower_statement(arm.body);
        if (!is_last) {
            jump(join);
            begin(otherwise);
        }
    }
    if (statement.otherwise)
        lower_statement(statement.otherwise);
    begin(join);
}

} // namespace polyc::lowering
