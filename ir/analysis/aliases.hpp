// Whether two accesses in one function can touch the same bytes. Types prove nothing here, since
// a program may view one object through pointers of several types.
#pragma once

#include "ir/access.hpp"
#include "ir/analysis/points_to.hpp"

namespace polyc::ir {

/// The bytes of a load or a store: `size` of them, at `base + index * scale + offset`.
struct Location {
    ValueId base = {};
    ValueId index = {}; ///< None if the offset is all there is.
    int scale = 0;
    std::uint32_t offset = 0; ///< Wraps, as addresses do.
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

    /// A value that both use is taken to be the same for both, as it is in one round of a loop.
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
    /// Whether it plainly lies within a variable, so that an access to it cannot fail.
    bool is_always_valid(const Location& location) const;

private:
    const Module& module_;
    const PointsTo& points_to_;
    FunctionId id_;
    const Function& function_;
};

} // namespace polyc::ir
