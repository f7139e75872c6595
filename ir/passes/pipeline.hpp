// The passes, and the order in which each level runs them.
#pragma once

#include "ir/module.hpp"

#include <functional>
#include <span>
#include <string_view>
#include <vector>

namespace polyc::ir {

/// The kind of machine that the code is optimised for. A stack machine has no registers to fill and
/// no bit operations.
enum class Machine : std::uint8_t { Registers32, Registers64, Stack };

struct Pass {
    std::string_view name;
    std::string_view summary; ///< One sentence, for the teaching views.
    /// Returns whether it changed anything.
    bool (*run)(Module& module, Machine machine);
};

std::span<const Pass> all_passes();
/// Null if there is none of that name.
const Pass* find_pass(std::string_view name);
std::vector<const Pass*> pipeline(int level, Machine machine);

/// Called after each pass: the place to print, verify or time.
using PassObserver = std::function<void(const Pass& pass, bool changed)>;

void run_passes(Module& module, std::span<const Pass* const> passes, Machine machine,
                const PassObserver& after_each = {});

} // namespace polyc::ir
