// Each instruction on vectors becomes one for each lane.
#include "ir/passes/vectorise/scalarise.hpp"

#include "ir/passes/editing.hpp"
#include "ir/passes/vectorise/costs.hpp"
#include "ir/vectors.hpp"

namespace polyc::ir {
namespace {

class Scalariser {
public:
    explicit Scalariser(ir::Function& function)
        : function_(function), out_(function), lanes_(function.values.size()) {}

    void run() {
        const DominatorTree tree(function_);
        std::vector<ValueId> done;
        for (const BlockId block : tree.reverse_postorder()) {
            out_.rewrite(block, [&](ValueId value) {
                if (!works_on_vectors(function_, function_[value]))
                    return;
                split(value);
                done.push_back(value);
            });
        }
        for (const ValueId value : done) {
            if (function_[value].is(Phi))
                fill_phis(value);
            if (!function_[value].is(Copy))
                function_.erase(value);
        }
        function_.sweep();
    }

private:
    using enum Opcode;

    void split(ValueId value) {
        whole_ = function_[value];
        const Type counted =
            whole_.type == Type::Void ? function_[whole_.operands.back()].type : whole_.type;
        lane_ = lane_of(counted);
        for (int at = 0; at < lane_count(counted); ++at) {
            const ValueId lane = compute(at);
            lanes_[value].push_back(lane);
        }
        if (whole_.is(Extract) && !is_vector(whole_.type))
            function_.replace(value, lanes_[value][0]);
    }

    /// A loop's phi is met before the values that come round to it.
    void fill_phis(ValueId phi) {
        for (std::size_t at = 0; at < lanes_[phi].size(); ++at) {
            for (const ValueId operand : function_[phi].operands)
                function_[lanes_[phi][at]].operands.push_back(lanes_[operand][at]);
        }
    }

    /// A lane of an operand. One that is no vector is the same for all lanes.
    ValueId in(std::size_t operand, int at) const {
        const ValueId value = whole_.operands[operand];
        return is_vector(function_[value].type) ? lanes_[value][at] : value;
    }

    ValueId choose(ValueId condition, ValueId if_true, ValueId if_false) {
        return out_.emit(Select, function_[if_true].type, {condition, if_true, if_false});
    }
    ValueId is_set(ValueId mask) { return out_.binary(Ne, mask, 0); }
    ValueId unsigned_byte(ValueId byte) {
        return out_.binary(And, out_.convert(Type::I32, byte), 0xFF);
    }

    /// A lane that the mask leaves out goes to a spare slot, which saves a branch.
    ValueId address(int at) {
        const ValueId own =
            out_.emit(Element, Type::Ptr, {in(0, at), function_.constant(Type::I32, at)}, lane_);
        if (whole_.is(Load) || whole_.is(Store))
            return own;
        const ValueId spare = function_.add_slot(lane_, 1);
        out_.emit(Store, Type::Void, {spare, function_.constant(lane_, 0)});
        return choose(is_set(in(1, at)), own, spare);
    }

    ValueId sum_of_bytes(int first) {
        ValueId sum = unsigned_byte(in(0, first));
        for (int at = first + 1; at < first + 8; ++at)
            sum = out_.binary(Add, sum, unsigned_byte(in(0, at)));
        return out_.convert(Type::I64, sum);
    }

    /// Single bytes have no arithmetic, so theirs is done in 32 bits.
    ValueId arithmetic(int at) {
        const Type type = lane_ == Type::I8 ? Type::I32 : lane_;
        const ValueId left = lane_ == Type::I8 && whole_.is(Shr) ? unsigned_byte(in(0, at))
                                                                 : out_.convert(type, in(0, at));
        if (whole_.is(Neg))
            return out_.convert(lane_, out_.emit(Neg, type, {left}));
        const ValueId right = out_.convert(type, in(1, at));
        if (lane_ == Type::I8 && whole_.is(MulHigh))
            return out_.convert(lane_, out_.binary(Sar, out_.binary(Mul, left, right), 8));
        return out_.convert(lane_, out_.binary(whole_.opcode, left, right));
    }

    ValueId compute(int at) {
        if (is_comparison(whole_.opcode)) {
            const ValueId holds = out_.binary(whole_.opcode, in(0, at), in(1, at));
            return out_.convert(lane_, out_.emit(Neg, Type::I32, {holds}));
        }
        switch (whole_.opcode) {
        case Phi: return out_.emit(Phi, lane_, {});
        case Convert: return out_.convert(lane_, in(0, at));
        case Select: return choose(is_set(in(0, at)), in(1, at), in(2, at));
        case Min: return choose(out_.binary(Lt, in(0, at), in(1, at)), in(0, at), in(1, at));
        case Max: return choose(out_.binary(Gt, in(0, at), in(1, at)), in(0, at), in(1, at));
        case Splat: return in(0, at);
        case Pack: return in(at, at);
        case Extract: return in(0, static_cast<int>(function_[in(1, at)].immediate) + at);
        case Reverse: return in(0, lane_count(whole_.type) - 1 - at);
        case SumBytes: return sum_of_bytes(8 * at);
        case Load:
        case LoadIf: return out_.emit(Load, lane_, {address(at)});
        case Store: return out_.emit(Store, Type::Void, {address(at), in(1, at)});
        case StoreIf: return out_.emit(Store, Type::Void, {address(at), in(2, at)});
        default: return arithmetic(at);
        }
    }

    ir::Function& function_;
    Rewriter out_;
    IdVector<ValueId, SmallList<ValueId>> lanes_; ///< The values that each vector has become.
    Instruction whole_;                           ///< The instruction that is being split.
    Type lane_ = Type::Void; ///< The type of the lanes that it gives or stores.
};

bool is_supported(const Function& function, const Instruction& instruction, Cpu cpu) {
    return !works_on_vectors(function, instruction) ||
           vector_cost(cpu, instruction.opcode, instruction.type,
                       function[instruction.operands.back()].type);
}

} // namespace

void scalarise_unsupported(Module& module, std::optional<Cpu> cpu) {
    for (Function& function : module.functions) {
        const auto is_beyond_cpu = [&](ValueId value) {
            return !cpu || !is_supported(function, function[value], *cpu);
        };
        if (has_vectors(function) && any_instruction(function, is_beyond_cpu))
            Scalariser(function).run();
    }
}

} // namespace polyc::ir
