// Writes operations for the translator, and keeps the stack as the instructions so far leave it.
// A push makes no operation: its value waits here until something takes it as an operand.
#pragma once

#include "runtime/vm/operation.hpp"

#include <algorithm>
#include <vector>

namespace polyc::vm {

class Assembler {
public:
    explicit Assembler(Translation& translation) : translation_(translation) {}

    /// Starts afresh, with every cell of the frame in place.
    void begin(std::int32_t depth) {
        waiting_.clear();
        settled_ = depth;
        deepest_ = std::max(deepest_, depth);
    }
    /// The instruction at which the machine takes over from the operations that follow.
    void at(std::int32_t pc) { pc_ = pc; }

    std::int32_t depth() const { return settled_ + static_cast<std::int32_t>(waiting_.size()); }
    std::int32_t deepest() const { return deepest_; }
    /// The cells under this one hold what they should.
    std::int32_t settled() const { return settled_; }
    std::int32_t next_operation() const {
        return static_cast<std::int32_t>(translation_.operations.size());
    }

    /// What a cell under `depth()` stands for.
    Operand value_of(std::int32_t cell) const {
        return cell < settled_ ? Operand{Operand::InCell, cell} : waiting_[cell - settled_];
    }
    /// Operands are counted from the top of the stack, which is 0.
    Operand peek(int operand) const { return value_of(depth() - 1 - operand); }
    /// A cell that holds the operand, after an operation to put it there if need be.
    std::int32_t cell_of(int operand) {
        if (peek(operand).form != Operand::InCell)
            place(depth() - 1 - operand);
        return peek(operand).cell;
    }

    void push(const Operand& operand) {
        // Every origin copies what waits, so there must never be much of it.
        if (waiting_.size() >= 12)
            settle(6);
        waiting_.push_back(operand);
        deepest_ = std::max(deepest_, depth());
    }
    void pop(std::int32_t count) {
        const std::int32_t left = depth() - count;
        settled_ = std::min(settled_, left);
        waiting_.resize(left - settled_);
    }
    /// Puts all but the top `spared` values in their own cells.
    void settle(std::int32_t spared = 0) {
        while (settled_ < depth() - spared) {
            place(settled_++, waiting_.front());
            waiting_.erase(waiting_.begin());
        }
    }

    /// Call while the instruction's operands are still on the stack.
    void emit(const Operation& operation) {
        translation_.origins.push_back({pc_, depth(),
                                        static_cast<std::uint32_t>(translation_.operands.size()),
                                        static_cast<std::uint32_t>(waiting_.size())});
        translation_.operands.insert(translation_.operands.end(), waiting_.begin(), waiting_.end());
        translation_.operations.push_back(operation);
    }
    /// Gives a cell a value. This cannot fail, so it needs no origin.
    void place(std::int32_t cell, const Operand& operand) {
        if (operand.form == Operand::InCell && operand.cell == cell)
            return;
        constexpr Kind kinds[] = {Kind::Move, Kind::SetConstant, Kind::SetAddress};
        translation_.origins.emplace_back();
        translation_.operations.push_back({.kind = kinds[operand.form],
                                           .tag = operand.value.tag,
                                           .result = cell,
                                           .left = operand.cell,
                                           .constant = operand.value.bits});
    }

private:
    void place(std::int32_t cell) {
        place(cell, waiting_[cell - settled_]);
        waiting_[cell - settled_] = {Operand::InCell, cell};
    }

    Translation& translation_;
    std::int32_t pc_ = 0;
    std::int32_t settled_ = 0;
    std::int32_t deepest_ = 0;
    /// For the cells from `settled_` on. One that names a cell names its own or one under it.
    std::vector<Operand> waiting_;
};

} // namespace polyc::vm
