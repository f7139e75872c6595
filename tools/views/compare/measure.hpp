// The figures that `polyc compare` gives for a program.
#pragma once

#include "tools/views/artefacts.hpp"

namespace polyc::views {

/// How a run of a program ended.
enum class Fate : std::uint8_t { Ended, Faulted, StepLimit, OutputLimit, NotCompiled };
inline constexpr std::array<std::string_view, 5> fate_names = {
    "ended", "run-time-error", "step-limit", "output-limit", "not-compiled"};

/// Missing where the program did not get that far, or did not end.
using Figure = std::optional<std::uint64_t>;

struct Measurement {
    std::string path;
    std::string_view language;
    Figure lines, tokens;
    Figure ir_lowered, ir_optimised, i386, x64, vm;
    Figure executed_lowered, executed_optimised, executed_vm;

    // What came of running it, as lowered, in the checking interpreter.
    Fate fate = Fate::NotCompiled;
    int status = 0;
    std::string output;
    std::string fault; ///< The line that reports its run-time error.
    /// A letter, the same for equal outputs. Empty for a program that was not run to its end.
    std::string group;
};

struct Column {
    std::string_view key; ///< In JSON.
    std::string_view family;
    std::string_view heading;
    Figure Measurement::*figure;
};

inline constexpr std::array<Column, 10> columns = {{
    {"lines", "source", "lines", &Measurement::lines},
    {"tokens", "source", "tokens", &Measurement::tokens},
    {"ir_lowered", "instructions", "IR", &Measurement::ir_lowered},
    {"ir_optimised", "instructions", "opt. IR", &Measurement::ir_optimised},
    {"x86", "instructions", "i386", &Measurement::i386},
    {"x86_64", "instructions", "x86-64", &Measurement::x64},
    {"vm", "instructions", "VM", &Measurement::vm},
    {"executed_ir_lowered", "executed", "IR", &Measurement::executed_lowered},
    {"executed_ir_optimised", "executed", "opt. IR", &Measurement::executed_optimised},
    {"executed_vm", "executed", "VM", &Measurement::executed_vm},
}};

/// Runs the program with NAME.in and NAME.args, if they lie beside it.
Measurement measure(Compilation& compilation, const Artefacts& artefacts, std::uint64_t max_steps);

struct Conclusion {
    std::optional<bool> outputs_agree; ///< Unknown if none differ but some program did not end.
    std::string sentence;
    std::vector<std::string> remarks; ///< One for each program that did not simply end.
};

/// Compares the outputs, and sets the `group` of each program.
Conclusion conclude(std::vector<Measurement>& programs, std::uint64_t max_steps);

std::string as_table(const std::vector<Measurement>& programs, const Conclusion& conclusion);

} // namespace polyc::views
