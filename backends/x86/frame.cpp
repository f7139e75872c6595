// Frame layout. From high addresses to low: the caller's arguments, the return address, the saved
// registers, the slots, what `allocate` has taken, and the arguments of calls.
#include "backends/x86/stages.hpp"
#include "runtime/native/places.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

constexpr std::int64_t stack_alignment = 16;
constexpr std::int64_t page_bytes = 4096;

std::int64_t round_up(std::int64_t bytes, std::int64_t alignment) {
    return (bytes + alignment - 1) / alignment * alignment;
}

class Frame {
public:
    explicit Frame(const Function& function)
        : word_(function.target.word), has_pointer_(function.has_frame_pointer),
          offsets_(function.slots.size()) {
        if (has_pointer_)
            saved_.push_back(bp);
        for (RegisterSet rest = function.used_registers & function.target.callee_saved; rest != 0;
             rest &= rest - 1)
            saved_.push_back(first_of(rest));

        outgoing_ = round_up(function.outgoing_bytes, has_pointer_ ? stack_alignment : word_);
        size_ = outgoing_;
        // Scalars come first, where a one-byte displacement reaches them.
        for (const bool scalars : {true, false}) {
            for (const SlotId slot : function.slots.ids()) {
                const std::int64_t bytes = function.slots[slot].bytes;
                if ((bytes <= 8) == scalars) {
                    offsets_[slot] = round_up(size_, bytes <= 4 ? 4 : scalars ? 8 : 16);
                    size_ = offsets_[slot] + bytes;
                }
            }
        }
        // A frame that cannot fit need only reach the guard, and must not pass it.
        size_ = std::min(size_, distance_to_guard);
        if (function.makes_calls || size_ > 0)
            size_ = round_up(size_ + pushed_bytes(), stack_alignment) - pushed_bytes();
    }

    void record_places(Function& function) const {
        for (const SlotId slot : function.slots.ids())
            function.slots[slot].place = place_at(offsets_[slot]);
        function.arguments = place_at(size_ + pushed_bytes());
        function.allocation = {sp, outgoing_};
        const auto saved_bp = std::ranges::find(saved_, bp);
        function.frame.saved_bp = saved_bp == saved_.end() ? 0 : saved_bp - saved_.begin() + 1;
        function.frame.frame_bytes =
            has_pointer_ ? native::places::has_frame_pointer : size_ + pushed_bytes() - word_;
    }

    std::vector<Instruction> prologue() const {
        std::vector<Instruction> code;
        for (const Register reg : saved_) {
            code.push_back(on_words(Operation::Push, reg));
            if (reg == bp && has_pointer_)
                code.push_back(on_words(Operation::Move, bp, sp));
        }
        if (size_ > 0)
            code.push_back(on_words(Operation::Sub, sp, immediate(size_)));
        if (size_ > page_bytes)
            code.push_back(on_words(Operation::Compare, memory(sp, 0), immediate(0)));
        return code;
    }

    std::vector<Instruction> epilogue() const {
        std::vector<Instruction> code;
        if (has_pointer_)
            code.push_back(on_words(Operation::Lea, sp, memory(bp, -bytes_below_pointer())));
        else if (size_ > 0)
            code.push_back(on_words(Operation::Add, sp, immediate(size_)));
        for (auto reg = saved_.rbegin(); reg != saved_.rend(); ++reg)
            code.push_back(on_words(Operation::Pop, *reg));
        return code;
    }

private:
    /// `offset` counts from where the stack pointer is just after the prologue.
    FramePlace place_at(std::int64_t offset) const {
        if (has_pointer_)
            return {bp, offset - size_ - bytes_below_pointer()};
        return {sp, offset};
    }

    /// The bytes of the saved registers and the return address.
    std::int64_t pushed_bytes() const { return word_ * (std::ssize(saved_) + 1); }
    std::int64_t bytes_below_pointer() const { return word_ * (std::ssize(saved_) - 1); }

    Instruction on_words(Operation operation, Operand first, Operand second = {}) const {
        return {.operation = operation, .size = word_, .first = first, .second = second};
    }

    std::uint8_t word_;
    bool has_pointer_;
    std::vector<Register> saved_;            ///< The registers that the prologue pushes, in order.
    IdVector<SlotId, std::int64_t> offsets_; ///< Each slot's distance above the stack pointer.
    std::int64_t outgoing_ = 0;              ///< The bytes kept for the arguments of calls.
    std::int64_t size_ = 0; ///< The bytes that the prologue subtracts from the stack pointer.
};

void insert(std::vector<Instruction> added, Position position, Block& block, std::size_t at) {
    for (Instruction& instruction : added)
        instruction.position = position;
    block.instructions.insert(block.instructions.begin() + at, added.begin(), added.end());
}

} // namespace

void lay_out_frame(Function& function, Position entry) {
    const Frame frame(function);
    frame.record_places(function);
    for (Block& block : function.blocks) {
        if (const Instruction& last = block.instructions.back(); last.is(Operation::Return))
            insert(frame.epilogue(), last.position, block, block.instructions.size() - 1);
    }
    insert(frame.prologue(), entry, function[entry_block], 0);
}

} // namespace polyc::x86
