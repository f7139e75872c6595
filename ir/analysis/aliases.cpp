#include "ir/analysis/aliases.hpp"

namespace polyc::ir {
namespace {

bool is_object(const Instruction& pointer) {
    return pointer.is(Opcode::Slot) || pointer.is(Opcode::Global) || pointer.is(Opcode::Allocate);
}

} // namespace

Location location_of(const Function& function, ValueId load_or_store) {
    const Instruction& access = function[load_or_store];
    Location location{.base = function.resolve(access.operands[0])};
    location.type = accessed_type(function, access);

    for (int steps = 0; steps < max_elements && !location.index; ++steps) {
        const Instruction& element = function[location.base];
        if (!element.is(Opcode::Element))
            break;
        ValueId index = function.resolve(element.operands[1]);
        std::optional<std::int64_t> constant = function.integer_constant(index);
        if (!constant) {
            if (const Instruction& sum = function[index]; sum.is(Opcode::Add)) {
                constant = function.integer_constant(sum.operands[1]);
                index = constant ? function.resolve(sum.operands[0]) : index;
            }
            location.index = index;
            location.scale = size_of(element.element);
        }
        location.offset += static_cast<std::uint32_t>(constant.value_or(0)) *
                           static_cast<std::uint32_t>(size_of(element.element));
        location.base = function.resolve(element.operands[0]);
    }
    return location;
}

bool Aliases::may_overlap(const Location& first, const Location& second) const {
    if (first.base == second.base && first.index == second.index && first.scale == second.scale) {
        return second.offset - first.offset < static_cast<std::uint32_t>(size_of(first.type)) ||
               first.offset - second.offset < static_cast<std::uint32_t>(size_of(second.type));
    }
    const ValueId first_root = root_of(function_, first.base);
    const ValueId second_root = root_of(function_, second.base);
    if (is_object(function_[first_root]) && is_object(function_[second_root]))
        return first_root == second_root;
    return (objects(first) & objects(second)) != 0;
}

bool Aliases::may_read(ValueId value, const Location& location) const {
    if (function_[value].is(Opcode::Load))
        return may_overlap(location_of(function_, value), location);
    return (effects(value).reads & objects(location)) != 0;
}

bool Aliases::may_write(ValueId value, const Location& location) const {
    if (function_[value].is(Opcode::Store))
        return may_overlap(location_of(function_, value), location);
    return (effects(value).writes & objects(location)) != 0;
}

bool Aliases::is_always_valid(const Location& location) const {
    const Instruction& base = function_[location.base];
    std::int64_t bytes = 0;
    if (base.is(Opcode::Slot))
        bytes = base.immediate * size_of(base.element);
    else if (base.is(Opcode::Global) && !module_[base.global()].text)
        bytes = module_[base.global()].count * size_of(module_[base.global()].element);
    return !location.index && std::int64_t{location.offset} + size_of(location.type) <= bytes;
}

} // namespace polyc::ir
