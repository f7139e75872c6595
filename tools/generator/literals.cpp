#include "tools/generator/literals.hpp"

#include <utility>

namespace polyc::generator {
namespace {

Expression literal(Scalar scalar, std::string spelling) {
    return {.op = Op::Literal, .type = {scalar}, .text = std::move(spelling)};
}

Expression real(const char* spelling) {
    return literal(Scalar::Real, spelling);
}

std::int64_t sign_extend(std::uint64_t value, int bits) {
    return static_cast<std::int64_t>(value << (64 - bits)) >> (64 - bits);
}

} // namespace

std::int64_t awkward_integer(Random& random, int bits) {
    const int kind = random.between(1, 10);
    if (kind <= 5)
        return random.between(-4, 12);
    if (kind == 6)
        return random.between(-1000, 1000);
    if (kind == 7) {
        const std::uint64_t pattern = random.bits();
        return sign_extend(pattern, random.chance(50) ? bits : random.between(8, bits));
    }
    const int power =
        kind == 8 ? random.pick({7, 8, 16, 31, 32, bits - 1}) : random.between(1, bits - 1);
    const std::uint64_t near = (std::uint64_t{1} << power) + random.pick({-1, 0, 0, 1});
    return sign_extend(random.chance(30) ? -near : near, bits);
}

std::int64_t awkward_divisor(Random& random, int bits) {
    // Among these are the divisors whose reciprocals need an extra bit, or no shift.
    if (random.chance(40))
        return random.pick({2, 3, 5, 6, 7, 10, 14, 19, 641, 1000, 10007, 6700417, -2, -3, -7, -8});
    const std::int64_t divisor = awkward_integer(random, bits);
    return divisor == 0 || divisor == -1 ? 2 : divisor;
}

Expression awkward_real(Random& random) {
    switch (random.between(1, 30)) {
    case 1: return apply(Op::Div, {real("0.0"), real("0.0")});
    case 2: return apply(Op::Div, {real("1.0"), real("0.0")});
    case 3: return apply(Op::Neg, {real("0.0")});
    case 4: return real("9223372036854775808.0");
    case 5: return real("0.000000000000000000001");
    case 6:
    case 7:
    case 8: return apply(Op::Neg, {simple_literal(random, Scalar::Real)});
    default: return simple_literal(random, Scalar::Real);
    }
}

Expression simple_literal(Random& random, Scalar scalar) {
    switch (scalar) {
    case Scalar::Bool: return literal(scalar, random.pick({"true", "false"}));
    case Scalar::Real:
        return real(random.pick({"0.0", "1.0", "2.0", "0.5", "0.1", "3.0", "0.75", "1.5", "3.14159",
                                 "10.0", "127.5", "1000000.1", "2147483648.0"}));
    case Scalar::Byte:
        return literal(scalar, {'\'', static_cast<char>(random.between('(', '[')), '\''});
    case Scalar::Text:
        return literal(scalar,
                       random.pick({R"("")", R"("a")", R"("ab")", R"("pão")", R"("wxyz")"}));
    default: return integer(random.between(0, 1000));
    }
}

Expression long_text(Random& random) {
    return literal(Scalar::Text, random.pick({R"("coração")", R"("wxyz and more")", R"("ab€€€")"}));
}

std::int64_t modest_integer(Random& random) {
    const int kind = random.between(1, 25);
    if (kind <= 19)
        return random.between(-4, 12);
    if (kind <= 23)
        return random.between(-300, 1000);
    return random.pick({255, 256, 32'768, 65'536, 100'000, 16'777'217, 1'000'000'007});
}

Expression modest_literal(Random& random, Scalar scalar) {
    switch (scalar) {
    case Scalar::Int: return integer(random.between(0, 20));
    case Scalar::Real: return real(random.pick({"1.0", "2.0", "0.5", "0.75", "1.5", "127.5"}));
    case Scalar::Text: return literal(scalar, random.pick({R"("a")", R"("ab")", R"("wxyz")"}));
    default: return simple_literal(random, scalar);
    }
}

} // namespace polyc::generator
