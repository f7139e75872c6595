#include "backends/vm/cells.hpp"

#include "backends/vm/liveness.hpp"

#include <algorithm>
#include <map>
#include <queue>

namespace polyc::stack {
namespace {

using namespace ir;

/// Disjoint sets of values that are never live together.
class Webs {
public:
    explicit Webs(IdVector<ValueId, LiveRange> ranges)
        : ranges_(std::move(ranges)), parents_(ranges_.size()) {}

    ValueId leader(ValueId value) const {
        while (parents_[value])
            value = parents_[value];
        return value;
    }
    /// From the first point of a leader's web to the last.
    Segment hull(ValueId leader) const {
        if (const auto web = joined_.find(leader); web != joined_.end())
            return {web->second.begin()->first, web->second.rbegin()->second};
        return {ranges_[leader].front().first, ranges_[leader].back().last};
    }

    /// The smaller web is tested against the larger and moves into it, which bounds the work.
    void try_joining(ValueId first, ValueId second) {
        ValueId small = leader(first);
        ValueId large = leader(second);
        if (small == large)
            return;
        if (segments(small).size() > segments(large).size())
            std::swap(small, large);
        Segments& into = segments(large);
        for (const auto& [start, end] : segments(small)) {
            const auto after = into.upper_bound(end);
            if (after != into.begin() && std::prev(after)->second >= start)
                return;
        }
        into.merge(segments(small));
        joined_.erase(small);
        parents_[small] = large;
    }

private:
    using Segments = std::map<std::uint32_t, std::uint32_t>;

    Segments& segments(ValueId leader) {
        const auto [web, is_new] = joined_.try_emplace(leader);
        for (std::size_t at = 0; is_new && at < ranges_[leader].size(); ++at)
            web->second.emplace(ranges_[leader][at].first, ranges_[leader][at].last);
        return web->second;
    }

    IdVector<ValueId, LiveRange> ranges_;
    IdVector<ValueId, ValueId> parents_;
    std::map<ValueId, Segments> joined_;
};

void coalesce(const Function& function, const Forest& forest, Webs& webs) {
    // Copies on the edges that close loops run most often, so they get the first chance.
    for (const bool backward : {true, false}) {
        for (const BlockId block : function.blocks.ids()) {
            const SmallList<BlockId>& successors = function[block].successors;
            for (std::size_t edge = 0; edge < successors.size(); ++edge) {
                if ((successors[edge] <= block) != backward)
                    continue;
                for (const Copy& copy : forest.copies(block, edge)) {
                    if (forest.role(copy.source) == Role::Held)
                        webs.try_joining(copy.phi, copy.source);
                }
            }
        }
    }
}

} // namespace

Cells assign_cells(const Function& function, const Forest& forest) {
    Webs webs(find_live_ranges(function, forest));
    coalesce(function, forest, webs);

    Cells cells{IdVector<ValueId, std::int32_t>(function.values.size())};
    for (const ValueId parameter : function.parameters) {
        cells.of[webs.leader(parameter)] = static_cast<std::int32_t>(
            function[parameter].immediate - std::ssize(function.parameters));
    }
    std::vector<std::pair<Segment, ValueId>> leaders;
    for (const ValueId value : function.values.ids()) {
        if (forest.role(value) == Role::Held && webs.leader(value) == value && cells.of[value] == 0)
            leaders.emplace_back(webs.hull(value), value);
    }
    std::ranges::stable_sort(leaders, {}, [](const auto& web) { return web.first.first; });

    using Lease = std::pair<std::uint32_t, std::int32_t>; // Until which point a cell is taken.
    std::priority_queue<Lease, std::vector<Lease>, std::greater<>> leases;
    for (const auto& [hull, leader] : leaders) {
        if (!leases.empty() && leases.top().first < hull.first) {
            cells.of[leader] = leases.top().second;
            leases.pop();
        } else {
            cells.of[leader] = cells.count++;
        }
        leases.emplace(hull.last, cells.of[leader]);
    }
    for (const ValueId value : function.values.ids())
        cells.of[value] = cells.of[webs.leader(value)];
    return cells;
}

} // namespace polyc::stack
