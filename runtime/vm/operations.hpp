// What each operation does. Each function gives the operation to run next, and all are inlined
// into the one loop of executor.cpp, where `Registers` dissolves into the processor's own.
#pragma once

#include "runtime/vm/machine.hpp"
#include "runtime/vm/operation.hpp"

#include <functional>
#include <type_traits>

#define POLYC_INLINE [[gnu::always_inline]] inline
#define POLYC_INLINE_LAMBDA __attribute__((always_inline))

namespace polyc::vm {

/// What the operations need less often than their registers.
struct Surroundings {
    Machine& machine;
    const Operation* operations;
    const Entry* entries;
    const Frame* last_frame;
    std::int64_t stack_size; ///< The stack has room for this many cells without growing.
    /// The number of steps taken is `budget - fuel + pc`. So moving on to the next instruction
    /// counts itself, and only a jump must change `fuel`. The budget is short of the limit by the
    /// length of the program, so code without a jump cannot pass the limit either.
    std::int64_t budget;
    const Operation* failed = nullptr; ///< The operation that handed over.

    // These copy what `Memory` has, which saves a load in each access to the heap.
    CellView heap = {};
    std::int64_t heap_start = 0;
    std::int64_t heap_size = 0;

    /// Call whenever the machine may have grown the heap.
    void look_at_heap() {
        heap = machine.memory.heap();
        heap_start = machine.memory.heap_start();
        heap_size = machine.memory.heap_size();
    }
};

/// The state that nearly every operation uses.
struct Registers {
    Surroundings& around;
    CellView stack;
    // These two point at cell `fp`.
    std::int64_t* bits = nullptr;
    Tag* tags = nullptr;

    std::int64_t fp = 0;
    std::int64_t fuel = 0;
    Frame* frame = nullptr; ///< The record of the current call.

    POLYC_INLINE void move_frame(std::int64_t to) {
        fp = to;
        bits = stack.bits + to;
        tags = stack.tags + to;
    }
    POLYC_INLINE Value get(std::int32_t cell) const { return {tags[cell], bits[cell]}; }
    /// Stores the result of an operation, and gives the next one.
    POLYC_INLINE const Operation* give(const Operation* at, Value value) const {
        tags[at->result] = value.tag;
        bits[at->result] = value.bits;
        return at + 1;
    }
    /// Leaves the operation to the machine.
    POLYC_INLINE const Operation* hand_over(const Operation* at) const {
        around.failed = at;
        return around.operations;
    }
    /// Brings the machine up to date, as if it were about to run instruction `pc`.
    POLYC_INLINE void save(std::int64_t pc, std::int64_t depth) const {
        around.machine.pc = pc;
        around.machine.fp = fp;
        around.machine.sp = fp + depth;
        around.machine.steps = around.budget - fuel + pc;
        around.machine.calls = frame - around.machine.frames.data();
    }
};

namespace operations {

using Next = const Operation*;

/// Results wrap to 32 bits or to 64, or must be exact as doubles.
enum class Width : std::uint8_t { Word, Long, Exact };

POLYC_INLINE bool rarely(bool condition) {
    return __builtin_expect(static_cast<long>(condition), 0) != 0;
}

template <OperandKind From>
POLYC_INLINE Value right_of(const Registers& r, Next at, Tag constant_tag) {
    return From == OperandKind::Cell ? r.get(at->right) : Value{constant_tag, at->constant};
}

POLYC_INLINE bool are(Tag tag, Value left, Value right) {
    if (tag == Tag::Integer)
        return (static_cast<int>(left.tag) | static_cast<int>(right.tag)) == 0;
    return left.is(tag) && right.is(tag);
}

POLYC_INLINE Next leave(Registers& r, Next at) {
    return r.hand_over(at);
}

/// Has the machine run instruction `right`, on a frame of depth `left`, and goes on.
POLYC_INLINE Next step(Registers& r, Next at) {
    r.save(at->right, at->left);
    r.around.machine.step();
    r.around.look_at_heap();
    return at + 1;
}

POLYC_INLINE Next move(Registers& r, Next at) {
    return r.give(at, r.get(at->left));
}

POLYC_INLINE Next set_constant(Registers& r, Next at) {
    return r.give(at, {at->tag, at->constant});
}

POLYC_INLINE Next set_address(Registers& r, Next at) {
    return r.give(at, Value::address_of(r.fp + at->left));
}

/// Clears `left` cells in groups of four, and so perhaps a few above the stack.
POLYC_INLINE Next zero(Registers& r, Next at) {
    const std::int64_t end = at->result + at->left;
    for (std::int64_t cell = at->result; cell < end; cell += 4) {
        __builtin_memset(r.bits + cell, 0, 4 * sizeof(std::int64_t));
        __builtin_memset(r.tags + cell, 0, 4 * sizeof(Tag));
    }
    return at + 1;
}

POLYC_INLINE Next get_global(Registers& r, Next at) {
    if (rarely(at->constant >= r.fp))
        return r.hand_over(at);
    return r.give(at, r.stack.get(at->constant));
}

POLYC_INLINE Next set_global(Registers& r, Next at) {
    if (rarely(at->constant >= r.fp))
        return r.hand_over(at);
    r.stack.set(at->constant, r.get(at->left));
    return at + 1;
}

POLYC_INLINE Next to_real(Registers& r, Next at) {
    if (rarely(r.tags[at->left] != Tag::Integer))
        return r.hand_over(at);
    return r.give(at, Value::real(static_cast<double>(r.bits[at->left])));
}

POLYC_INLINE Next wrap_integer(Registers& r, Next at) {
    if (rarely(r.tags[at->left] != Tag::Integer))
        return r.hand_over(at);
    return r.give(at, Value::integer(wrap(r.bits[at->left], at->constant)));
}

template <OperandKind From, class Function, Width Result>
POLYC_INLINE Next arithmetic(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = right_of<From>(r, at, Tag::Integer);
    if (rarely(!are(Tag::Integer, left, right)))
        return r.hand_over(at);
    if constexpr (Result == Width::Exact) {
        const __int128_t exact = Function()(__int128_t{left.bits}, right.bits);
        if (rarely(exact < -greatest_exact || exact > greatest_exact))
            return r.hand_over(at);
    }
    const std::uint64_t bits = Function()(static_cast<std::uint64_t>(left.bits), right.bits);
    return r.give(at, Value::integer(wrap(bits, Result == Width::Word ? 32 : 64)));
}

/// A constant divisor is in `right`, at least 2, and `constant` is its reciprocal times 2^63.
template <OperandKind From, class Function>
POLYC_INLINE Next divide(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = From == OperandKind::Cell ? r.get(at->right) : Value::integer(at->right);
    if (rarely(!are(Tag::Integer, left, right)))
        return r.hand_over(at);
    const auto small_left = static_cast<std::int32_t>(left.bits);
    const auto small_right = static_cast<std::int32_t>(right.bits);
    const bool may_trap = From == OperandKind::Cell && (right.bits == 0 || right.bits == -1);
    if (rarely(may_trap || small_left != left.bits || small_right != right.bits)) {
        if (may_trap || at->extra == 0)
            return r.hand_over(at);
        return r.give(at, Value::integer(Function()(left.bits, right.bits)));
    }
    if (From == OperandKind::Cell)
        return r.give(at, Value::integer(Function()(small_left, small_right)));
    const std::int64_t quotient =
        static_cast<std::int64_t>(__int128_t{2 * left.bits} * at->constant >> 64) + (left.bits < 0);
    constexpr bool is_quotient = std::is_same_v<Function, std::divides<>>;
    return r.give(at, Value::integer(is_quotient ? quotient : left.bits - quotient * right.bits));
}

template <OperandKind From, class Function>
POLYC_INLINE Next real_arithmetic(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = right_of<From>(r, at, Tag::Real);
    if (rarely(!are(Tag::Real, left, right)))
        return r.hand_over(at);
    return r.give(at, Value::real(Function()(left.as_real(), right.as_real())));
}

/// Moves an address by a number of elements, each of `extra` bytes.
template <OperandKind From, Tag Base>
POLYC_INLINE Next advance_address(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = right_of<From>(r, at, Tag::Integer);
    if (rarely(!left.is(Base) || !right.is(Tag::Integer)))
        return r.hand_over(at);
    return r.give(at, {Base, advance(left.bits, right.bits, at->extra)});
}

/// Under polyc's rules addresses compare as numbers, with each other and with null.
POLYC_INLINE bool are_comparable(const Registers& r, Tag tag, Value left, Value right) {
    return !rarely(!are(tag, left, right)) ||
           (tag == Tag::Integer && left.tag <= Tag::Address && right.tag <= Tag::Address &&
            r.around.machine.rules == Rules::Polyc);
}

template <Tag Type>
POLYC_INLINE int order_of(Value left, Value right) {
    if (Type == Tag::Integer)
        return 1 << ((left.bits >= right.bits) + (left.bits > right.bits));
    const double x = left.as_real();
    const double y = right.as_real();
    return x < y ? Less : x > y ? Greater : x == y ? Equal : Unordered;
}

template <OperandKind From, Tag Type>
POLYC_INLINE Next compare(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = right_of<From>(r, at, Type);
    if (!are_comparable(r, Type, left, right))
        return r.hand_over(at);
    return r.give(at, Value::integer((order_of<Type>(left, right) & at->orders) != 0));
}

/// Works out the address of an access, and counts it from the address of cell 0.
template <Mode How, Unit What>
POLYC_INLINE bool find_offset(const Registers& r, Next at, std::uint64_t& offset) {
    offset = at->constant;
    if (How == Mode::Pointer || How == Mode::Indexed) {
        if (rarely(r.tags[at->left] != Tag::Address))
            return false;
        offset += r.bits[at->left];
    }
    if (How == Mode::Framed)
        offset += r.fp * cell_bytes;
    if (How != Mode::Pointer) {
        if (rarely(r.tags[at->right] != Tag::Integer))
            return false;
        offset = advance(offset, r.bits[at->right], size_of(What));
    }
    return true;
}

/// Whether a unit that starts in `cell` lies wholly in the cells under `end`.
template <Unit What>
POLYC_INLINE bool fits(std::uint64_t cell, std::uint64_t end) {
    return cell < end && (size_of(What) <= cell_bytes || cell + 1 < end);
}

/// Calls `action` with the stack or the heap, the cell there and the offset of the access.
template <Mode How, Unit What, class Action>
POLYC_INLINE Next access(Registers& r, Next at, Action action) {
    std::uint64_t offset = 0;
    if (rarely(!find_offset<How, What>(r, at, offset)))
        return r.hand_over(at);
    // Rotating makes a huge number of an address inside a cell, so one test finds that too.
    std::uint64_t cell = What == Unit::Byte ? offset >> 2 : std::rotr(offset, 2);
    if (!rarely(!fits<What>(cell, r.fp + at->extra)))
        return action(r.stack, cell, offset);
    cell -= r.around.heap_start;
    return fits<What>(cell, r.around.heap_size) ? action(r.around.heap, cell, offset)
                                                : r.hand_over(at);
}

template <Unit What>
POLYC_INLINE Value read_unit(CellView cells, std::int64_t cell, std::int64_t offset) {
    const std::int64_t low = cells.bits[cell];
    if (What == Unit::Cell)
        return {cells.tags[cell], low};
    if (What == Unit::Byte)
        return Value::integer(wrap(low >> Memory::shift_of(offset), 8));
    return {What == Unit::Real ? Tag::Real : Tag::Integer,
            cells.bits[cell + 1] << 32 | static_cast<std::uint32_t>(low)};
}

template <Unit What>
POLYC_INLINE void write_unit(CellView cells, std::int64_t cell, std::int64_t offset, Value value) {
    if (What == Unit::Byte) {
        value.bits = Memory::with_byte(cells.bits[cell], offset, static_cast<char>(value.bits));
    } else if (What != Unit::Cell) {
        cells.set(cell + 1, Value::integer(value.bits >> 32));
        value = Value::integer(wrap(value.bits, 32));
    }
    cells.set(cell, value);
}

template <Mode How, Unit What>
POLYC_INLINE Next load(Registers& r, Next at) {
    return access<How, What>(r, at,
                             [&](CellView cells, auto cell, auto offset) POLYC_INLINE_LAMBDA {
                                 return r.give(at, read_unit<What>(cells, cell, offset));
                             });
}

/// Only the machine knows when EWVM lets an address be stored.
template <Mode How, Unit What, OperandKind From>
POLYC_INLINE Next store(Registers& r, Next at) {
    const Value value = From == OperandKind::Cell ? r.get(at->result) : Value::integer(at->result);
    const bool suits =
        !rarely(!value.is(What == Unit::Real ? Tag::Real : Tag::Integer)) ||
        (What == Unit::Cell && (value.is(Tag::Real) || r.around.machine.rules != Rules::Ewvm));
    if (rarely(!suits))
        return r.hand_over(at);
    return access<How, What>(r, at,
                             [&](CellView cells, auto cell, auto offset) POLYC_INLINE_LAMBDA {
                                 write_unit<What>(cells, cell, offset, value);
                                 return at + 1;
                             });
}

POLYC_INLINE bool spend(Registers& r, std::int64_t steps) {
    r.fuel -= steps;
    if (!rarely(r.fuel < 0))
        return true;
    r.fuel += steps;
    return false;
}

POLYC_INLINE Next jump(Registers& r, Next at) {
    return spend(r, at->extra) ? at + at->result : r.hand_over(at);
}

template <OperandKind From, class Relation>
POLYC_INLINE Next branch(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = right_of<From>(r, at, Tag::Integer);
    if (!are_comparable(r, Tag::Integer, left, right))
        return r.hand_over(at);
    return Relation()(left.bits, right.bits) ? jump(r, at) : at + 1;
}

template <OperandKind From, Tag Type>
POLYC_INLINE Next branch_on_order(Registers& r, Next at) {
    const Value left = r.get(at->left);
    const Value right = right_of<From>(r, at, Type);
    if (!are_comparable(r, Type, left, right))
        return r.hand_over(at);
    return (order_of<Type>(left, right) & at->orders) != 0 ? jump(r, at) : at + 1;
}

/// The new frame starts at cell `left`. The callee returns to instruction `extra`, which is
/// operation `result`.
template <OperandKind From, Tag Callee>
POLYC_INLINE Next call(Registers& r, Next at) {
    const Value target = right_of<From>(r, at, Callee);
    if (rarely(!target.is(Callee)))
        return r.hand_over(at);
    const Entry& entry = r.around.entries[target.bits];
    const std::int64_t fp = r.fp + at->left;
    if (rarely(entry.context != Context() || fp < entry.below ||
               fp + entry.above > r.around.stack_size || r.frame == r.around.last_frame ||
               !spend(r, at->extra - target.bits)))
        return r.hand_over(at);
    *++r.frame = {static_cast<std::uint32_t>(at->extra), static_cast<std::uint32_t>(r.fp),
                  static_cast<std::uint32_t>(at->result)};
    r.move_frame(fp);
    return r.around.operations + entry.operation;
}

/// `extra` is the instruction after the `return`.
POLYC_INLINE Next return_to_caller(Registers& r, Next at) {
    const Frame frame = *r.frame;
    if (rarely(frame.resume == 0 || !spend(r, std::int64_t{at->extra} - frame.return_pc)))
        return r.hand_over(at);
    --r.frame;
    r.move_frame(frame.fp);
    return r.around.operations + frame.resume;
}

} // namespace operations
} // namespace polyc::vm
