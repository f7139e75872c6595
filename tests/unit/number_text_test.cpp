// runtime/text: number formats against the C library's, and the console over a scripted host.
#include "runtime/text/console.hpp"
#include "runtime/text/errors.hpp"
#include "runtime/text/hosted.hpp"

#include <catch2/catch.hpp>

#include <bit>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <random>
#include <string>

using namespace polyc::text;
using namespace std::literals;

namespace {

std::string scientific(double value) {
    return std::string(format_scientific(value).view());
}

template <class Number>
std::string c_format(const char* format, Number value) {
    std::array<char, 2048> buffer{};
    std::snprintf(buffer.data(), buffer.size(), format, value);
    return buffer.data();
}

bool scans_as_in_c(const std::string& numeral) {
    char* end = nullptr;
    const double expected = std::strtod(numeral.c_str(), &end);
    const Scanned<double> scanned = scan_real(numeral);
    return std::bit_cast<std::uint64_t>(scanned.value) == std::bit_cast<std::uint64_t>(expected) &&
           numeral.c_str() + scanned.length == end;
}

/// Moves at most three bytes a call, so that every word straddles a refill.
struct ScriptedHost final : Host {
    explicit ScriptedHost(std::string text = {}) : input(std::move(text)) {}

    std::ptrdiff_t read(char* buffer, std::size_t size) override {
        output_at_last_read = output;
        size = input.copy(buffer, std::min<std::size_t>(size, 3), position);
        position += size;
        return static_cast<std::ptrdiff_t>(size);
    }
    std::ptrdiff_t write(const char* bytes, std::size_t size) override {
        size = std::min<std::size_t>(size, is_full ? 0 : 3);
        output.append(bytes, size);
        return static_cast<std::ptrdiff_t>(size);
    }
    void fail(std::string_view message) override { throw RunTimeError(std::string(message)); }

    std::string input;
    std::size_t position = 0;
    std::string output;
    std::string output_at_last_read;
    bool is_full = false;
    Console console{*this};
};

} // namespace

TEST_CASE("integers print in decimal", "[text]") {
    for (const std::int64_t value : {0L, 7L, -10L, 4294967296L, INT64_MAX, INT64_MIN})
        CHECK(std::string(format_integer(value).view()) == std::to_string(value));
}

TEST_CASE("the scientific form has seven digits and nothing needless", "[text]") {
    const std::vector<std::pair<double, std::string>> cases = {
        {0, "0"},
        {-0.0, "0"},
        {3.14, "3.14"},
        {10, "1E1"},
        {-1.5, "-1.5"},
        {0.25, "2.5E-1"},
        {0.001, "1E-3"},
        {1e10, "1E10"},
        {123456789, "1.234568E8"},
        {9.9999996, "1E1"},
        {1.8e307, "1.8E307"},
        {1.7976931348623157e308, "1.797693E308"},
        {5e-324, "4.940656E-324"},
        {HUGE_VAL, "inf"},
        {-HUGE_VAL, "-inf"},
        {std::nan(""), "nan"},
        {-std::nan(""), "nan"},
    };
    for (const auto& [value, expected] : cases)
        CHECK(scientific(value) == expected);
    for (int exponent = 1; exponent <= 307; ++exponent) {
        for (const std::string& numeral :
             {"1E" + std::to_string(exponent), "1E-" + std::to_string(exponent)})
            CHECK(scientific(std::stod(numeral)) == numeral);
    }
}

TEST_CASE("the fixed form is C's %f", "[text]") {
    std::vector<double> values = {0,         -0.0,      0.5,    -1e-9,   0.0000005,      0.0078125,
                                  0.0234375, 0.9999995, 5e-324, 1.7e308, 999999.9999999, -HUGE_VAL};
    std::mt19937_64 random(1);
    for (int round = 0; round < 2000; ++round) {
        values.push_back(std::bit_cast<double>(random() & ~(1ULL << 52)));
        values.push_back(std::ldexp(static_cast<double>(random() >> 40), -(round % 50)));
    }
    for (const double value : values)
        REQUIRE(std::string(format_fixed(value).view()) == c_format("%f", value));
    CHECK(format_fixed(-std::nan("")).view() == "nan"sv);
}

TEST_CASE("a real reads as the nearest double", "[text]") {
    for (const char* numeral : {"0",
                                "-0",
                                "+.5",
                                "5.",
                                "1e+3",
                                "1e",
                                "1e+",
                                ".",
                                "-",
                                "e5",
                                "0.1x",
                                "9007199254740993",
                                "1.7976931348623158e308",
                                "1.7976931348623159e308",
                                "2.4703282292062327e-324",
                                "2.4703282292062328e-324",
                                "2.2250738585072011e-308",
                                "1e99999999999",
                                "1e-99999999999",
                                "0e999",
                                "000.000e1"}) {
        INFO(numeral);
        CHECK(scans_as_in_c(numeral));
    }
    std::mt19937_64 random(2);
    for (int round = 0; round < 2000; ++round) {
        const auto value =
            std::bit_cast<double>(random() >> (round % 8 == 0 ? 11 : 1) & ~(1ULL << 52));
        // A long double holds the exact midpoint, where the very last digit decides.
        const long double middle = (0.0L + value + std::nextafter(value, HUGE_VAL)) / 2;
        std::string above = c_format("%.900Le", middle);
        above.insert(above.find('e'), "1");
        for (const std::string& numeral :
             {c_format("%.17g", value), c_format("%.900Le", middle), above,
              c_format("%.4f", static_cast<double>(random() >> 20) / 1000)}) {
            INFO(numeral);
            REQUIRE(scans_as_in_c(numeral));
        }
    }
}

TEST_CASE("atoi and atod take what they can", "[text]") {
    CHECK(parse_i32(" \t-12abc") == -12);
    CHECK(parse_i32("4294967297") == 1);
    CHECK(parse_i32("abc") == 0);
    CHECK(parse_f64("\n2.5e1x") == 25);
    CHECK(parse_f64("") == 0);
}

TEST_CASE("text is cut between characters", "[text]") {
    CHECK(cut("ação", 2) == "a"sv);
    CHECK(cut("ação", 3) == "aç"sv);
    CHECK(cut("a😀", 4) == "a"sv);
    CHECK(cut("a😀", 5) == "a😀"sv);
    CHECK(cut("ç", 0).empty());
    CHECK(cut("a\x80\x80\x80", 2) == "a\x80"sv);
    std::string buffer = "ação";
    copy_text(buffer.data(), 4, buffer);
    CHECK(buffer.c_str() == "aç"s);
}

TEST_CASE("numbers share lines, and the last needs no line end", "[text]") {
    ScriptedHost host(" +12 -2147483648\r\n-9223372036854775808\t1e+3 true 0\n7");
    CHECK(host.console.read_i32() == 12);
    CHECK(host.console.read_byte() == ' ');
    CHECK(host.console.read_i32() == INT32_MIN);
    CHECK(host.console.read_i64() == INT64_MIN);
    CHECK(host.console.read_f64() == 1000);
    CHECK(host.console.read_bool());
    CHECK_FALSE(host.console.read_bool());
    CHECK(host.console.read_i32(-1) == 7);
    CHECK(host.console.read_i32(-1) == -1);
    CHECK(host.console.read_f64(0.5) == 0.5);
    CHECK(host.console.read_byte() == -1);
    CHECK_THROWS_WITH(host.console.read_i32(), "expected an integer, but the input has ended");
}

TEST_CASE("bad input is named", "[text]") {
    using Catch::Contains;
    CHECK_THROWS_WITH(ScriptedHost("3.5").console.read_i32(0),
                      "expected an integer in the input, but found '3.5'");
    CHECK_THROWS_WITH(ScriptedHost("2147483648").console.read_i32(), Contains("32 bits"));
    CHECK_THROWS_WITH(ScriptedHost("9223372036854775808").console.read_i64(), Contains("64 bits"));
    CHECK_THROWS_WITH(ScriptedHost("18446744073709551617").console.read_i64(), Contains("64 bits"));
    CHECK_THROWS_WITH(ScriptedHost("1,5").console.read_f64(), Contains("'1,5'"));
    CHECK_THROWS_WITH(ScriptedHost("yes").console.read_bool(), Contains("'yes'"));
    CHECK_THROWS_WITH(ScriptedHost("\x1B[2J").console.read_i32(), Contains("'\\x1B[2J'"));
    CHECK_THROWS_WITH(ScriptedHost(std::string(70000, '1')).console.read_f64(), Contains("1...'"));
}

TEST_CASE("words and lines fit their buffers", "[text]") {
    ScriptedHost host("  ação next\r\nabc\r\nabcde\n\nend");
    std::array<char, 4> buffer{};
    CHECK(host.console.read_word(buffer.data(), 2) == 1);
    CHECK(buffer.data() == "a"s);
    CHECK_FALSE(host.console.read_line(buffer.data(), 0));
    for (const std::string expected : {" ne", "xt", "abc", "abc", "de", "", "end"}) {
        CHECK(host.console.read_line(buffer.data(), 4) == expected.size());
        CHECK(buffer.data() == expected);
    }
    CHECK_FALSE(host.console.read_line(buffer.data(), 4));
    CHECK_THROWS_AS(host.console.read_word(buffer.data(), 3), RunTimeError);
}

TEST_CASE("output waits for a read or a flush, and is never lost silently", "[text]") {
    ScriptedHost host("1\n");
    host.console.print_text("Number? ");
    CHECK(host.output.empty());
    host.console.read_i32();
    CHECK(host.output_at_last_read == "Number? ");

    const std::string long_text(200000, 'x');
    host.console.print_text(long_text);
    host.console.flush();
    CHECK(host.output == "Number? " + long_text);

    host.is_full = true;
    host.console.print_byte('!');
    CHECK_THROWS_WITH(host.console.flush(), std::string(output_error));
}

TEST_CASE("a hosted program reaches only its own descriptors", "[text]") {
    polyc::StringInput input("1 ab");
    polyc::StringOutput output;
    HostedSystem system({.input = &input, .output = &output});
    system.console().print_text("1 a");
    CHECK(system.sys_write(1, "b", 1) == 1);
    CHECK(system.console().read_i32() == 1);
    std::array<char, 8> buffer{};
    CHECK(system.sys_read(0, buffer.data(), 7) == 3);
    CHECK(buffer.data() == " ab"s);
    CHECK(system.sys_write(3, "c", 1) == -EBADF);
    CHECK(system.sys_open("/dev/null", 0, 0) == -EACCES);
    CHECK(system.sys_close(1) == 0);
    CHECK(system.sys_close(1) == -EBADF);
    CHECK(output.text() == "1 ab");
}
