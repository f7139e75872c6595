// The command line from end to end: modules, other tools, and files going wrong.
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>

#include <sstream>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using Names = std::set<std::string>;

constexpr std::string_view hello = "begin \"hello\"!! end\n";

constexpr std::string_view gr8_library = R"(define public small function factorial on small n as
  if n above 1 then
    return n times use n minus 1 for factorial
  return 1
)";

constexpr std::string_view gr8_main = R"(public small function argc
public news function argv uses small index
public small function atoi uses news text
public small function factorial uses small n
define public small function covfefe as
  small n (initially 1)
  if do argc equals 2 then
    assign use use 1 for argv for atoi to n
  post use n for factorial
  return 0
)";

constexpr std::string_view mml_library = R"(public factorial = (int n) -> int {
  if (n > 1) return n * @(n - 1);
  return 1;
};
)";

constexpr std::string_view mml_main = R"(foreign int<> argc;
foreign string<int> argv;
foreign int<string> atoi;
forward int<int> factorial;
begin
  int n = 1;
  if (argc() == 2) n = atoi(argv(1));
  factorial(n)!!
end
)";

constexpr std::string_view foreign_call = "foreign int<int> factorial;\nbegin factorial(4)!! end\n";

/// Preloaded, it answers for compiled programs as a kernel without i386 support does.
constexpr std::string_view refusing_kernel = R"(#define _GNU_SOURCE
#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>
int fexecve(int file, char* const arguments[], char* const environment[]) {
    errno = ENOEXEC;
    return -1;
}
int execve(const char* path, char* const arguments[], char* const environment[]) {
    if (!strstr(path, "/program"))
        return syscall(SYS_execve, path, arguments, environment);
    errno = ENOEXEC;
    return -1;
}
)";

TEST_CASE("two modules go through the manuals' own commands", "[driver]") {
    const std::string language = GENERATE("gr8", "mml");
    const Sandbox box;
    box.write("factorial." + language, language == "gr8" ? gr8_library : mml_library);
    box.write("main." + language, language == "gr8" ? gr8_main : mml_main);
    const Completion done = box.shell("set -e; L=" + language + R"sh(
        $L --target asm factorial.$L
        $L --target asm main.$L
        yasm -felf32 factorial.asm
        yasm -felf32 main.asm
        ld -melf_i386 -o main factorial.o main.o -L "$(dirname "$(polyc --print-runtime x86)")" -lrts
        ./main 5 2>/dev/null || qemu-i386 ./main 5)sh");
    CHECK(transcript(done) == "120\n");
}

TEST_CASE("the course's XML target writes a well-formed tree beside the source", "[driver]") {
    const Sandbox box;
    box.write("in here/a.mml", "begin \"<&]]>\"!! end");
    CHECK(transcript(box.shell("mml --target xml 'in here/a.mml' && xmllint --noout */a.xml"))
              .empty());
    CHECK_THAT(box.read("in here/a.xml"), Contains("&lt;&amp;]]&gt;"));
}

TEST_CASE("one program is made of several languages, on every back end", "[driver]") {
    const std::string backend = GENERATE("x86", "x86-64", "vm", "ir");
    const Sandbox box;
    box.write("main.mml", foreign_call);
    box.write("main.gr8", gr8_main);
    box.write("lib.gr8", gr8_library);
    CHECK(transcript(box.polyc({"run", "--backend", backend, "main.mml", "lib.gr8"})) == "24\n");
    CHECK(transcript(box.polyc({"run", "--backend", backend, "lib.gr8", "main.gr8", "--", "6"})) ==
          "720\n");
    CHECK(box.files() == Names{"lib.gr8", "main.gr8", "main.mml"});
}

TEST_CASE("a C function is linked from an object file or an archive", "[driver]") {
    const Sandbox box;
    box.write("main.mml", foreign_call);
    box.write("f.c", "int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }");
    box.write("g.c", "int puts(const char*); int other(void) { return puts(\"\"); }");
    box.write("lib.gr8", gr8_library);
    REQUIRE(transcript(box.shell("gcc -m32 -fno-pie -c f.c g.c && ar rc f.a f.o && "
                                 "gcc -fno-pie -c f.c -o wide.o"))
                .empty());

    CHECK(transcript(box.polyc({"run", "--backend", "x86", "main.mml", "f.o"})) == "24\n");
    CHECK(transcript(box.polyc({"run", "--backend", "x86", "f.a", "main.mml"})) == "24\n");
    CHECK(transcript(box.shell("polyc build main.mml wide.o && ./main")) == "24\n");
    CHECK_THAT(transcript(box.polyc({"build", "main.mml", "f.o"})),
               Contains("status 2") && Contains("not for x86-64"));
    CHECK_THAT(transcript(box.polyc({"build", "--backend", "x86", "main.mml", "g.o"})),
               Contains("status 1") && Contains("main.mml:1:18: error: 'factorial'") &&
                   Contains("uses 'puts'") && !Contains("undefined reference"));
    CHECK_THAT(transcript(box.polyc({"build", "main.mml", "lib.gr8", "wide.o"})),
               Contains("lib.gr8:1:30: error") && Contains("[duplicate-symbol]"));
    CHECK_THAT(transcript(box.polyc({"build", "wide.o"})), Contains("[missing-main]"));
}

TEST_CASE("a missing tool is named with its package", "[driver]") {
    const Sandbox box;
    box.write("a.mml", hello);
    const std::string start = "mkdir -p tools; polyc=$(type -P polyc); ";
    CHECK_THAT(transcript(box.shell(start + "PATH=tools $polyc run --assembler yasm a.mml")),
               Contains("status 2") && Contains("package yasm"));
    CHECK_THAT(
        transcript(box.shell(
            start + "ln -s $(type -P yasm) tools; PATH=tools $polyc run --assembler yasm a.mml")),
        Contains("status 2") && Contains("package binutils"));
    CHECK(box.files() == Names{"a.mml", "tools", "tools/yasm"});
}

TEST_CASE("i386 programs go to the emulator where the kernel refuses them", "[driver]") {
    const Sandbox box;
    box.write("a.mml", "foreign string<int> argv; begin argv(1)!! return 3; end");
    box.write("a.args", "word");
    box.write("a.out", "word\n");
    box.write("a.status", "3");
    box.write("refuse.c", refusing_kernel);
    REQUIRE(transcript(box.shell("gcc -shared -fPIC refuse.c -o refuse.so")).empty());
    // LD_PRELOAD has no effect on a static program.
    const std::string refusing = "LD_PRELOAD=$PWD/refuse.so $(type -P polyc-shared) ";

    CHECK(transcript(box.shell(refusing + "run --backend x86 a.mml -- word")) ==
          "exited with status 3: word\n");
    CHECK_THAT(
        transcript(box.shell(
            refusing + "test a.mml --compiler 'polyc build --backend x86 {source} -o {output}'")),
        Contains("1 passed, 0 failed"));
    CHECK_THAT(transcript(box.shell("PATH=. " + refusing + "run --backend x86 a.mml")),
               Contains("status 2") && Contains("package qemu-user"));
}

TEST_CASE("an interrupted build leaves nothing behind", "[driver]") {
    const Sandbox box;
    box.write("a.mml", hello);
    box.write("tools/yasm", "#!/bin/sh\nkill -TERM $PPID\nexec sleep 100\n");
    CHECK(box.shell("chmod +x tools/yasm; PATH=$PWD/tools:$PATH polyc build --assembler yasm "
                    "a.mml; echo $?")
              .output == "143\n");
    CHECK(box.files() == Names{"a.mml", "tools", "tools/yasm"});
}

TEST_CASE("an output file appears whole or not at all", "[driver]") {
    const Sandbox box;
    box.write("a.mml", hello);
    box.write("bad.mml", "begin x!! end");
    box.write("out", "precious");

    SECTION("after errors") {
        CHECK(box.polyc({"--emit", "x86", "bad.mml", "-o", "out"}).exited_with(1));
        CHECK(box.polyc({"build", "bad.mml", "-o", "out"}).exited_with(1));
    }
    SECTION("when there is no room") {
        CHECK(transcript(box.shell("ulimit -f 0; polyc --emit x86 a.mml -o out")) ==
              "exited with status 2: polyc: error: cannot write 'out': File too large\n");
        CHECK_THAT(transcript(box.shell("polyc --emit x86 a.mml >/dev/full")),
                   Contains("status 2") && Contains("No space left"));
    }
    SECTION("when the pipe is closed") {
        CHECK_THAT(transcript(box.shell("exec 3> >(true); wait $!; polyc --emit x86 a.mml >&3")),
                   Contains("status 2") && Contains("Broken pipe"));
    }
    SECTION("and never over an input") {
        for (const char* command :
             {"polyc --emit x86 a.mml -o ./a.mml", "polyc build a.mml -o a.mml",
              "polyc --lang mml --emit ir -o a.mml <a.mml", "polyc build --lang mml out",
              "polyc explain a.mml -o a.mml",
              "ln -s a.mml a.asm; mml a.mml; s=$?; rm a.asm; exit $s"}) {
            CHECK_THAT(transcript(box.shell(command)),
                       Contains("status 2") && Contains("would overwrite an input"));
        }
    }
    CHECK(box.read("out") == "precious");
    CHECK(box.read("a.mml") == hello);
    CHECK(box.files() == Names{"a.mml", "bad.mml", "out"});
}

TEST_CASE("an output that is a link stays one", "[driver]") {
    const Sandbox box;
    box.write("a.mml", hello);
    CHECK(transcript(box.shell("ln -s real link; polyc --emit ir a.mml -o link; readlink link")) ==
          "real\n");
    CHECK_THAT(box.read("real"), Contains("hello"));
}

TEST_CASE("a program that never ends stops when its reader does", "[driver]") {
    const std::string backend = GENERATE("x86", "x86-64", "vm", "ir");
    const Sandbox box;
    box.write("a.mml", "begin while (1) \"y\"!! end");
    const Completion done = box.shell("polyc run --backend " + backend + " a.mml | head -n 2");
    CHECK(done.exited_with(0));
    CHECK(done.output == "y\ny\n");
}

TEST_CASE("gdb breaks on source lines and steps through them", "[driver]") {
    const Sandbox box;
    box.write("the ação.mml", "begin\n  int n = 6;\n  n!!\n  n = n * 7;\n  n!!\nend\n");
    REQUIRE(transcript(box.polyc({"build", "-g", "-O0", "the ação.mml", "-o", "program"})).empty());
    CHECK_THAT(transcript(box.shell("gdb -nx -batch -ex \"break 'the ação.mml':3\" -ex run "
                                    "-ex next -ex next ./program")),
               Contains("\n3\t  n!!\n4\t  n = n * 7;\n5\t  n!!\n"));
}

TEST_CASE("the pass flags show, choose and time the passes", "[driver]") {
    const Sandbox box;
    box.write("a.mml", "begin int n = 6; n * 7!! end");
    CHECK_THAT(box.polyc({"--emit", "ir", "a.mml"}).output, Contains("42") && !Contains("mul"));
    const Completion done = box.polyc({"--emit", "ir", "--passes", "ssa", "--print-after", "all",
                                       "--time-passes", "--verify", "a.mml"});
    CHECK_THAT(done.output, Contains("mul") && !Contains("load"));
    CHECK_THAT(done.errors, StartsWith("; after ssa\n" + done.output) && Contains("\ntotal "));
}

TEST_CASE("every flag is in the manual page and the command reference", "[driver]") {
    std::string page = read_file(POLYC_SOURCE_DIR "/packaging/polyc.1");
    std::erase(page, '\\');
    const std::string reference = read_file(POLYC_SOURCE_DIR "/docs/commands.md");
    const Completion listed = Sandbox().shell(R"sh(
        commands=$(polyc --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p')
        { gr8 --help; for command in '' $commands; do polyc $command --help; done; } |
            sed -nE 's/^  (-[a-zA-Z],)?(-[^ ]*).*/\2/p' | sort -u)sh");
    REQUIRE_THAT(listed.output, Contains("--junit\n") && Contains("--target\n"));
    std::istringstream names(listed.output);
    for (std::string name; names >> name;) {
        INFO(name);
        CHECK(page.find(name) != std::string::npos);
        CHECK(reference.find(name) != std::string::npos);
    }
}

TEST_CASE("bash completes commands, flags and their values", "[driver]") {
    const Sandbox box;
    const auto complete = [&](const std::string& line) {
        return transcript(box.shell(
            "source '" POLYC_SOURCE_DIR "/packaging/polyc.bash'; COMP_WORDS=(" + line +
            "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
            "_polyc ${COMP_WORDS[0]} ${COMP_WORDS[-1]} ${COMP_WORDS[-2]}; echo ${COMPREPLY[@]}"));
    };
    CHECK(complete("polyc c") == "check compare\n");
    CHECK(complete("polyc test --j") == "--jobs --junit\n");
    CHECK(complete("polyc run --lang gr") == "gr8 grace\n");
    CHECK(complete("gr8 --ta") == "--target\n");
}

} // namespace
} // namespace polyc
