// The specialiser's walk over the blocks, and its operations that jump.
#include "runtime/vm/specialiser.hpp"

#include "runtime/vm/accelerator.hpp"

namespace polyc::vm {
namespace {

bool is_branch(Kind kind) {
    return kind >= Kind::IfLess && kind <= Kind::IfRealConstant;
}

/// The first of the two kinds of branch that are taken in these orders.
Kind branch_for(int orders, Tag type) {
    return type == Tag::Real ? Kind::IfReal : Kind::IfLess + 2 * ((orders & ~Unordered) - 1);
}

Operation inverted(Operation branch) {
    const Tag type = branch.kind >= Kind::IfReal ? Tag::Real : Tag::Integer;
    const int source = (static_cast<int>(branch.kind) - static_cast<int>(Kind::IfLess)) % 2;
    branch.orders ^= AnyOrder;
    branch.kind = branch_for(branch.orders, type) + source;
    return branch;
}

int mirrored(int orders) {
    return (orders & (Equal | Unordered)) | (orders & Less) << 2 | (orders & Greater) >> 2;
}

} // namespace

void specialise(const Program& program, std::int32_t pc, Context context, FastCode& fast_code) {
    Specialiser(program, context, fast_code).specialise(pc, context.depth);
}

void Specialiser::specialise(std::int32_t pc, std::int32_t depth) {
    // Taking the blocks in the order of the text lets each fall into the next.
    wanted_[pc] = depth;
    while (!wanted_.empty()) {
        const auto first = wanted_.extract(wanted_.begin());
        if (!blocks_.contains(first.key()))
            specialise_run({first.key(), first.mapped()});
    }
    link();
    // `Zero` may clear three cells too many.
    const std::int32_t above = stack_.deepest() + 3;
    for (const auto& [start, block] : blocks_) {
        fast_code_.entries[start] = {
            {block.depth, fp_}, static_cast<std::uint32_t>(block.operation), below_, above};
        fast_code_.versions[version_key(start, block.depth)] = fast_code_.entries[start];
    }
}

void Specialiser::specialise_run(Target start) {
    stack_.begin(start.depth);
    pc_ = start.pc;
    do {
        stack_.at(pc_);
        if (pc_ == std::ssize(program_.instructions)) {
            leave();
            return;
        }
        if (program_.instructions[pc_].starts_block) {
            stack_.settle();
            if (!blocks_.try_emplace(pc_, Block{stack_.depth(), stack_.next_operation()}).second)
                return emit_jump({.kind = Kind::Jump}, {pc_, stack_.depth()});
        }
    } while (specialise_instruction(program_.instructions[pc_++]));
}

bool Specialiser::specialise_instruction(const Instruction& instruction) {
    if (stack_.depth() < info(instruction.opcode).pops || instruction.operand.is(Tag::Unset))
        return leave();
    switch (instruction.opcode) {
    case Opcode::Nop: return true;
    case Opcode::Jump: return jump(static_cast<std::int32_t>(instruction.operand.bits));
    case Opcode::Jz: --pc_; return branch_or_compare(Less | Greater, Tag::Integer, 1);
    case Opcode::Not: return branch_or_compare(Equal, Tag::Integer, 1);
    case Opcode::Inf: return branch_or_compare(Less, Tag::Integer, 2);
    case Opcode::Infeq: return branch_or_compare(Less | Equal, Tag::Integer, 2);
    case Opcode::Sup: return branch_or_compare(Greater, Tag::Integer, 2);
    case Opcode::Supeq: return branch_or_compare(Greater | Equal, Tag::Integer, 2);
    case Opcode::Call: return call();
    case Opcode::Return:
        // EWVM leaves the frame to the caller, whose code was made for an empty one.
        if (program_.rules == Rules::Ewvm && stack_.depth() > 0)
            return leave();
        stack_.emit({.kind = Kind::Return, .extra = pc_});
        return false;
    default: break;
    }
    // The reals of vms are floats, and left to the machine.
    const bool has_doubles = program_.rules != Rules::Vms;
    if (!has_doubles && info(instruction.opcode).group == Group::Real)
        return step(info(instruction.opcode).pops, 1);
    switch (instruction.opcode) {
    case Opcode::Equal:
        return branch_or_compare(
            Equal, has_doubles && is_constant(0, Tag::Real) ? Tag::Real : Tag::Integer, 2);
    case Opcode::Finf: return branch_or_compare(Less, Tag::Real, 2);
    case Opcode::Finfeq: return branch_or_compare(Less | Equal, Tag::Real, 2);
    case Opcode::Fsup: return branch_or_compare(Greater, Tag::Real, 2);
    case Opcode::Fsupeq: return branch_or_compare(Greater | Equal, Tag::Real, 2);
    default: return specialise_data(instruction);
    }
}

bool Specialiser::leave() {
    stack_.emit({.kind = Kind::Leave});
    return false;
}

bool Specialiser::step(int pops, int pushes) {
    if (pushes == varies)
        return leave();
    stack_.settle();
    stack_.emit({.kind = Kind::Step, .left = stack_.depth(), .right = pc_ - 1});
    stack_.begin(stack_.depth() - pops + pushes);
    return true;
}

/// A jump back to a test becomes the opposite test, which saves a jump each time round a loop.
bool Specialiser::jump(std::int32_t target) {
    stack_.settle();
    const std::int32_t skipped = pc_ - target;
    const auto block = blocks_.find(target);
    const std::int32_t first = block == blocks_.end() ? 0 : block->second.operation;
    if (first == 0 || first == stack_.next_operation() || block->second.depth != stack_.depth() ||
        !is_branch(fast_code_.operations[first].kind) || !targets_.contains(first)) {
        emit_jump({.kind = Kind::Jump, .extra = skipped}, {target, stack_.depth()});
        return false;
    }
    const Operation test = fast_code_.operations[first];
    Operation repeat = inverted(test);
    repeat.result = first + 1 - stack_.next_operation();
    repeat.extra = skipped;
    stack_.emit(repeat);
    emit_jump({.kind = Kind::Jump, .extra = skipped + test.extra}, targets_[first]);
    return false;
}

bool Specialiser::call() {
    stack_.settle(1);
    const bool is_direct = is_constant(0, Tag::Code);
    const std::int32_t callee = is_direct ? 0 : stack_.cell_of(0);
    stack_.emit({.kind = is_direct ? Kind::CallConstant : Kind::Call,
                 .result = stack_.next_operation() + 1,
                 .left = stack_.depth() - 1,
                 .right = callee,
                 .extra = pc_,
                 .constant = stack_.peek(0).value.bits});
    stack_.pop(1);
    return true;
}

/// Takes in any `not`s and a `jz` that follow. A lone operand is compared with zero.
bool Specialiser::branch_or_compare(int orders, Tag type, int operands) {
    const bool is_bare_jump = operands == 1 && orders != Equal;
    for (; !is_bare_jump && following() != nullptr && following()->opcode == Opcode::Not; ++pc_)
        orders ^= AnyOrder;
    const bool jumps =
        is_bare_jump || (following() != nullptr && following()->opcode == Opcode::Jz);
    if (jumps) {
        stack_.settle(operands);
        orders ^= AnyOrder;
    }
    const bool swaps = operands == 2 && is_constant(1, type);
    orders = swaps ? mirrored(orders) : orders;
    const Kind family = jumps               ? branch_for(orders, type)
                        : type == Tag::Real ? Kind::RealCompare
                                            : Kind::Compare;
    Operation operation = operands == 1 ? Operation{.kind = family + 1, .left = stack_.cell_of(0)}
                                        : with_operands(family, type, swaps ? 0 : 1, swaps ? 1 : 0);
    operation.orders = static_cast<std::uint8_t>(orders);
    if (!jumps)
        return give(operation, operands);
    const auto target = static_cast<std::int32_t>(program_.instructions[pc_++].operand.bits);
    operation.extra = pc_ - target;
    emit_jump(operation, {target, stack_.depth() - operands});
    stack_.pop(operands);
    return true;
}

void Specialiser::emit_jump(const Operation& operation, Target target) {
    targets_[stack_.next_operation()] = target;
    if (target.pc < std::ssize(program_.instructions))
        wanted_.try_emplace(target.pc, target.depth);
    stack_.emit(operation);
}

/// A jump to a block that was specialised for another depth goes to the machine instead.
void Specialiser::link() {
    for (const auto& [from, target] : targets_) {
        std::int32_t to = stack_.next_operation();
        const auto block = blocks_.find(target.pc);
        if (block != blocks_.end() && block->second.depth == target.depth) {
            to = block->second.operation;
        } else {
            stack_.begin(target.depth);
            stack_.at(target.pc);
            leave();
        }
        fast_code_.operations[from].result = to - from;
    }
}

const Instruction* Specialiser::following() const {
    const std::vector<Instruction>& all = program_.instructions;
    if (pc_ == std::ssize(all) || all[pc_].starts_block || all[pc_].operand.is(Tag::Unset))
        return nullptr;
    return &all[pc_];
}

} // namespace polyc::vm
