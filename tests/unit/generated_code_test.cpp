// Properties of optimised code that its output does not show.
#include "system/file.hpp"
#include "system/process.hpp"

#include <catch2/catch.hpp>

namespace polyc {
namespace {

Completion run_successfully(const Process& process) {
    Completion done = run_process(process);
    INFO(done.errors);
    REQUIRE(done.exited_with(0));
    return done;
}

struct Workload {
    std::string program; ///< In tests/bench.
    std::string input;
    long instructions;
};

// A gain also fails the test, so that the figure is lowered and the gain is kept.
TEST_CASE("each kernel executes as many IR instructions as recorded", "[counts]") {
    const Workload workload = GENERATE(values<Workload>({
        {"collatz.lpis", "1", 98183405},
        {"fannkuch.gr8", "7", 1035599},
        {"fib.mml", "22", 247032},
        {"gcd.grc", "150", 421409},
        {"insertion.lpis", "600", 698717},
        {"lcs.ced", "250", 870652},
        {"mandelbrot.gr8", "60", 2666135},
        {"matmul.grc", "2", 139302039},
        {"queens.grc", "8", 184884},
        {"quicksort.gr8", "1", 39202479},
        {"sieve.lpis", "1", 10896669},
        {"spectral.ced", "60", 2463572},
    }));
    INFO(workload.program);
    const TemporaryFolder folder;
    const std::string source = POLYC_SOURCE_DIR "/tests/bench/" + workload.program;
    const std::string optimised = folder / "kernel.pir";
    run_successfully({{POLYC_BINARY, "--emit", "ir", "-O2", source, "-o", optimised}});
    const Completion done = run_successfully(
        {{POLYC_BINARY, "run", "--backend", "ir", "--stats", optimised}, workload.input});
    CHECK(std::stod(done.errors) == Approx(workload.instructions).epsilon(0.03));
}

/// Calls from frames with few and many saved registers, arguments on the stack, and allocations.
constexpr std::string_view callers = R"(
foreign int<> misalignment;
auto many = (int a, int b, int c, int d, int e, int f, int g, double h) -> int {
  if (a == 0) { return misalignment(); }
  misalignment()!
  return @(a - 1, c, d, e, f, g, b, h + 1) + (b * c * d * e * f * g > h);
};
auto sized = (int n) -> int {
  [int] cells = [n];
  cells[0] = misalignment();
  return cells[0];
};
begin
  int n = input;
  [int] odd = [3];
  odd[n - 1] = misalignment();
  odd[n - 1], sized(n), sized(n + 2), many(n, 0, n, n, n, n, n, 0.5)!!
  return 0;
end
)";

TEST_CASE("the stack is aligned to 16 bytes at every call", "[alignment]") {
    const bool is_wide = GENERATE(false, true);
    const std::string level = GENERATE("-O0", "-O1", "-O2");
    INFO(level << (is_wide ? " x86-64" : " x86"));
    const TemporaryFolder folder;
    write_file(folder / "callers.mml", callers);
    write_file(folder / "probe.asm",
               std::string("global misalignment\nmisalignment:\n") +
                   (is_wide ? "lea eax, [rsp+8]\n" : "lea eax, [esp+4]\n") +
                   "and eax, 15\nret\n"
                   "section .note.GNU-stack noalloc noexec nowrite progbits\n");
    run_successfully(
        {{find_program("yasm"), is_wide ? "-felf64" : "-felf32", "probe.asm"}, {}, folder.path()});
    const Completion done =
        run_successfully({{POLYC_BINARY, "run", level, "--backend", is_wide ? "x86-64" : "x86",
                           "callers.mml", "probe.o"},
                          "3",
                          folder.path()});
    CHECK(done.output == "0000000\n");
}

} // namespace
} // namespace polyc
