// The x86 back end's assembly, taken through the assemblers and linkers that students use.
#include "backends/x86/x86.hpp"
#include "ir/builder.hpp"
#include "ir/routine.hpp"
#include "support/source.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace polyc {
namespace {

using namespace std::string_literals;

/// The start of a script that links for i386.
constexpr std::string_view i386_tools = "set -e; librts=$(polyc --print-runtime x86)\n";

/// A function with a store on each line of `file`, into a variable that has the line for a name.
ir::Module store_on_each_line(const SourceFile& file) {
    ir::Module module;
    ir::Builder builder(module, module.add_function("f", ir::Linkage::Public, ir::Type::Void));
    for (std::size_t number = 1; number <= file.line_count(); ++number) {
        const std::string_view line = file.line(number);
        builder.at(file.position_at(line.data() - file.text().data()));
        builder.store(builder.slot(ir::Type::I32, 1, line), builder.i32(number));
    }
    builder.return_void();
    builder.finish();
    return module;
}

TEST_CASE("a quoted line or name stays a comment, whatever it holds", "[assembly]") {
    const std::string assembler = GENERATE("yasm", "nasm");
    INFO(assembler);
    std::string text = "final \\\nspace after \\ \t\n\\\n%error no\n\"open\n'open\n`open\n%{ %[\n";
    text += "nul \0 ret\nreturn \r ret\nend of file \x1A ret\nfeed \f\v\x7F ret\n"s;
    text += "separator \u2028 ret\n" + std::string(99, 'x') + "\\ cut here\n";
    text += std::string(100'000, '\\') + "\nlast\\";
    Sources sources;
    const ir::Module module = store_on_each_line(sources.add("odd\n%name\\", text));

    const Sandbox box;
    const auto object_of = [&](const x86::Options& options) {
        box.write("f.asm", x86::generate(module, sources, options).text);
        REQUIRE(transcript(box.shell(assembler + " -felf64 f.asm && objcopy -Obinary f.o f.bin"))
                    .empty());
        return box.read("f.bin");
    };
    const std::string plain = object_of({.comments = false});
    CHECK(box.read("f.asm").find("final") == std::string::npos);
    CHECK(object_of({.debug_lines = true}) == plain);
    CHECK(object_of({}) == plain);
    CHECK_THAT(box.read("f.asm"), Catch::Contains("; odd %name\\:1: final \\ ;\n"));
    CHECK(box.read("f.asm").size() < 5000);
}

TEST_CASE("a quotation belongs to the line that it quotes, as the code below it does",
          "[assembly]") {
    Sources sources;
    const SourceFile& file = sources.add("f", "one\ntwo\nthree");
    const Listing listing = x86::generate(store_on_each_line(file), sources, {});
    const auto line_at = [&](std::string_view text) {
        const std::size_t offset = listing.text.find(text);
        REQUIRE(offset != std::string::npos);
        Position position;
        for (const Listing::Mark& mark : listing.marks)
            position = mark.offset <= offset ? mark.position : position;
        return position ? file.line_of(position) : 0;
    };
    CHECK(line_at("; f:2: two") == 2);
    CHECK(line_at("mov dword [rsp+4], 2") == 2);
    CHECK(line_at("; f:3: three") == 3);
    CHECK(line_at("section .note") == 0);
    CHECK(listing.instruction_count == 6);
}

TEST_CASE("nasm and lld do as well as yasm and ld", "[assembly]") {
    const bool is_wide = GENERATE(false, true);
    const std::string program = GENERATE("gr8/reals.gr8", "gr8/variables.gr8", "mml/literals.mml",
                                         "lpis/names.lpis", "grace/nesting.grc");
    const std::string flags = GENERATE("-O0 -g", "-O2");
    const std::string path = POLYC_SOURCE_DIR "/tests/programs/" + program;
    INFO(program << ' ' << flags << (is_wide ? " x86-64" : " x86"));
    const Completion done = Sandbox().shell(fmt::format(
        "set -e; polyc --emit {0} {1} '{2}' -o p.asm; nasm -Werror -felf{3} p.asm\n"
        "ld.lld -o p p.o \"$(polyc --print-runtime {0})\"; {4} ./p",
        is_wide ? "x86-64" : "x86", flags, path, is_wide ? 64 : 32, is_wide ? "" : "qemu-i386"));
    CHECK(done.output == read_file(path.substr(0, path.rfind('.')) + ".out"));
    CHECK_THAT(done.errors, !Catch::Contains("error") && !Catch::Contains("warning"));
}

TEST_CASE("an i386 module compiled apart prints, though another defines the library's names",
          "[assembly]") {
    const std::string assembler = GENERATE("yasm", "nasm");
    const std::string linker = GENERATE("ld", "ld.lld");
    INFO(assembler << ' ' << linker);
    const Sandbox box;
    box.write("own.mml", R"(
        public printi = (int n) -> void { "own"! };
        public printd = (double x) -> void { "own"! };
        public prints = (string s) -> void { 0! };
        public println = () -> void { "own"! };
        public readi = () -> int { return 0; };
    )");
    box.write("main.mml", "begin int n = input; n, \" \", 2.5!! return 0; end");
    const Completion done = box.shell(
        std::string(i386_tools) +
        fmt::format("for m in own main; do polyc --emit x86 $m.mml -o $m.asm; {} -felf32 $m.asm; "
                    "done; {} -melf_i386 -o p main.o own.o \"$librts\"; echo 7 | qemu-i386 ./p",
                    assembler, linker));
    CHECK(transcript(done) == "7 2.5\n");
}

TEST_CASE("our librts overrides the pointer to every routine that has a course name",
          "[assembly]") {
    // This program takes all those names, so none of them draws a file from the library.
    std::string program = "global _main\n_main:\n";
    std::vector<std::string> pointers;
    for (const ir::RoutineInfo& routine : ir::routine_table) {
        if (!routine.library_name.empty()) {
            program += fmt::format("global ${0}\n${0}:\n", routine.library_name);
            pointers.push_back(fmt::format(" polyc_address_of_{}\n", routine.library_name));
        }
    }
    const Sandbox box;
    box.write("p.asm", program + "ret\n");
    const Completion done =
        box.shell(std::string(i386_tools) + "yasm -felf32 p.asm; ld.lld p.o \"$librts\"; nm a.out");
    for (const std::string& pointer : pointers)
        CHECK_THAT(done.output, Catch::Contains(pointer));
}

TEST_CASE("i386 assembly links with a library that has only the course's names", "[assembly]") {
    const std::string assembler = GENERATE("yasm", "nasm");
    INFO(assembler);
    const Sandbox box;
    // Each routine adds to the exit status.
    box.write("course.asm", R"(
        global _start, printi, println, atoi
        extern _main
        _start: call _main
                mov ebx, [sum]
                mov eax, 1
                int 0x80
        printi: mov eax, [esp+4]
                add [sum], eax
                ret
        println: add dword [sum], 100
                ret
        atoi:   mov eax, 20
                ret
        section .data
        sum:    dd 0
    )");
    box.write("p.mml", "foreign int<string> atoi; begin 3, atoi(\"\")!! return 0; end");
    const Completion done =
        box.shell(std::string(i386_tools) + "yasm -felf32 course.asm; ar rc librts.a course.o\n" +
                  "polyc --emit x86 p.mml -o p.asm\n" + assembler +
                  " -felf32 p.asm; ld -melf_i386 -znoexecstack -o p p.o -L. -lrts; qemu-i386 ./p");
    INFO(transcript(done));
    CHECK(done.exited_with(123));
}

} // namespace
} // namespace polyc
