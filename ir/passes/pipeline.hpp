// The passes, and the order in which each level runs them.
#pragma once

#include "ir/cpu.hpp"
#include "ir/module.hpp"

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace polyc::ir {

/// The kind of machine that the code is optimised for. A stack machine has no registers to fill and
/// no bit operations.
enum class Machine : std::uint8_t { Registers32, Registers64, Stack };

/// What the vectoriser has to say about one loop.
struct Remark {
    Position loop;
    std::string message;
    Position cause = {}; ///< What kept the loop from being vectorised, if that has a place.
    bool is_vectorised = false;
};

/// All that a pass is told besides the module. Most need only the machine.
struct PassContext {
    PassContext(Machine kind, Cpu model = Cpu::Sse2, std::vector<Remark>* wanted = nullptr)
        : machine(kind), cpu(model), remarks(wanted) {}

    Machine machine;
    Cpu cpu;
    std::vector<Remark>* remarks; ///< Null if nobody asked for them.
    std::size_t threads = 1;      ///< How many may share the functions of the module.
};

struct Pass {
    std::string_view name;
    std::string_view summary; ///< One sentence, for the teaching views.
    /// Returns whether it changed anything.
    bool (*run)(Module& module, const PassContext& context);
};

std::span<const Pass> all_passes();
/// Null if there is none of that name.
const Pass* find_pass(std::string_view name);
std::vector<const Pass*> pipeline(int level, Machine machine);

/// Called after each pass: the place to print, verify or time.
using PassObserver = std::function<void(const Pass& pass, bool changed)>;

void run_passes(Module& module, std::span<const Pass* const> passes, const PassContext& context,
                const PassObserver& after_each = {});

} // namespace polyc::ir
