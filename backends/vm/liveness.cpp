#include "backends/vm/liveness.hpp"

#include <algorithm>

namespace polyc::stack {
namespace {

using namespace ir;

class Liveness {
public:
    Liveness(const Function& function, const Forest& forest)
        : function_(function), forest_(forest), ranges_(function.values.size()),
          extents_(function.blocks.size()), visitor_(function.blocks.size()) {}

    IdVector<ValueId, LiveRange> find() {
        for (const ValueId parameter : function_.parameters)
            define(parameter);
        for (const BlockId block : function_.blocks.ids())
            number(block);
        std::ranges::sort(reads_, {}, &Read::value);
        const std::size_t allowance = std::max<std::size_t>(128, (1 << 25) / (held_count_ + 1));
        for (auto first = reads_.begin(); first != reads_.end();) {
            const auto end = std::find_if(
                first, reads_.end(), [&](const Read& read) { return read.value != first->value; });
            extend(first->value, {first, end}, allowance);
            first = end;
        }
        return std::move(ranges_);
    }

private:
    struct Read {
        ValueId value;
        BlockId block;
        std::uint32_t point;
    };

    void define(ValueId value) {
        if (forest_.role(value) == Role::Held) {
            ranges_[value] = {{point_, point_}};
            ++held_count_;
        }
    }

    void number(BlockId block) {
        const auto read = [&](ValueId value) { reads_.push_back({value, block, point_}); };
        extents_[block].first = ++point_;
        for (const ValueId phi : function_.phis(block))
            define(phi);
        for (const ValueId root : forest_.roots(block)) {
            ++point_;
            forest_.each_read_by(root, read);
            ++point_;
            define(root);
        }
        for (std::size_t edge = 0; edge < function_[block].successors.size(); ++edge) {
            for (const Copy& copy : forest_.copies(block, edge))
                forest_.each_read(copy.source, read);
        }
        extents_[block].last = point_;
    }

    void extend(ValueId value, std::span<const Read> reads, std::size_t allowance) {
        LiveRange& range = ranges_[value];
        const std::uint32_t definition = range.front().first;
        const BlockId home = function_[value].block ? function_[value].block : entry_block;
        std::vector<BlockId> live_in;
        const auto live_until = [&](BlockId block, std::uint32_t point) {
            range.push_back({block == home ? definition : extents_[block].first, point});
            if (block != home && std::exchange(visitor_[block], value) != value)
                live_in.push_back(block);
        };
        for (const Read& read : reads)
            live_until(read.block, read.point);
        while (!live_in.empty()) {
            const SmallList<BlockId>& predecessors = function_[live_in.back()].predecessors;
            live_in.pop_back();
            if (range.size() + predecessors.size() > allowance + 4 * reads.size()) {
                range = LiveRange{{0, point_}};
                return;
            }
            for (const BlockId from : predecessors)
                live_until(from, extents_[from].last);
        }
        range = merged(range);
    }

    static LiveRange merged(LiveRange& segments) {
        std::ranges::sort(segments, {}, &Segment::first);
        LiveRange range;
        for (const Segment segment : segments) {
            if (range.empty() || segment.first > range.back().last + 1)
                range.push_back(segment);
            range.back().last = std::max(range.back().last, segment.last);
        }
        return range;
    }

    const Function& function_;
    const Forest& forest_;
    IdVector<ValueId, LiveRange> ranges_;
    IdVector<BlockId, Segment> extents_;
    IdVector<BlockId, ValueId> visitor_; ///< The value last found to be live into each block.
    std::vector<Read> reads_;
    std::uint32_t point_ = 0;
    std::size_t held_count_ = 0;
};

} // namespace

IdVector<ValueId, LiveRange> find_live_ranges(const Function& function, const Forest& forest) {
    return Liveness(function, forest).find();
}

} // namespace polyc::stack
