// Global value numbering: an instruction that repeats one that dominates it gives way to that one.
// A load repeats an earlier load or store of its location, and a call an equal call to a function
// that changes nothing, if the memory that they read is unchanged in between.
// Needs: ssa and simplify, to make equal things look alike. Keeps: the control-flow graph.
#include "ir/analysis/memory_history.hpp"
#include "ir/passes/editing.hpp"
#include "ir/passes/passes.hpp"

namespace polyc::ir {
namespace {

/// How many available values back a repeat is looked for. Keeping one alive for longer costs more
/// than making it again, and many such would make register allocation quadratic.
constexpr std::size_t max_distance = 1000;

std::uint64_t mix(std::uint64_t hash, std::uint64_t part) {
    return (std::rotl(hash, 23) ^ part) * 0x9E3779B97F4A7C15;
}

class Numberer {
public:
    Numberer(Function& function, const Aliases& aliases, Machine machine)
        : function_(function), aliases_(aliases), machine_(machine), flow_(function),
          history_(function, flow_, aliases),
          buckets_(std::bit_ceil(std::min(function.instruction_count(), 2 * max_distance))) {}

    bool run() {
        for (const BlockId block : flow_.tree.preorder()) {
            forget_all_but_dominators(block);
            now_ = history_.start_of(block);
            for (const ValueId value : function_[block].instructions) {
                resolve_operands(function_, value);
                visit(value);
                now_ = history_.after(value, now_);
            }
        }
        if (changed_)
            function_.sweep();
        return changed_;
    }

private:
    using EntryId = Id<struct EntryTag>;
    /// The entries are a stack, and each bucket chains its own from the newest back.
    struct Entry {
        ValueId value;
        MomentId moment; ///< Just after it.
        std::uint32_t hash;
        EntryId older;
    };

    EntryId& bucket(std::uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }

    void forget_all_but_dominators(BlockId block) {
        while (!entries_.empty()) {
            const Entry& newest = entries_[EntryId(entries_.size() - 1)];
            if (flow_.tree.dominates(function_[newest.value].block, block))
                break;
            bucket(newest.hash) = newest.older;
            entries_.resize(entries_.size() - 1);
        }
    }

    void visit(ValueId value) {
        const Instruction& instruction = function_[value];
        if (!can_repeat(value))
            return;
        const std::uint32_t hash = hash_of(value) >> 32;
        if (const EntryId found = find_alike(value, hash); found && still_holds(entries_[found])) {
            const ValueId known = result_of(entries_[found].value);
            if (!instruction.is(Opcode::Store) || known == result_of(value)) {
                if (instruction.type == Type::Void)
                    function_.erase(value);
                else
                    function_.replace(value, known);
                changed_ = true;
                return;
            }
        }
        bucket(hash) = entries_.add({value, history_.after(value, now_), hash, bucket(hash)});
    }

    EntryId find_alike(ValueId value, std::uint32_t hash) {
        for (EntryId at = bucket(hash); at && entries_.size() - at.index <= max_distance;
             at = entries_[at].older) {
            if (entries_[at].hash == hash && are_alike(entries_[at].value, value))
                return at;
        }
        return {};
    }

    bool can_repeat(ValueId value) const {
        const Instruction& instruction = function_[value];
        if (instruction.is(Opcode::Call))
            return aliases_.effects(value).is_repeatable();
        // A stack machine indexes and accesses in one operation.
        if (instruction.is(Opcode::Element))
            return machine_ != Machine::Stack;
        // Had the first of two divisions or checks failed, the second would not have been reached.
        return has(instruction.opcode, Pure) || is_access(instruction) ||
               instruction.is(Opcode::Check) || instruction.is(Opcode::Div) ||
               instruction.is(Opcode::Rem) || instruction.is(Opcode::Phi);
    }

    /// For a store, what a load of its location would give.
    ValueId result_of(ValueId value) const {
        return function_[value].is(Opcode::Store) ? function_[value].operands[1] : value;
    }

    std::uint64_t hash_of(ValueId value) const {
        const Instruction& instruction = function_[value];
        if (is_access(instruction)) {
            const Location location = location_of(function_, value);
            return mix(mix(mix(0, location.base.index), location.index.index), location.offset);
        }
        std::uint64_t hash = mix(0, static_cast<int>(instruction.opcode));
        if (has(instruction.opcode, Commutative)) {
            return mix(hash, mix(0, instruction.operands[0].index) +
                                 mix(0, instruction.operands[1].index));
        }
        for (const ValueId operand : instruction.operands)
            hash = mix(hash, operand.index);
        return instruction.is(Opcode::Phi) ? mix(hash, instruction.block.index) : hash;
    }

    bool are_alike(ValueId earlier, ValueId later) const {
        const Instruction& a = function_[earlier];
        const Instruction& b = function_[later];
        if (is_access(a) && is_access(b))
            return location_of(function_, earlier) == location_of(function_, later);
        if (a.opcode != b.opcode || a.type != b.type || a.element != b.element ||
            (a.is(Opcode::Phi) && a.block != b.block))
            return false;
        return a.operands == b.operands ||
               (has(a.opcode, Commutative) && a.operands[0] == b.operands[1] &&
                a.operands[1] == b.operands[0]);
    }

    bool still_holds(const Entry& entry) const {
        if (is_access(function_[entry.value]))
            return history_.is_unchanged(location_of(function_, entry.value), entry.moment, now_);
        return history_.is_unchanged(aliases_.effects(entry.value).reads, entry.moment, now_);
    }

    Function& function_;
    const Aliases& aliases_;
    Machine machine_;
    ControlFlow flow_;
    MemoryHistory history_;
    IdVector<EntryId, Entry> entries_;
    std::vector<EntryId> buckets_;
    MomentId now_;
    bool changed_ = false;
};

} // namespace

bool number_values(Function& function, const Aliases& aliases, Machine machine) {
    return Numberer(function, aliases, machine).run();
}

} // namespace polyc::ir
