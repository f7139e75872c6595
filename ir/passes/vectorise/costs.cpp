#include "ir/passes/vectorise/costs.hpp"

#include <algorithm>
#include <array>

namespace polyc::ir {
namespace {

constexpr int no = -1;

struct Row {
    Opcode opcode;
    // For lanes of i8, i32, i64 and f64. A price above 1 is mostly that of a makeshift.
    std::array<int, 4> sse2;
    std::array<int, 4> avx2;
};

// What is not listed costs 1.
// clang-format off
constexpr std::array rows = {
    Row{Opcode::Mul,     {no,  6,  8, 1}, {no,  2,  7, 1}},
    Row{Opcode::MulHigh, {no, 10, no, no}, {no, 5, no, no}},
    Row{Opcode::Shl,     {no,  1,  1, no}, {no, 1,  1, no}},
    Row{Opcode::Shr,     {no,  1,  1, no}, {no, 1,  1, no}},
    Row{Opcode::Sar,     {no,  1,  3, no}, {no, 1,  3, no}},
    Row{Opcode::Eq,      { 1,  1,  3, 1}, { 1,  1,  1, 1}},
    Row{Opcode::Ne,      { 2,  2,  4, 1}, { 2,  2,  2, 1}},
    Row{Opcode::Lt,      { 1,  1,  6, 1}, { 1,  1,  1, 1}},
    Row{Opcode::Gt,      { 1,  1,  6, 1}, { 1,  1,  1, 1}},
    Row{Opcode::Le,      { 2,  2,  7, 1}, { 2,  2,  2, 1}},
    Row{Opcode::Ge,      { 2,  2,  7, 1}, { 2,  2,  2, 1}},
    Row{Opcode::Select,  { 3,  3,  3, 3}, { 1,  1,  1, 1}},
    Row{Opcode::Min,     { 4,  4,  9, 1}, { 1,  1,  2, 1}},
    Row{Opcode::Max,     { 4,  4,  9, 1}, { 1,  1,  2, 1}},
    Row{Opcode::Reverse, { 6,  1,  1, 1}, { 2,  2,  1, 1}},
    Row{Opcode::LoadIf,  {no, no, no, no}, {no, 2,  2, 2}},
    Row{Opcode::StoreIf, {no, no, no, no}, {no, 4,  4, 4}},
};
// clang-format on

int conversion_cost(Cpu cpu, Type to, Type from) {
    if (to == Type::F64 || from == Type::F64)
        return from == Type::I32 ? 1 : to == Type::I32 ? 4 : no;
    const int steps = to == Type::I32 || from == Type::I32 ? 1 : 2;
    return cpu == Cpu::Avx2 && size_of(to) > size_of(from) ? 1 : 3 * steps;
}

int cost_or_no(Cpu cpu, Opcode opcode, Type result, Type operand) {
    const Type type = is_comparison(opcode) || result == Type::Void ? operand : result;
    if (std::max(size_of(result), size_of(operand)) > vector_bytes(cpu))
        return no;
    // A masked access is always of a whole register.
    if ((opcode == Opcode::LoadIf || opcode == Opcode::StoreIf) && size_of(type) < 16)
        return no;
    if (opcode == Opcode::Convert)
        return conversion_cost(cpu, lane_of(result), lane_of(operand));
    if (opcode == Opcode::Div)
        return real_division_cost;
    if (opcode == Opcode::Pack)
        return lane_count(result) - 1;
    const int column = static_cast<int>(lane_of(type)) - static_cast<int>(Type::I8);
    for (const Row& row : rows) {
        if (row.opcode == opcode)
            return (cpu == Cpu::Avx2 ? row.avx2 : row.sse2).at(column);
    }
    return 1;
}

} // namespace

std::optional<int> vector_cost(Cpu cpu, Opcode opcode, Type result, Type operand) {
    const int cost = cost_or_no(cpu, opcode, result, operand);
    return cost == no ? std::nullopt : std::optional(cost);
}

} // namespace polyc::ir
