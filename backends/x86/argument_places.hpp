// Deals out the places of a call's arguments, from the first to the last.
#pragma once

#include "backends/x86/machine.hpp"

#include <algorithm>

namespace polyc::x86 {

class ArgumentPlaces {
public:
    ArgumentPlaces(const Convention& convention, int word) : convention_(convention), word_(word) {}

    /// A register, or memory counted from `stack`.
    Operand next(ir::Type type, const Operand& stack) {
        if (type == ir::Type::F64 && reals_ < convention_.real_arguments)
            return Register(xmm0.index + reals_++);
        if (type != ir::Type::F64 && ir::size_of(type) <= word_ &&
            integers_ < convention_.integer_arguments.size())
            return convention_.integer_arguments[integers_++];
        return stack.offset_by(std::exchange(bytes_, bytes_ + std::max(word_, ir::size_of(type))));
    }
    std::int64_t stack_bytes() const { return bytes_; }

private:
    const Convention& convention_;
    int word_;
    std::size_t integers_ = 0;
    std::size_t reals_ = 0;
    std::int64_t bytes_ = 0;
};

} // namespace polyc::x86
