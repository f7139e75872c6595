// The rewrites, by file. Each keeps the program's behaviour, or tells the user what differs. What a
// rewrite cannot remove it leaves, for `refuse_lacks` to report. pipeline.cpp gives their order.
#pragma once

#include "tools/transpiler/draft.hpp"

namespace polyc::transpiler {

/// Runs the rewrites that the draft's target needs.
void rewrite_for_target(Draft& draft);

// normal_form.cpp
/// Makes every body a block and a line end part of the text, and leaves no `Update`.
void normalise(Draft& draft);
/// Turns the negation of a comparison into the opposite comparison.
void simplify_conditions(Draft& draft);
/// Leaves no `<=` or `>=` of reals, which is not the same as a negated `>` or `<`.
void expand_real_comparisons(Draft& draft);
/// Removes the blocks, the nesting and the dead code that the target refuses or nobody would write.
void tidy_statements(Draft& draft);

// functions.cpp
/// If the main function is called, it becomes an ordinary one under a new main function.
void separate_main(Draft& draft);
/// Gives each function literal a name and a definition.
void name_functions(Draft& draft);
/// Gives each function that could reach its end a `Return` there.
void complete_returns(Draft& draft);
/// Leaves no `Return` with a value in the main function.
void drop_exit_status(Draft& draft);

// wrappers.cpp
/// Replaces each conversion of a function by a function that converts arguments and result.
void wrap_function_values(Draft& draft);

// buffers.cpp
/// Turns strings that are copied into buffers into strings that are shared.
void replace_buffers(Draft& draft);

// texts.cpp
/// Prints a constant letter as text. Where no variable holds a string, so too a constant string.
void inline_constant_texts(Draft& draft);
/// Joins the values that a language with one value a statement prints on one line.
void merge_prints(Draft& draft);
/// Gives each string variable a buffer that holds any of the program's texts.
void make_buffers(Draft& draft);
/// Prints as letters the bytes that a literal cannot hold.
void split_texts(Draft& draft);

// globals.cpp
/// Sets at the start of the main function the globals that cannot start with their values.
void move_initialisers(Draft& draft);
/// Moves into the main function the globals that had to be global, or that cannot be.
void localise_globals(Draft& draft);
/// Makes a local variable global. Its function must not be recursive.
void make_global(Draft& draft, SymbolId variable);
/// The statements that give a variable the value of its declaration.
Statements initial_assignments(Draft& draft, const Declare& declaration);

// numbers.cpp
/// Tells the user that the target does not wrap a result as the source does.
void note_wrapping(Draft& draft, Position position);
/// Spells out the conversions and the wrapping of letters, and the truncation of reals.
void fit_conversions(Draft& draft);
/// Deals with integers of another width, or without wrapping.
void fit_integers(Draft& draft);

// console.cpp
/// Deals with what reading gives at the end of the input, and with how reals print.
void fit_console(Draft& draft);
/// Makes calls of natives for the course's library, and for what C's operators cannot do.
void bind_natives(Draft& draft);

// nesting.cpp
/// Lifts nested functions to the top, and passes them the variables that they use.
void lift_functions(Draft& draft);

// pointers.cpp
/// Turns the pointers that always point to the start of one object into arrays.
void replace_pointers(Draft& draft);

// heap.cpp
/// The size of what a pointer steps over.
ExpressionId size_of_cell(Draft& draft, TypeId pointer);
/// Takes from the heap what `Allocate` takes from the stack, and frees it at each `Return`.
void use_heap(Draft& draft);

// arrays.cpp
/// The greatest array, in cells, that a C function other than `main` keeps on its stack.
inline constexpr std::int64_t largest_stack_array = 8192;
/// The cells in all of an array or a matrix, or `unknown_length`.
std::int64_t cell_count(const Types& types, TypeId array);
/// Lays out each matrix as one row.
void flatten_matrices(Draft& draft);
/// Allocates, clears and fills the arrays that the target cannot just declare.
void fit_arrays(Draft& draft);
/// Declares a counter, and sets each cell of an array to zero in a loop.
Statements fill_with_zeros(Draft& draft, SymbolId array);

// parameters.cpp
/// Makes a parameter a local variable, which starts as the new parameter that takes its place.
void copy_parameter(Draft& draft, FunctionId function, SymbolId parameter);
/// Leaves no array parameters: a function is copied for each choice of arrays, which are global.
void specialise_functions(Draft& draft);

// loops.cpp
/// Turns each `Sweep` into a `Loop`.
void lower_sweeps(Draft& draft);
/// Finds the test, the start and the step of loops that a poorer language wrote without them.
void recognise_loops(Draft& draft);

// loop_forms.cpp
/// Gives each loop a form that the target has.
void shape_loops(Draft& draft);

// truth.cpp
/// Compares the integers that stand as conditions, and makes 1 or 0 of conditions used as integers.
void separate_truth(Draft& draft);

// sequence.cpp
/// Takes out of expressions what the target cannot have in them, or would evaluate out of order.
void sequence(Draft& draft);

// jumps.cpp
/// Replaces the jumps that the target lacks with flags.
void replace_jumps(Draft& draft);

// declarations.cpp
/// Moves each local declaration to where the target allows it.
void place_declarations(Draft& draft);

// file_order.cpp
/// Puts each declaration at the top of the file before its uses, or else a prototype.
void order_declarations(Draft& draft);

// lacks.cpp
/// For a target without modules, refuses a program that is not whole.
void refuse_modules(Draft& draft);
/// Refuses all that is left which the target does not have.
void refuse_lacks(Draft& draft);

// names.cpp
/// Gives every symbol a name that the target can spell, and that means it wherever it is used.
void choose_names(Draft& draft);

} // namespace polyc::transpiler
