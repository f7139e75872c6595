// Files as people really save them, and programs at and beyond the limits of docs/limits.md.
#include "sandbox.hpp"
#include "support/decoding.hpp"
#include "support/source.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include <map>

namespace polyc {
namespace {

using Catch::Contains;
using Catch::EndsWith;

std::string replaced(std::string_view text, char old, std::string_view by) {
    std::string result;
    for (const char byte : text)
        result += byte == old ? by : std::string_view(&byte, 1);
    return result;
}

std::string repeated(std::string_view text, std::size_t count) {
    std::string result;
    for (std::size_t index = 0; index < count; ++index)
        result += text;
    return result;
}

/// The ways to save a text that is given in Latin-1 and ends with a line feed.
std::map<std::string, std::string> forms_of(std::string_view latin) {
    const auto utf16 = [](std::string_view text, bool big) {
        std::string bytes;
        for (const char byte : text)
            bytes += big ? std::string{'\0', byte} : std::string{byte, '\0'};
        return bytes;
    };
    std::string utf8;
    for (const unsigned char byte : latin)
        append_utf8(utf8, byte);
    return {{"clean", utf8},
            {"mark", "\xEF\xBB\xBF" + utf8},
            {"UTF-16 LE", "\xFF\xFE" + utf16(replaced(latin, '\n', "\r\n"), false)},
            {"UTF-16 BE", "\xFE\xFF" + utf16(latin, true)},
            {"UTF-16 unmarked", utf16(latin, false)},
            {"Windows-1252", std::string(latin)},
            {"CR LF", replaced(utf8, '\n', "\r\n")},
            {"CR", replaced(utf8, '\n', "\r")},
            {"no final line end", utf8.substr(0, utf8.size() - 1)}};
}

/// Each reads a number and prints it, "é" and a line end. Ç's source is ASCII only.
const std::map<std::string, std::string> echo_programs = {
    {"gr8", "define public small function covfefe as\n  tweet input\n  post \"\xE9\"\n"},
    {"mml", "begin\n  input, \"\xE9\"!!\nend\n"},
    {"ced", "int mainha() {\n  int n; letra a = 195; letra b = 169; letra c = 10;\n"
            "  le(n); escreve(n); escreve(a); escreve(b); escreve(c);\n}\n"},
    {"lpis", "VAR n;\nBEGINNING\n  READ n; WRITE n; WRITE \"\xE9\\n\";\nEND\n"},
    {"grc", "def main(): int {\n  var n: int;\n  read n; write n, \"\xE9\\n\"; return 0;\n}\n"},
    {"vm", "start\nread\natoi\nwritei\npushs \"\xE9\\n\"\nwrites\nstop\n"}};

TEST_CASE("every form of a source, input or output file gives the same result", "[files]") {
    const Sandbox box;
    std::map<std::string, std::string> programs = echo_programs;
    programs["pir"] = box.polyc({"--lang", "mml", "--emit", "ir"}, programs["mml"]).output;
    programs["pir"].replace(programs["pir"].find("é"), 2, "\xE9");
    for (const auto& [extension, text] : programs) {
        for (const auto& [form, bytes] : forms_of(text))
            box.write(fmt::format("a ação/{}.{}", form, extension), bytes);
    }
    for (const auto& [form, bytes] : forms_of("42\n"))
        box.write(fmt::format("a ação/{}.in", form), bytes);
    for (const auto& [form, bytes] : forms_of("42\xE9\n"))
        box.write(fmt::format("a ação/{}.out", form), bytes);
    CHECK_THAT(
        transcript(box.polyc({"test", "--backends", "x86-64,vm", "--levels", "0", "a ação"})),
        EndsWith("\n63 passed, 0 failed\n"));
}

TEST_CASE("the extension decides the language, in any letter case", "[files]") {
    const Sandbox box;
    const std::string name = GENERATE("a.ced", "A.CED", "a.ç", "A.Ç");
    box.write(name, "int mainha() { escreve(1); }");
    CHECK(transcript(box.polyc({"run", "--backend", "ir", name})) == "1");
}

TEST_CASE("a file of another language, or of none, is named as that", "[files]") {
    const Sandbox box;
    for (const auto& [real, text] : echo_programs) {
        for (const auto& [claimed, unused] : echo_programs) {
            if (real == claimed)
                continue;
            box.write("a." + claimed, text);
            CHECK_THAT(transcript(box.polyc({"check", "a." + claimed})),
                       Contains("status 1") &&
                           Contains("extension ." + real + " [wrong-language]"));
        }
        box.write("b." + real, read_file(POLYC_BINARY, 1000));
        box.write("c." + real, repeated(std::string("\0\1\2 text", 8), 99) + '\3');
        CHECK_THAT(transcript(box.polyc({"check", "b." + real})), Contains("an executable"));
        CHECK_THAT(transcript(box.polyc({"check", "c." + real})), Contains("[binary-file]"));
    }
}

TEST_CASE("a source may have 64 MiB and no more", "[limits]") {
    const Sandbox box;
    std::string text = "begin end";
    text.resize(max_source_bytes, ' ');
    CHECK(transcript(box.polyc({"check", "--lang", "mml"}, text)).empty());
    CHECK_THAT(transcript(box.polyc({"check", "--lang", "mml"}, text + ' ')),
               Contains("status 1: <stdin>:1:1: error") && Contains("[file-too-large]"));
}

/// How a language spells what the limits are about. The variable x is 1.
struct Spelling {
    std::string language;
    std::string start, finish;
    std::string print_start, print_finish;
    std::string plus;
    std::string open_block, close_block;
    std::string huge_array;

    std::string printing(const std::string& value) const {
        return start + print_start + value + print_finish + finish;
    }
    std::string parentheses(std::size_t depth) const {
        return printing(repeated("(", depth) + "x" + repeated(")", depth));
    }
    std::string chain(std::size_t operators) const {
        return printing("x" + repeated(plus + "x", operators));
    }
    std::string blocks(std::size_t depth) const {
        std::string text = start;
        for (std::size_t level = 0; level < depth; ++level)
            text += std::string(level, ' ') + open_block;
        return text + std::string(depth, ' ') + print_start + "x" + print_finish +
               repeated(close_block, depth) + finish;
    }
};

const std::vector<Spelling> spellings = {
    {"gr8", "define public small function covfefe as\n small x (initially input)\n", "", " tweet ",
     "\n", " plus ", " if x then\n", "", ""},
    {"mml", "begin int x = input;\n", "end", "", "!\n", "+", "if (x) {\n", "}\n", ""},
    {"cedilha", "int mainha() { int x; le(x);\n", "}", "escreve(", ");\n", "+", "se (x > 0) {\n",
     "}\n", "int mainha() { int a[2000000000]; a[1] = 1; }"},
    {"lpis", "VAR x; BEGINNING READ x;\n", "END", "WRITE ", ";\n", "+", "IF (x > 0) {\n", "}\n",
     "VAR a[100000][100000]; BEGINNING a[1][1] = 1; END"},
    {"grace", "def main(): int { var x: int; read x;\n", "return 0; }", "write ", ";\n", "+",
     "if (x > 0) {\n", "}\n", "var a[2000000000]: int; def main(): int { return a[1]; }"}};

void expect_output(const Spelling& spelling, const std::string& program, std::string_view output) {
    const Sandbox box;
    box.write("program", program);
    box.write("program.in", "1");
    box.write("program.out", output);
    CHECK_THAT(transcript(box.polyc({"test", "--lang", spelling.language, "--levels", "0,2",
                                     "--timeout", "200", "program"})),
               EndsWith("\n1 passed, 0 failed\n"));
}

#ifdef POLYC_SANITIZE
constexpr std::string_view memory_cap; // AddressSanitizer reserves terabytes.
#else
constexpr std::string_view memory_cap = "ulimit -v 2000000; ";
#endif

std::string compile(const Spelling& spelling, const std::string& program) {
    const Sandbox box;
    box.write("program", program);
    return transcript(box.shell(fmt::format("{}polyc --lang {} --emit x86-64 -o /dev/null <program",
                                            memory_cap, spelling.language)));
}

TEST_CASE("nesting to 1,000 levels and chains of 10,000 operators run", "[limits]") {
    const Spelling spelling = GENERATE(from_range(spellings));
    INFO(spelling.language);
    expect_output(spelling, spelling.parentheses(1000), "1");
    expect_output(spelling, spelling.blocks(1000), "1");
    expect_output(spelling, spelling.chain(10'000), "10001");
}

TEST_CASE("chains of 10,000 else-if arms and string pieces run", "[limits]") {
    const Spelling& gr8 = spellings[0];
    const Spelling& mml = spellings[1];
    const Spelling& grace = spellings[4];
    std::string gr8_arms = " if x equals 0 then\n  tweet 0\n";
    std::string mml_arms = "if (x == 0) 0!\n";
    std::string grace_arms = "if (x == 0) write 0;\n";
    for (int arm = 10'000; arm > 0; --arm) {
        gr8_arms += fmt::format(" elsif x equals {0} then\n  tweet {0}\n", arm);
        mml_arms += fmt::format("elif (x == {0}) {0}!\n", arm);
        grace_arms += fmt::format("else if (x == {0}) write {0};\n", arm);
    }
    expect_output(gr8, gr8.start + gr8_arms, "1");
    expect_output(mml, mml.start + mml_arms + mml.finish, "1");
    expect_output(grace, grace.start + grace_arms + grace.finish, "1");
    for (const Spelling& spelling : {gr8, mml})
        expect_output(spelling, spelling.printing(repeated("\"ab\" ", 10'000)),
                      repeated("ab", 10'000));
}

TEST_CASE("what is beyond the limits is refused at its place, or compiled", "[limits]") {
    const Spelling spelling = GENERATE(from_range(spellings));
    INFO(spelling.language);
    const auto too_deep = Contains("[too-deep]");
    CHECK_THAT(compile(spelling, spelling.parentheses(1'000'000)),
               Contains("status 1: <stdin>:") && too_deep);
    CHECK_THAT(compile(spelling, spelling.blocks(5000)),
               Contains("status 1: <stdin>:") && too_deep);
    CHECK_THAT(compile(spelling, spelling.chain(1'000'000)), Catch::Equals("") || too_deep);
    if (!spelling.huge_array.empty())
        CHECK_THAT(compile(spelling, spelling.huge_array),
                   Contains("status 1: <stdin>:1:") && Contains("[object-too-large]"));
}

} // namespace
} // namespace polyc
