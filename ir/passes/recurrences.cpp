// Where a round of a loop loads what the round before it stored or loaded, as in `a[i] = a[i - 1] +
// x`, the value is handed over in a phi. The rounds then no longer wait for each other through
// memory.
// Needs: rotate, licm and addresses. Keeps: loops and all stores; it adds preheaders.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// Pairs of accesses are tried, so a loop with more than this many is left alone.
constexpr std::size_t max_accesses = 32;

class Forwarder {
public:
    Forwarder(Function& function, const ControlFlow& flow, const Aliases& aliases, LoopId loop)
        : function_(function), flow_(flow), aliases_(aliases), loop_(loop),
          header_(flow.loops[loop].header), preheader_(flow.loops.preheader(function, loop)),
          way_in_(function[header_].predecessors.index_of(preheader_)) {}

    bool run() {
        if (function_[header_].predecessors.size() != 2)
            return false;
        for (const BlockId block : flow_.loops.blocks(loop_)) {
            for (const ValueId value : function_[block].instructions) {
                if (has(function_[value].opcode, Reads | Writes))
                    accesses_.push_back(value);
            }
        }
        bool changed = false;
        for (std::size_t at = 0; accesses_.size() <= max_accesses && at < accesses_.size(); ++at) {
            // A load in the header is sure to run, so the first round's can move before the loop.
            const Instruction& load = function_[accesses_[at]];
            if (load.is(Opcode::Load) && load.block == header_)
                changed |= forward_to(at);
        }
        return changed;
    }

private:
    bool forward_to(std::size_t load) {
        const Location loaded = location_of(function_, accesses_[load]);
        const ValueId step =
            loaded.index ? counter_step(function_, flow_.loops, loop_, loaded.index) : ValueId();
        const auto stride = step ? function_.integer_constant(step) : std::nullopt;
        const auto writes_it = [&](ValueId access) { return aliases_.may_write(access, loaded); };
        if (!stride || flow_.loops.contains(loop_, function_[loaded.base].block) ||
            std::any_of(accesses_.begin(), accesses_.begin() + load, writes_it))
            return false;

        Location next = loaded;
        next.offset += static_cast<std::uint32_t>(*stride) * loaded.scale;
        const auto last = std::find_if(accesses_.rbegin(), accesses_.rend(), [&](ValueId access) {
            return aliases_.may_write(access, next) || is_access_of(function_, access, next);
        });
        const BlockId latch = function_[header_].predecessors[1 - way_in_];
        if (last == accesses_.rend() || !is_access_of(function_, *last, next) ||
            !flow_.tree.dominates(function_[*last].block, latch))
            return false;
        const Instruction& source = function_[*last];
        return hand_over(accesses_[load], loaded,
                         source.is(Opcode::Load) ? *last : source.operands[1]);
    }

    bool hand_over(ValueId load, const Location& loaded, ValueId known) {
        const std::int64_t cells = static_cast<std::int32_t>(loaded.offset) / loaded.scale;
        if (size_of(loaded.type) != loaded.scale || loaded.offset % loaded.scale != 0)
            return false;
        Instruction first = function_[load];
        const auto element = [&](ValueId base, ValueId index) {
            return function_.insert_before_terminator(preheader_, {.opcode = Opcode::Element,
                                                                   .type = Type::Ptr,
                                                                   .element = loaded.type,
                                                                   .position = first.position,
                                                                   .operands = {base, index}});
        };
        const ValueId start = element(loaded.base, function_[loaded.index].operands[way_in_]);
        first.operands = {element(start, function_.constant(Type::I32, cells))};
        Instruction phi = first;
        phi.operands = {known, known};
        phi.operands[way_in_] = function_.insert_before_terminator(preheader_, std::move(first));
        function_.replace(load, add_phi(function_, header_, std::move(phi)));
        return true;
    }

    Function& function_;
    const ControlFlow& flow_;
    const Aliases& aliases_;
    LoopId loop_;
    BlockId header_;
    BlockId preheader_;
    std::size_t way_in_;
    std::vector<ValueId> accesses_; ///< In an order that any one round follows.
};

} // namespace

bool forward_recurrences(Function& function, const Aliases& aliases, Machine /*machine*/) {
    const bool changed = for_each_tight_loop(function, [&](const ControlFlow& flow, LoopId loop) {
        return !flow.loops.is_irreducible() && Forwarder(function, flow, aliases, loop).run();
    });
    if (changed)
        function.sweep();
    return changed;
}

} // namespace polyc::ir
