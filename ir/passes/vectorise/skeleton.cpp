// Do it. Puts the vector loops in front of the loop, which stays to do the rounds that are left:
//
//     count the rounds
//     if there are too few, or the arrays overlap: go to "the loop"
//     the main loop, with several vectors for each test
//     a loop with one vector for each test
//     perhaps one vector more, as `Tail` says
//     join the lanes of each reduction, and move the counters on
//     if no round is left: go to "after"
//   the loop
//   after
#include "ir/passes/editing.hpp"
#include "ir/passes/vectorise/body.hpp"
#include "ir/vectors.hpp"

namespace polyc::ir::vectoriser {
namespace {

class Skeleton {
public:
    Skeleton(InnerLoop& loop, const Plan& plan, std::span<const ValueId> used_after)
        : loop_(loop), function_(loop.function), plan_(plan), out_(loop), used_after_(used_after),
          phis_(function_.phis(loop.header)) {}

    void write(Machine machine) {
        const BlockId resume = function_.split_edge(loop_.preheader, loop_.header);
        function_.remove_edge(loop_.preheader, resume);
        function_[loop_.preheader].instructions.pop_back();

        // What only the loop itself can compute for those after it, it computes in a last round.
        const bool may_finish = std::ranges::all_of(used_after_, [&](ValueId value) {
            return loop_.linear(value) || phi_before(value) < phis_.size();
        });
        const ValueId rounds = count_rounds(may_finish ? 0 : 1);
        for (const OverlapCheck& check : plan_.checks)
            require_apart(check, rounds);
        const ValueId done = add_loops(rounds, machine);
        std::vector<ValueId> last_values;
        for (const ValueId value : may_finish ? used_after_ : std::span<const ValueId>()) {
            last_values.push_back(loop_.linear(value) ? in_last_round(value, done)
                                                      : resumed_[phi_before(value)]);
        }
        if (may_finish)
            finish_or_resume(done, resume, last_values);
        else
            out_.jump(resume);
        resume_loop(resume);
    }

private:
    /// The index of the phi that has this as its next value, or else the number of phis.
    std::size_t phi_before(ValueId value) const {
        return std::ranges::find_if(phis_,
                                    [&](ValueId phi) { return loop_.next_value(phi) == value; }) -
               phis_.begin();
    }

    ValueId in_last_round(ValueId value, ValueId done) {
        return out_.in_round(value, out_.binary(Opcode::Add, done, -1));
    }

    /// Unless the condition holds, all the rounds are left to the loop.
    void require(ValueId condition) {
        if (function_.integer_constant(condition) == 1)
            return;
        fallback_ = fallback_ ? fallback_ : function_.add_block();
        const BlockId next = function_.add_block();
        out_.branch(condition, next, fallback_);
        out_.block = next;
    }

    /// Gives the number of rounds less those `kept` for the loop. If that overflows it is negative,
    /// and so too few.
    ValueId count_rounds(int kept) {
        const ExitTest& test = loop_.test;
        const ValueId left = out_.in_round(test.left, out_.i32(0));
        const ValueId right = out_.in_round(test.right, out_.i32(0));
        if (test.relation != Opcode::Ne)
            require(out_.binary(test.relation, left, right));
        ValueId span = out_.binary(Opcode::Add, out_.distance(left, right),
                                   test.relation == Opcode::Le ? 0 : -1);
        if (const auto step = static_cast<std::uint32_t>(test.step); !std::has_single_bit(step))
            span = out_.binary(Opcode::Div, span, step);
        else if (step > 1)
            span = out_.binary(Opcode::Sar, span, std::countr_zero(step));
        // One round has come before the first test, and one follows it.
        const ValueId rounds = out_.binary(Opcode::Add, span, 2 - kept);
        require(out_.binary(Opcode::Ge, rounds, std::max(plan_.lanes, least_rounds - kept)));

        // An index has 32 bits, and so has what `require_apart` computes.
        std::int64_t most = INT32_MAX;
        for (const OverlapCheck& check : plan_.checks) {
            if (const std::int64_t growth = check.high.per_round - check.low.per_round; growth > 0)
                most = std::min(most, INT32_MAX / growth);
        }
        if (most < ~least_of(out_.type_of(rounds)))
            require(out_.binary(Opcode::Le, rounds, most));
        return out_.convert(Type::I32, rounds);
    }

    /// Tests both ends of an interval at once. The distance is moved so that the interval starts at
    /// the least integer, and then whatever lay below it has wrapped round to above it.
    void require_apart(const OverlapCheck& check, ValueId rounds) {
        const ValueId later_rounds = out_.binary(Opcode::Add, rounds, -1);
        const auto value_of = [&](std::int64_t fixed, std::int64_t per_round) {
            return out_.binary(Opcode::Add, out_.binary(Opcode::Mul, later_rounds, per_round),
                               fixed);
        };
        const ValueId from = out_.in_round(plan_.accesses[check.from].address, out_.i32(0));
        const ValueId to = out_.in_round(plan_.accesses[check.to].address, out_.i32(0));
        const std::int64_t shift = INT32_MIN - (check.low.fixed + 1);
        const ValueId distance = out_.distance(from, to);
        const ValueId moved =
            out_.binary(Opcode::Add, distance, value_of(shift, -check.low.per_round));
        require(out_.binary(
            Opcode::Ge, moved,
            value_of(check.high.fixed + shift, check.high.per_round - check.low.per_round)));
    }

    /// Gives the number of rounds that they do.
    ValueId add_loops(ValueId rounds, Machine machine) {
        // The partial results may take half of the registers.
        const int registers = machine == Machine::Registers64 && plan_.lanes > 1 ? 8 : 4;
        int chains = plan_.copies;
        while (chains > 1 && chains * std::ssize(plan_.reductions) > registers)
            chains /= 2;

        BodyWriter body(loop_, plan_, out_);
        const ValueId in_main =
            out_.binary(Opcode::And, rounds, std::int64_t{-plan_.copies} * plan_.lanes);
        body.add_loop(out_.i32(0), in_main, plan_.copies, chains);
        ValueId done = in_main;
        if (plan_.copies > 1) {
            done = out_.binary(Opcode::And, rounds, -plan_.lanes);
            body.add_loop(in_main, done, 1, 1);
        }
        done = add_tail(body, done, rounds);
        std::size_t reductions = 0;
        for (const ValueId phi : phis_)
            resumed_.push_back(loop_.step_of(phi) ? out_.in_round(phi, done)
                                                  : body.result_of(reductions++, done));
        return done;
    }

    /// Gives the number of rounds that are done after it.
    ValueId add_tail(BodyWriter& body, ValueId done, ValueId rounds) {
        if (plan_.tail == Tail::Scalar)
            return done;
        if (plan_.tail == Tail::Overlap) {
            const ValueId first = out_.binary(Opcode::Add, rounds, -plan_.lanes);
            body.add_vector(out_.binary(Opcode::Ne, done, rounds), first);
            return rounds;
        }
        Plan halved = plan_;
        halved.lanes /= 2;
        const ValueId end = out_.binary(Opcode::And, rounds, -halved.lanes);
        const ValueId has_half = out_.binary(Opcode::Ne, done, end);
        BodyWriter(loop_, halved, out_).add_vector(has_half, done);
        return end;
    }

    /// Makes the test that the loop would have made after the last round that is done.
    void finish_or_resume(ValueId done, BlockId resume, std::span<const ValueId> last_values) {
        const SmallList<BlockId>& ways = function_[loop_.latch].successors;
        const BlockId after =
            function_.split_edge(loop_.latch, ways[ways[0] == loop_.header ? 1 : 0]);
        const ValueId left = in_last_round(loop_.test.left, done);
        out_.branch(out_.binary(loop_.test.relation, left, in_last_round(loop_.test.right, done)),
                    resume, after);
        for (std::size_t at = 0; at < last_values.size(); ++at)
            merge(used_after_[at], last_values[at], after);
    }

    /// The IR has no lists of uses. So the id that is used after the loop goes to the new phi, and
    /// only the loop's own few uses have to change.
    void merge(ValueId value, ValueId from_vectors, BlockId after) {
        const ValueId renamed = function_.values.add(function_[value]);
        for (const BlockId block : loop_.blocks) {
            for (ValueId& user : function_[block].instructions) {
                user = user == value ? renamed : user;
                std::ranges::replace(function_[user].operands, value, renamed);
            }
        }
        std::ranges::replace(phis_, value, renamed);
        Instruction& phi = function_[value];
        phi.opcode = Opcode::Phi;
        phi.element = Type::Void;
        phi.block = after;
        phi.operands = {renamed, from_vectors};
        function_[after].instructions.insert(function_[after].instructions.begin(), value);
    }

    void resume_loop(BlockId resume) {
        if (fallback_) {
            out_.block = fallback_;
            out_.jump(resume);
        }
        for (std::size_t at = 0; at < phis_.size(); ++at) {
            Instruction phi = function_[phis_[at]];
            phi.operands = {resumed_[at]};
            if (fallback_)
                phi.operands.push_back(loop_.first_value(phis_[at]));
            const ValueId start = add_phi(function_, resume, std::move(phi));
            function_[phis_[at]].operands[loop_.way_in] = start;
        }
        set_role(function_[function_[loop_.latch].terminator()], LoopRole::Remainder);
    }

    InnerLoop& loop_;
    Function& function_;
    const Plan& plan_;
    Writer out_;
    std::span<const ValueId> used_after_;
    SmallList<ValueId> phis_;
    std::vector<ValueId> resumed_; ///< What each phi is after the vector loops.
    BlockId fallback_;             ///< Where the tests that fail lead, if there are any.
};

} // namespace

void add_vector_loop(InnerLoop& loop, const Plan& plan, Machine machine,
                     std::span<const ValueId> used_after) {
    Skeleton(loop, plan, used_after).write(machine);
}

} // namespace polyc::ir::vectoriser
