#include "ir/interpreter/vectors.hpp"

#include "ir/evaluate.hpp"

namespace polyc::ir::interpreter {
namespace {

class Lanes {
public:
    Lanes(const Function& function, const Instruction& instruction,
          std::span<const Value* const> operands, Memory& memory)
        : opcode_(instruction.opcode), operands_(operands), memory_(memory),
          lane_(lane_of(instruction.type)), count_(lane_count(instruction.type)),
          last_(function[instruction.operands.back()].type) {}

    void run(Value* result) {
        if (has(opcode_, Writes))
            return store();
        for (int at = 0; at < count_; ++at)
            result[at] = {compute(at)};
    }

private:
    std::int64_t in(std::size_t operand, int lane) const { return operands_[operand][lane].bits; }

    Value address(Type lane, int at) const {
        Value pointer = *operands_[0];
        pointer.bits += std::int64_t{at} * size_of(lane);
        return pointer;
    }

    /// A lane that the mask leaves out is not touched, so it may lie outside the object.
    void store() {
        const bool is_masked = opcode_ == Opcode::StoreIf;
        const Type lane = lane_of(last_);
        for (int at = 0; at < lane_count(last_); ++at) {
            if (!is_masked || in(1, at) != 0)
                memory_.store(lane, address(lane, at), {in(is_masked ? 2 : 1, at)});
        }
    }

    std::int64_t binary(Opcode opcode, Type lane, std::int64_t left, std::int64_t right) const {
        return evaluate_binary(opcode, lane, left, right).value_or(0);
    }

    std::int64_t sum_of_bytes(int first) const {
        std::int64_t sum = 0;
        for (int at = first; at < first + 8; ++at)
            sum += in(0, at) & 0xFF;
        return sum;
    }

    std::int64_t compute(int at) {
        if (is_comparison(opcode_))
            return -binary(opcode_, lane_of(last_), in(0, at), in(1, at));
        switch (opcode_) {
            using enum Opcode;
        case Neg: return evaluate_negation(lane_, in(0, at));
        case Shl:
        case Sar:
        case Shr: return binary(opcode_, lane_, in(0, at), in(1, 0));
        case Convert: return evaluate_conversion(lane_, lane_of(last_), in(0, at));
        case Select: return in(in(0, at) != 0 ? 1 : 2, at);
        case Min: return in(binary(Lt, lane_, in(0, at), in(1, at)) != 0 ? 0 : 1, at);
        case Max: return in(binary(Gt, lane_, in(0, at), in(1, at)) != 0 ? 0 : 1, at);
        case Splat: return in(0, 0);
        case Pack: return in(at, 0);
        case Extract: return in(0, static_cast<int>(in(1, 0)) + at);
        case Reverse: return in(0, count_ - 1 - at);
        case SumBytes: return sum_of_bytes(8 * at);
        case LoadIf: return in(1, at) != 0 ? memory_.load(lane_, address(lane_, at)).bits : 0;
        case Load: return memory_.load(lane_, address(lane_, at)).bits;
        default: return binary(opcode_, lane_, in(0, at), in(1, at));
        }
    }

    Opcode opcode_;
    std::span<const Value* const> operands_;
    Memory& memory_;
    Type lane_; ///< The type of the result's lanes.
    int count_; ///< The number of the result's lanes.
    Type last_; ///< The type of the last operand.
};

} // namespace

void run_lanes(const Function& function, const Instruction& instruction,
               std::span<const Value* const> operands, Value* result, Memory& memory) {
    Lanes(function, instruction, operands, memory).run(result);
}

} // namespace polyc::ir::interpreter
