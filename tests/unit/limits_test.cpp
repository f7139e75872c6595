// Programs at and beyond the limits of docs/limits.md.
#include "support/source.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <sstream>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::EndsWith;

std::string repeated(std::string_view text, std::size_t count) {
    std::string result;
    for (std::size_t index = 0; index < count; ++index)
        result += text;
    return result;
}

std::string nested(std::string_view open, std::string_view middle, std::string_view close,
                   std::size_t levels = 1000) {
    return repeated(open, levels) + std::string(middle) + repeated(close, levels);
}

/// `format` with each number from 1 to 10,000.
std::string numbered(std::string_view format) {
    std::string text;
    for (int number = 1; number <= 10'000; ++number)
        text += fmt::format(fmt::runtime(format), number);
    return text;
}

std::string run(const std::string& language, const std::string& source) {
    return transcript(Sandbox().polyc({"run", "-w", "--lang", language, "-"}, source));
}

TEST_CASE("a source may have 64 MiB and no more", "[limits]") {
    const Sandbox box;
    std::string text = "begin end";
    text.resize(max_source_bytes, ' ');
    CHECK(transcript(box.polyc({"check", "--lang", "mml"}, text)).empty());
    CHECK_THAT(transcript(box.polyc({"check", "--lang", "mml"}, text + ' ')),
               Contains("status 1: <stdin>:1:1: error") && Contains("[file-too-large]"));
}

/// How a language spells what the limits are about. The variable x is 1.
struct Spelling {
    std::string language;
    std::string start, finish;
    std::string print_start, print_finish;
    std::string plus;
    std::string open_block, close_block;
    std::string huge_array;

    std::string printing(const std::string& value) const {
        return start + print_start + value + print_finish + finish;
    }
    std::string parentheses(std::size_t depth) const {
        return printing(nested("(", "x", ")", depth));
    }
    std::string chain(std::size_t operators) const {
        return printing("x" + repeated(plus + "x", operators));
    }
    std::string blocks(std::size_t depth) const {
        std::string text = start;
        for (std::size_t level = 0; level < depth; ++level)
            text += std::string(level, ' ') + open_block;
        return text + std::string(depth, ' ') + print_start + "x" + print_finish +
               repeated(close_block, depth) + finish;
    }
};

const std::vector<Spelling> spellings = {
    {"gr8", "define public small function covfefe as\n small x (initially input)\n", "", " tweet ",
     "\n", " plus ", " if x then\n", "", ""},
    {"mml", "begin int x = input;\n", "end", "", "!\n", "+", "if (x) {\n", "}\n", ""},
    {"cedilha", "int mainha() { int x; le(x);\n", "}", "escreve(", ");\n", "+", "se (x > 0) {\n",
     "}\n", "int mainha() { int a[2000000000]; a[1] = 1; }"},
    {"lpis", "VAR x; BEGINNING READ x;\n", "END", "WRITE ", ";\n", "+", "IF (x > 0) {\n", "}\n",
     "VAR a[100000][100000]; BEGINNING a[1][1] = 1; END"},
    {"grace", "def main(): int { var x: int; read x;\n", "return 0; }", "write ", ";\n", "+",
     "if (x > 0) {\n", "}\n", "var a[2000000000]: int; def main(): int { return a[1]; }"}};

void expect_output(const Spelling& spelling, const std::string& program, std::string_view output) {
    const Sandbox box;
    box.write("program", program);
    box.write("program.in", "1");
    box.write("program.out", output);
    CHECK_THAT(transcript(box.polyc({"test", "--lang", spelling.language, "--levels", "0,2",
                                     "--timeout", "200", "program"})),
               EndsWith("\n1 passed, 0 failed\n"));
}

#ifdef POLYC_SANITIZE
constexpr std::string_view memory_cap; // AddressSanitizer reserves terabytes.
#else
constexpr std::string_view memory_cap = "ulimit -v 2000000; ";
#endif

std::string compile(const Spelling& spelling, const std::string& program) {
    const Sandbox box;
    box.write("program", program);
    return transcript(box.shell(fmt::format("{}polyc --lang {} --emit x86-64 -o /dev/null <program",
                                            memory_cap, spelling.language)));
}

TEST_CASE("nesting to 1,000 levels and chains of 10,000 operators run", "[limits]") {
    const Spelling spelling = GENERATE(from_range(spellings));
    INFO(spelling.language);
    expect_output(spelling, spelling.parentheses(1000), "1");
    expect_output(spelling, spelling.blocks(1000), "1");
    expect_output(spelling, spelling.chain(10'000), "10001");
}

TEST_CASE("chains of 10,000 else-if arms and string pieces run", "[limits]") {
    const Spelling& gr8 = spellings[0];
    const Spelling& mml = spellings[1];
    const Spelling& grace = spellings[4];
    const std::string gr8_arms = numbered(" elsif x equals 10001 minus {0} then\n  tweet {0}\n");
    const std::string mml_arms = numbered("elif (x == 10001 - {0}) {0}!\n");
    const std::string grace_arms = numbered("else if (x == 10001 - {0}) write {0};\n");
    expect_output(gr8, gr8.start + " if x equals 0 then\n  tweet 0\n" + gr8_arms, "10000");
    expect_output(mml, mml.start + "if (x == 0) 0!\n" + mml_arms + mml.finish, "10000");
    expect_output(grace, grace.start + "if (x == 0) write 0;\n" + grace_arms + grace.finish,
                  "10000");
    for (const Spelling& spelling : {gr8, mml})
        expect_output(spelling, spelling.printing(repeated("\"ab\" ", 10'000)),
                      repeated("ab", 10'000));
}

TEST_CASE("what is beyond the limits is refused at its place, or compiled", "[limits]") {
    const Spelling spelling = GENERATE(from_range(spellings));
    INFO(spelling.language);
    const auto too_deep = Contains("[too-deep]");
    CHECK_THAT(compile(spelling, spelling.parentheses(1'000'000)),
               Contains("status 1: <stdin>:") && too_deep);
    CHECK_THAT(compile(spelling, spelling.blocks(5000)),
               Contains("status 1: <stdin>:") && too_deep);
    CHECK_THAT(compile(spelling, spelling.chain(1'000'000)), Catch::Equals("") || too_deep);
    if (!spelling.huge_array.empty())
        CHECK_THAT(compile(spelling, spelling.huge_array),
                   Contains("status 1: <stdin>:1:") && Contains("[object-too-large]"));
}

TEST_CASE("every construct of MML nests and chains", "[limits]") {
    const auto print = [](const std::string& expression) {
        return run("mml", "auto f = (int n) -> int { return n + 1; };\n"
                          "begin int x; [int] p = [1]; p[0] = 0; " +
                              expression + "! end");
    };
    CHECK(print(nested("f(", "0", ")")) == "1000");
    CHECK(print(nested("p[", "0", "]")) == "0");
    CHECK(print(nested("(() -> int { return 1 + ", "0", "; })()")) == "1000");
    CHECK(print(nested("- ", "1", "", 10'000)) == "1");
    CHECK(print(nested("x = ", "7", "", 10'000)) == "7");
    CHECK(print(nested("", "x", " || x", 10'000)) == "0");
    CHECK(print(nested("if (x) 1! else ", "2", "", 10'000)) == "2");
    CHECK(run("mml", nested("[", "int", "]") + " p; begin p == null! end") == "1");
    CHECK(run("mml", nested("int<", "int", ">") + " f; begin f == null! end") == "1");
    CHECK_THAT(print(nested("if (x) ", "2", "", 100'000)), Contains("[too-deep]"));
    CHECK_THAT(run("mml", nested("", "int", "<>", 100'000) + " f;"), Contains("[too-deep]"));
}

TEST_CASE("every construct of GR8 nests", "[limits]") {
    const auto print = [](const std::string& expression) {
        return run("gr8", "define small function f on small n as\n return n plus 1\n"
                          "define small function covfefe as\n small x\n small fake p (initially "
                          "x?)\n tweet " +
                              expression);
    };
    CHECK(print(nested("use ", "0", " for f")) == "1000");
    CHECK(print(nested("cell ", "0", " at p")) == "0");
    CHECK_THAT(print(nested("cell 0 at ", "p", "", 100'000)), Contains("[too-deep]"));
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

TEST_CASE("10,000 arms may each set a variable of their own", "[limits]") {
    const Spelling& mml = spellings[1];
    const std::string program = mml.start + numbered("int v{};\n") + "if (x == 0) {}\n" +
                                numbered("elif (x == {0}) v{0} = 7;\n") + "0" +
                                numbered("+ v{}\n") + "!" + mml.finish;
    CHECK(compile(mml, program).empty());
    expect_output(mml, program, "7");
}

TEST_CASE("10,000 paths meet in stages, and only some variables get phis there", "[limits]") {
    const std::string program =
        "begin int x = input; int sum = 0;\n" + numbered("int v{} = 0;\n") +
        "while (x > 0) { x = x - 1;\n" +
        numbered("if (x == {0} * 3) {{ v{0} = x; next; }} elif (v{0}) stop; sum = sum + 1;\n") +
        "}\nsum" + numbered("+ v{}\n") + "! end";
    const std::string code =
        Sandbox().polyc({"--lang", "mml", "--emit", "ir", "-O1", "--verify"}, program).output;
    std::istringstream lines(code);
    std::ptrdiff_t operands = 0;
    for (std::string line; std::getline(lines, line);) {
        if (line.find(" = phi ") != std::string::npos) {
            REQUIRE(std::ranges::count(line, ':') <= 64);
            operands += std::ranges::count(line, ':');
        }
    }
    CHECK(operands > 10'000);
    CHECK(operands < 500'000);
}

TEST_CASE("a loop of 10,000 arms gives up some of its invariants, but not all", "[limits]") {
    const std::string program = "begin int x = input; int k = 9; while (k) { if (k == 0) {}\n" +
                                numbered("elif (k == x * {}) k!\n") + "k = k - 1; } end";
    const std::string code = transcript(
        Sandbox().polyc({"--lang", "mml", "--emit", "ir", "--passes", "ssa,licm"}, program));
    const std::size_t header = code.find("phi");
    REQUIRE(header != std::string::npos);
    CHECK(code.find("mul") < header);
    CHECK(code.find("mul", header) != std::string::npos);
}

} // namespace
} // namespace polyc
