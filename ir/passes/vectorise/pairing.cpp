// Pairs neighbouring operations: `p[0] = a[0] * k` and `p[1] = a[1] * k` become one multiplication
// and one store of a vector. This is the superword-level parallelism of Larsen and Amarasinghe. It
// starts from stores that fill 16 bytes side by side, and follows their operands up for as long as
// those are alike.
// Needs: unroll and gvn, to bring the stores together; then dce. Keeps: the control-flow graph.
#include "ir/analysis/aliases.hpp"
#include "ir/passes/passes.hpp"
#include "ir/passes/vectorise/costs.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

/// How many instructions back a store's neighbours, and the loads that feed them, may be.
constexpr std::size_t window = 64;
constexpr int max_depth = 6;
constexpr int least_gain = 2;

/// A value or a store for each lane.
using Bundle = SmallList<ValueId>;

/// One instruction on vectors that is to be made, and those that give its operands.
struct Tree {
    Opcode opcode;
    Bundle lanes;
    std::vector<Tree> operands = {};
    int gain = 0; ///< The instructions that the whole tree saves.
};

class Pairer {
public:
    Pairer(Module& module, FunctionId id, std::optional<PointsTo>& points_to, Cpu cpu)
        : module_(module), id_(id), function_(module[id]), points_to_(points_to), cpu_(cpu) {}

    bool run() {
        bool changed = false;
        for (Block& block : function_.blocks) {
            if (!has_neighbouring_stores(block))
                continue;
            passed_.clear();
            for (const ValueId value : block.instructions) {
                passed_.push_back(value);
                changed |= function_[value].is(Opcode::Store) && pair_with_neighbours(value);
            }
            block.instructions = passed_;
        }
        if (changed)
            function_.sweep();
        return changed;
    }

private:
    /// A quick test that spares most blocks the search: two stores within one element of each
    /// other.
    bool has_neighbouring_stores(const Block& block) {
        seen_.clear();
        for (const ValueId value : block.instructions) {
            if (!function_[value].is(Opcode::Store))
                continue;
            const Location location = location_of(function_, value);
            const auto is_near = [&](const Location& other) {
                const std::uint32_t size = size_of(location.type);
                return other.base == location.base && other.index == location.index &&
                       (other.offset - location.offset == size ||
                        location.offset - other.offset == size);
            };
            if (std::ranges::any_of(std::span(seen_).last(std::min(window, seen_.size())), is_near))
                return true;
            seen_.push_back(location);
        }
        return false;
    }

    std::span<const ValueId> recent() const {
        return std::span(passed_).last(std::min(window, passed_.size()));
    }

    /// The vector's instructions go where the last of the stores was.
    bool pair_with_neighbours(ValueId last) {
        const Location location = location_of(function_, last);
        if (location.type != Type::I32 && location.type != Type::I64 && location.type != Type::F64)
            return false;
        type_ = vector_of(location.type, 16 / size_of(location.type));
        stores_ = neighbours_of(location);
        if (stores_.empty())
            return false;
        if (uses_.empty())
            uses_ = function_.count_uses();
        const Tree stored = grow(operands_of(stores_, 1), 0);
        if (stored.gain + lane_count(type_) - 1 < least_gain ||
            !std::ranges::all_of(stores_, [&](ValueId store) { return can_wait(store); }))
            return false;
        emit(stores_[0], Opcode::Store, Type::Void,
             {function_[stores_[0]].operands[0], build(stored)});
        for (const ValueId store : stores_)
            function_.erase(store);
        return true;
    }

    /// Recent stores that fill a vector with the one at `last`, in the order of their addresses.
    Bundle neighbours_of(const Location& last) const {
        const int count = lane_count(type_);
        const int size = size_of(last.type);
        std::array<ValueId, 7> around = {}; // The last one is in the middle.
        for (const ValueId value : recent()) {
            if (!function_[value].is(Opcode::Store))
                continue;
            Location other = location_of(function_, value);
            const auto distance =
                static_cast<std::int32_t>(std::exchange(other.offset, last.offset) - last.offset);
            if (other == last && distance % size == 0 && distance > -16 && distance < 16)
                around.at(3 + distance / size) = value;
        }
        for (int first = 4 - count; first <= 3; ++first) {
            if (auto found = Bundle(std::span(around).subspan(first, count)); !found.contains({}))
                return found;
        }
        return {};
    }

    Bundle operands_of(const Bundle& lanes, std::size_t at) const {
        Bundle operands;
        for (const ValueId lane : lanes)
            operands.push_back(function_[lane].operands[at]);
        return operands;
    }

    /// Whether an access can move down to the last store. The stores go after all the loads.
    bool can_wait(ValueId access) {
        const std::span<const ValueId> before = recent();
        const auto place = std::ranges::find(before, access);
        if (place == before.end())
            return false;
        if (!points_to_)
            points_to_.emplace(module_);
        const Aliases aliases(module_, *points_to_, id_);
        const Location location = location_of(function_, access);
        const bool is_store = function_[access].is(Opcode::Store);
        return std::none_of(place + 1, before.end(), [&](ValueId later) {
            if (!has(function_[later].opcode, Reads | Writes) || stores_.contains(later))
                return false;
            return aliases.may_write(later, location) ||
                   (is_store && aliases.may_read(later, location));
        });
    }

    bool is_used_once(ValueId value) const {
        return value.index < uses_.size() && uses_[value] == 1;
    }

    bool are_loads_in_a_row(const Bundle& lanes) {
        Location next = location_of(function_, lanes[0]);
        return std::ranges::all_of(lanes, [&](ValueId lane) {
            const bool follows = is_access_of(function_, lane, next);
            next.offset += size_of(next.type);
            return follows && can_wait(lane);
        });
    }

    /// Where the lanes are not alike, the tree ends by putting them into a vector one by one.
    Tree grow(const Bundle& lanes, int depth) {
        const Opcode opcode = function_[lanes[0]].opcode;
        const auto all = [&](auto test) { return std::ranges::all_of(lanes, test); };
        const bool are_alike = all([&](ValueId lane) { return function_[lane].is(opcode); });
        if (are_alike && opcode == Opcode::Constant)
            return {Opcode::Pack, lanes, {}, lane_of(type_) == Type::F64 ? 0 : -1};
        // An integer must first cross to the vector registers.
        const int crossing = lane_of(type_) == Type::F64 ? 0 : 1;
        if (all([&](ValueId lane) { return lane == lanes[0]; }))
            return {Opcode::Splat, lanes, {}, -1 - crossing};
        const auto saved = static_cast<int>(
            std::ranges::count_if(lanes, [&](ValueId lane) { return is_used_once(lane); }));
        if (are_alike && opcode == Opcode::Load && are_loads_in_a_row(lanes))
            return {opcode, lanes, {}, saved - 1};

        Tree packed = {Opcode::Pack, lanes, {}, 1 - (1 + crossing) * lane_count(type_)};
        const BlockId here = function_[stores_[0]].block;
        const bool is_arithmetic = info(opcode).shape == Shape::Arithmetic &&
                                   (opcode != Opcode::Div || lane_of(type_) == Type::F64);
        if (!are_alike || !is_arithmetic || saved < lane_count(type_) || depth == max_depth ||
            !all([&](ValueId lane) { return function_[lane].block == here; }))
            return packed;
        Tree grown = grow_arithmetic(lanes, depth);
        return std::move(grown.gain > packed.gain ? grown : packed);
    }

    Tree grow_arithmetic(const Bundle& lanes, int depth) {
        const Opcode opcode = function_[lanes[0]].opcode;
        Bundle left = operands_of(lanes, 0);
        Bundle right = operands_of(lanes, 1);
        const auto likeness = [&](ValueId a, ValueId b) {
            return a == b ? 2 : function_[a].opcode == function_[b].opcode ? 1 : 0;
        };
        for (std::size_t at = 1; at < lanes.size() && has(opcode, Commutative); ++at) {
            if (likeness(left[0], right[at]) + likeness(right[0], left[at]) >
                likeness(left[0], left[at]) + likeness(right[0], right[at]))
                std::swap(left[at], right[at]);
        }
        Tree tree = {opcode, lanes, {grow(left, depth + 1), grow(right, depth + 1)}};
        tree.gain = tree.operands[0].gain + tree.operands[1].gain +
                    lane_count(type_) * (opcode == Opcode::Div ? real_division_cost : 1) -
                    vector_cost(cpu_, opcode, type_, type_).value_or(0);
        return tree;
    }

    ValueId emit(ValueId like, Opcode opcode, Type type, SmallList<ValueId> operands) {
        Instruction instruction = {.opcode = opcode,
                                   .type = type,
                                   .position = function_[like].position,
                                   .block = function_[stores_[0]].block,
                                   .operands = std::move(operands)};
        instruction.set_inlined_call(function_[like].inlined_call());
        return passed_.emplace_back(function_.values.add(std::move(instruction)));
    }

    ValueId build(const Tree& tree) {
        const ValueId first = tree.lanes[0];
        switch (tree.opcode) {
        case Opcode::Pack: return emit(stores_[0], tree.opcode, type_, tree.lanes);
        case Opcode::Splat: return emit(stores_[0], tree.opcode, type_, {first});
        case Opcode::Load: return emit(first, tree.opcode, type_, function_[first].operands);
        default:
            return emit(first, tree.opcode, type_,
                        {build(tree.operands[0]), build(tree.operands[1])});
        }
    }

    const Module& module_;
    FunctionId id_;
    Function& function_;
    std::optional<PointsTo>& points_to_; ///< Most modules never need it, so it is made late.
    Cpu cpu_;
    IdVector<ValueId, std::uint32_t> uses_;
    std::vector<Location> seen_;
    std::vector<ValueId> passed_; ///< The current block's instructions so far.
    Bundle stores_;               ///< The stores that are being tried.
    Type type_ = Type::Void;      ///< The vector that they would store.
};

} // namespace

bool pair_operations(Module& module, const PassContext& context) {
    std::optional<PointsTo> points_to;
    bool changed = false;
    for (const FunctionId id : module.functions.ids())
        changed |=
            context.machine != Machine::Stack && Pairer(module, id, points_to, context.cpu).run();
    return changed;
}

} // namespace polyc::ir
