// Files as people really save them.
#include "support/decoding.hpp"
#include "tests/unit/sandbox.hpp"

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
        box.write("c." + real, replaced(std::string(99, '.'), '.', {"\0\1\2 text", 8}) + '\3');
        CHECK_THAT(transcript(box.polyc({"check", "b." + real})), Contains("an executable"));
        CHECK_THAT(transcript(box.polyc({"check", "c." + real})), Contains("[binary-file]"));
    }
}

} // namespace
} // namespace polyc
