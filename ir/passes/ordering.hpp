// Why the pipelines run the passes in the order that they do. Any order gives right code; these are
// what it takes to give good code. A test holds every pipeline to them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::ir {

enum class Relation : std::uint8_t {
    Needs,    ///< The other pass runs at some time before this one first does.
    Leaves,   ///< The other pass runs at some time after this one last does.
    Precedes, ///< If the other pass runs at all, it is only after this one's last run.
};

struct Constraint {
    std::string_view pass;
    Relation relation;
    std::string_view other;
    std::string_view reason;
};

inline constexpr auto ordering = [] {
    using enum Relation;
    return std::to_array<Constraint>({
        {"sccp", Needs, "ssa", "constants are not followed through slots"},
        {"gvn", Needs, "simplify", "equal values must look alike"},
        {"gvn", Leaves, "dce", "a removed load leaves its address unused"},
        {"globals", Leaves, "ssa", "it makes slots"},
        {"arrays", Needs, "sccp", "it looks for constant sizes"},
        {"arrays", Precedes, "inline", "a function that allocates is not inlined"},
        {"arrays", Precedes, "arguments", "the address of a global can be propagated"},
        {"tail-calls", Needs, "ssa", "it leaves a function with slots alone"},
        {"tail-calls", Precedes, "inline", "a function that became a loop can be inlined"},
        {"arguments", Precedes, "tail-calls", "a parameter that became a phi is no longer seen"},
        {"inline", Needs, "globals", "a call through a constant global becomes direct"},
        {"inline", Needs, "dce", "it goes by size"},
        {"inline", Leaves, "unused", "a function may have lost its last call"},
        {"inline", Leaves, "ssa", "a slot that was passed by address may now stay at home"},
        {"inline", Precedes, "thread", "an inlined predicate ends in a phi that is tested"},
        {"unfold", Leaves, "gvn", "it brings equal calls together"},
        {"unfold", Precedes, "base-cases", "only the calls that stay need their tests"},
        {"base-cases", Leaves, "cfg", "it leaves blocks that only jump"},
        {"thread", Leaves, "cfg", "the copied tests are still to be decided"},
        {"rotate", Precedes, "thread", "a loop's header cannot be threaded, but its latch can"},
        {"rotate", Precedes, "licm", "only the body of a rotated loop is sure to run"},
        {"peel", Needs, "rotate", "it looks for the count at the loop's end"},
        {"peel", Leaves, "gvn", "the copies repeat each other's work"},
        {"unswitch", Needs, "gvn", "it settles every branch on one and the same test"},
        {"unswitch", Precedes, "licm", "more of each copy is sure to run"},
        {"promote", Needs, "licm", "the address must stand outside the loop"},
        {"dse", Needs, "gvn", "a store is dead only once the loads after it are gone"},
        {"addresses", Needs, "licm", "it takes for invariant what stands outside the loop"},
        {"strength", Needs, "licm", "likewise"},
        {"ranges", Precedes, "divide", "the range of a remainder is lost in its expansion"},
        {"divide", Leaves, "gvn", "a quotient and its remainder share most of their work"},
        {"divide", Precedes, "if-convert", "it learns from branches, and makes their arms pure"},
        {"if-convert", Leaves, "cfg", "it leaves the branch's block jumping to the join"},
        {"predicate", Needs, "if-convert", "an arm must have no branch of its own"},
        {"predicate", Precedes, "recurrences", "a store that is always made can be handed over"},
        {"reassociate", Needs, "recurrences", "it looks for what phis carry"},
        {"reassociate", Leaves, "dce", "the inner operation is left unused"},
        {"divmod", Needs, "gvn", "the operands must be the same values"},
        {"divmod", Precedes, "fast-divide", "a pair shares one fast path"},
        {"narrow", Precedes, "fast-divide", "the range of a remainder is lost in its two paths"},
        {"fast-divide", Leaves, "dce", "a fast path gives both a quotient and a remainder"},
        {"jam", Needs, "licm", "the row must be fixed before the outer loop"},
        {"jam", Precedes, "vectorise", "it takes only an inner loop of one block"},
        {"vectorise", Needs, "licm", "it takes for invariant what stands outside the loop"},
        {"vectorise", Needs, "divide", "no vector instruction divides integers"},
        {"vectorise", Precedes, "recurrences",
         "a value that is handed on ties the rounds together"},
        {"vectorise", Precedes, "predicate", "a selected address is not linear"},
        {"vectorise", Precedes, "unroll", "it unrolls its own loops"},
        {"pair", Needs, "unroll", "a short loop's stores must stand side by side"},
        {"pair", Leaves, "dce", "it leaves the scalar operations unused"},
        {"recurrences", Needs, "addresses", "a cell must be a fixed base and the counter"},
        {"strength", Precedes, "narrow", "a new counter is often only an index"},
        {"narrow", Leaves, "simplify", "it converts back and forth"},
        {"unroll", Needs, "if-convert", "it takes only loops of one block"},
        {"unroll", Leaves, "simplify", "the steps of the copies add up to offsets"},
        {"simplify", Precedes, "counters", "it would fold the corrections away"},
        {"cfg", Precedes, "layout", "the order must be that of the final blocks"},
    });
}();

} // namespace polyc::ir
