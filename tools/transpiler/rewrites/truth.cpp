// Keeps conditions and integers apart, for a target in which neither stands for the other.
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

class TruthSeparator {
public:
    explicit TruthSeparator(Draft& draft) : draft_(draft) {}

    void run() {
        draft_.rewrite_statements([&](StatementId id, Statements& out) {
            const Statement& statement = draft_[id];
            const bool tests = statement.is<If>() || statement.is<Loop>();
            const bool takes_either = statement.is<Evaluate>() ||
                                      (statement.is<Print>() && draft_.has(Feature::Booleans));
            out.push_back(draft_.with_operands(id, [&](ExpressionId operand) {
                return tests || (takes_either && draft_.is_test(operand)) ? condition(operand)
                                                                          : value(operand);
            }));
        });
    }

private:
    bool is_boolean(ExpressionId id) const {
        return draft_.type_of(id) == boolean_type && draft_.has(Feature::Booleans);
    }

    ExpressionId value(ExpressionId id) {
        if (draft_.is_test(id) && is_boolean(id))
            return condition(id);
        if (draft_.is_test(id))
            return draft_.like(id, Conditional{condition(id), draft_.number(1), draft_.number(0)});
        const auto* choice = draft_[id].as<Conditional>();
        if (choice == nullptr)
            return draft_.with_operands(id, [&](ExpressionId operand) { return value(operand); });
        return draft_.like(id, Conditional{condition(choice->condition), value(choice->if_true),
                                           value(choice->if_false)});
    }

    ExpressionId condition(ExpressionId id) {
        if (const auto constant = draft_.integer_of(id)) {
            if (draft_.has(Feature::Booleans))
                return draft_.like(id, Constant{*constant != 0 ? 1 : 0}, boolean_type);
            return draft_.like(id, Binary{Operation::Equal, draft_.number(*constant != 0 ? 1 : 0),
                                          draft_.number(1)});
        }
        if (!draft_.is_test(id))
            return is_boolean(id) ? value(id) : compared_with_zero(Operation::NotEqual, id);
        id = draft_.like(id, draft_[id].form, boolean_type);
        const auto* binary = draft_[id].as<Binary>();
        if (binary != nullptr && is_comparison(binary->operation))
            return draft_.with_operands(id, [&](ExpressionId operand) { return value(operand); });
        const ExpressionId first = operands_of(draft_[id])[0];
        if (binary == nullptr && !draft_.is_test(first) && !is_boolean(first))
            return compared_with_zero(Operation::Equal, first);
        return draft_.with_operands(id, [&](ExpressionId operand) { return condition(operand); });
    }

    ExpressionId compared_with_zero(Operation comparison, ExpressionId id) {
        return draft_.like(id, Binary{comparison, value(id), draft_.number(0)}, boolean_type);
    }

    Draft& draft_;
};

} // namespace

void separate_truth(Draft& draft) {
    TruthSeparator(draft).run();
}

} // namespace polyc::transpiler
