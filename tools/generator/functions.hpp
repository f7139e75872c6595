// Makes a random program that is safe by construction: indexes and divisors are forced into range,
// loops and recursion count towards a bound, and every cell is written before it is read.
#pragma once

#include "tools/generator/features.hpp"

namespace polyc::generator {

/// `size` is about the number of statements, besides those that set up and print the variables.
AbstractProgram make_program(std::uint64_t seed, int size, const Features& features);

} // namespace polyc::generator
