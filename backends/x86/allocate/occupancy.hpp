// Records which physical registers are taken at each point. The points are grouped in chunks, each
// with a summary, so that a question about a long range need not visit every point.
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

    /// Adds to `taken` the registers that are taken at some point of the range.
    RegisterSet within(Range range, RegisterSet taken = 0) const {
        Point point = range.start;
        if (range.end - range.start >= chunk_points) {
            for (; point % chunk_points != 0; ++point)
                taken |= points_[point];
            for (; point + chunk_points <= range.end; point += chunk_points) {
                taken |= chunks_[point / chunk_points];
                if (~taken == 0)
                    return taken;
            }
        }
        for (const RegisterSet at_point : std::span(points_).subspan(point, range.end - point))
            taken |= at_point;
        return taken;
    }

    void take(Register physical, Range range) {
        for (RegisterSet& at_point :
             std::span(points_).subspan(range.start, range.end - range.start))
            at_point |= set_of(physical);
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
            for (const RegisterSet at_point :
                 std::span(points_).subspan(chunk * chunk_points, chunk_points))
                taken |= at_point;
            chunks_[chunk] = taken;
        }
    }

    std::vector<RegisterSet> points_;
    std::vector<RegisterSet> chunks_; ///< The union of the sets at each chunk's points.
};

} // namespace polyc::x86
