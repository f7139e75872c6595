// Both sides of a call. Arguments on the stack are stored into the bottom of the caller's frame
// rather than pushed, so the stack pointer stays put and stays aligned.
#include "backends/x86/argument_places.hpp"
#include "backends/x86/select/selector.hpp"

#include <algorithm>

namespace polyc::x86 {
void Selector::receive_parameters() {
    position_ = source_.position;
    // A processor without AVX2 fails here, before any output, and librts says why.
    if (context_.options.cpu == ir::Cpu::Avx2 && source_.name == ir::main_name)
        emit(Operation::Widen, 16, xmm0, xmm0).mnemonic = Mnemonic::Pbroadcastd;
    // Those in registers go first, to free the registers.
    for (const bool from_registers : {true, false}) {
        ArgumentPlaces places(convention_, target_.word);
        for (const ValueId parameter : source_.parameters) {
            const Operand place = places.next(type_of(parameter), memory(Anchor::Argument));
            if (registers_[parameter] && place.is_register() == from_registers)
                move(type_of(parameter), registers_[parameter], place);
        }
    }
}

void Selector::select_call(ValueId value) {
    const ir::Instruction& instruction = source_[value];
    const std::span<const ValueId> operands = instruction.operands;
    if (instruction.is(Opcode::Runtime)) {
        call(immediate(symbols_.of(instruction.routine())), target_.standard, operands, value);
        return;
    }
    const ir::FunctionId callee = source_.direct_callee(instruction);
    call(callee ? as_immediate(operands[0]) : in_register(operands[0]),
         context_.convention_of(callee), operands.subspan(1), value);
}

void Selector::call_helper(Helper helper, ValueId value) {
    call(immediate(symbols_.of(helper)), target_.standard, source_[value].operands, value);
}

void Selector::call(const Operand& callee, const Convention& convention,
                    std::span<const ValueId> arguments, ValueId result) {
    // Those in registers go last, to leave the registers free until then.
    RegisterSet passed = 0;
    for (const bool in_registers : {false, true}) {
        ArgumentPlaces places(convention, target_.word);
        for (const ValueId argument : arguments) {
            const Operand place = places.next(type_of(argument), memory(sp, 0));
            if (place.is_register() && in_registers) {
                move_into(place.base, argument);
                passed |= set_of(place.base);
            } else if (place.is_memory() && !in_registers) {
                move(type_of(argument), place, register_or_immediate(argument));
            }
        }
        function_.outgoing_bytes = std::max(function_.outgoing_bytes, places.stack_bytes());
    }
    function_.makes_calls = true;
    emit(Operation::Call, target_.word, callee).extra = passed;
    receive_result(convention, result);
}

void Selector::receive_result(const Convention& convention, ValueId result) {
    const Type type = type_of(result);
    const bool is_in_x87 = type == Type::F64 && convention.real_result_in_x87;
    if (is_in_x87)
        emit(Operation::PopX87, 8, x87_slot()); // Even if unused, or that stack would fill.
    const Register reg = registers_[result];
    if (!reg)
        return;
    if (type == Type::F64) {
        move(type, reg, is_in_x87 ? x87_slot() : xmm0);
    } else if (type == Type::I8) {
        emit(Operation::ExtendByte, 4, reg, ax); // C leaves the other bytes undefined.
    } else {
        emit(Operation::Move, size_of(type), reg, ax);
        if (is_pair(type))
            emit(Operation::Move, 4, high(reg), dx);
    }
}

void Selector::select_return(ValueId value) {
    const Type type = source_.result;
    RegisterSet passed = 0;
    if (type == Type::F64 && convention_.real_result_in_x87) {
        move(type, x87_slot(), in_register(operand(value, 0)));
        emit(Operation::PushX87, 8, x87_slot());
    } else if (is_pair(type)) {
        const Operand pair = register_or_immediate(operand(value, 0));
        emit(Operation::Move, 4, ax, low(pair));
        emit(Operation::Move, 4, dx, high(pair));
        passed = set_of(ax, dx);
    } else if (type != Type::Void) {
        const Register reg = type == Type::F64 ? xmm0 : ax;
        move_into(reg, operand(value, 0));
        passed = set_of(reg);
    }
    emit(Operation::Return, 4).extra = passed;
}

/// Memory is the only way between the SSE registers and the x87 stack.
Operand Selector::x87_slot() {
    if (!x87_slot_)
        x87_slot_ = function_.slots.add({8});
    return memory(x87_slot_);
}

} // namespace polyc::x86
