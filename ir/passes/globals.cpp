// Looks at the private scalar globals whose address goes nowhere. One that is never stored becomes
// a constant, which makes a call through it direct. One that only main uses becomes a slot of main,
// provided that main runs once.
// Needs: unused, so that dead functions do not count as users; then ssa. Keeps: control flow.
#include "ir/analysis/aliases.hpp"
#include "ir/analysis/loops.hpp"
#include "ir/passes/passes.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// A value that lives through all of main costs the later stages something in every block. So a
/// long main gets only its busiest globals, and `promote` takes the others loop by loop.
constexpr std::size_t max_slots_times_blocks = 100'000;
constexpr std::size_t slots_always_allowed = 16;

struct Usage {
    bool escapes = false;
    bool is_stored = false;
    bool is_used_outside_main = false;
    std::uint64_t weight = 0; ///< Of its uses in main, by the depth of their loops.
    ValueId slot;
};

ValueId initial_value(Function& function, const Global& global) {
    const Datum datum = global.initial.empty() ? Datum() : global.initial[0];
    if (const auto* bits = std::get_if<std::int64_t>(&datum))
        return function.constant(global.element, *bits);
    if (const auto* other = std::get_if<GlobalId>(&datum))
        return function.address_of(*other);
    return function.address_of(std::get<FunctionId>(datum));
}

class GlobalSimplifier {
public:
    explicit GlobalSimplifier(Module& module)
        : module_(module), main_(CallGraph(module).main_run_once()),
          usages_(module.globals.size()) {}

    bool run() {
        for (const GlobalId id : module_.globals.ids()) {
            const Global& global = module_[id];
            usages_[id].escapes |= !is_candidate(global);
            for (const Datum& datum : global.initial) {
                if (const auto* other = std::get_if<GlobalId>(&datum))
                    usages_[*other].escapes = true;
            }
        }
        for (const FunctionId function : module_.functions.ids())
            note_uses(function);
        if (main_)
            add_slots(module_[main_]);
        bool changed = false;
        for (Function& function : module_.functions)
            changed |= rewrite(function);
        return changed;
    }

    static bool is_candidate(const Global& global) {
        return global.linkage == Linkage::Private && global.count == 1 && !global.text;
    }

private:
    void note_uses(FunctionId id) {
        const Function& function = module_[id];
        const auto flow = id == main_ ? std::optional<ControlFlow>(function) : std::nullopt;
        for (const BlockId block : function.blocks.ids()) {
            const std::uint64_t weight = flow ? 1 << 3 * std::min(flow->loops.depth(block), 8) : 0;
            for (const ValueId value : function[block].instructions) {
                const Instruction& user = function[value];
                for (std::size_t at = 0; at < user.operands.size(); ++at) {
                    if (!function[user.operands[at]].is(Opcode::Global))
                        continue;
                    const GlobalId global = function[user.operands[at]].global();
                    Usage& usage = usages_[global];
                    usage.escapes |= !is_whole_access(function, user, at, module_[global].element);
                    usage.is_stored |= user.is(Opcode::Store);
                    usage.is_used_outside_main |= id != main_;
                    usage.weight += weight;
                }
            }
        }
    }

    void add_slots(Function& main) {
        std::vector<GlobalId> chosen;
        for (const GlobalId id : module_.globals.ids()) {
            if (const Usage& usage = usages_[id];
                !usage.escapes && usage.is_stored && !usage.is_used_outside_main)
                chosen.push_back(id);
        }
        const std::size_t limit =
            slots_always_allowed + max_slots_times_blocks / main.blocks.size();
        if (chosen.size() > limit) {
            std::stable_sort(chosen.begin(), chosen.end(), [&](GlobalId a, GlobalId b) {
                return usages_[a].weight > usages_[b].weight;
            });
            chosen.resize(limit);
        }
        std::vector<ValueId> body = std::exchange(main[entry_block].instructions, {});
        for (const GlobalId id : chosen) {
            const Global& global = module_[id];
            const NameId name = module_.intern(global.source_name);
            usages_[id].slot = main.add_slot(global.element, 1, name, global.position);
            main.append(entry_block, {.opcode = Opcode::Store,
                                      .position = global.position,
                                      .operands = {usages_[id].slot, initial_value(main, global)}});
        }
        std::vector<ValueId>& entry = main[entry_block].instructions;
        entry.insert(entry.end(), body.begin(), body.end());
    }

    bool rewrite(Function& function) {
        bool changed = false;
        for (const Block& block : function.blocks) {
            for (const ValueId value : block.instructions) {
                if (!is_access(function[value]))
                    continue;
                const Instruction& address = function[function[value].operands[0]];
                if (!address.is(Opcode::Global))
                    continue;
                const Usage& usage = usages_[address.global()];
                if (usage.slot && function[value].is(Opcode::Store))
                    function.note_lost_store(value);
                if (usage.slot)
                    function[value].operands[0] = usage.slot;
                else if (!usage.escapes && !usage.is_stored)
                    function.replace(value, initial_value(function, module_[address.global()]));
                else
                    continue;
                changed = true;
            }
        }
        if (changed)
            function.sweep();
        return changed;
    }

    Module& module_;
    FunctionId main_;
    IdVector<GlobalId, Usage> usages_;
};

} // namespace

bool simplify_globals(Module& module, Machine /*machine*/) {
    return std::any_of(module.globals.begin(), module.globals.end(),
                       GlobalSimplifier::is_candidate) &&
           GlobalSimplifier(module).run();
}

} // namespace polyc::ir
