// Puts an assignment into the code: renames each use, and moves values between their pieces, both
// within blocks and along edges.
#include "backends/x86/allocate/pieces.hpp"
#include "backends/x86/parallel_move.hpp"

#include <algorithm>

namespace polyc::x86 {
namespace {

/// What may be put before an instruction, in the order in which it runs there. A block of one
/// jump can have moves for the edge into it and then for the edge out of it.
enum class Phase : std::uint8_t { AfterWrite, Arriving, Between, Leaving };

/// A value goes from one piece to another, just before the instruction at `point`.
struct Transfer {
    Point point;
    Phase phase;
    PieceId from;
    PieceId to; ///< None for a store to the value's slot, after which it stays where it is.
};

struct Holding {
    Range range;
    PieceId piece;
};

class Rewriter {
public:
    explicit Rewriter(Allocation& allocation)
        : allocation_(allocation), function_(allocation.function), numbering_(allocation.numbering),
          pieces_(allocation.pieces), slots_(function_.registers.size()),
          is_dirty_(pieces_.size()) {}

    void run() {
        std::vector<PieceId> parts;
        for (const PieceId piece : pieces_.ids()) {
            if (pieces_[piece].ranges.count == 0)
                continue;
            rename_uses(piece);
            if (pieces_[piece].ranges.first !=
                allocation_.liveness.lives[pieces_[piece].value].ranges.first)
                parts.push_back(piece);
        }

        const auto value_of = [&](PieceId piece) { return pieces_[piece].value; };
        std::ranges::stable_sort(parts, {}, value_of);
        for (auto first = parts.begin(); first != parts.end();) {
            const auto last =
                std::ranges::upper_bound(first, parts.end(), value_of(*first), {}, value_of);
            connect({first, last});
            first = last;
        }
        insert_transfers();
    }

private:
    Operand slot_of(Register value) {
        if (!slots_[value])
            slots_[value] = function_.slots.add({function_.registers[value].size});
        return memory(slots_[value]);
    }

    bool is_in_memory(PieceId piece) const { return !piece || !pieces_[piece].physical; }

    void rename_uses(PieceId piece) {
        const Register value = pieces_[piece].value;
        const Register physical = pieces_[piece].physical;
        const auto rename = [&](Operand& operand) {
            if (operand.base == value)
                operand.base = physical;
            if (operand.index == value)
                operand.index = physical;
        };
        for (const Use& use : allocation_.uses_of(piece)) {
            Instruction& instruction = numbering_.instruction_at(use.point);
            if (physical) {
                rename(instruction.first);
                rename(instruction.second);
            } else {
                // Splitting has made sure that the value is just one whole operand here.
                (instruction.first.base == value ? instruction.first : instruction.second) =
                    slot_of(value);
            }
        }
    }

    /// Adds the transfers between the parts of one value.
    void connect(std::span<const PieceId> parts) {
        std::vector<Transfer> transfers = find_transfers(parts);
        find_dirty(parts, transfers);
        const auto is_store = [&](const Transfer& transfer) { return is_in_memory(transfer.to); };
        std::erase_if(transfers, [&](const Transfer& transfer) {
            return is_store(transfer) && !is_dirty_[transfer.from];
        });

        // The slot can be brought up to date on the way into memory, or after every write.
        float cost_on_the_way = 0;
        for (const Transfer& transfer : transfers)
            cost_on_the_way += is_store(transfer) ? allocation_.frequency_at(transfer.point) : 0;
        const std::vector<Transfer> after_writes = stores_after_writes(parts);
        float cost_after_writes = 0;
        for (const Transfer& store : after_writes)
            cost_after_writes += allocation_.frequency_at(store.point);
        if (cost_after_writes < cost_on_the_way) {
            std::erase_if(transfers, is_store);
            transfers.insert(transfers.end(), after_writes.begin(), after_writes.end());
        }
        transfers_.insert(transfers_.end(), transfers.begin(), transfers.end());
    }

    std::vector<Transfer> find_transfers(std::span<const PieceId> parts) const {
        std::vector<Holding> holdings;
        for (const PieceId piece : parts) {
            for (const Range range : allocation_.ranges_of(piece))
                holdings.push_back({range, piece});
        }
        const auto end_of = [](const Holding& holding) { return holding.range.end; };
        std::ranges::sort(holdings, {}, end_of);
        const auto holder_at = [&](Point point) {
            return std::ranges::upper_bound(holdings, point, {}, end_of)->piece;
        };

        std::vector<Transfer> transfers;
        const auto add = [&](Point point, Phase phase, PieceId from, PieceId to) {
            if (from != to)
                transfers.push_back({point, phase, from, to});
        };
        for (const auto [range, piece] : holdings) {
            Point point = range.start;
            const Range first_block = numbering_.range_of(numbering_.block_at(point));
            if (point != first_block.start) {
                // A range that a write begins starts at an odd point, and needs nothing.
                if (point % 2 == 0)
                    add(point, Phase::Between, holder_at(point - 1), piece);
                point = first_block.end;
            }
            for (; point < range.end; point = numbering_.range_of(numbering_.block_at(point)).end) {
                const Block& block = function_[numbering_.block_at(point)];
                for (const BlockId predecessor : block.predecessors) {
                    const Point last = numbering_.range_of(predecessor).end - 2;
                    if (last >= range.start && last < range.end)
                        continue;
                    if (block.predecessors.size() == 1)
                        add(point, Phase::Arriving, holder_at(last), piece);
                    else
                        add(last, Phase::Leaving, holder_at(last), piece);
                }
            }
        }
        return transfers;
    }

    /// A piece is dirty if its register may be newer than the slot.
    void find_dirty(std::span<const PieceId> parts, std::vector<Transfer>& transfers) {
        std::vector<PieceId> work;
        const auto mark = [&](PieceId piece) {
            if (!is_in_memory(piece) && !is_dirty_[piece]) {
                is_dirty_[piece] = true;
                work.push_back(piece);
            }
        };
        for (const PieceId piece : parts) {
            if (std::ranges::any_of(allocation_.uses_of(piece), &Use::writes))
                mark(piece);
        }
        std::ranges::sort(transfers, {}, &Transfer::from);
        while (!work.empty()) {
            const PieceId piece = work.back();
            work.pop_back();
            for (auto out = std::ranges::lower_bound(transfers, piece, {}, &Transfer::from);
                 out != transfers.end() && out->from == piece; ++out)
                mark(out->to);
        }
    }

    std::vector<Transfer> stores_after_writes(std::span<const PieceId> parts) const {
        std::vector<Transfer> stores;
        for (const PieceId piece : parts) {
            BlockId block;
            for (const Use& use : allocation_.uses_of(piece)) {
                if (!use.writes || is_in_memory(piece))
                    continue;
                // Only the last write of a run matters, if the value stays in this piece between.
                if (block == numbering_.block_at(use.point) &&
                    holds_since(piece, stores.back().point, use.point))
                    stores.pop_back();
                block = numbering_.block_at(use.point);
                stores.push_back({use.point + 2, Phase::AfterWrite, piece, {}});
            }
        }
        return stores;
    }

    bool holds_since(PieceId piece, Point since, Point point) const {
        const auto ranges = allocation_.ranges_of(piece);
        return std::ranges::upper_bound(ranges, point, {}, &Range::end)->start < since;
    }

    void insert_transfers() {
        const auto place_of = [](const Transfer& transfer) {
            return std::pair(transfer.point, transfer.phase);
        };
        std::ranges::stable_sort(transfers_, {}, place_of);
        for (auto next = transfers_.begin(); next != transfers_.end();) {
            const BlockId block = numbering_.block_at(next->point);
            Point point = numbering_.range_of(block).start;
            std::vector<Instruction> code;
            for (const Instruction& instruction : function_[block].instructions) {
                const std::size_t first_added = code.size();
                while (next != transfers_.end() && next->point == point) {
                    const auto last = std::ranges::upper_bound(next, transfers_.end(),
                                                               place_of(*next), {}, place_of);
                    emit_together({next, last}, code);
                    next = last;
                }
                for (std::size_t at = first_added; at < code.size(); ++at)
                    code[at].position = instruction.position;
                code.push_back(instruction);
                point += 2;
            }
            function_[block].instructions = std::move(code);
        }
    }

    /// Stores go before the registers change, and loads after. None touches the flags.
    void emit_together(std::span<const Transfer> transfers, std::vector<Instruction>& code) {
        std::vector<Move> moves;
        std::vector<Instruction> loads;
        std::uint8_t widest = 8;
        for (const Transfer& transfer : transfers) {
            const Piece& from = pieces_[transfer.from];
            const RegisterInfo kind = function_.registers[from.value];
            widest = std::max(widest, kind.size);
            if (is_in_memory(transfer.to))
                code.push_back(Function::move(kind, slot_of(from.value), from.physical));
            else if (from.physical)
                moves.push_back({pieces_[transfer.to].physical, from.physical});
            else
                loads.push_back(
                    Function::move(kind, pieces_[transfer.to].physical, slot_of(from.value)));
        }
        for (const Move& move : sequentialise(moves))
            emit_move(move, is_sse(move.to) ? widest : function_.target.word, code);
        code.insert(code.end(), loads.begin(), loads.end());
    }

    static void emit_move(const Move& move, std::uint8_t size, std::vector<Instruction>& code) {
        const auto emit = [&](Operation operation, Register first, Register second) {
            code.push_back(
                {.operation = operation, .size = size, .first = first, .second = second});
        };
        if (!is_sse(move.to)) {
            emit(move.is_swap ? Operation::Exchange : Operation::Move, move.to, move.from);
        } else if (!move.is_swap) {
            emit(Operation::MoveReal, move.to, move.from);
        } else {
            emit(Operation::XorReal, move.to, move.from);
            emit(Operation::XorReal, move.from, move.to);
            emit(Operation::XorReal, move.to, move.from);
        }
    }

    Allocation& allocation_;
    Function& function_;
    const Numbering& numbering_;
    const IdVector<PieceId, Piece>& pieces_;
    IdVector<Register, SlotId> slots_;
    IdVector<PieceId, bool> is_dirty_;
    std::vector<Transfer> transfers_;
};

} // namespace

void rewrite(Allocation& allocation) {
    Rewriter(allocation).run();
}

} // namespace polyc::x86
