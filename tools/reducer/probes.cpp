#include "tools/reducer/probes.hpp"

#include <cstdlib>
#include <set>
#include <utility>

namespace polyc::reducer {
namespace {

using ir::Opcode;
using ir::Routine;
using ir::Type;
using ir::ValueId;

constexpr char trace_mark = '\1';
constexpr std::size_t most_values_seen = 8;

/// Adds instructions after one that is already in a function.
struct Sequel {
    ir::Function& function;
    ValueId value;
    ir::Instruction original;

    ValueId add(Opcode opcode, Type type, SmallList<ValueId> operands, std::int64_t immediate = 0) {
        return function.append(original.block, {.opcode = opcode,
                                                .type = type,
                                                .position = original.position,
                                                .operands = std::move(operands),
                                                .immediate = immediate});
    }
    void call(Routine routine, SmallList<ValueId> arguments) {
        add(Opcode::Runtime, Type::Void, std::move(arguments), static_cast<std::int64_t>(routine));
    }
};

/// Calls `extend` with a `Sequel` for each instruction that computes an integer.
template <class Extend>
void after_each_integer(ir::Module& module, const Extend& extend) {
    for (ir::Function& function : module.functions) {
        for (ir::Block& block : function.blocks) {
            for (const ValueId value : std::exchange(block.instructions, {})) {
                block.instructions.push_back(value);
                const ir::Instruction& made = function[value];
                if ((made.type == Type::I32 || made.type == Type::I64) && !made.is(Opcode::Phi))
                    extend(Sequel{function, value, made});
            }
        }
    }
}

/// Does the operation again on reals, and checks the result as if it were an index.
void check_range(Sequel code) {
    const Opcode opcode = code.original.opcode;
    if (opcode != Opcode::Add && opcode != Opcode::Sub && opcode != Opcode::Mul &&
        opcode != Opcode::Neg)
        return;
    constexpr std::int64_t range = std::int64_t{1} << 32;
    SmallList<ValueId> reals;
    for (const ValueId operand : code.original.operands)
        reals.push_back(code.add(Opcode::Convert, Type::F64, {operand}));
    ValueId exact = code.add(opcode, Type::F64, reals);
    if (code.original.type == Type::I64) // Then it is the upper half that must fit in 32 bits.
        exact = code.add(Opcode::Div, Type::F64, {exact, code.function.real(range)});
    const ValueId whole = code.add(Opcode::Convert, Type::I64, {exact});
    const ValueId lifted =
        code.add(Opcode::Add, Type::I64, {whole, code.function.constant(Type::I64, range / 2)});
    code.add(Opcode::Bound, Type::I64, {lifted, code.function.constant(Type::I64, range)});
}

void print_value(Sequel code) {
    if (code.original.is(Opcode::Bound) || ir::is_comparison(code.original.opcode))
        return;
    const auto number = [&](std::int64_t bits) { return code.function.constant(Type::I32, bits); };
    code.call(Routine::PrintByte, {number(trace_mark)});
    code.call(Routine::PrintI32, {number(code.original.position.offset)});
    code.call(Routine::PrintSpace, {});
    code.call(code.original.type == Type::I32 ? Routine::PrintI32 : Routine::PrintI64,
              {code.value});
    code.call(Routine::PrintSpace, {});
}

} // namespace

void forbid_wrapping(ir::Module& module) {
    after_each_integer(module, check_range);
}

void forget_initial_zeros(ir::Module& module, const checked::Tree& tree) {
    // What gives a variable its zero has the position of the variable's name.
    std::set<Position> unset;
    for (const checked::Statement& statement : tree.statements) {
        const auto* variable = statement.as<checked::Declare>();
        if (variable != nullptr && !variable->value && tree[variable->symbol].owner)
            unset.insert(tree[variable->symbol].position);
    }
    for (ir::Function& function : module.functions) {
        for (const ValueId value : function.values.ids()) {
            const ir::Instruction& made = function[value];
            if ((made.is(Opcode::Store) || made.is(Opcode::Clear)) && unset.contains(made.position))
                function.erase(value);
        }
        function.sweep();
    }
}

void forbid_reading_past_the_end(ir::Module& module) {
    for (ir::Function& function : module.functions) {
        for (ir::Instruction& made : function.values) {
            if (made.is(Opcode::Runtime) && made.routine() == Routine::ReadI32OrLeast)
                made.immediate = static_cast<std::int64_t>(Routine::ReadI32);
            if (made.is(Opcode::Runtime) && made.routine() == Routine::ReadF64OrZero)
                made.immediate = static_cast<std::int64_t>(Routine::ReadF64);
        }
    }
}

void trace_values(ir::Module& module) {
    after_each_integer(module, print_value);
}

SeenValues read_trace(const std::string& output) {
    SeenValues seen;
    for (std::size_t at = 0; (at = output.find(trace_mark, at)) != std::string::npos;) {
        char* rest = nullptr;
        const auto offset = static_cast<std::uint32_t>(std::strtoul(&output[++at], &rest, 10));
        std::vector<std::int64_t>& values = seen[Position{offset}];
        if (values.size() == most_values_seen)
            values.pop_back();
        values.push_back(std::strtoll(rest, nullptr, 10));
    }
    return seen;
}

} // namespace polyc::reducer
