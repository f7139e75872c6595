// Whether two accesses in one function can touch the same bytes. Types prove nothing here, since
// a program may view one object through pointers of several types.
#pragma once

#include "ir/access.hpp"
#include "ir/analysis/points_to.hpp"

namespace polyc::ir {

/// The bytes that a load or a store touches: one `type`, at `base + index * scale + offset`.
struct Location {
    ValueId base = {};
    ValueId index = {}; ///< None if the address is only `base + offset`.
    int scale = 0;
    std::uint32_t offset = 0; ///< This is in bytes, and wraps as addresses do.
    Type type = Type::Void;

    bool operator==(const Location&) const = default;
};

Location location_of(const Function& function, ValueId load_or_store);

/// Whether `value` loads or stores just that location.
inline bool is_access_of(const Function& function, ValueId value, const Location& location) {
    return is_access(function[value]) && location_of(function, value) == location;
}

class Aliases {
public:
    Aliases(const Module& module, const PointsTo& points_to, FunctionId function)
        : module_(module), points_to_(points_to), id_(function), function_(module[function]) {}

    Effects effects(ValueId value) const {
        const Instruction& instruction = function_[value];
        return has(instruction.opcode, Reads | Writes) ? points_to_.effects(id_, instruction)
                                                       : Effects();
    }

    /// Whether two locations may share a byte. An index that both use is taken to have one value,
    /// so the answer holds within one round of a loop, and not from one round to the next.
    bool may_overlap(const Location& first, const Location& second) const;
    /// Whether an instruction may read, or write, any byte of a location.
    bool may_read(ValueId value, const Location& location) const;
    bool may_write(ValueId value, const Location& location) const;
    ObjectSet objects(const Location& location) const {
        return points_to_.objects(id_, location.base);
    }
    bool is_ever_read(const Location& location) const {
        return (objects(location) & points_to_.ever_read()) != 0;
    }
    /// Whether the location is known to lie inside a variable, so that no access to it can fail.
    bool is_always_valid(const Location& location) const;

private:
    const Module& module_;
    const PointsTo& points_to_;
    FunctionId id_;
    const Function& function_;
};

} // namespace polyc::ir
