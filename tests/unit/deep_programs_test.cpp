// Deep nesting of the constructs that only one language has.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

constexpr int levels = 1000;

std::string nested(std::string_view before, std::string text, std::string_view after) {
    for (int level = 0; level < levels; ++level)
        text = fmt::format("{}{}{}", before, text, after);
    return text;
}

std::string run(const std::string& language, const std::string& program) {
    return transcript(Sandbox().polyc({"run", "--backend", "ir", "--lang", language}, program));
}

TEST_CASE("Ç tells deep parentheses around a condition from those around a number", "[limits]") {
    const std::string condition = nested("(", nested("(", "1", ")") + " < 2", ")");
    CHECK(run("cedilha", "int mainha() { se (" + condition + ") { escreve(7); } }") == "7");
}

TEST_CASE("a Grace subprogram reaches a variable 1,000 subprograms out", "[limits]") {
    const std::string body = nested("def p() { ", "n += 6;", " } p();");
    CHECK(run("grace", "def main(): int { var n = 1: int; " + body + " write n; }") == "7");
}

TEST_CASE("the prefix operators of LPIS nest", "[limits]") {
    const std::string condition = nested("NOT (", "x < 1", ")");
    const std::string value = nested("(-", "7", ")");
    CHECK(run("lpis", "VAR x; BEGIN IF (" + condition + ") { WRITE " + value + "; } END") == "7");
}

} // namespace
} // namespace polyc
