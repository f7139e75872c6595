// GR8 and MML programs of several files, which the program suites cannot hold.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

using Catch::Contains;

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
