// The bounds of pointers, as `add_checks` computes them and keeps them in memory.
#pragma once

#include "ir/module.hpp"

#include <unordered_map>

namespace polyc::ir {

/// Two i32 values that go wherever a pointer goes. Both are none if its object cannot be known.
struct Bounds {
    ValueId offset = {}; ///< How many bytes the pointer lies after the start of its object.
    ValueId bytes = {};  ///< The size of that object.

    explicit operator bool() const { return bool(bytes); }
};

/// Appends instructions to a block, and works out at once those that it can.
class BoundsWriter {
public:
    explicit BoundsWriter(Function& written) : function(written) {}

    /// What follows goes in the block of `value`, and has its position.
    void at(ValueId value) { model_ = value; }

    ValueId emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element = Type::Void);
    ValueId i32(std::int64_t value) { return function.constant(Type::I32, value); }
    ValueId binary(Opcode opcode, ValueId left, ValueId right);
    ValueId convert(Type type, ValueId value);
    ValueId load(ValueId address) { return emit(Opcode::Load, Type::I32, {address}); }
    void store(ValueId address, ValueId value) {
        emit(Opcode::Store, Type::Void, {address, value});
    }
    Bounds select(ValueId condition, Bounds if_true, Bounds if_false);
    /// Unknown bounds become ones that let every access pass.
    Bounds as_values(Bounds bounds);

    Function& function;

private:
    ValueId model_;
};

/// Keeps the bounds of the pointers that a program stores or returns.
///
/// A variable whose address goes nowhere gets two more variables beside it, which the passes can
/// put in registers. Every other cell has an entry in one hash table. A cell may lose its entry to
/// another, and its pointer then goes unchecked.
class BoundsStore {
public:
    /// If `is_closed` is false, code that keeps no bounds may write any cell but those variables.
    BoundsStore(Module& module, bool is_closed);

    /// Call this before the function changes.
    void begin_function(Function& function);
    void store(BoundsWriter& out, ValueId cell, ValueId pointer, Bounds bounds);
    Bounds load(BoundsWriter& out, ValueId cell, ValueId pointer);

    void store_result(BoundsWriter& out, Bounds bounds);
    Bounds load_result(BoundsWriter& out);

private:
    struct GlobalPair {
        GlobalId offset;
        GlobalId bytes;

        Bounds addresses(Function& function) const {
            return {function.address_of(offset), function.address_of(bytes)};
        }
    };

    GlobalPair add_pair(const std::string& name);
    /// The addresses of the two variables beside `cell`, if it has them.
    Bounds companions_of(Function& function, ValueId cell) const;
    Bounds result_addresses(Function& function);
    ValueId entry_of(BoundsWriter& out, ValueId cell_number);

    Module& module_;
    bool is_closed_;
    IdVector<GlobalId, GlobalPair> global_companions_;
    std::unordered_map<std::uint32_t, Bounds> slot_companions_; ///< By the index of the slot.
    // These two are added to the module when they are first needed.
    GlobalPair result_;
    GlobalId table_;
};

/// The bytes in a global, or nothing for one that another module defines.
std::optional<std::int64_t> bytes_of(const Global& global);

} // namespace polyc::ir
