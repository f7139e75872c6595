// GR8 and MML programs that are too large, or have too many files, for the program suites.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

using Catch::Contains;

std::string nested(std::string_view open, std::string_view middle, std::string_view close,
                   int levels = 1000) {
    std::string text;
    for (int level = 0; level < levels; ++level)
        text += open;
    text += middle;
    for (int level = 0; level < levels; ++level)
        text += close;
    return text;
}

std::string run(const std::string& language, const std::string& source) {
    return transcript(Sandbox().polyc({"run", "--lang", language, "-"}, source));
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

/// A module that converts `count` different functions in another, and then calls them all.
void write_conversions(const Sandbox& sandbox, int count) {
    std::string main = "forward double<><int<>> widen;\nbegin\n[double<>] all = [1000];\n"
                       "int i; double sum;\n";
    for (int index = 0; index < count; ++index)
        main += fmt::format("all[{0}] = widen(() -> int {{ return {0}; }});\n", index);
    main += fmt::format("while (i < {}) {{ sum = sum + all[i](); i = i + 1; }} sum! end", count);
    sandbox.write("main.mml", main);
    sandbox.write("widen.mml", "public widen = (int<> f) -> double<> { return f; };");
}

TEST_CASE("a module converts the functions of one that is compiled apart", "[mml]") {
    const Sandbox sandbox;
    const std::string script = "mml widen.mml && yasm -felf32 widen.asm && "
                               "polyc run --backend x86 main.mml widen.o";
    write_conversions(sandbox, 256);
    CHECK(transcript(sandbox.shell(script)) == "3.264E4");

    write_conversions(sandbox, 257);
    const Completion full = sandbox.shell(script);
    CHECK(full.exited_with(2));
    CHECK_THAT(full.errors, Contains("too many functions converted"));
}

TEST_CASE("modules in both languages share variables and functions", "[mml][gr8]") {
    const Sandbox sandbox;
    sandbox.write("main.mml", R"(
        foreign double<int, double> scale;
        forward int calls;
        forward int<int> triple;
        public string unit = " cm";
        int hidden = 1;
        begin
          scale(triple(1), 0.5)!!
          triple = (int n) -> int { return n; };
          calls, hidden, triple(7)!!
        end)");
    sandbox.write("triple.mml", "public triple = (int n) -> int { return 3 * n; };");
    sandbox.write("scale.gr8", "public small calls\n"
                               "use news unit\n"
                               "small hidden (initially 2)\n"
                               "define public huge function scale on small n, huge factor as\n"
                               "  assign calls plus hidden to calls\n"
                               "  post unit\n"
                               "  return n times factor\n");
    const std::string backend = GENERATE("ir", "vm", "x86", "x86-64");
    INFO(backend);
    CHECK(transcript(sandbox.polyc({"run", "--backend", backend, "main.mml", "triple.mml",
                                    "scale.gr8"})) == " cm\n1.5\n217\n");
}

} // namespace
} // namespace polyc
