// A buffer holds a copy of a text, cut to its capacity, and is passed by reference. Texts never
// change in place, so a shared string does as well, provided that a text which may not fit is cut,
// and that a parameter through which a change can show becomes a pointer.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

std::string cut(std::string text, std::int64_t capacity) {
    while (buffer_length(text) > capacity)
        text.pop_back();
    return text;
}

class BufferReplacer {
public:
    explicit BufferReplacer(Draft& draft) : draft_(draft), old_(draft.tree), usage_(draft) {}

    void run() {
        for (const TypeId type : old_.types.ids()) {
            if (old_.types.is_buffer(type))
                greatest_capacity_ = std::max(greatest_capacity_, old_.types[type].length);
        }
        for (const std::string& text : old_.texts)
            greatest_capacity_ = std::max(greatest_capacity_, buffer_length(text));
        for (const StatementId declaration : old_.declarations)
            survey(declaration, {});
        for (const FunctionId id : draft_.functions())
            survey(old_[id].body, id);
        follow_arguments();
        retype_symbols();
        draft_.rewrite_expressions(
            [&](ExpressionId now, ExpressionId before) { return replace(now, before); });
        draft_.rewrite_statements([&](StatementId id, Statements& out) { replace(id, out); });
        for (auto& [function, declarations] : fresh_)
            draft_.prepend(function, std::move(declarations));
    }

private:
    struct Passing {
        SymbolId parameter;
        ExpressionId argument;
        FunctionId callee;
        bool is_followed_by_call; ///< A later argument calls a function.
    };

    bool holds_text(TypeId type) const { return old_.types.is_buffer(old_.types.cell(type)); }
    bool is_parameter(SymbolId id) const { return old_[id].kind == SymbolKind::Parameter; }
    const std::vector<SymbolId>& parameters_of(const Call& call) const {
        return old_[old_[draft_.symbol_of(call.callee)].function].parameters;
    }

    // What the program does with its texts.

    void survey(StatementId body, FunctionId function) {
        std::set<ExpressionId> printed;
        draft_.each_statement(body, [&](StatementId id) {
            if (const auto* print = old_[id].as<Print>())
                printed.insert(print->values.begin(), print->values.end());
        });
        draft_.each_expression(body, [&](ExpressionId id) {
            const Expression& expression = old_[id];
            if (const std::string* literal = old_.literal_text(id);
                literal && !printed.contains(id))
                longest_text_ = std::max(longest_text_, buffer_length(*literal));
            if (expression.is<Read>() && expression.type == string_type)
                longest_text_ = greatest_capacity_;
            if (const auto* call = expression.as<Call>())
                survey(*call);
            const auto* assignment = expression.as<Assign>();
            if (assignment == nullptr || !holds_text(old_.type_of(assignment->target)))
                return;
            const SymbolId buffer = old_.root_symbol(assignment->target);
            stores_.emplace_back(buffer, assignment->value);
            if (is_parameter(buffer))
                assigned_.insert(buffer);
            if (is_parameter(buffer) || old_[buffer].owner != function)
                changers_.insert(function);
        });
    }

    void survey(const Call& call) {
        const FunctionId callee = old_[draft_.symbol_of(call.callee)].function;
        bool has_call = false;
        for (std::size_t at = call.arguments.size(); at-- > 0;) {
            const ExpressionId argument = call.arguments[at];
            if (holds_text(old_.type_of(argument)))
                passings_.push_back({parameters_of(call)[at], argument, callee, has_call});
            has_call = has_call || any_expression(old_, argument, [](const Expression& part) {
                           return part.is<Call>();
                       });
        }
    }

    /// A parameter is assigned if it is passed on to one that is, and may have the capacity of any
    /// of its arguments.
    void follow_arguments() {
        for (bool has_changed = true; has_changed;) {
            has_changed = false;
            for (const Passing& passing : passings_) {
                const SymbolId given = old_.root_symbol(passing.argument);
                if (given && is_parameter(given) && assigned_.contains(passing.parameter))
                    has_changed = assigned_.insert(given).second || has_changed;
                const std::int64_t room =
                    given ? least_capacity(given) : fresh_capacity(passing.argument);
                if (room < least_capacity(passing.parameter)) {
                    least_capacities_[passing.parameter] = room;
                    has_changed = true;
                }
            }
            for (const FunctionId caller : draft_.functions()) {
                for (const FunctionId callee : usage_.callees(caller)) {
                    if (changers_.contains(callee))
                        has_changed = changers_.insert(caller).second || has_changed;
                }
            }
        }
    }

    std::int64_t least_capacity(SymbolId buffer) const {
        if (!is_parameter(buffer))
            return old_.types[old_.types.cell(old_[buffer].type)].length;
        const auto found = least_capacities_.find(buffer);
        return found != least_capacities_.end() ? found->second : greatest_capacity_;
    }

    /// Of the buffer that is made for an argument which is no variable.
    std::int64_t fresh_capacity(ExpressionId argument) const {
        const std::string* literal = old_.literal_text(old_.unconverted(argument));
        if (literal == nullptr)
            return greatest_capacity_;
        return std::max(buffer_length(*literal), old_.types[old_.type_of(argument)].length);
    }

    bool has_fixed_capacity(SymbolId buffer) const {
        return !is_parameter(buffer) &&
               (!old_.is_elastic(buffer) ||
                longest(old_.initial_value(buffer)) <= least_capacity(buffer));
    }

    std::int64_t longest(ExpressionId text) const {
        const ExpressionId id = old_.unconverted(text);
        if (const std::string* literal = old_.literal_text(id))
            return buffer_length(*literal);
        if (const auto* choice = old_[id].as<Conditional>())
            return std::max(longest(choice->if_true), longest(choice->if_false));
        if (old_[id].is<Read>())
            return INT64_MAX;
        const SymbolId buffer = old_.root_symbol(id);
        const std::int64_t capacity = old_.types[old_.type_of(id)].length;
        const bool is_bounded = capacity != unknown_length && !(buffer && old_.is_elastic(buffer));
        return is_bounded ? std::min(capacity, longest_text_) : longest_text_;
    }

    // The new program.

    void retype_symbols() {
        std::set<SymbolId> pointers = assigned_;
        for (const Passing& passing : passings_) {
            if (old_.root_symbol(passing.argument) && !changers_.empty() &&
                (changers_.contains(passing.callee) || passing.is_followed_by_call))
                pointers.insert(passing.parameter);
        }
        const bool needs_capacities =
            draft_.has(Feature::CLibrary) && std::ranges::any_of(stores_, [&](const auto& store) {
                return !has_fixed_capacity(store.first) &&
                       longest(store.second) > least_capacity(store.first);
            });
        for (const SymbolId id : old_.symbols.ids()) {
            const TypeId type = old_[id].type;
            if (!holds_text(type))
                continue;
            if (old_.types.is_array(type))
                draft_[id].type = draft_.types().array_of(string_type, old_.types[type].length);
            else if (pointers.contains(id) && draft_.has(Feature::Pointers))
                draft_[id].type = draft_.types().pointer_to(string_type);
            else
                draft_[id].type = string_type;
            if (needs_capacities &&
                (is_parameter(id) ? assigned_.contains(id) : !has_fixed_capacity(id)))
                add_capacity(id);
        }
        for (const FunctionId id : draft_.functions()) {
            const TypeId result = draft_.result_of(id);
            draft_.update_type(id, holds_text(result) ? string_type : result);
        }
    }

    void add_capacity(SymbolId buffer) {
        const SymbolId capacity =
            draft_.add_variable(old_[buffer].name + "_capacity", integer_type);
        draft_[capacity].kind = old_[buffer].kind;
        draft_[capacity].owner = old_[buffer].owner;
        capacities_[buffer] = capacity;
        if (is_parameter(buffer))
            draft_[old_[buffer].owner].parameters.push_back(capacity);
    }

    ExpressionId capacity_of(SymbolId buffer) {
        const auto found = capacities_.find(buffer);
        return found != capacities_.end() ? draft_.name(found->second)
                                          : draft_.number(least_capacity(buffer));
    }

    ExpressionId replace(ExpressionId now, ExpressionId before) {
        const Expression& expression = draft_[now];
        if (const auto* conversion = expression.as<Convert>())
            return conversion->operand;
        if (const auto* call = expression.as<Call>())
            return draft_.retyped(
                draft_.like(now, pass_arguments(*call, *old_[before].as<Call>())));
        const auto* assignment = old_[before].as<Assign>();
        if (assignment != nullptr && holds_text(old_.type_of(assignment->target))) {
            Assign store = *expression.as<Assign>();
            store.value =
                fitted(store.value, assignment->value, old_.root_symbol(assignment->target));
            return draft_.like(now, store);
        }
        const ExpressionId result = draft_.retyped(now);
        const bool is_pointer = draft_.types().is_pointer(draft_.type_of(result));
        return is_pointer ? draft_.cell(result, draft_.number(0)) : result;
    }

    Call pass_arguments(Call call, const Call& before) {
        const std::vector<SymbolId>& parameters = parameters_of(before);
        for (std::size_t at = 0; at < parameters.size(); ++at) {
            const SymbolId given = old_.root_symbol(before.arguments[at]);
            if (draft_.types().is_pointer(draft_[parameters[at]].type)) {
                const ExpressionId value = call.arguments[at];
                call.arguments[at] =
                    draft_.address(given ? value : store_afresh(value, parameters[at]));
            }
            if (capacities_.contains(parameters[at])) {
                call.arguments.push_back(given
                                             ? capacity_of(given)
                                             : draft_.number(fresh_capacity(before.arguments[at])));
            }
        }
        return call;
    }

    /// An assignment to a new variable. `sequence` takes it out of the `Address` around it.
    ExpressionId store_afresh(ExpressionId value, SymbolId parameter) {
        const SymbolId copy = draft_.add_variable(old_[parameter].name, string_type);
        const FunctionId owner = draft_.function ? draft_.function : old_.main;
        draft_[copy].owner = owner;
        fresh_[owner].push_back(draft_.declare(copy));
        return draft_.add(string_type, Assign{draft_.name(copy), value});
    }

    ExpressionId fitted(ExpressionId value, ExpressionId before, SymbolId buffer) {
        if (longest(before) <= least_capacity(buffer))
            return value;
        return cut_to(value, capacity_of(buffer), has_fixed_capacity(buffer));
    }

    ExpressionId cut_to(ExpressionId value, ExpressionId capacity, bool is_known) {
        if (const std::string* literal = draft_.tree.literal_text(value); literal && is_known)
            return draft_.text(cut(*literal, draft_.integer_of(capacity).value_or(0)));
        if (draft_.has(Feature::CLibrary) && draft_[value].is<Read>())
            return call_native(draft_, "read_text", string_type, {capacity});
        if (draft_.has(Feature::CLibrary))
            return call_native(draft_, "cut_text", string_type, {value, capacity});
        if (!draft_[value].is<Read>() && draft_.has(Feature::Strings)) {
            draft_.differs(draft_[value].position, "has no capacity for a string",
                           "so a text that is too long would not be cut");
        }
        return value;
    }

    /// The values of these statements are already rewritten, so only a literal shows its length.
    ExpressionId fitted(ExpressionId value, std::int64_t capacity) {
        const std::string* literal = draft_.tree.literal_text(value);
        if (capacity == unknown_length ||
            (literal ? buffer_length(*literal) : longest_text_) <= capacity)
            return value;
        return cut_to(value, draft_.number(capacity), true);
    }

    void replace(StatementId id, Statements& out) {
        if (draft_[id].is<Return>() && holds_text(old_.types.result(old_[draft_.function].type))) {
            const std::int64_t capacity =
                old_.types[old_.types.result(old_[draft_.function].type)].length;
            id = draft_.with_operands(id,
                                      [&](ExpressionId value) { return fitted(value, capacity); });
        }
        const auto* variable = draft_[id].as<Declare>();
        if (variable == nullptr || !holds_text(old_[variable->symbol].type))
            return out.push_back(id);
        const SymbolId buffer = variable->symbol;
        const std::int64_t capacity = least_capacity(buffer);
        if (variable->value && draft_[variable->value].is<Elements>()) {
            const ExpressionId values = draft_.with_operands(
                variable->value, [&](ExpressionId value) { return fitted(value, capacity); });
            id = draft_.like(
                id, Declare{buffer, draft_.like(values, draft_[values].form, draft_[buffer].type)});
        }
        out.push_back(id);
        if (capacities_.contains(buffer)) {
            const Expressions arguments = {draft_.name(buffer), draft_.number(capacity)};
            out.push_back(draft_.declare(capacities_[buffer],
                                         call_native(draft_, "room_for", integer_type, arguments)));
        }
    }

    Draft& draft_;
    const Tree old_;
    const Usage usage_;
    std::int64_t greatest_capacity_ = 0;
    std::int64_t longest_text_ = 0; ///< That a buffer may be given.
    std::vector<Passing> passings_;
    std::vector<std::pair<SymbolId, ExpressionId>> stores_;
    std::set<SymbolId> assigned_;   ///< The parameters that change their arguments.
    std::set<FunctionId> changers_; ///< The functions that may change a text of another.
    std::map<SymbolId, std::int64_t> least_capacities_;
    std::map<SymbolId, SymbolId> capacities_; ///< The variable that holds a buffer's capacity.
    std::map<FunctionId, Statements> fresh_;
};

} // namespace

void replace_buffers(Draft& draft) {
    for (const TypeId type : draft.types().ids()) {
        if (draft.types().is_buffer(type))
            return BufferReplacer(draft).run();
    }
}

} // namespace polyc::transpiler
