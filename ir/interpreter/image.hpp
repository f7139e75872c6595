// The image of a module is the module made ready to run: its globals placed in memory, and each
// function laid out as an array of steps, one for each instruction, that work on numbered
// registers.
#pragma once

#include "ir/interpreter/memory.hpp"
#include "ir/module.hpp"
#include "ir/signature.hpp"

namespace polyc::ir::interpreter {

/// The number of a register in the frame. A negative operand n means `Image::constants[~n]`.
/// A vector takes a register for each lane, from this one on.
using Operand = std::int32_t;

enum class Action : std::uint8_t {
    // A slot that is only loaded and stored whole cannot be misused, and so lives in a register.
    ReadVariable,
    WriteVariable,
    // The commonest operations, on i32.
    Add,
    Subtract,
    Multiply,
    Compare, ///< This takes any integers. Bits 0 to 2 of `detail` answer for <, = and >.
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
    Call,     ///< The callee and the arguments start at `FunctionImage::arguments[detail]`.
    Runtime,  ///< `detail` is the origin, for `malloc`.
    Jump,     ///< `detail` is the edge.
    Branch,   ///< `detail` is the first of the two edges.
    Return,
    Overflow,
    /// Any instruction on vectors. Its operands start at `FunctionImage::arguments[detail]`.
    Vector,
};

/// One instruction, with its operands turned into registers.
struct Step {
    Action action = Action::Binary;
    Type type = Type::Void;  ///< The type in memory, or else that of the last operand.
    bool has_warned = false; ///< A step warns of an unwritten value only once.
    Operand result = 0;
    std::array<Operand, 3> operands = {};
    std::uint32_t detail = 0;
    const Instruction* instruction = nullptr;
};

/// A way into a block, and what it gives the phis there.
struct Edge {
    std::uint32_t target = 0; ///< The index of the block's first step.
    /// Each pair is a phi's register and the operand that it takes.
    std::vector<std::pair<Operand, Operand>> moves;
};

struct FunctionImage {
    struct Slot {
        OriginId origin; ///< None if the slot lives in its register rather than in memory.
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
    IdVector<GlobalId, Value> globals; ///< A pointer to each global.
    std::optional<Value> error_number; ///< A pointer to `errno`, if the program declares it.
};

Image load(const Module& module, Memory& memory);

} // namespace polyc::ir::interpreter
