// Writes operations for the specialiser, and keeps the stack as the instructions so far leave it.
// A push makes no operation: its value waits here until something takes it as an operand.
#pragma once

#include "runtime/vm/operation.hpp"

#include <algorithm>
#include <vector>

namespace polyc::vm {

class OperationWriter {
public:
    explicit OperationWriter(FastCode& fast_code) : fast_code_(fast_code) {}

    /// Starts afresh from a frame of `depth` cells, with no value waiting.
    void begin(std::int32_t depth) {
        waiting_.clear();
        settled_ = depth;
        deepest_ = std::max(deepest_, depth);
    }
    /// If an operation that follows hands over, the machine goes on at instruction `pc`.
    void at(std::int32_t pc) { pc_ = pc; }

    std::int32_t depth() const { return settled_ + static_cast<std::int32_t>(waiting_.size()); }
    std::int32_t deepest() const { return deepest_; }
    /// This many cells of the frame, from its bottom, really hold their values.
    std::int32_t settled() const { return settled_; }
    std::int32_t next_operation() const {
        return static_cast<std::int32_t>(fast_code_.operations.size());
    }

    /// Says where the value of a cell under `depth()` is at present.
    Operand value_of(std::int32_t cell) const {
        return cell < settled_ ? Operand{Operand::InCell, cell} : waiting_[cell - settled_];
    }
    /// Operands are counted from the top of the stack, which is 0.
    Operand peek(int operand) const { return value_of(depth() - 1 - operand); }
    /// Gives a cell that holds the operand. If none does, an operation first puts it in its own.
    std::int32_t cell_of(int operand) {
        if (peek(operand).form != Operand::InCell)
            place(depth() - 1 - operand);
        return peek(operand).cell;
    }

    void push(const Operand& operand) {
        // Every handover copies what waits, so there must never be much of it.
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
        fast_code_.handovers.push_back({pc_, depth(),
                                        static_cast<std::uint32_t>(fast_code_.operands.size()),
                                        static_cast<std::uint32_t>(waiting_.size())});
        fast_code_.operands.insert(fast_code_.operands.end(), waiting_.begin(), waiting_.end());
        fast_code_.operations.push_back(operation);
    }
    /// Gives a cell a value. This cannot fail, so it needs no handover.
    void place(std::int32_t cell, const Operand& operand) {
        if (operand.form == Operand::InCell && operand.cell == cell)
            return;
        constexpr Kind kinds[] = {Kind::Move, Kind::SetConstant, Kind::SetAddress};
        fast_code_.handovers.emplace_back();
        fast_code_.operations.push_back({.kind = kinds[operand.form],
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

    FastCode& fast_code_;
    std::int32_t pc_ = 0;
    std::int32_t settled_ = 0;
    std::int32_t deepest_ = 0;
    /// The values of the cells from `settled_` up. A value that is in a cell is in its own cell or
    /// in a lower one.
    std::vector<Operand> waiting_;
};

} // namespace polyc::vm
