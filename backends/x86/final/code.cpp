// Turns the machine IR into final code. Most operations become one instruction. A block's exit
// becomes up to three jumps, or none, depending on which block comes next.
#include "backends/x86/avx.hpp"
#include "backends/x86/stages.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

constexpr int function_alignment = 16;
/// A jump over more instructions than this is given a four-byte distance at once. To work out the
/// sizes of many jumps that each span many alignments takes yasm minutes.
constexpr std::size_t longest_short_jump = 40;

/// The bytes that an instruction reads or writes in its first operand and in its second.
std::pair<int, int> operand_sizes(const Instruction& instruction) {
    const int size = instruction.size;
    switch (instruction.operation) {
        using enum Operation;
    case ExtendByte:
    case Shl:
    case Sar:
    case Shr: return {size, 1};
    case ExtendWord: return {size, 4};
    case Lea: return {size, 0};
    case MoveReal:
    case MoveRealIf: return {std::max(size, 8), std::max(size, 8)};
    case ZeroReal:
    case AndReal: return {16, 16};
    case XorReal: return {std::max(size, 16), std::max(size, 16)};
    case Widen:
    case JoinHalves: return {size, 16};
    case Narrow:
    case UpperHalf: return {16, size};
    case IntegerToReal: return {8, size};
    case RealToInteger: return {size, 8};
    default: return {size, size};
    }
}

class Finaliser {
public:
    Finaliser(const Function& function, ModuleContext& context, FinalFunction& result)
        : function_(function), symbols_(context.symbols), result_(result),
          has_avx_(context.options.cpu == ir::Cpu::Avx2), starts_(function.blocks.size()) {}

    void run() {
        // A block's label has the block's number, and other labels are numbered after those.
        result_.label_count = function_.blocks.size();
        std::size_t length = 0;
        for (const BlockId block : function_.order) {
            starts_[block] = length;
            length += function_[block].instructions.size();
        }
        // A block's exit may become two jumps. Growing would copy all of a very long function.
        result_.instructions.reserve(length + function_.order.size() + length / 16);

        const std::vector<BlockId>& order = function_.order;
        for (std::size_t at = 0; at < order.size(); ++at)
            add_block(order[at], at + 1 < order.size() ? order[at + 1] : BlockId());
        for (const auto& [label, check] : traps_)
            add_trap(label, *check);
        drop_unused_labels();
        add_variables();
    }

private:
    void begin_block(LabelId label, int alignment = 1) {
        const std::size_t here = result_.instructions.size();
        result_.blocks.push_back({label, alignment, here, here});
    }

    LabelId new_label() { return LabelId(result_.label_count++); }

    FinalInstruction& add(Mnemonic mnemonic, Position position) {
        ++result_.blocks.back().end;
        static constexpr FinalInstruction blank; // To copy it is quicker than to build one.
        FinalInstruction& added = result_.instructions.emplace_back(blank);
        added.mnemonic = mnemonic;
        added.position = position;
        return added;
    }

    void add_block(BlockId block, BlockId next) {
        begin_block(LabelId(block.index), function_[block].alignment);
        for (const Instruction& instruction : function_[block].instructions) {
            switch (instruction.operation) {
            case Operation::Nothing: break;
            case Operation::Jump:
            case Operation::Branch: add_exit(block, next); break;
            case Operation::TrapIf: add_trap_if(instruction); break;
            case Operation::Check: add_check(instruction); break;
            case Operation::MoveRealIf: add_move_real_if(instruction); break;
            default: add_operation(instruction); break;
            }
        }
    }

    /// `condition` is none for `jmp`.
    void add_jump(std::optional<Condition> condition, LabelId target, bool is_far, Position at) {
        FinalInstruction& jump = add(condition ? Mnemonic::Jcc : Mnemonic::Jmp, at);
        jump.condition = condition.value_or(jump.condition);
        jump.operand_count = 1;
        jump.all_operands[0] = {.kind = FinalOperand::Kind::Label,
                                .size = static_cast<std::uint8_t>(is_far ? 4 : 0),
                                .value = target.index};
        targets_.push_back(target);
    }

    void add_exit(BlockId id, BlockId next) {
        const Block& block = function_[id];
        const Instruction& exit = block.instructions.back();
        const std::size_t here = starts_[id] + block.instructions.size();
        const auto jump = [&](std::optional<Condition> condition, BlockId target) {
            const auto [earlier, later] = std::minmax(starts_[target], here);
            add_jump(condition, LabelId(target.index), later - earlier > longest_short_jump,
                     exit.position);
        };

        BlockId taken = block.successors[0];
        BlockId otherwise = block.successors.back();
        if (taken != otherwise) {
            Condition condition = exit.condition;
            if (taken == next) {
                std::swap(taken, otherwise);
                condition = opposite(condition);
            }
            if (condition == Condition::RealEqual) {
                jump(Condition::Parity, otherwise);
                jump(Condition::Equal, taken);
            } else if (condition == Condition::RealNotEqual) {
                jump(Condition::Parity, taken);
                jump(Condition::NotEqual, taken);
            } else {
                jump(condition, taken);
            }
        }
        if (otherwise != next)
            jump(std::nullopt, otherwise);
    }

    /// Each test has a `ud2` of its own at the function's end, whose address tells which failed.
    LabelId new_trap(const Instruction& test) {
        traps_.emplace_back(new_label(), &test);
        return traps_.back().first;
    }

    void add_trap_if(const Instruction& test) {
        add_jump(test.condition, new_trap(test), true, test.position);
    }

    void add_step(Operation operation, int size, Operand first, Operand second, Position at) {
        add_operation({.operation = operation,
                       .size = static_cast<std::uint8_t>(size),
                       .position = at,
                       .first = first,
                       .second = second});
    }

    /// A negative index is above every size when both are taken as unsigned.
    void add_check(const Instruction& check) {
        const LabelId trap = new_trap(check);
        const int size = std::min<int>(check.size, function_.target.word);
        if (size < check.size) {
            add_step(Operation::Compare, size, memory(function_.upper_index), immediate(0),
                     check.position);
            add_jump(Condition::NotEqual, trap, true, check.position);
        }
        add_step(Operation::Compare, size, check.first, check.second, check.position);
        add_jump(Condition::AboveEqual, trap, true, check.position);
    }

    void add_trap(LabelId label, const Instruction& test) {
        begin_block(label);
        if (test.is(Operation::Check))
            pass_index_and_size(test);
        add_operation(
            {.operation = Operation::Trap, .position = test.position, .culprit = test.culprit});
    }

    /// Puts them where librts looks: see `Check` in runtime/native/places.hpp.
    void pass_index_and_size(const Instruction& check) {
        const int size = std::min<int>(check.size, function_.target.word);
        const auto move = [&](Register to, const Operand& from) {
            if (from != to)
                add_step(Operation::Move, size, to, from, check.position);
        };
        if (check.first == dx && check.second == ax) {
            add_step(Operation::Exchange, size, ax, dx, check.position);
        } else if (check.second == ax) {
            move(dx, check.second);
            move(ax, check.first);
        } else {
            move(ax, check.first);
            move(dx, check.second);
        }
        if (size < check.size)
            move(cx, memory(function_.upper_index));
    }

    /// SSE has no conditional move, so a jump passes over a plain one.
    void add_move_real_if(const Instruction& move) {
        const LabelId after = new_label();
        add_jump(opposite(move.condition), after, false, move.position);
        add_operation(move);
        begin_block(after);
    }

    static Mnemonic mnemonic_of(const Instruction& instruction) {
        const Mnemonic usual = info(instruction.operation).mnemonic;
        // A movsd between registers would wait for the old value of its destination.
        if (usual == Mnemonic::Movsd && instruction.first.is_register() &&
            instruction.second.is_register())
            return Mnemonic::Movaps;
        if (instruction.size >= 16 && usual == Mnemonic::Movsd)
            return Mnemonic::Movups;
        if (has(instruction.operation, Named))
            return instruction.mnemonic;
        return usual == Mnemonic::Cdq && instruction.size == 8 ? Mnemonic::Cqo : usual;
    }

    /// This runs for nearly every instruction, so all that it calls is inlined.
    [[gnu::flatten]] void add_operation(const Instruction& instruction) {
        if (instruction.culprit)
            append_blank(result_.fault_sites) = {result_.instructions.size(), instruction.culprit};
        FinalInstruction& added = add(mnemonic_of(instruction), instruction.position);
        added.condition = instruction.condition;
        if (!instruction.first.is_none())
            add_operands(added, instruction);
        if (has_avx_)
            use_avx_form(instruction, result_);
    }

    void add_operands(FinalInstruction& added, const Instruction& instruction) {
        const auto [first_size, second_size] = operand_sizes(instruction);
        std::size_t count = 0;
        set_operand(added, count++, instruction.first, first_size);
        if (!instruction.second.is_none())
            set_operand(added, count++, instruction.second, second_size);
        else if (instruction.is(Operation::ZeroReal))
            set_operand(added, count++, instruction.first, second_size);
        if (has(instruction.operation, HasThird)) {
            set_operand(added, count++, immediate(instruction.extra),
                        instruction.is(Operation::MulConstant) ? instruction.size : 1);
        }
        added.operand_count = count;
    }

    void set_operand(FinalInstruction& instruction, std::size_t at, const Operand& operand,
                     int size) {
        FinalOperand& added = instruction.all_operands[at];
        if (operand.is_register()) {
            assert(is_physical(operand.base));
            added.kind = FinalOperand::Kind::InRegister;
            added.size = size;
            added.base = operand.base;
            return;
        }
        if (operand.is_memory()) {
            added = memory_operand(operand, size);
        } else {
            added.kind = FinalOperand::Kind::Immediate;
            added.size = size;
            added.value = operand.value;
        }
        if (operand.anchor == Anchor::Symbol) {
            added.symbol = operand.symbol();
            symbols_.mark_used(added.symbol);
        } else if (operand.anchor == Anchor::Slot) {
            instruction.variable = function_.slots[operand.slot()].variable;
        }
    }

    FinalOperand memory_operand(const Operand& operand, int size) const {
        FinalOperand address = {.kind = FinalOperand::Kind::Memory,
                                .size = static_cast<std::uint8_t>(size),
                                .scale = operand.scale,
                                .base = operand.base,
                                .index = operand.index,
                                .value = operand.value};
        if (operand.is_in_frame()) {
            const FramePlace place = function_.place_of(operand);
            address.base = place.base;
            address.value = ir::wrap(ir::Type::I32, operand.value + place.offset);
        }
        // Whole registers save a prefix on x86-64. They do where the sum need not wrap at 32 bits:
        // in `lea`, whose destination cuts the result, and in a plain offset from the stack
        // pointer.
        const bool must_wrap = size != 0 && (address.base != sp || address.index);
        address.address_size = must_wrap ? 4 : function_.target.word;
        return address;
    }

    void drop_unused_labels() {
        IdVector<LabelId, std::uint8_t> is_target(result_.label_count);
        for (const LabelId label : targets_)
            is_target[label] = 1;
        for (FinalBlock& block : result_.blocks) {
            if (is_target[block.label] == 0)
                block.label = {};
        }
    }

    void add_variables() {
        for (const SlotId id : function_.slots.ids()) {
            if (const Slot& slot = function_.slots[id]; slot.variable)
                result_.variables.push_back(
                    {slot.variable, slot.bytes, memory_operand(memory(id), 0)});
        }
    }

    const Function& function_;
    SymbolTable& symbols_;
    FinalFunction& result_;
    bool has_avx_;
    /// The number of machine instructions that come before each block.
    IdVector<BlockId, std::size_t> starts_;
    std::vector<LabelId> targets_; ///< Where each jump so far leads.
    /// Each test that can fail, and the label that it then jumps to.
    std::vector<std::pair<LabelId, const Instruction*>> traps_;
};

} // namespace

void finalise(ModuleContext& context, ir::FunctionId source, const Function& function,
              FinalFunction& result) {
    result.symbol = context.symbols.of(source);
    result.position = context.module[source].position;
    result.alignment = function_alignment;
    result.blocks.clear();
    result.instructions.clear();
    result.variables.clear();
    result.fault_sites.clear();
    Finaliser(function, context, result).run();
}

std::vector<FinalFunction> make_trampolines(SymbolTable& symbols) {
    std::vector<FinalFunction> functions;
    for (const Trampoline& trampoline : symbols.trampolines()) {
        if (!symbols[trampoline.entry].is_used)
            continue;
        symbols.mark_used(trampoline.pointer);
        FinalInstruction jump = {.mnemonic = Mnemonic::Jmp, .operand_count = 1};
        jump.all_operands[0] = {.kind = FinalOperand::Kind::Memory,
                                .size = 4,
                                .address_size = 4,
                                .symbol = trampoline.pointer};
        functions.push_back({.symbol = trampoline.entry,
                             .position = {},
                             .blocks = {{.label = {}, .end = 1}},
                             .instructions = {jump}});
    }
    return functions;
}

} // namespace polyc::x86
