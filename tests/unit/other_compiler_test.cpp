// `polyc test --compiler`: every way of calling a student's compiler, and what a refusal is worth.
#include "tests/unit/sandbox.hpp"
#include "tools/suites/assembly.hpp"
#include "tools/suites/refusals.hpp"

#include <catch2/catch.hpp>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::EndsWith;

void write_suite(const Sandbox& box) {
    box.write("suite/double.mml", "begin input * 2! end");
    box.write("suite/double.in", "21\n");
    box.write("suite/double.out", "42");
    box.write("suite/reject/bad.mml", "begin\n  x!!\nend\n");
}

std::string test(const Sandbox& box, const std::string& command, const std::string& flags = {}) {
    box.write(".tmp/command", command);
    return transcript(box.shell("command=$(<.tmp/command); rm .tmp/command\n"
                                "polyc test suite --compiler \"$command\" " +
                                flags));
}

/// A way to call a right compiler, and what it produces.
std::tuple<std::string, std::string> any_calling_convention() {
    return GENERATE(table<std::string, std::string>({
        {"polyc build {source} -o {output}", "executable"},
        {"polyc build --backend x86 {source} -o \"$(dirname {source})/made\"", "executable"},
        {"polyc build --lang mml - -o $TMPDIR/.x && cat $TMPDIR/.x && rm $TMPDIR/.x", "executable"},
        {"polyc --emit x86 {source} -o {output}", "asm"},
        {"polyc --emit x86-64 {source}", "asm"},
        {"echo chatter; mml --target asm {source}", "asm"},
        {"polyc --lang mml --emit vm", "vm"},
        {"cd / && polyc --emit vm {source} > {output} # a comment", "vm"},
        {"printf 'it'\\''s 100%%\\n' >&2\npolyc --emit vm {source} -o {source}.ewvm", "vm"},
    }));
}

TEST_CASE("a right compiler passes however it is called, and leaves nothing", "[compilers]") {
    const Sandbox box;
    write_suite(box);
    const std::set<std::string> before = box.files();
    const auto [command, product] = any_calling_convention();
    INFO(command);
    CHECK_THAT(test(box, command, "--produces " + product), EndsWith("\n2 passed, 0 failed\n"));
    CHECK(box.files() == before);
}

TEST_CASE("the reproduce line prints what the program did", "[compilers]") {
    const Sandbox box;
    write_suite(box);
    box.write("suite/double.out", "something else");
    const auto [command, product] = any_calling_convention();
    const std::string report = test(box, command, "--filter double --produces " + product);
    INFO(report);
    const std::string label = "reproduce: ";
    REQUIRE_THAT(report, Contains(label));
    const std::size_t start = report.find(label) + label.size();
    box.write("again", report.substr(start, report.find('\n', start) - start));
    CHECK_THAT(box.shell("TMPDIR=$PWD sh again").output, EndsWith("42"));
    CHECK(!box.has("suite/double.asm"));
}

TEST_CASE("a failure shows the compiler's words, and cites no file that is gone", "[compilers]") {
    const Sandbox box;
    write_suite(box);
    const auto [command, product, expected] =
        GENERATE(table<std::string, std::string, std::string>({
            {"echo {source}: erro; exit 3", "vm",
             "status 3\n    the compiler said:\n        suite/double.mml: erro\n"},
            {"true", "vm", "exited with status 0, but wrote no VM code"},
            {"mkfifo {output}", "vm", "but wrote no VM code"},
            {"echo start frobnicate", "vm", "the VM refused the code\n    a.vm:1:7: error"},
            {"echo 'start again: jump again'", "vm", "timed out"},
            {"echo 'start err \"oops\"'", "vm", "a.vm:1"},
            {"echo 'mov mov, mov, ,'", "asm",
             "did not assemble: yasm exited with status 1\n    a.asm:1"},
            {"printf 'extern f\\nglobal _main\\n_main: call f\\n'", "asm", "did not link"},
        }));
    const std::string limit = expected == "timed out" ? " --timeout 1" : "";
    CHECK_THAT(test(box, command, "--filter double --produces " + product + limit),
               Contains(expected) && !Contains(".tmp") && EndsWith("0 passed, 1 failed\n"));
}

TEST_CASE("the files of a failure are kept on request", "[compilers]") {
    const Sandbox box;
    write_suite(box);
    CHECK_THAT(test(box, "grep -q input {source} && echo start pushi 7 writei add",
                    "--produces vm --keep kept"),
               Contains("kept/suite/double.mml/a.vm:1") &&
                   Contains("files: kept/suite/double.mml"));
    CHECK(box.read("kept/suite/double.mml/a.vm") == "start pushi 7 writei add\n");
    CHECK(box.read("kept/suite/double.mml/output.txt") == "7");
    CHECK(!box.has("kept/suite/reject"));
}

TEST_CASE("VM code runs in the chosen dialect", "[compilers]") {
    const Sandbox box;
    box.write("suite/a.mml", "");
    box.write("suite/a.out", "1.500000");
    const std::string command = "echo start pushf 1.5 writef stop";
    CHECK_THAT(test(box, command, "--produces vm --dialect vms"), EndsWith("1 passed, 0 failed\n"));
    CHECK_THAT(test(box, command, "--produces vm"), EndsWith("0 passed, 1 failed\n"));
}

TEST_CASE("a refusal counts only from a compiler that accepts something", "[compilers]") {
    const Sandbox box;
    const std::string right = "polyc --strict --emit vm {source}";
    SECTION("in the same run, or left out of it") {
        write_suite(box);
        CHECK_THAT(test(box, "false"),
                   Contains("accepts no valid MML program") && EndsWith("0 passed, 2 failed\n"));
        CHECK_THAT(test(box, "false", "--filter reject"), EndsWith("0 passed, 1 failed\n"));
        CHECK_THAT(test(box, "grep -q input", "--shard 2/2"), EndsWith("1 passed, 0 failed\n"));
    }
    SECTION("in a suite with nothing else, in each language") {
        for (const std::string extension : {"gr8", "mml", "ced", "lpis", "grc"})
            box.write("suite/reject/bad." + extension, "?");
        CHECK_THAT(test(box, right), EndsWith("5 passed, 0 failed\n"));
        CHECK_THAT(test(box, "false"), EndsWith("0 passed, 5 failed\n"));
        CHECK_THAT(test(box, right + " --lang mml"), EndsWith("1 passed, 4 failed\n"));
    }
}

TEST_CASE("a crash is no refusal, even where the status hides it", "[compilers]") {
    const auto accident = [](int status, std::string_view messages) {
        return suites::accident_of({Ending::Exited, status, {}, {}}, messages);
    };
    const std::string traceback = "Traceback (most recent call last):\n  File \"c.py\", line 9\n";
    CHECK(accident(1, "syntax error\n").empty());
    CHECK(accident(255, "").empty());
    CHECK(accident(1, traceback + "    raise Error(name)\nError: x\n").empty());
    CHECK(accident(1, traceback + "    return table[name]\nKeyError: 'x'\n") == "crashed");
    CHECK(accident(1, "Segmentation fault\n") == "crashed");
    CHECK_THAT(accident(139, ""), Contains("signal 11"));
    CHECK(!accident(124, "").empty());
    CHECK(!accident(127, "").empty());
}

TEST_CASE("a test may ask that the message name the line", "[compilers]") {
    const auto names_3 = [](std::string_view messages) {
        return suites::names_line(messages, "suite/3/t-3.mml", {3, 3});
    };
    for (const char* message :
         {"suite/3/t-3.mml:3:9: error", "<stdin>:3: bad", "3: syntax error", "Erro na linha 3",
          "Line: 3, column 9", "t-3.mml(3): error", "error 12 at line 3", "erro [3] token"}) {
        INFO(message);
        CHECK(names_3(message));
    }
    for (const char* message : {"suite/3/t-3.mml: error", "suite/3/t-3.mml:9:3: error", "line 33",
                                "line 9: 3 is no name", "3 errors\nline 9", "x3 undeclared", ""}) {
        INFO(message);
        CHECK(!names_3(message));
    }

    const Sandbox box;
    write_suite(box);
    box.write("suite/reject/bad.line", "2\r\n");
    CHECK_THAT(test(box, "polyc --emit vm {source}", "--produces vm"), EndsWith(" 0 failed\n"));
    CHECK_THAT(test(box, "polyc --emit vm {source} 2>/dev/null", "--produces vm"),
               Contains("does not name line 2"));
    box.write("suite/reject/bad.line", "7 - 9");
    CHECK_THAT(transcript(box.shell("polyc test suite/reject")), Contains("a line from 7 to 9"));
    box.write("suite/reject/bad.line", "7 9");
    CHECK_THAT(transcript(box.shell("polyc test suite/reject")),
               Contains("should hold the number"));
}

TEST_CASE("with --strict, what the manual does not define is skipped", "[compilers]") {
    const Sandbox box;
    box.write("suite/plain.lpis", "VAR n, unused; BEGINNING n = 1; WRITE n; END");
    box.write("suite/extended.lpis", "VAR n_1;\nBEGINNING WRITE 1; END");
    box.write("suite/wild.lpis", "VAR a[2], i;\nBEGINNING READ i; WRITE a[i]; END");
    box.write("suite/wild.in", "2\n");
    box.write("suite/status.mml", "begin return 3; end");
    const std::string command = "polyc --strict --emit vm {source}";
    CHECK_THAT(test(box, command, "--produces vm --strict --junit report.xml"),
               Contains("SKIP suite/extended.lpis: it uses an extension (line 1: ") &&
                   Contains("SKIP suite/wild.lpis: the manual does not say what it does (line 2") &&
                   Contains("SKIP suite/status.mml: it exits with status 3") &&
                   EndsWith("\n1 passed, 0 failed, 3 skipped\n") && !Contains("status 1:"));
    CHECK(box.shell("xmllint --xpath 'count(//skipped)' report.xml").output == "3\n");
    CHECK_THAT(test(box, command, "--produces vm"), Contains("FAIL suite/extended.lpis"));
}

TEST_CASE("assembly is for i386 unless it shows otherwise", "[compilers]") {
    CHECK(suites::target_of("push dword 1 ; rax\ndb \"rsp\"\n") == Backend::X86);
    CHECK(suites::target_of("rax: dd 0\nmov ebp, esp\n") == Backend::X86);
    CHECK(suites::target_of("push RBP\nmov ebp, 1\n") == Backend::X64);
    CHECK(suites::target_of("[BITS 64]\nret\n") == Backend::X64);
}

} // namespace
} // namespace polyc
