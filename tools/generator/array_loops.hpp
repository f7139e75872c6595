// Loops over long arrays, of the kinds that a vectoriser takes or must be careful to leave.
#pragma once

#include "tools/generator/features.hpp"

namespace polyc::generator {

/// Adds them at the end of the main function, just before it prints the checksum.
void add_array_loops(AbstractProgram& program, std::uint64_t seed, int size,
                     const Features& features);

} // namespace polyc::generator
