#include "backends/x86/parallel_move.hpp"

#include <algorithm>

namespace polyc::x86 {

std::vector<Move> sequentialise(std::span<const Move> moves) {
    std::vector<Move> pending(moves.begin(), moves.end());
    std::erase_if(pending, [](const Move& move) { return move.to == move.from; });
    if (pending.size() < 2)
        return pending;
    std::ranges::sort(pending, {}, &Move::to);

    // A move must wait for those that read its destination. The last entry stands for no move.
    const std::size_t none = pending.size();
    std::vector<std::size_t> source_writer(none, none);
    std::vector<int> readers(none + 1);
    for (std::size_t at = 0; at < none; ++at) {
        const auto writer = std::ranges::lower_bound(pending, pending[at].from, {}, &Move::to);
        if (writer != pending.end() && writer->to == pending[at].from)
            source_writer[at] = writer - pending.begin();
        ++readers[source_writer[at]];
    }

    constexpr int done = -1;
    std::vector<Move> ordered;
    for (std::size_t start = 0; start < none; ++start) {
        for (std::size_t at = start; at != none && readers[at] == 0; at = source_writer[at]) {
            ordered.push_back(pending[at]);
            readers[at] = done;
            --readers[source_writer[at]];
        }
    }
    // What is left forms cycles. Each swap settles one register, and the last settles two.
    for (std::size_t start = 0; start < none; ++start) {
        for (std::size_t at = start; readers[at] != done; at = source_writer[at]) {
            readers[at] = done;
            if (source_writer[at] != start)
                ordered.push_back({pending[at].to, pending[at].from, true});
        }
    }
    return ordered;
}

} // namespace polyc::x86
