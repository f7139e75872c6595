// Random constants, drawn mostly from the edges where compilers go wrong.
#pragma once

#include "tools/generator/program.hpp"
#include "tools/generator/random.hpp"

namespace polyc::generator {

/// `bits` is the width of an integer.
std::int64_t awkward_integer(Random& random, int bits);
/// Neither 0 nor -1.
std::int64_t awkward_divisor(Random& random, int bits);
/// Sometimes infinite, NaN or the negative zero.
Expression awkward_real(Random& random);

/// One token, as a global's initialiser has to be. Text is at most `shortest_capacity` bytes.
Expression simple_literal(Random& random, Scalar scalar);
Expression long_text(Random& random);
inline constexpr int shortest_capacity = 4;

/// For portable programs: mostly small, and never at the edge of the range.
std::int64_t modest_integer(Random& random);
/// As `simple_literal`, but in ASCII, and at most `largest_modest_literal`.
Expression modest_literal(Random& random, Scalar scalar);
inline constexpr int largest_modest_literal = 128;

} // namespace polyc::generator
