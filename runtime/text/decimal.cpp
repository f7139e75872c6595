#include "runtime/text/decimal.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace polyc::text {

void Decimal::append(int digit, bool before_point) {
    if (count_ == 0 && digit == 0) {
        point_ -= before_point ? 0 : 1;
        return;
    }
    point_ += before_point ? 1 : 0;
    if (count_ < capacity)
        digits_[count_++] = digit;
    else
        inexact_ |= digit != 0;
}

void Decimal::multiply_by_power_of_two(int exponent) {
    while (exponent != 0 && count_ != 0) {
        const int bits = std::clamp(exponent, -longest_shift, longest_shift);
        if (bits > 0)
            shift_left(bits);
        else
            shift_right(-bits);
        trim();
        exponent -= bits;
    }
}

/// Long multiplication, from the last digit to the first.
void Decimal::shift_left(int bits) {
    std::uint32_t carry = 0;
    for (int index = count_ - 1; index >= -most_digits_gained; --index) {
        carry += static_cast<std::uint32_t>(digit(index)) << bits;
        digits_[index + most_digits_gained] = carry % 10;
        carry /= 10;
    }
    count_ += most_digits_gained;
    point_ += most_digits_gained;
}

/// Long division, from the first digit until nothing remains.
void Decimal::shift_right(int bits) {
    std::uint32_t remainder = 0;
    int index = 0;
    for (; (index < count_ || remainder != 0) && index < std::ssize(digits_); ++index) {
        remainder = remainder * 10 + digit(index);
        digits_[index] = remainder >> bits;
        remainder &= (1U << bits) - 1;
    }
    count_ = index;
    inexact_ |= remainder != 0;
}

/// Drops the zeros at both ends, and what lies beyond the capacity.
void Decimal::trim() {
    int zeros = 0;
    while (zeros < count_ && digits_[zeros] == 0)
        ++zeros;
    std::copy(digits_.begin() + zeros, digits_.begin() + count_, digits_.begin());
    count_ -= zeros;
    point_ -= zeros;
    while (count_ > 0 && (count_ > capacity || digits_[count_ - 1] == 0))
        inexact_ |= digits_[--count_] != 0;
}

void Decimal::round(int places) {
    trim();
    const int kept = point_ + places;
    if (kept >= count_)
        return;
    const bool tie = digit(kept) == 5 && kept + 1 == count_ && !inexact_;
    const bool up = tie ? digit(kept - 1) % 2 == 1 : digit(kept) >= 5;
    count_ = std::max(kept, 0);
    inexact_ = false;
    if (!up)
        return;
    while (count_ > 0 && digits_[count_ - 1] == 9)
        --count_;
    if (count_ > 0) {
        ++digits_[count_ - 1];
    } else {
        digits_[count_++] = 1;
        ++point_;
    }
}

double Decimal::take_double() {
    using Limits = std::numeric_limits<double>;
    if (count_ == 0 || point_ < -330)
        return 0;
    if (point_ > 310)
        return Limits::infinity();

    // Scale into [1/2, 1). Three bits for each digit never overshoot from below.
    int exponent = 0;
    const auto scale = [&](int bits) {
        multiply_by_power_of_two(bits);
        exponent -= bits;
    };
    while (point_ > 0)
        scale(-3 * point_);
    while (point_ < 0 || digit(0) < 5)
        scale(std::max(-3 * point_, 1));
    if (exponent > Limits::max_exponent)
        return Limits::infinity();

    const int bits_lost_to_underflow = std::max(Limits::min_exponent - exponent, 0);
    multiply_by_power_of_two(Limits::digits - bits_lost_to_underflow);
    round(0);
    std::uint64_t significand = 0;
    for (int index = 0; index < point_; ++index)
        significand = significand * 10 + digit(index);

    // Adding lets the leading bit, and any carry from rounding, count up the exponent field.
    const std::uint64_t field = exponent + bits_lost_to_underflow - Limits::min_exponent;
    return std::bit_cast<double>((field << (Limits::digits - 1)) + significand);
}

} // namespace polyc::text
