// What changes in all code when it is for AVX2, whether or not it works on vectors.
//
// AVX doubles the SSE registers, and gives each SSE instruction a second encoding. An instruction
// in the older one must keep the upper halves, which on many processors is slow unless they are
// known to be zero. So our own code uses only the newer encoding, and clears the upper halves
// before it hands over to other code.
#pragma once

#include "backends/x86/final/code.hpp"
#include "backends/x86/machine.hpp"

namespace polyc::x86 {

/// Puts a `vzeroupper` before each call and return at which an upper half may be in use.
void clear_upper_halves(Function& function);

/// Gives the last instruction of `code`, which was made from `source`, its AVX form if it has one.
void use_avx_form(const Instruction& source, FinalFunction& code);

} // namespace polyc::x86
