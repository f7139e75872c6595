// On a 32-bit machine, does in 32 bits the 64-bit arithmetic whose result is known to fit in them,
// and that of which only the low half is used, as in an index.
// Needs: simplify; then simplify and dce, to drop the conversions. Keeps: the control-flow graph.
#include "ir/analysis/ranges.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// Whether the low half of its result depends only on the low halves of its operands.
bool works_by_halves(const Instruction& instruction) {
    using enum Opcode;
    const Opcode opcode = instruction.opcode;
    return opcode == Add || opcode == Sub || opcode == Mul || opcode == Neg || opcode == And ||
           opcode == Phi;
}

class Narrower {
public:
    explicit Narrower(Function& function)
        : function_(function), flow_(function), ranges_(function, flow_), rewriter_(function),
          needs_all_(function.values.size()), takes_halves_(function.values.size()) {}

    bool run() {
        find_wide_values();
        const std::vector<ValueId> all = instructions();
        for (const ValueId value : all)
            takes_halves_[value] = takes_halves(value);
        for (const ValueId value : all) {
            if (takes_halves_[value] && function_[value].type == Type::I64)
                function_[value].type = Type::I32;
        }
        for (const BlockId block : function_.blocks.ids())
            rewriter_.rewrite(block, [&](ValueId value) { convert_operands(value); });
        function_.sweep();
        return std::any_of(all.begin(), all.end(),
                           [&](ValueId value) { return takes_halves_[value]; });
    }

private:
    bool fits(ValueId value, BlockId block) const {
        return ranges_.at(value, block).is_within(Range::of(Type::I32));
    }

    /// Whether an instruction can do with the low halves of its 64-bit operands.
    bool takes_halves(ValueId value) const {
        const Instruction& user = function_[value];
        if (user.operands.empty() || function_[user.operands.back()].type != Type::I64)
            return false;
        if (is_comparison(user.opcode))
            return fits(user.operands[0], user.block) && fits(user.operands[1], user.block);
        if (user.is(Opcode::Element) || user.is(Opcode::Convert))
            return user.type != Type::F64;
        return works_by_halves(user) && (!needs_all_[value] || fits(value, user.block));
    }

    std::vector<ValueId> instructions() const {
        std::vector<ValueId> all;
        for (const Block& block : function_.blocks)
            all.insert(all.end(), block.instructions.begin(), block.instructions.end());
        return all;
    }

    void find_wide_values() {
        std::vector<ValueId> pending = instructions();
        while (!pending.empty()) {
            const ValueId user = pending.back();
            pending.pop_back();
            for (const ValueId operand : function_[user].operands) {
                if (function_[operand].type == Type::I64 && !needs_all_[operand] &&
                    !takes_halves(user)) {
                    needs_all_[operand] = true;
                    pending.push_back(operand);
                }
            }
        }
    }

    /// A value that became narrow is widened again for the users that need it, and the reverse.
    ValueId converted(ValueId operand, ValueId user) {
        if (takes_halves_[user] && function_[operand].type == Type::I64)
            return rewriter_.convert(Type::I32, operand);
        const bool became_narrow = operand.index < takes_halves_.size() && takes_halves_[operand] &&
                                   works_by_halves(function_[operand]);
        return became_narrow && !takes_halves_[user] ? rewriter_.convert(Type::I64, operand)
                                                     : operand;
    }

    void convert_operands(ValueId user) {
        const auto convert = [&](ValueId of, std::size_t at) {
            const ValueId operand = converted(function_[of].operands[at], of);
            function_[of].operands[at] = operand;
        };
        if (function_[user].is(Opcode::Phi))
            return;
        if (takes_halves_[user] && function_[user].is(Opcode::Convert) &&
            function_[user].type == Type::I32) {
            if (const ValueId source = function_[user].operands[0];
                function_[source].type == Type::I32)
                function_.replace(user, source);
            return;
        }
        for (std::size_t at = 0; at < function_[user].operands.size(); ++at)
            convert(user, at);
        if (!has(function_[user].opcode, Terminator))
            return;
        const BlockId block = function_[user].block;
        for (const BlockId successor : function_[block].successors) {
            const std::size_t way = function_[successor].predecessors.index_of(block);
            for (const ValueId phi : function_.phis(successor))
                convert(phi, way);
        }
    }

    Function& function_;
    ControlFlow flow_;
    Ranges ranges_;
    Rewriter rewriter_;
    IdVector<ValueId, bool> needs_all_; ///< Some user needs all 64 bits.
    IdVector<ValueId, bool> takes_halves_;
};

} // namespace

bool narrow_integers(Function& function, Machine /*machine*/) {
    const auto is_wide = [&](ValueId value) { return function[value].type == Type::I64; };
    return any_instruction(function, is_wide) && Narrower(function).run();
}

} // namespace polyc::ir
