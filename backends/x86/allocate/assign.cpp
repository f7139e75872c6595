// Greedy register assignment. The longest piece goes first and takes a free register; failing
// that it evicts pieces that gain less from theirs; failing that it is split, and the parts queue
// again. Only a heavier piece evicts a lighter one, and splitting only shrinks, so this ends.
#include "backends/x86/allocate/occupancy.hpp"
#include "backends/x86/allocate/pieces.hpp"
#include "backends/x86/allocate/split.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <queue>

namespace polyc::x86 {
namespace {

constexpr float unevictable = std::numeric_limits<float>::infinity();
/// Added to every length, so that a tiny piece in cold code does not outweigh a loop's variable.
constexpr float length_bias = 40;
/// Looking for whom to evict takes time in the piece's length. Longer ones are split first.
constexpr Point longest_evictor = 4096;

/// Gives the greatest key first. Nearly all come before the first is taken, and to sort those once
/// costs less than a heap.
class Queue {
public:
    bool empty() const { return sorted_.empty() && late_.empty(); }

    void push(std::uint64_t key) { has_begun_ ? late_.push(key) : sorted_.push_back(key); }

    std::uint64_t pop() {
        if (!std::exchange(has_begun_, true))
            std::sort(sorted_.begin(), sorted_.end());
        const bool is_late = sorted_.empty() || (!late_.empty() && late_.top() > sorted_.back());
        const std::uint64_t key = is_late ? late_.top() : sorted_.back();
        is_late ? late_.pop() : sorted_.pop_back();
        return key;
    }

private:
    std::vector<std::uint64_t> sorted_;
    std::priority_queue<std::uint64_t> late_;
    bool has_begun_ = false;
};

class Assigner {
public:
    explicit Assigner(Allocation& allocation)
        : allocation_(allocation), function_(allocation.function), pieces_(allocation.pieces),
          fixed_(find_fixed_registers(function_, allocation.numbering)), occupied_(fixed_),
          last_tenants_(fixed_.chunk_count()), last_held_(function_.registers.size()) {}

    void run() {
        function_.used_registers = fixed_.within({0, allocation_.numbering.end()});
        pieces_.reserve(function_.registers.size());
        unlisted_.reserve(function_.registers.size());
        for (const Register value : function_.registers.ids()) {
            const Liveness::Life life = allocation_.liveness.lives[value];
            if (life.ranges.count > 0)
                enqueue(pieces_.add({value, life.ranges, life.uses}));
        }
        while (!queue_.empty())
            place(PieceId(static_cast<std::uint32_t>(~queue_.pop())));
    }

private:
    using TenancyId = Id<struct TenancyTag>;
    /// A link in a chunk's list of the pieces that were given a register in that chunk.
    struct Tenancy {
        PieceId piece; ///< The piece may have been evicted since.
        Range range;   ///< The range of the piece that meets the chunk.
        TenancyId earlier;
    };

    Point length_of(PieceId piece) const {
        Point length = 0;
        for (const Range range : allocation_.ranges_of(piece))
            length += range.end - range.start;
        return length;
    }

    /// What a register saves the piece, for its length. A heavier piece may evict a lighter one.
    float weight_of(PieceId piece) const {
        if (pieces_[piece].remedy == Remedy::None)
            return unevictable;
        return allocation_.spill_cost(piece) / (length_bias + length_of(piece));
    }

    void enqueue(PieceId piece) {
        // The longest piece comes out first, and of equal ones the oldest.
        queue_.push(std::uint64_t{length_of(piece)} << 32 | ~piece.index);
    }

    /// Nearly every piece needs no more than this, so all that it calls is inlined.
    [[gnu::flatten]] bool take_free_register(PieceId piece) {
        const RegisterSet free = available(piece, occupied_);
        if (free != 0)
            assign(piece, choose(piece, free));
        return free != 0;
    }

    void place(PieceId piece) {
        if (take_free_register(piece))
            return;
        if (const Register freed = evict_for(piece)) {
            assign(piece, freed);
        } else {
            if (!splitter_)
                splitter_.emplace(allocation_);
            for (const PieceId part : splitter_->split(piece))
                enqueue(part);
        }
    }

    /// The registers that could hold the piece and that `taken` has at none of its points.
    RegisterSet available(PieceId piece, const Occupancy& taken) const {
        RegisterSet free =
            function_.target.registers_of(function_.registers[pieces_[piece].value].bank);
        if (function_.has_frame_pointer)
            free &= ~set_of(bp);
        for (const Range range : allocation_.ranges_of(piece))
            free = ~taken.within(range, ~free);
        return free;
    }

    /// Prefers a register that makes a copy vanish, and then one that needs no saving.
    Register choose(PieceId piece, RegisterSet free) const {
        const Register value = pieces_[piece].value;
        const auto is_free = [&](Register reg) { return reg && (free & set_of(reg)) != 0; };
        if (is_free(last_held_[value]))
            return last_held_[value];
        Register best;
        float best_frequency = 0;
        for (const Use& use : allocation_.uses_of(piece)) {
            const Instruction& instruction = allocation_.numbering.instruction_at(use.point);
            if (!instruction.is_copy())
                continue;
            const Register other = (use.writes ? instruction.second : instruction.first).base;
            const Register hint = is_physical(other) ? other : last_held_[other];
            if (is_free(hint) && allocation_.frequency_at(use.point) > best_frequency) {
                best = hint;
                best_frequency = allocation_.frequency_at(use.point);
            }
        }
        if (best)
            return best;
        const RegisterSet unsaved = free & ~function_.target.callee_saved;
        const RegisterSet saved_already = free & function_.used_registers;
        return first_of(unsaved != 0 ? unsaved : saved_already != 0 ? saved_already : free);
    }

    /// Clears the register whose holders weigh least, if they all weigh less than the piece.
    Register evict_for(PieceId piece) {
        const RegisterSet candidates =
            length_of(piece) > longest_evictor ? 0 : available(piece, fixed_);
        if (candidates == 0)
            return {};
        list_new_tenants();
        find_rivals(piece, candidates);
        std::array<float, physical_count> heaviest = {};
        for (const PieceId rival : rivals_) {
            float& weight = heaviest[pieces_[rival].physical.index];
            weight = std::max(weight, pieces_[rival].weight);
        }

        Register best;
        float least = weight_of(piece);
        for (RegisterSet rest = candidates; rest != 0; rest &= rest - 1) {
            if (heaviest[first_of(rest).index] < least) {
                best = first_of(rest);
                least = heaviest[best.index];
            }
        }
        for (const PieceId rival : rivals_) {
            if (best && pieces_[rival].physical == best) {
                for (const Range range : allocation_.ranges_of(rival))
                    occupied_.release(best, range);
                pieces_[rival].physical = {};
                enqueue(rival);
            }
        }
        return best;
    }

    /// Finds the pieces that hold any of `registers` while this one lives. Some may come twice.
    void find_rivals(PieceId piece, RegisterSet registers) {
        rivals_.clear();
        for (const Range range : allocation_.ranges_of(piece)) {
            for (Point chunk = range.start / chunk_points; chunk * chunk_points < range.end;
                 ++chunk) {
                for (TenancyId at = last_tenants_[chunk]; at; at = tenancies_[at].earlier) {
                    const Tenancy& tenancy = tenancies_[at];
                    if (tenancy.range.start >= range.end || tenancy.range.end <= range.start)
                        continue;
                    const Register held = pieces_[tenancy.piece].physical;
                    if (held && (registers & set_of(held)) != 0)
                        rivals_.push_back(tenancy.piece);
                }
            }
        }
    }

    /// Only eviction needs the chunks' lists and the weights, so they wait until it does.
    void list_new_tenants() {
        for (const PieceId piece : unlisted_) {
            pieces_[piece].weight = weight_of(piece);
            for (const Range range : allocation_.ranges_of(piece)) {
                for (Point chunk = range.start / chunk_points; chunk * chunk_points < range.end;
                     ++chunk)
                    last_tenants_[chunk] = tenancies_.add({piece, range, last_tenants_[chunk]});
            }
        }
        unlisted_.clear();
    }

    void assign(PieceId piece, Register physical) {
        pieces_[piece].physical = physical;
        last_held_[pieces_[piece].value] = physical;
        function_.used_registers |= set_of(physical);
        for (const Range range : allocation_.ranges_of(piece))
            occupied_.take(physical, range);
        unlisted_.push_back(piece);
    }

    Allocation& allocation_;
    Function& function_;
    IdVector<PieceId, Piece>& pieces_;
    const Occupancy fixed_;               ///< The registers that the code itself names or destroys.
    Occupancy occupied_;                  ///< Those of `fixed_`, and those given to pieces.
    std::vector<TenancyId> last_tenants_; ///< The head of each chunk's list.
    IdVector<TenancyId, Tenancy> tenancies_;
    std::vector<PieceId> unlisted_; ///< The pieces given a register since the lists were updated.
    std::vector<PieceId> rivals_;   ///< What `find_rivals` found.
    /// For each virtual register, the physical one that a piece of it was last given.
    IdVector<Register, Register> last_held_;
    Queue queue_;                      ///< The waiting pieces; `enqueue` makes the keys.
    std::optional<Splitter> splitter_; ///< Made on first use, since most functions need none.
};

} // namespace

void assign_registers(Allocation& allocation) {
    Assigner(allocation).run();
}

} // namespace polyc::x86
