// Makes a random program that is safe by construction: indexes and divisors are forced into range,
// loops and recursion count towards a bound, and every cell is written before it is read.
#pragma once

#include "tools/generator/program.hpp"

#include <cstdint>
#include <vector>

namespace polyc::generator {

/// What a program may use. The defaults are what can be said, with one meaning, in all languages.
struct Features {
    std::vector<Scalar> scalars = {Scalar::Int};
    /// The program may rely on the language's own rules: the order of calls inside an expression,
    /// and that variables start as zero.
    bool own_rules = false;
    /// Arguments go through globals, so they are not arrays, and their call is a whole statement.
    bool no_parameters = false;
    bool wide_integers = false;
    bool narrowing = false; ///< Any number converts to any other.
    bool pointers = false;
    bool matrices = false;
    bool run_time_extents = false;
    bool truth_is_integer = false;
    bool assignment_is_value = false;
    bool choice = false;
    bool text_is_value = false; ///< Strings are copied, cut to fit, and compared.
    bool nested_functions = false;
};

/// `size` is about the number of statements, besides those that set up and print the variables.
AbstractProgram make_program(std::uint64_t seed, int size, const Features& features);

} // namespace polyc::generator
