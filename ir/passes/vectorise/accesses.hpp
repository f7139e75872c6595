// The loads and stores of a loop, and whether one round needs what another has stored.
#pragma once

#include "ir/analysis/aliases.hpp"
#include "ir/passes/vectorise/inner_loop.hpp"

namespace polyc::ir::vectoriser {

using AccessId = Id<struct AccessTag>;

/// How an address moves from round to round.
enum class Pattern : std::uint8_t {
    Fixed,   ///< `a[k]`
    Up,      ///< `a[i]`
    Down,    ///< `a[n - i]`
    Strided, ///< `a[2 * i]` or `a[i * n]`
};

struct Access {
    ValueId instruction;
    ValueId address;
    Type type;
    bool is_store;
    Pattern pattern = Pattern::Strided;
    std::optional<std::int32_t> stride = {}; ///< In bytes, if it is a constant.
    /// Accesses that stay a constant distance apart, as `a[i]` and `a[i + 1]` do, are one stream.
    /// This is the first of them, and `offset` is the bytes from its address to ours.
    AccessId stream = {};
    std::int32_t offset = 0;
    /// The first access of the same type whose address is always the same as ours.
    AccessId cell = {};
};

/// In the order of the loop's blocks.
using Accesses = IdVector<AccessId, Access>;

/// Every address must be linear.
Verdict find_accesses(InnerLoop& loop, Accesses& accesses);

/// Whether the two may ever be in the same object.
inline bool may_alias(const Aliases& aliases, const Access& first, const Access& second) {
    return aliases.may_overlap({.base = first.address, .type = first.type},
                               {.base = second.address, .type = second.type});
}

/// A number that depends on how many rounds the loop has: `fixed + per_round * (rounds - 1)`.
struct Reach {
    std::int64_t fixed = 0;
    std::int64_t per_round = 0;
};

/// A test for run time. The vector loop may not run if, in the first round, the bytes from the
/// stream `from` to the stream `to` are more than `low` and fewer than `high`.
struct OverlapCheck {
    AccessId from;
    AccessId to;
    Reach low;
    Reach high;
};

/// Whether `lanes` rounds may run at once, each access of `order` being done for all of them
/// before the next. Gives in `checks` what only run time can tell.
Verdict test_dependences(const Accesses& accesses, std::span<const AccessId> order,
                         const Aliases& aliases, int lanes, std::vector<OverlapCheck>& checks);

} // namespace polyc::ir::vectoriser
