// What a run-time error says: its place, and the calls that led there.
#include "runtime/text/call_stack.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

std::string list_of(const text::CallStack& calls) {
    std::string list;
    calls.write_list([&](std::string_view piece) { list += piece; });
    return list;
}

/// All that follows the first line.
std::string calls_in(const Completion& done) {
    return done.errors.substr(done.errors.find('\n') + 1);
}

TEST_CASE("repeating rounds of calls is the same as adding each", "[faults]") {
    const std::vector<std::uint32_t> lines = GENERATE(values<std::vector<std::uint32_t>>(
        {{}, {0}, {1}, {1, 1}, {1, 2}, {1, 2, 1}, {1, 0, 2, 3}}));
    const std::int64_t rounds = GENERATE(0, 1, 7, 18, 19, 1000);
    text::CallStack each;
    text::CallStack repeated;
    const auto add_round = [&](text::CallStack& calls) {
        for (const std::uint32_t line : lines)
            calls.add({.line = line, .function = "f", .file = "a"});
    };
    for (std::int64_t round = 0; round < rounds; ++round)
        add_round(each);
    repeated.repeat(rounds, [&] { add_round(repeated); });
    for (text::CallStack* calls : {&each, &repeated})
        calls->add({.line = 9, .function = "main", .file = "a"});
    CHECK(repeated.size() == each.size());
    CHECK(list_of(repeated) == list_of(each));
}

TEST_CASE("every back end lists the same calls at every level", "[faults]") {
    const std::string backend = GENERATE("x86", "x86-64", "vm");
    const std::string level = GENERATE("-O0", "-O1", "-O2");
    INFO(backend << ' ' << level);
    const Sandbox box;
    const auto run = [&](std::vector<std::string> words, const std::string& input) {
        words.insert(words.begin(), {"run", "-w", "--backend", backend, level});
        Completion done = box.polyc(words, input);
        CHECK(done.exited_with(2));
        return done;
    };

    SECTION("inlined from another file, under a recursion and frames that grow") {
        box.write("share.gr8", "define small function divide on small a, small b as\n"
                               "  return a over b\n"
                               "define public small function share on small n as\n"
                               "  return 1 plus use 10, n for divide\n");
        box.write("main.mml", "foreign int<int> share;\n"
                              "auto down = (int n) -> int {\n"
                              "  [int] room = [n + 1]; room[n] = n;\n"
                              "  if (n == 0) return share(n);\n"
                              "  return @(n - 1) - room[n];\n"
                              "};\n"
                              "begin\n"
                              "  down(input)!!\n"
                              "end\n");
        const Completion done = run({"main.mml", "share.gr8"}, "1000");
        CHECK_THAT(done.errors, Catch::StartsWith("share.gr8:2: run-time error: division by zero"));
        CHECK(calls_in(done) == "call stack:\n"
                                "  divide at share.gr8:2\n"
                                "  share at share.gr8:4\n"
                                "  down at main.mml:4\n"
                                "  down at main.mml:5 (1000 times)\n"
                                "  main at main.mml:8\n");
    }
    SECTION("a recursion that was unfolded, and an error inside the library") {
        box.write("a.grc", "def down(n: int): int {\n"
                           "    if (n == 0) read n;\n"
                           "    return n - down(n - 1);\n"
                           "}\n"
                           "def main(): int { var n: int; read n; return down(n); }\n");
        CHECK(run({"a.grc"}, "100 x").errors ==
              "a.grc:2: run-time error: expected an integer in the input, but found 'x'\n"
              "call stack:\n"
              "  down at a.grc:2\n"
              "  down at a.grc:3 (100 times)\n"
              "  main at a.grc:5\n");
    }
    SECTION("two calls that take turns") {
        box.write("a.grc", "def down(n: int): int {\n"
                           "    if (n % 2 == 1) return n - down(n - 1);\n"
                           "    return 1 / n - down(n - 1);\n"
                           "}\n"
                           "def main(): int { var n: int; read n; return down(n); }\n");
        const std::string calls = calls_in(run({"a.grc"}, "1000"));
        CHECK_THAT(calls, Catch::Contains("\n  down at a.grc:2\n  ... 986 more calls\n  down"));
        CHECK_THAT(calls, Catch::EndsWith("  down at a.grc:3\n  main at a.grc:5\n"));
    }
}

TEST_CASE("a stack that runs out in a prologue still leads back to main", "[faults]") {
    const std::string backend = GENERATE("x86", "x86-64");
    // Each size of frame moves the instruction at which the stack ends.
    const int padding = GENERATE(1, 4, 8, 12);
    INFO(backend << ' ' << padding);
    const Sandbox box;
    box.write("a.grc", fmt::format(R"(def down(a, b, c: int): int {{
        write "";
        return down(b, c, a) * a - down(c, a, b) * b - c;
    }}
    def main(): int {{ var v[{0}]: int; read v[0]; return down(v[0], 1, v[v[0]]); }})",
                                   padding));
    const Completion done = box.polyc({"run", "-w", "-O1", "--backend", backend, "a.grc"}, "0");
    CHECK_THAT(done.errors, Catch::Contains(": run-time error: stack overflow\n") &&
                                Catch::EndsWith(" times)\n  main at a.grc:5\n"));
}

TEST_CASE("modules that are assembled apart each bring their places", "[faults]") {
    const std::string assembler = GENERATE("yasm", "nasm");
    const std::string linker = GENERATE("ld", "ld.lld");
    INFO(assembler << ' ' << linker);
    const Sandbox box;
    box.write("ask.mml", "public ask = () -> int {\n  return input;\n};\n");
    box.write("main.mml", "forward int<> ask;\nbegin\n  ask()!!\nend\n");
    const Completion done = box.shell(fmt::format(
        "set -e; for m in ask main; do polyc --emit x86 $m.mml -o $m.asm; {} -felf32 $m.asm; done\n"
        "{} -melf_i386 -o p main.o ask.o \"$(polyc --print-runtime x86)\"; echo x | qemu-i386 ./p",
        assembler, linker));
    CHECK_THAT(done.errors, Catch::StartsWith("ask.mml:2: run-time error: expected an integer"));
    CHECK(calls_in(done) == "call stack:\n  ask at ask.mml:2\n  main at main.mml:3\n");
}

TEST_CASE("with -g a function has a size, so gdb does not name it after a label", "[faults]") {
    const Sandbox box;
    box.write("a.grc", "def eax(n: int): int { return 1 / n; } def main(): int { return eax(1); }");
    CHECK(transcript(box.shell(
              "polyc build -g -O0 a.grc && nm -S a | grep -cE '^\\w+ \\w+ t eax$'")) == "1\n");
}

TEST_CASE("a program that overwrites its own stack still gets a run-time error", "[faults]") {
    const std::string backend = GENERATE("x86", "x86-64");
    const std::string filler = GENERATE("0", "-1", "4198400", "2147418000");
    const Sandbox box;
    box.write("a.grc", "def smash(x: int): int {\n"
                       "    var v[2], i: int;\n"
                       "    for (i = 0; i < 16; i += 1) v[i + x - x] = x;\n"
                       "    return v[1] / (v[0] - x);\n"
                       "}\n"
                       "def main(): int { var v[99]: int; read v[0]; return smash(v[0]); }\n");
    const Completion done = box.polyc({"run", "-w", "-O1", "--backend", backend, "a.grc"}, filler);
    CHECK(done.exited_with(2));
    CHECK_THAT(done.errors, Catch::StartsWith("a.grc:4: run-time error: division by zero"));
}

} // namespace
} // namespace polyc
