// Each rewrite removes from a program something that a language lacks, and keeps its behaviour
// unless its comment says otherwise.
#pragma once

#include "tools/generator/features.hpp"

namespace polyc::generator {

/// The jumps that a language has. None of Ç, LPIS and Grace can leave two loops at once.
struct Jumps {
    bool has_break = false;
    bool has_continue = false;
    bool has_return = false; ///< A function can return before its end.
};

/// Replaces the other jumps by a flag that the statements after them test.
void replace_jumps(AbstractProgram& program, Jumps jumps);

/// Leaves only the main function. Calls must be whole statements, and returns already replaced.
void inline_calls(AbstractProgram& program);

/// Leaves no parameters. Calls with arguments must be whole statements.
void pass_arguments_in_globals(AbstractProgram& program);

/// Makes each global an array of the main function, passed to the functions that need it.
void replace_globals(AbstractProgram& program);

/// Gives each function its own copy of each global, which is no array. Functions then share
/// nothing.
void copy_globals(AbstractProgram& program);

/// Leaves no loops. Each must count from 0 by 1, and stand in no `If`.
void unroll_loops(AbstractProgram& program);

/// Changes what the program computes, so that no integer wraps and no real grows without bound.
void keep_values_small(AbstractProgram& program, const Features& features);

/// Makes 64-bit integers behave as 32-bit ones, by calls of a function that this adds.
void wrap_to_32_bits(AbstractProgram& program);

} // namespace polyc::generator
