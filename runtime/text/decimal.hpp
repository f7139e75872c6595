// Exact conversion between binary and decimal. Every double has a finite decimal expansion, so
// both directions come down to multiplying a row of digits by powers of two, as on paper.
#pragma once

#include <array>
#include <cstdint>

namespace polyc::text {

/// A number that is not negative: 0.DIGITS times ten to the power `point()`.
class Decimal {
public:
    /// Adds the next digit of a numeral, which stands before its point or after it.
    void append(int digit, bool before_point);
    void multiply_by_power_of_ten(int exponent) { point_ += exponent; }
    void multiply_by_power_of_two(int exponent);
    /// Rounds to `places` digits after the point; a tie goes to the even digit.
    void round(int places);
    /// The nearest double. This uses up the digits.
    double take_double();

    int point() const { return point_; }
    int digit(int index) const { return index >= 0 && index < count_ ? digits_[index] : 0; }

private:
    void shift_left(int bits);
    void shift_right(int bits);
    void trim();

    /// A double, or the point halfway between two, has at most 768 significant digits.
    static constexpr int capacity = 800;
    /// A shift is by so few bits that its arithmetic fits in 32, which i386 can divide.
    static constexpr int longest_shift = 26;
    static constexpr int most_digits_gained = 8;

    std::array<std::uint8_t, capacity + most_digits_gained> digits_;
    int count_ = 0; ///< The number of digits in use. The first of them is never 0.
    int point_ = 0;
    bool inexact_ = false; ///< True if a digit other than 0 was dropped for lack of room.
};

} // namespace polyc::text
