// `--check`: what it stops, what it lets pass, and what it leaves out.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

/// A program that reads an index, and is right just for those from `first` to `last`.
struct Case {
    std::string name;
    std::string source;
    std::int64_t first;
    std::int64_t last;
    /// What is said of the index after the last, from the line's number on.
    std::string complaint;
};

std::vector<Case> cases() {
    return {
        {"parameter.grc",
         "def get(marks[]: int; i: int): int { return marks[i]; }\n"
         "def main(): int { var a[3], b[9], i: int; read i; return get(b, 8) + get(a, i); }",
         0, 2, "1: run-time error: index 3 is outside 'marks', which has 3 elements\n"},
        {"captured.grc",
         "def main(): int { var i: int; var flags[5]: bool;\n"
         "def set() { flags[i] = true; } read i; set(); return 0; }",
         0, 4, "2: run-time error: index 5 is outside 'flags', which has 5 elements\n"},
        {"strings.grc",
         "def show(names[]: string; i: int) { write names[i]; }\n"
         "def main(): int { var v[3]: string[7]; var i: int; read i; show(v, i); return 0; }",
         0, 2, "1: run-time error: index 3 is outside 'names', which has 3 elements\n"},
        {"matrix.lpis", "VAR m[3][4], i;\nBEGINNING READ i; m[1][i] = 1; END", 0, 3,
         "2: run-time error: index 4 is outside 'm', which has 4 elements in that dimension\n"},
        {"wide.ced",
         "nada put(real v[], int i) { v[i] = 1.5; }\n"
         "int mainha() { int n = 2; int i; real v[n]; le(i); put(v, i); }",
         0, 1, "1: run-time error: index 2 is outside 'v', which has 2 elements\n"},
        {"global.gr8",
         "huge fake p\n"
         "define public small function covfefe as\n"
         "  assign 4 objects to p\n"
         "  assign p plus 1 to p\n"
         "  assign 2.5 to cell input at p\n",
         -1, 2, "5: run-time error: index 4 is outside the memory that 'p' points to, which has 4"},
        {"rows.mml",
         "begin [[int]] rows = [2]; rows[0] = [9]; rows[1] = [2];\n"
         "rows[0][8] = 1; rows[1][input] = 1; end",
         0, 1, "2: run-time error: index 2 is outside the array, which has 2 elements\n"},
        {"result.mml",
         "auto rest = ([int] p) -> [int] { return p + 2; };\n"
         "auto same = ([int] p) -> [int] { return p; };\n"
         "begin [int] v = [5]; int i = input; auto f = rest; [int] p;\n"
         "if (i == 99) f = same; p = f(v); p[i] = 1; end",
         -2, 2, "4: run-time error: index 5 is outside the memory that 'p' points to, which has 5"},
        {"heap.mml", "foreign [int]<int> malloc;\nbegin [int] p = malloc(14); p[input] = 1; end", 0,
         2, "2: run-time error: index 3 is outside the memory that 'p' points to, which has 3"},
        {"scalar.mml", "begin int x; [int] p = x?; [[int]] q = p?;\nq[0][input] = 1; end", 0, 0,
         "2: run-time error: index 1 is outside the array, which has 1 element\n"},
        {"phi.pir",
         "public function i32 @_main() {\n%a = slot i32[2]\n%b = slot i32[9]\n"
         "%i = runtime read_i32()\n%far = gt i32 %i, 50\nbranch %far, yes, no\n"
         "yes:\njump join\nno:\njump join\n"
         "join:\n%p = phi ptr yes: %b, no: %a\n%q = select ptr %far, %b, %p\n"
         "%cell = element i32 %q, %i\nstore i32 %cell, 1\nreturn 0\n}\n",
         0, 1, "15: run-time error: index 2 is outside"},
    };
}

TEST_CASE("--check stops just outside an object, and never inside", "[check]") {
    const Case tried = GENERATE(from_range(cases()));
    const std::string flags = GENERATE("-O0", "-O2", "-O2 --backend x86");
    INFO(tried.name << ' ' << flags);
    const Sandbox box;
    box.write(tried.name, tried.source);
    REQUIRE(transcript(box.shell(fmt::format("polyc build -w --check --verify {} {} -o p", flags,
                                             tried.name)))
                .empty());
    const auto run = [&](std::int64_t index) {
        return box.shell(
            fmt::format("echo {} | {} ./p", index, flags.ends_with("x86") ? "qemu-i386" : ""));
    };
    CHECK(transcript(run(tried.first)).empty());
    CHECK(transcript(run(tried.last)).empty());
    CHECK_THAT(run(tried.first - 1).errors, Catch::Contains("index -1 is outside"));
    const Completion after = run(tried.last + 1);
    CHECK(after.exited_with(2));
    CHECK_THAT(after.errors, Catch::StartsWith(tried.name + ':' + tried.complaint));
}

TEST_CASE("--check sees an index whose address would wrap round into the array", "[check]") {
    const std::string backend = GENERATE("x86", "x86-64");
    const std::string index = GENERATE("536870912", "4294967296", "-9223372036854775808");
    const Sandbox box;
    box.write("a.ced", "int mainha() { int v[2]; int i; le(i); escreve(v[i]); }");
    CHECK(box.polyc({"run", "-w", "--check", "--backend", backend, "a.ced"}, index).errors ==
          "a.ced:1: run-time error: index " + index + " is outside 'v', which has 2 elements\n");
}

TEST_CASE("--check trusts the pointers of code that was compiled without it", "[check]") {
    const Sandbox box;
    box.write("plain.mml", R"(
        public give = ([[int]] cell, [int] big) -> [int] { cell[0] = big; return big; };
        public call = (int<[int]> f, [int] big) -> int { return f(big); };)");
    box.write("main.mml", R"(
        forward [int]<[[int]], [int]> give;
        forward int<int<[int]>, [int]> call;
        auto last = ([int] p) -> int { return p[8]; };
        begin
          [int] big = [9]; [[int]] cell = [1];
          big[8] = 7; cell[0] = [1];
          give(cell, big)[8], cell[0][8], call(last, big)!
        end)");
    CHECK(
        transcript(box.shell("polyc --emit x86-64 plain.mml -o plain.asm && yasm -felf64 plain.asm"
                             " && polyc run --check main.mml plain.o")) == "777");
}

TEST_CASE("checks that cannot fail are dropped", "[check]") {
    const auto [body, count] = GENERATE(table<std::string, int>({
        {"v[9] = 1;", 0},
        {"while (i < 10) { v[i] = n; i = i + 1; }", 0},
        {"while (i < n) { w[i] = i / n; i = i + 1; }", 0},
        {"if (n >= 0) if (n < 10) v[n] = 1;", 0},
        {"v[n] = v[n] + 1;", 1},
        {"if (n < 10) v[n] = 1;", 1},
        {"while (i <= n) { w[i] = i / n; i = i + 1; }", 1},
    }));
    INFO(body);
    const Sandbox box;
    box.write("a.mml",
              "begin int i; int n = input; [int] v = [10]; [int] w = [n]; " + body + " v[0]!! end");
    CHECK(transcript(box.shell("polyc -w --check --emit ir a.mml | grep -o ' = bound ' | wc -l")) ==
          fmt::format("{}\n", count));
}

} // namespace
} // namespace polyc
