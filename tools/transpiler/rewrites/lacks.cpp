// Says what a program needs that its target does not have, and that no rewrite could replace.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

#include "ir/library.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace polyc::transpiler {
namespace {

constexpr int most_digits = 19; ///< Of a real, with its point and a zero.

class LackFinder {
public:
    explicit LackFinder(Draft& draft) : draft_(draft) {}

    void run() {
        for (const StatementId id : draft_.tree.declarations) {
            check_external(declared_by(draft_, id));
            check(id);
        }
        for (const FunctionId id : draft_.functions())
            draft_.each_statement(draft_[id].body,
                                  [&](StatementId statement) { check(statement); });
    }

private:
    void need(Feature feature, Position position, std::string_view lack) {
        if (!draft_.has(feature))
            draft_.refuse(position, lack);
    }

    void check_external(SymbolId id) {
        if (id && draft_.tree.is_external(draft_[id]) && ir::library_signature(draft_[id].name)) {
            need(Feature::CourseLibrary, draft_[id].position,
                 fmt::format("does not have '{}' of the course's library", draft_[id].name));
        }
    }

    void check(TypeId type, Position position) {
        const Types& types = draft_.types();
        if (type == real_type)
            need(Feature::Reals, position, "has no reals");
        else if (type == string_type)
            need(Feature::Strings, position, "has no strings but the literals that it prints");
        else if (types.is_function(type))
            need(Feature::FunctionValues, position, "has no functions as values");
        else if (types.is_pointer(type) && !draft_.has(Feature::Pointers))
            draft_.refuse(position, "has no pointers, and this is more than the name of one array");
        else if (type == generic_pointer_type)
            need(Feature::GenericPointers, position, "has no generic pointers");
        if (types.target(type))
            check(types.target(type), position);
    }

    void check(StatementId id) {
        const Statement& statement = draft_[id];
        if (const auto* variable = statement.as<Declare>()) {
            const Symbol& symbol = draft_[variable->symbol];
            if (symbol.kind == SymbolKind::Variable)
                check(symbol.type, symbol.position);
            if (symbol.kind == SymbolKind::Variable &&
                cell_count(draft_.types(), symbol.type) == unknown_length)
                need(Feature::RunTimeLengths, statement.range.start,
                     "has no arrays whose length is known only when the program runs");
        } else if (const auto* definition = statement.as<Define>()) {
            const Function& function = draft_[definition->function];
            check(draft_.result_of(definition->function), function.position);
            for (const SymbolId parameter : function.parameters)
                check(draft_[parameter].type, draft_[parameter].position);
        }
        for (const ExpressionId operand : operands_of(statement)) {
            const bool is_printed = statement.is<Print>();
            if (is_printed && draft_.type_of(operand) == byte_type)
                need(Feature::Letters, draft_[operand].position,
                     "has no letters, so it prints only those that are constants");
            if (!is_printed || !draft_[operand].is<Text>())
                check(operand);
        }
    }

    void check(ExpressionId id) {
        const Expression& expression = draft_[id];
        check(expression.type, expression.position);
        if (const auto* number = expression.as<Constant>();
            number && expression.type == real_type) {
            // Where numbers have no exponent, it is the limit on their length that bounds them.
            const double size = std::abs(std::bit_cast<double>(number->bits));
            if (size != 0 && std::abs(std::log10(size)) + most_digits >
                                 static_cast<double>(draft_.target.longest_token))
                draft_.refuse(expression.position,
                              "has no exponents, and this real is too long without one");
        }
        if (expression.is<Read>() && expression.type == string_type)
            need(Feature::Buffers, expression.position, "cannot read a string");
        if (expression.is<Read>() && expression.type == byte_type)
            need(Feature::Letters, expression.position, "cannot read a letter");
        if (const auto* binary = expression.as<Binary>()) {
            const TypeId left = draft_.type_of(binary->left);
            if (left == string_type)
                need(Feature::TextComparison, expression.position, "cannot compare strings");
            if (draft_.types().is_array(left) || left == null_type)
                check(draft_.types().pointer_to(integer_type), expression.position);
        }
        const auto* call = expression.as<Call>();
        for (const ExpressionId operand : operands_of(expression)) {
            if (call == nullptr || operand != call->callee || !draft_[operand].is<Name>())
                check(operand);
        }
    }

    Draft& draft_;
};

} // namespace

void refuse_modules(Draft& draft) {
    if (!draft.tree.main)
        draft.refuse(draft.tree[file_scope].range.start,
                     "has no modules, so a file needs a main function");
    std::erase_if(draft.tree.declarations, [&](StatementId id) {
        const SymbolId symbol = declared_by(draft, id);
        if (!symbol || !draft.tree.is_external(draft[symbol]) || !draft.is_foreign)
            return false;
        if (!draft[symbol].uses.empty()) {
            draft.refuse(draft[draft[symbol].uses[0]].position,
                         fmt::format("has no modules and no library, so it cannot get '{}'",
                                     draft[symbol].name));
        }
        return true;
    });
}

void refuse_lacks(Draft& draft) {
    LackFinder(draft).run();
}

} // namespace polyc::transpiler
