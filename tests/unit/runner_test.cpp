// `polyc test`: it must fail what is wrong, say why, and leave nothing behind.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::EndsWith;

/// Tests the folder `suite`, by default in one quick setting.
std::string test(const Sandbox& box, const std::string& flags = "--backends vm --levels 0") {
    return transcript(box.shell("polyc test suite " + flags));
}

/// Takes a shell script for a program, so that a test can misbehave in ways that polyc's cannot.
const std::string copying_compiler = "--compiler 'cp {source} {output} && chmod +x {output}'";

/// Waits in a process group and session of its own, and leaves its number in $PID_FILE.
constexpr std::string_view escaping_child =
    "#!/bin/sh\ntouch litter\n"
    "setsid sh -c 'echo $$ >\"$PID_FILE\"; exec sleep 100' &\n"
    "sleep 100\n";

TEST_CASE("a suite in several languages passes on every back end and level", "[runner]") {
    const Sandbox box;
    box.write("suite/double.mml", "begin input * 2! end");
    box.write("suite/double.lpis", "VAR n; BEGINNING READ n; WRITE n + n; END");
    box.write("suite/double.in", "21");
    box.write("suite/expected/double.out", "42");
    box.write("suite/deep/args.mml", "foreign string<int> argv; begin argv(2)!! return 1; end");
    box.write("suite/deep/args.args", "one 'and two'\n");
    box.write("suite/deep/args.out", "and two\n");
    box.write("suite/deep/args.status", "1\n");
    box.write("suite/unstated.grc", "def main(): int { write 7; return 3; }");
    box.write("suite/code.vm", "start pushi 5 writei stop");
    box.write("suite/code.out", "5");
    box.write("suite/reject/bad.mml", "begin x!! end");
    const std::set<std::string> before = box.files();
    CHECK(test(box, "") ==
          "language           x86      x86-64          vm          ir      reject\n"
          "grace              1/1         1/1         1/1         1/1           -\n"
          "lpis               1/1         1/1         1/1         1/1           -\n"
          "mml                2/2         2/2         2/2         2/2         1/1\n"
          "vm                   -           -         1/1           -           -\n"
          "6 passed, 0 failed\n");
    CHECK(box.files() == before);
}

TEST_CASE("the runner fails what it should", "[runner]") {
    const Sandbox box;
    std::string flags = "--backends x86-64 --levels 0";
    std::string reason;
    box.write("suite/a.out", "1\n2\n");
    SECTION("a wrong output") {
        box.write("suite/a.mml", "begin 1!! 3!! end");
        reason = "FAIL suite/a.mml (x86-64 -O0): wrong output\n"
                 "    @@ line 2 (- expected, + actual)\n     1\n    -2\n    +3\n"
                 "    reproduce: polyc run --backend x86-64 -O0 suite/a.mml < /dev/null\n";
    }
    SECTION("a missing line end") {
        box.write("suite/a.mml", "begin 1!! 2! end");
        reason = "+2\n    \\ no line end";
    }
    SECTION("a wrong output, where neither side ends its line") {
        box.write("suite/a.mml", "begin 2! end");
        box.write("suite/a.out", "1");
        reason = "    -1\n    +2\n    reproduce";
    }
    SECTION("a wrong status") {
        box.write("suite/a.mml", "begin 1!! 2!! return 7; end");
        reason = "wrong status: 7, expected 0";
    }
    SECTION("a hang") {
        box.write("suite/a.mml", "begin while (1) {} end");
        flags += " --timeout 0.5";
        reason = "stopped at the time limit";
    }
    SECTION("a flood") {
        box.write("suite/a.mml", "begin while (1) \"more and more and more\"!! end");
        flags += " --timeout 100";
        reason = "stopped at the output limit";
    }
    SECTION("an accepted bad program") {
        box.write("suite/reject/a.mml", "int x = 1;");
        reason = "accepted, but must be refused";
    }
    SECTION("errors, though their status and silence are what the program should give") {
        box.write("suite/a.mml", "begin x!! end");
        box.write("suite/a.out", "");
        box.write("suite/a.status", "1");
        reason = "did not compile";
    }
    SECTION("back ends that disagree") {
        box.write("suite/b.mml", "begin [int] p = [2]; p[0] = 0; p[2] = 0; 1!! end");
        flags = "--backends x86-64,ir --levels 0,1";
        reason = "(ir): differs from x86-64 -O0: status 2, not 0";
    }
    SECTION("a status that is no number") {
        box.write("suite/a.mml", "begin 1!! 2!! end");
        box.write("suite/a.status", "zero");
        reason = "should hold one number";
    }
    SECTION("a crash") {
        box.write("suite/a.mml", "#!/bin/sh\nkill -SEGV $$\n");
        flags = copying_compiler;
        reason = "crashed with signal 11";
    }
    SECTION("a compiler that crashes instead of refusing") {
        box.write("suite/reject/a.mml", "");
        flags = "--compiler ': {source}; kill -SEGV $$'";
        reason = "not refused";
    }
    SECTION("another compiler that disagrees with polyc") {
        box.write("suite/b.mml", "begin 1!! end");
        flags = "--compiler ': {source}; echo echo 2 >{output}; chmod +x {output}'";
        reason = "(compiler): differs from ir";
    }
    CHECK_THAT(test(box, flags), Contains("status 1: FAIL") && Contains(reason) &&
                                     EndsWith("\n0 passed, 1 failed\n"));
}

TEST_CASE("white space is ignored only on request", "[runner]") {
    const Sandbox box;
    box.write("suite/a.mml", "begin 1!! \" 2\"!! end");
    box.write("suite/a.out", "1\v2");
    CHECK_THAT(test(box), EndsWith("0 passed, 1 failed\n"));
    CHECK_THAT(test(box, "--backends vm --ignore-whitespace"), EndsWith("1 passed, 0 failed\n"));
}

TEST_CASE("filters and shards choose among the programs", "[runner]") {
    const Sandbox box;
    box.write("suite/notes.txt", "");
    CHECK_THAT(test(box), Contains("status 2") && Contains("no tests"));
    for (const std::string name : {"a", "b", "c"})
        box.write("suite/" + name + ".mml", "wrong");
    CHECK_THAT(test(box, "--backends ir --shard 1/2"),
               Contains("a.mml") && Contains("c.mml") && EndsWith("0 passed, 2 failed\n"));
    CHECK_THAT(test(box, "--backends ir --shard 2/2"),
               Contains("b.mml") && EndsWith(" 1 failed\n"));
    CHECK_THAT(test(box, "--backends ir --filter c."),
               Contains("c.mml") && EndsWith(" 1 failed\n"));
    CHECK(test(box, "--shard 4/4") == "0 passed, 0 failed\n");
    CHECK_THAT(test(box, "--filter z"), Contains("status 2"));
}

TEST_CASE("blessing writes only what all back ends and namesakes agree on", "[runner]") {
    const Sandbox box;
    box.write("suite/new.mml", "begin 1!! return 4; end");
    box.write("suite/stale.mml", "begin 2!! end");
    box.write("suite/stale.out", "old");
    box.write("suite/stale.status", "9");
    box.write("suite/wild.mml", "begin [int] p = [2]; p[0] = 0; p[2] = 0; 1!! end");
    box.write("suite/twins.mml", "begin 1! end");
    box.write("suite/twins.lpis", "VAR n; BEGINNING WRITE 2; END");
    CHECK_THAT(test(box, "--bless --backends x86-64,ir"), EndsWith("2 passed, 3 failed\n"));
    CHECK(box.read("suite/new.out") == "1\n");
    CHECK(box.read("suite/new.status") == "4\n");
    CHECK(box.read("suite/stale.out") == "2\n");
    CHECK(!box.has("suite/stale.status"));
    CHECK(!box.has("suite/wild.out"));
    CHECK(!box.has("suite/twins.out"));
}

TEST_CASE("names and output stay text in the XML and in the compiler's command", "[runner]") {
    const Sandbox box;
    const std::string stem = "suite/a '\"<&> $(touch hit) `touch hit`; {output}";
    box.write(stem + ".mml", "begin \"]]></failure>\\1\\377\"!! end");
    box.write(stem + ".out", "]]></failure>\1\377\n");
    const std::string command = GENERATE("polyc build {source} -o {output}",
                                         "polyc build --backend x86 '{source}' -o \"{output}\"",
                                         "sh -c 'polyc build {source} -o {output}'");
    box.write("command", command);
    CHECK_THAT(test(box, "--compiler \"$(<command)\""), EndsWith("1 passed, 0 failed\n"));
    CHECK(!box.has("hit"));

    box.write(stem + ".out", "other");
    CHECK_THAT(test(box, "--backends ir --junit report.xml"), EndsWith(" 1 failed\n"));
    CHECK(transcript(box.shell("xmllint --xpath 'string(//testcase[failure]/@name)' report.xml")) ==
          stem + ".mml\n");
}

TEST_CASE("no process or file outlives the run", "[runner]") {
    const Sandbox box;
    box.write("suite/a.mml", escaping_child);
    box.write("suite/a.out", "");
    const std::string start =
        "export PID_FILE=$PWD/pid; set -m; polyc test suite " + copying_compiler;
    const std::string look = "\ntest -s pid && test ! -e /proc/$(<pid) && echo gone";
    SECTION("after the time limit") {
        CHECK_THAT(box.shell(start + " --timeout 2" + look).output, EndsWith("1 failed\ngone\n"));
    }
    SECTION("after Ctrl-C") {
        CHECK(box.shell("trap : INT; " + start + " --timeout 100 &\n" +
                        "until test -s pid; do sleep 0.05; done; kill -INT $!; wait $!; echo $?" +
                        look)
                  .output == "130\ngone\n");
    }
    CHECK(box.files() == std::set<std::string>{"pid", "suite", "suite/a.mml", "suite/a.out"});
}

TEST_CASE("a terminal gets a progress bar", "[runner]") {
    const Sandbox box;
    box.write("suite/a.mml", "begin end");
    CHECK_THAT(
        box.shell("script -qec 'polyc test --backends vm --levels 0,1 suite' /dev/null").output,
        Contains("#               ] 1/2 runs, 0 failed"));
}

} // namespace
} // namespace polyc
