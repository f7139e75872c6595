// The entry point of each pass, for the table in pipeline.cpp. Each returns whether it changed
// anything. The file that defines one says how it works, what it needs and what it keeps.
//
// Every pass is right on any verified module, and leaves one. "Needs" names what makes it useful.
#pragma once

#include "ir/passes/pipeline.hpp"

namespace polyc::ir {

class Aliases;

// On one function.
bool build_ssa(Function& function, Machine machine);
bool propagate_constants(Function& function, Machine machine);
bool simplify(Function& function, Machine machine);
bool remove_dead_code(Function& function, Machine machine);
bool clean_control_flow(Function& function, Machine machine);
bool thread_jumps(Function& function, Machine machine);
bool rotate_loops(Function& function, Machine machine);
bool peel_loops(Function& function, Machine machine);
bool unswitch_loops(Function& function, Machine machine);
bool split_addresses(Function& function, Machine machine);
bool reduce_strength(Function& function, Machine machine);
bool apply_ranges(Function& function, Machine machine);
bool expand_divisions(Function& function, Machine machine);
bool pair_divisions(Function& function, Machine machine);
bool add_fast_divisions(Function& function, Machine machine);
bool convert_ifs(Function& function, Machine machine);
bool predicate_accesses(Function& function, Machine machine);
bool reassociate(Function& function, Machine machine);
bool narrow_integers(Function& function, Machine machine);
bool unroll_loops(Function& function, Machine machine);
bool rebase_counters(Function& function, Machine machine);
bool lay_out_blocks(Function& function, Machine machine);

// On one function, with what the whole module tells about its memory.
bool number_values(Function& function, const Aliases& aliases, Machine machine);
bool remove_dead_stores(Function& function, const Aliases& aliases, Machine machine);
bool hoist_invariants(Function& function, const Aliases& aliases, Machine machine);
bool forward_recurrences(Function& function, const Aliases& aliases, Machine machine);
bool promote_in_loops(Function& function, const Aliases& aliases, Machine machine);

// On the module.
bool remove_unused_symbols(Module& module, Machine machine);
bool simplify_globals(Module& module, Machine machine);
bool place_arrays(Module& module, Machine machine);
bool propagate_arguments(Module& module, Machine machine);
bool remove_tail_calls(Module& module, Machine machine);
bool inline_calls(Module& module, Machine machine);
bool unfold_recursion(Module& module, Machine machine);
bool jam_loops(Module& module, Machine machine);
bool inline_base_cases(Module& module, Machine machine);

// On the module, for a processor's vectors.
bool vectorise_loops(Module& module, const PassContext& context);
bool pair_operations(Module& module, const PassContext& context);

} // namespace polyc::ir
