// The IST course's library, where the program suites cannot reach: modules that are compiled apart,
// and modules that declare one function in different forms.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

const std::string programs = POLYC_SOURCE_DIR "/tests/programs/library/";

TEST_CASE("librts has the same library as a whole program gets", "[course-library]") {
    const Sandbox sandbox;
    const std::string name = GENERATE("spaces", "short_forms", "files", "numerals");
    const std::string input =
        file_exists(programs + name + ".in") ? read_file(programs + name + ".in") : "";
    sandbox.write("apart.mml", read_file(programs + name + ".mml"));
    for (const auto& [backend, format] :
         {std::pair{"x86", "elf32"}, std::pair{"x86-64", "elf64"}}) {
        INFO(name << ' ' << backend);
        REQUIRE(transcript(sandbox.shell(fmt::format(
                               "polyc --emit {} apart.mml -o apart.asm && yasm -f{} apart.asm",
                               backend, format)))
                    .empty());
        CHECK(transcript(sandbox.polyc({"run", "--backend", backend, "apart.o"}, input)) ==
              read_file(programs + name + ".out"));
    }
}

TEST_CASE("one module may declare printsp with a count, and another without", "[course-library]") {
    const Sandbox sandbox;
    sandbox.write("main.mml", "foreign void<int> printsp; forward void<> one;\n"
                              "begin 1! printsp(2); 2! one(); 3! end");
    sandbox.write("one.mml", "foreign void<> printsp; public one = () -> void { printsp(); };");
    for (const char* backend : {"ir", "vm", "x86-64"})
        CHECK(transcript(sandbox.polyc({"run", "--backend", backend, "main.mml", "one.mml"})) ==
              "1  2 3");
    CHECK(transcript(sandbox.shell(
              "polyc --emit ir main.mml one.mml -o both.pir && polyc run --backend vm both.pir")) ==
          "1  2 3");
}

TEST_CASE("a program's own printsp stays its own", "[course-library]") {
    const Sandbox sandbox;
    sandbox.write("main.mml", "foreign void<> printsp; begin 1! printsp(); 2! end");
    sandbox.write("own.pir", "version 1\npublic function void @printsp() {\nentry:\n"
                             "runtime print_byte(95)\nreturn\n}\n");
    CHECK(transcript(sandbox.shell(
              "polyc --emit ir main.mml -o main.pir && polyc run --backend vm main.pir own.pir")) ==
          "1_2");
    CHECK(transcript(sandbox.shell("polyc --emit x86-64 own.pir -o own.asm && yasm -felf64 own.asm "
                                   "&& polyc run main.mml own.o")) == "1_2");
}

} // namespace
} // namespace polyc
