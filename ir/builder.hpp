// Writes the body of a function, one instruction after another. This is what front-ends lower with.
#pragma once

#include "ir/module.hpp"

#include <span>

namespace polyc::ir {

/// One way into a block, and the value that a phi takes from it.
struct Incoming {
    BlockId from;
    ValueId value;
};

/// Code may follow a terminator, and blocks may be left unreachable: `finish` drops both.
class Builder {
public:
    /// Starts in a new entry block.
    Builder(Module& module, FunctionId function);

    Module& module() const { return module_; }
    Function& function() const { return function_; }
    Type type_of(ValueId value) const { return function_[value].type; }

    /// The source position of the instructions that follow.
    void at(Position position) { position_ = position; }
    Position position() const { return position_; }

    // Leaves.
    ValueId parameter(Type type, std::string_view name);
    /// Makes a local variable, whose contents are unknown until it is written. Give a temporary no
    /// name.
    ValueId slot(Type element, std::int64_t count, std::string_view name = {});
    ValueId constant(Type type, std::int64_t bits) { return function_.constant(type, bits); }
    ValueId i32(std::int64_t value) { return constant(Type::I32, value); }
    ValueId real(double value) { return function_.real(value); }
    ValueId zero(Type type) { return constant(type, 0); }
    ValueId text(std::string_view bytes) { return address_of(module_.add_text(bytes, position_)); }
    ValueId address_of(GlobalId global) { return function_.address_of(global); }
    ValueId address_of(FunctionId callee) { return function_.address_of(callee); }

    // Computation.
    /// Arithmetic or a comparison, on two values of one type.
    ValueId binary(Opcode opcode, ValueId left, ValueId right);
    ValueId negate(ValueId value);
    /// Gives `value` itself if it has the type already.
    ValueId convert(Type type, ValueId value);
    /// Call this first in a block, once all the edges into it are made. An entry of `incoming`
    /// whose block is not a predecessor is ignored.
    ValueId phi(Type type, std::span<const Incoming> incoming);

    // Memory.
    ValueId element(Type element, ValueId base, ValueId index);
    ValueId difference(Type element, ValueId left, ValueId right);
    /// Gives `index`. The interpreter also checks that 0 <= index < limit, and names `array` if
    /// not.
    ValueId bound(ValueId index, ValueId limit, std::string_view array);
    ValueId load(Type type, ValueId address);
    void store(ValueId address, ValueId value);
    void clear(Type element, ValueId address, ValueId count);
    ValueId allocate(Type element, ValueId count, std::string_view name = {});

    // Calls.
    ValueId call(Type result, ValueId callee, std::span<const ValueId> arguments);
    ValueId runtime(Routine routine, SmallList<ValueId> arguments = {});

    // Control.
    BlockId new_block() { return function_.add_block(); }
    /// Goes on in `block`, falling into it if the current one has no terminator yet.
    void begin(BlockId block);
    /// The block that the next instruction goes into.
    BlockId current_block();
    /// Whether control can get here by the edges made so far.
    bool is_reachable() const { return current_ && is_reached(current_); }
    void jump(BlockId target);
    void branch(ValueId condition, BlockId if_true, BlockId if_false);
    void return_value(ValueId value);
    void return_void();

    /// Returns zero if control falls off the end, and lays the blocks out as they were begun.
    void finish();

private:
    ValueId emit(Opcode opcode, Type type, std::initializer_list<ValueId> operands,
                 Type element = Type::Void);
    void terminate(Opcode opcode, std::initializer_list<ValueId> operands,
                   std::initializer_list<BlockId> targets);
    NameId intern(std::string_view name) { return name.empty() ? NameId() : module_.intern(name); }
    bool is_reached(BlockId block) const {
        return block.index < reached_.size() && reached_[block] != 0;
    }

    Module& module_;
    Function& function_;
    Position position_;
    BlockId current_; ///< The block that is being filled. None after a terminator.
    std::vector<BlockId> layout_;
    IdVector<BlockId, std::uint8_t> reached_;
};

} // namespace polyc::ir
