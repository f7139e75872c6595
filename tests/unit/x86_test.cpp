// The parts of the x86 back end that programs alone cannot test exhaustively.
#include "backends/x86/parallel_move.hpp"

#include <catch2/catch.hpp>

#include <array>
#include <numeric>

namespace polyc::x86 {

TEST_CASE("every parallel move among five registers comes out right", "[x86]") {
    constexpr std::size_t count = 5;
    std::size_t wrong = 0;
    // Each digit of `choice`, in base `count`, says where one register is filled from.
    for (std::size_t choice = 0; choice < count * count * count * count * count; ++choice) {
        std::array<std::size_t, count> wanted = {};
        std::vector<Move> moves;
        for (std::size_t to = 0, digits = choice; to < count; ++to, digits /= count) {
            wanted[to] = digits % count;
            moves.push_back({Register(to), Register(wanted[to])});
        }

        std::array<std::size_t, count> held = {};
        std::iota(held.begin(), held.end(), 0);
        const std::vector<Move> steps = sequentialise(moves);
        for (const Move& step : steps) {
            if (step.is_swap)
                std::swap(held[step.to.index], held[step.from.index]);
            else
                held[step.to.index] = held[step.from.index];
        }
        wrong += held != wanted || steps.size() > count ? 1 : 0;
    }
    CHECK(wrong == 0);
}

} // namespace polyc::x86
