// Deals with reading and printing, and with the other services of a language's library.
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/helpers.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

namespace polyc::transpiler {
namespace {

ExpressionId read_natively(Draft& draft, ExpressionId id, bool fails) {
    const TypeId type = draft.type_of(id);
    if (type == byte_type)
        return draft.like(id, Convert{call_native(draft, "getchar", integer_type, {})});
    if (type == boolean_type)
        return call_native(draft, "read_bool", type, {});
    if (draft.is_exact) {
        const std::string name = fails ? "read" : "input";
        return call_native(draft, name + (type == real_type ? "_real" : "_int"), type, {});
    }
    draft.note(draft[id].position,
               "leaves a variable as it was when the input has ended, or is no number");
    return id;
}

ExpressionId fit_read(Draft& draft, ExpressionId id, bool fails) {
    const TypeId type = draft.type_of(id);
    const Position position = draft[id].position;
    if (draft.has(Feature::CLibrary))
        return read_natively(draft, id, fails);
    if (type == byte_type && draft.has(Feature::CourseLibrary))
        return call_helper(draft, "read_byte", {});
    if (type == boolean_type && !draft.has(Feature::Booleans))
        draft.differs(position, "has no booleans", "so it would read any integer, and no 'true'");
    if (type == byte_type || type == string_type ||
        fails == (draft.target.at_end == EndOfInput::Fails))
        return id;
    if (!fails) {
        draft.differs(position, "stops with an error at the end of the input",
                      "where the source reads -2147483648 or the real 0");
    } else if (draft.is_exact && type != real_type) {
        return call_helper(draft, "read_integer", {});
    } else {
        draft.differs(position, "reads -2147483648 or the real 0 at the end of the input",
                      "where the source stops with an error");
    }
    return id;
}

/// A call that prints a real as the source does, or null if the target's own way will have to do.
ExpressionId print_real(Draft& draft, ExpressionId value, RealFormat format) {
    const bool is_fixed = format == RealFormat::Fixed;
    const Position position = draft[value].position;
    if (draft.has(Feature::CLibrary) && draft.is_exact)
        return call_native(draft, is_fixed ? "print_fixed" : "print_real", void_type, {value});
    if (draft.has(Feature::CLibrary)) {
        draft.note(position, is_fixed ? "may print a NaN as -nan, where the source prints nan"
                                      : "prints a real as 12.5, where the source prints 1.25E1");
    } else if (format == draft.target.reals || !draft.has(Feature::Reals)) {
        return {};
    } else if (is_fixed) {
        draft.differs(position, "prints a real as 1.25E1", "where the source prints 12.500000");
    } else if (draft.is_exact) {
        return call_helper(draft, "print_real", {value});
    } else {
        draft.note(position, "prints a real as 12.500000, where the source prints 1.25E1");
    }
    return {};
}

void fit_print(Draft& draft, StatementId id, Statements& out) {
    const Print& print = *draft[id].as<Print>();
    Print rest = {{}, false, print.reals};
    for (const ExpressionId value : print.values) {
        const ExpressionId call = draft.type_of(value) == real_type
                                      ? print_real(draft, value, print.reals)
                                      : ExpressionId();
        if (!call) {
            rest.values.push_back(value);
            continue;
        }
        if (!rest.values.empty())
            out.push_back(draft.like(id, rest));
        rest.values.clear();
        out.push_back(draft.like(id, Evaluate{call}));
    }
    if (!rest.values.empty())
        out.push_back(draft.like(id, rest));
}

/// Replaces the declarations of what the course's library has, if there is a native for it.
void bind_library(Draft& draft) {
    const Usage usage(draft);
    std::erase_if(draft.tree.declarations, [&](StatementId id) {
        const SymbolId symbol = declared_by(draft, id);
        if (!symbol || !draft.tree.is_external(draft[symbol]))
            return false;
        const auto count = std::ssize(draft.types().parameters(draft[symbol].type));
        for (const Native& native : all_natives()) {
            if (native.name != draft[symbol].name || native.parameters != count)
                continue;
            if (usage[symbol].all > 0)
                bind_native(draft, symbol, native);
            return true;
        }
        return false;
    });
}

/// C's own arithmetic takes no generic pointer, and is undefined outside an object.
ExpressionId move_pointer(Draft& draft, ExpressionId id) {
    const TypeId type = draft.type_of(id);
    std::optional<Binary> sum;
    if (const auto* binary = draft[id].as<Binary>())
        sum = *binary;
    if (const auto* address = draft[id].as<Address>(); address && type == generic_pointer_type) {
        const auto* cell = draft[address->place].as<Index>();
        if (cell != nullptr && draft.type_of(address->place) == void_type)
            sum = {Operation::Add, cell->base, cell->index};
    }
    if (!sum || (type != generic_pointer_type && !draft.is_exact))
        return id;
    if (is_number(draft.type_of(sum->left)))
        std::swap(sum->left, sum->right);
    ExpressionId step = size_of_cell(draft, type);
    if (sum->operation == Operation::Subtract)
        step = draft.add(integer_type, Unary{Operation::Negate, step});
    const ExpressionId moved =
        call_native(draft, "moved", generic_pointer_type, {sum->left, sum->right, step});
    return type == generic_pointer_type ? moved : draft.like(id, Convert{moved});
}

void reserve_stack(Draft& draft) {
    const Usage usage(draft);
    for (const FunctionId id : draft.functions()) {
        if (!draft.tree.main || !usage.is_recursive(id))
            continue;
        if (!draft.is_exact) {
            return draft.note(draft[id].position,
                              "usually has 8 MiB of stack for recursion, where the source has 256");
        }
        draft.here = {};
        return draft.prepend(
            draft.tree.main,
            {draft.add(Evaluate{call_native(draft, "reserve_stack", void_type, {})})});
    }
}

} // namespace

void fit_console(Draft& draft) {
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        const auto* read = draft[id].as<Read>();
        return read != nullptr ? fit_read(draft, id, read->at_end == EndOfInput::Fails) : id;
    });
    draft.rewrite_statements([&](StatementId id, Statements& out) {
        if (draft[id].is<Print>())
            fit_print(draft, id, out);
        else
            out.push_back(id);
    });
}

void bind_natives(Draft& draft) {
    bind_library(draft);
    draft.rewrite_expressions([&](ExpressionId id, ExpressionId /*before*/) {
        if (draft.types().is_pointer(draft.type_of(id)))
            return move_pointer(draft, id);
        const auto* test = draft[id].as<Binary>();
        if (test == nullptr || draft.type_of(test->left) != string_type)
            return id;
        const ExpressionId order =
            call_native(draft, "strcmp", integer_type, {test->left, test->right});
        return draft.like(id, Binary{test->operation, order, draft.number(0)});
    });
    reserve_stack(draft);
}

} // namespace polyc::transpiler
