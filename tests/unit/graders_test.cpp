// polyc where graders run it: under limits, killed without warning, and with the course's flags.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::StartsWith;

constexpr std::string_view hello = "begin \"hello\"!! end\n";

#ifndef POLYC_SANITIZE // AddressSanitizer reserves terabytes of address space.
TEST_CASE("hello compiles and runs under a grader's limits", "[graders]") {
    const std::string limit = GENERATE("-n 64", "-n 16", "-v 262144", "-d 262144", "-s 1024");
    const std::string backend = GENERATE("x86", "x86-64", "vm", "ir");
    INFO(limit << ", " << backend);
    const Sandbox box;
    box.write("a.mml", hello);
    // The emulator itself needs more memory than that.
    if (backend == "x86" && !box.shell("polyc build --backend x86 a.mml && ./a").exited_with(0))
        return;
    const std::string limited = "ulimit " + limit + " && ";
    CHECK(transcript(box.shell(limited + "polyc run --backend " + backend + " a.mml")) ==
          "hello\n");
    if (backend.starts_with("x86")) {
        CHECK(transcript(box.shell(limited + "polyc build --backend " + backend +
                                   " a.mml && ./a")) == "hello\n");
    }
}

TEST_CASE("a suite runs under a grader's limits", "[graders]") {
    const Sandbox box;
    box.write("a.mml", hello);
    box.write("a.out", "hello\n");
    CHECK_THAT(transcript(box.shell("ulimit -n 64 -v 262144; "
                                    "polyc test -j 64 --timeout 100 --backends x86-64,vm,ir .")),
               Contains("1 passed, 0 failed"));
}

TEST_CASE("an overflow of a smaller stack is a message, not a crash", "[graders]") {
    const Sandbox box;
    std::string chain = "begin int x = input; ";
    for (int count = 0; count < 29'000; ++count)
        chain += "x+";
    box.write("deep.mml", chain + "x! end");
    REQUIRE(transcript(box.polyc({"check", "deep.mml"})).empty());
    CHECK_THAT(transcript(box.shell("ulimit -d 12000; polyc check deep.mml")),
               StartsWith("exited with status 2: polyc: error: the program nests too deeply") &&
                   Contains("ulimit -v"));
}
#endif

TEST_CASE("a child process ends when polyc is killed", "[graders]") {
    const Sandbox box;
    box.write("a.mml", hello);
    box.write("tools/yasm", "#!/bin/sh\necho $$ >child\nkill -KILL $PPID\nexec sleep 100\n");
    // A child that has ended stays a zombie until something reaps it.
    const Completion done = box.shell(R"sh(
        chmod +x tools/yasm; PATH=$PWD/tools:$PATH polyc build --assembler yasm a.mml
        for _ in {1..200}; do
            grep -qs '^State:.[RSD]' /proc/$(<child)/status || exec echo ended
            sleep 0.1
        done)sh");
    CHECK(box.has("child"));
    CHECK(done.output == "ended\n");
}

TEST_CASE("a name that two object files define is blamed on them", "[graders]") {
    const Sandbox box;
    box.write("main.mml", "foreign int<> f; forward int v; begin f() + v!! end");
    box.write("a.c", "int v = 1; int f(void) { return 1; }");
    REQUIRE(transcript(box.shell("gcc -fno-pie -c a.c && cp a.o b.o")).empty());
    CHECK(transcript(box.polyc({"build", "main.mml", "a.o", "b.o"})) ==
          "exited with status 1: "
          "polyc: error: two object files define 'f': a.o and b.o [duplicate-symbol]\n"
          "polyc: error: two object files define 'v': a.o and b.o [duplicate-symbol]\n");
}

TEST_CASE("a JUnit report keeps the white space in a path", "[graders]") {
    const Sandbox box;
    box.write("a\tb\nc.mml", hello);
    CHECK(transcript(box.shell("polyc test --backends ir --junit r.xml *.mml >/dev/null && "
                               "xmllint --xpath 'string(//testcase/@name)' r.xml")) ==
          "a\tb\nc.mml\n");
}

TEST_CASE("a file named .ewvm is VM code", "[graders]") {
    const Sandbox box;
    box.write("a.ewvm", "start pushi 7 writei stop\n");
    box.write("a.out", "7");
    CHECK(transcript(box.polyc({"run", "a.ewvm"})) == "7");
    CHECK_THAT(transcript(box.polyc({"test", "."})), Contains("1 passed, 0 failed"));
}

TEST_CASE("gr8 and mml take the course's flags", "[graders]") {
    const Sandbox box;
    box.write("a.mml", "begin int n = 6; n * 7!! end");

    SECTION("a bare -O optimises, and a level may still follow it") {
        CHECK(transcript(box.shell("mml -O2 a.mml -o 2.asm; mml -O0 a.mml -o 0.asm")).empty());
        REQUIRE(box.read("0.asm") != box.read("2.asm"));
        for (const std::string flags : {"-O a.mml", "a.mml -O", "-O0 -O --target asm a.mml"}) {
            CHECK(transcript(box.shell("rm -f a.asm; mml " + flags)).empty());
            CHECK(box.read("a.asm") == box.read("2.asm"));
        }
        CHECK(transcript(box.shell("mml -O 0 a.mml")).empty());
        CHECK(box.read("a.asm") == box.read("0.asm"));
    }
    SECTION("--tree checks the syntax alone, and writes nothing") {
        box.write("names.mml", "begin x!! end");
        box.write("syntax.gr8", "define\n");
        CHECK(transcript(box.shell("mml --tree names.mml")).empty());
        CHECK_THAT(transcript(box.shell("gr8 --tree syntax.gr8")),
                   Contains("status 1") && Contains("[syntax]"));
        CHECK(box.files() == std::set<std::string>{"a.mml", "names.mml", "syntax.gr8"});
    }
    SECTION("the extension of -o chooses the target, unless --target does") {
        CHECK(transcript(box.shell("mml -o x.xml a.mml; mml -o x.s a.mml; "
                                   "mml --target asm -o y.xml a.mml"))
                  .empty());
        CHECK_THAT(box.read("x.xml"), StartsWith("<?xml"));
        CHECK_THAT(box.read("x.s"), Contains("section"));
        CHECK(box.read("y.xml") == box.read("x.s"));
    }
}

} // namespace
} // namespace polyc
