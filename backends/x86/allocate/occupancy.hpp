// Which physical registers are taken at each point, with a summary of each chunk of points so that
// a long range is asked about quickly.
#pragma once

#include "backends/x86/allocate/liveness.hpp"

namespace polyc::x86 {

inline constexpr Point chunk_points = 32;

class Occupancy {
public:
    explicit Occupancy(std::vector<RegisterSet> points)
        : points_(std::move(points)), chunks_(points_.size() / chunk_points + 1) {
        points_.resize(chunks_.size() * chunk_points);
        summarise({0, static_cast<Point>(points_.size())});
    }

    std::size_t chunk_count() const { return chunks_.size(); }

    /// The registers that are taken at some point of the range.
    RegisterSet within(Range range) const {
        RegisterSet taken = 0;
        for (Point point = range.start; point < range.end;) {
            const bool is_whole = point % chunk_points == 0 && point + chunk_points <= range.end;
            taken |= is_whole ? chunks_[point / chunk_points] : points_[point];
            point += is_whole ? chunk_points : 1;
        }
        return taken;
    }

    void take(Register physical, Range range) {
        for (Point point = range.start; point < range.end; ++point)
            points_[point] |= set_of(physical);
        for (Point chunk = range.start / chunk_points; chunk * chunk_points < range.end; ++chunk)
            chunks_[chunk] |= set_of(physical);
    }

    void release(Register physical, Range range) {
        for (Point point = range.start; point < range.end; ++point)
            points_[point] &= ~set_of(physical);
        summarise(range);
    }

private:
    void summarise(Range range) {
        for (Point chunk = range.start / chunk_points; chunk * chunk_points < range.end; ++chunk) {
            RegisterSet taken = 0;
            for (Point at = 0; at < chunk_points; ++at)
                taken |= points_[chunk * chunk_points + at];
            chunks_[chunk] = taken;
        }
    }

    std::vector<RegisterSet> points_;
    std::vector<RegisterSet> chunks_;
};

} // namespace polyc::x86
