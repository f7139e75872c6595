// Partial inlining: the tests with which a recursive function begins, and the base cases that they
// lead to, are copied to its calls of itself. In a tree of calls at least half are leaves, and
// those then cost no call.
// Needs: unfold, which makes the calls fewer; then simplify and cfg. Keeps: the recursion.
#include "ir/analysis/call_graph.hpp"
#include "ir/dominator_tree.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/splicing.hpp"

namespace polyc::ir {
namespace {

/// In instructions: of what one call becomes, and of that for all the calls together.
constexpr std::size_t max_stub_size = 24;
constexpr std::size_t max_growth = 240;
/// How many blocks may stand before a base case.
constexpr int max_tests = 4;

/// Cuts a copy of a function down to its first tests and base cases. Any other way makes the call.
class StubMaker {
public:
    StubMaker(const Module& module, FunctionId id)
        : module_(module), id_(id), stub_(module[id]), is_base_(stub_.blocks.size()),
          is_seen_(stub_.blocks.size()) {}

    std::optional<Function> make(Machine machine) {
        find_base_cases();
        if (!leads_to_base_case(entry_block, max_tests))
            return std::nullopt;
        const BlockId call = add_call();
        for (const BlockId from : tests_) {
            for (std::size_t way = 0; way < stub_[from].successors.size(); ++way) {
                const BlockId to = stub_[from].successors[way];
                if (!is_base_[to] && std::ranges::count(kept_, std::pair(from, to)) == 0)
                    redirect(from, way, call);
            }
        }
        stub_.remove_unreachable_blocks();
        simplify(stub_, machine);
        remove_dead_code(stub_, machine);
        if (!stub_.slots.empty() || contains_opcode(stub_, Opcode::Allocate) ||
            stub_.instruction_count() > max_stub_size)
            return std::nullopt;
        return std::move(stub_);
    }

private:
    /// From a base case, every path returns without a loop or a call of this function.
    void find_base_cases() {
        const DominatorTree tree(stub_);
        const auto recurses = [&](ValueId value) {
            return stub_[value].is(Opcode::Call) &&
                   known_callee(module_, stub_, stub_[value]) == id_;
        };
        for (std::size_t at = tree.reverse_postorder().size(); at-- > 0;) {
            const BlockId block = tree.reverse_postorder()[at];
            is_base_[block] = !overflows(stub_, block) &&
                              std::ranges::none_of(stub_[block].instructions, recurses) &&
                              std::ranges::all_of(stub_[block].successors,
                                                  [&](BlockId next) { return is_base_[next]; });
        }
    }

    /// A test must have no effect, since the call will make it again.
    bool leads_to_base_case(BlockId block, int tests_left) {
        const std::vector<ValueId>& all = stub_[block].instructions;
        const auto has_effect = [&](ValueId value) { return stub_.has_effect(stub_[value]); };
        if (is_seen_[block] || tests_left == 0 ||
            std::any_of(all.begin(), all.end() - 1, has_effect))
            return false;
        is_seen_[block] = true;
        bool leads = false;
        for (const BlockId next : stub_[block].successors) {
            if (is_base_[next]) {
                leads = true;
            } else if (leads_to_base_case(next, tests_left - 1)) {
                kept_.emplace_back(block, next);
                leads = true;
            }
        }
        if (leads)
            tests_.push_back(block);
        return leads;
    }

    /// These instructions have no position, so they will count as the call that is replaced.
    BlockId add_call() {
        const BlockId block = stub_.add_block();
        SmallList<ValueId> operands = {stub_.address_of(id_)};
        operands.append(stub_.parameters);
        const ValueId call = stub_.append(
            block, {.opcode = Opcode::Call, .type = stub_.result, .operands = std::move(operands)});
        const ValueId last = stub_.append(block, {.opcode = Opcode::Return});
        if (stub_.result != Type::Void)
            stub_[last].operands = {call};
        return block;
    }

    /// A test that is kept has another way that is kept too, so no two edges come to coincide.
    void redirect(BlockId from, std::size_t way, BlockId to) {
        SmallList<BlockId> successors = stub_[from].successors;
        stub_.remove_edge(from, std::exchange(successors[way], to));
        stub_[from].successors = successors;
        stub_[to].predecessors.push_back(from);
    }

    const Module& module_;
    FunctionId id_;
    Function stub_;
    IdVector<BlockId, bool> is_base_;
    IdVector<BlockId, bool> is_seen_;
    std::vector<BlockId> tests_; ///< The blocks that are kept, but for base cases.
    std::vector<std::pair<BlockId, BlockId>> kept_; ///< The edges from one of those to the next.
};

} // namespace

bool inline_base_cases(Module& module, Machine machine) {
    const CallGraph graph(module);
    bool changed = false;
    for (const FunctionId id : graph.bottom_up()) {
        if (std::ranges::count(graph.callees(id), id) == 0)
            continue;
        const std::optional<Function> stub = StubMaker(module, id).make(machine);
        if (!stub)
            continue;
        std::vector<Splice> splices;
        for (const CallSite& site : graph.sites(id)) {
            if (site.caller == id && (splices.size() + 1) * stub->instruction_count() <= max_growth)
                splices.push_back({site.call, &*stub});
        }
        splice_calls(module[id], splices);
        changed = true;
    }
    return changed;
}

} // namespace polyc::ir
