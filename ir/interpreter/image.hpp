// A module made ready to run: its globals placed in memory, and each function laid out as an array
// of steps, one for each instruction, that work on numbered registers.
#pragma once

#include "ir/interpreter/memory.hpp"
#include "ir/module.hpp"
#include "ir/signature.hpp"

namespace polyc::ir::interpreter {

/// A register of the frame, or if negative the complement of a place in Image::constants.
using Operand = std::int32_t;

enum class Action : std::uint8_t {
    // A slot that is only loaded and stored whole cannot be misused, and so lives in a register.
    ReadVariable,
    WriteVariable,
    // The commonest operations, on i32.
    Add,
    Subtract,
    Multiply,
    Compare, ///< Also on i8 and i64. `detail` has a bit for each of less, equal and greater.
    // The rest follow their opcodes.
    Binary,
    ComparePointers,
    Negate,
    Convert,
    Select,
    Element,
    Difference,
    Bound,
    Load,
    Store,
    Clear,
    Allocate, ///< `detail` is the origin.
    Call,     ///< `detail` is where FunctionImage::arguments has the callee and the arguments.
    Runtime,  ///< `detail` is the origin, for `malloc`.
    Jump,     ///< `detail` is the edge.
    Branch,   ///< `detail` is the first of the two edges.
    Return,
    Overflow,
};

struct Step {
    Action action = Action::Binary;
    Type type = Type::Void; ///< The element's if it has one, or else the last operand's.
    bool has_warned = false;
    Operand result = 0;
    std::array<Operand, 3> operands = {};
    std::uint32_t detail = 0;
    const Instruction* instruction = nullptr;
};

/// A way into a block, and what it gives the phis there.
struct Edge {
    std::uint32_t target = 0;                       ///< The block's first step.
    std::vector<std::pair<Operand, Operand>> moves; ///< To, from.
};

struct FunctionImage {
    struct Slot {
        OriginId origin; ///< None for one that lives in its register.
        std::int64_t count;
    };

    const Function* function = nullptr;
    Signature signature;
    /// The parameters have the first registers, and the slots the next.
    std::uint32_t register_count = 0;
    std::vector<Slot> slots;
    std::vector<Step> steps;
    std::vector<Edge> edges;
    std::vector<Operand> arguments;
};

struct Image {
    std::vector<Value> constants;
    IdVector<FunctionId, FunctionImage> functions;
    IdVector<GlobalId, Value> globals; ///< The address of each.
    std::optional<Value> error_number; ///< The library's variable, if the program declares it.
};

Image load(const Module& module, Memory& memory);

} // namespace polyc::ir::interpreter
