// What golden cases cannot show of the stack VM and its back end: that the accelerator changes
// nothing, and that portable code really is.
#include "backends/vm/vm.hpp"
#include "ir/linker.hpp"
#include "ir/text/text.hpp"
#include "runtime/vm/instruction.hpp"
#include "runtime/vm/vm.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"
#include "system/file.hpp"
#include "system/process.hpp"

#include <catch2/catch.hpp>

#include <algorithm>
#include <filesystem>
#include <random>
#include <set>
#include <sstream>

namespace polyc {
namespace {

namespace fs = std::filesystem;
using Choices = std::initializer_list<std::string_view>;

/// All that a run shows.
struct Behaviour {
    std::string output;
    std::string errors;
    int status;
    std::uint64_t steps;
};

struct Settings {
    vm::Dialect dialect = vm::Dialect::Ewvm;
    bool accelerate = true;
};

Behaviour run_text(const std::string& text, const Settings& settings, const std::string& input = {},
                   std::uint64_t max_steps = 0) {
    Sources sources;
    Diagnostics diagnostics;
    const auto program = vm::load(sources.add("test.vm", text), settings.dialect, diagnostics);
    REQUIRE(diagnostics.sorted().empty());
    StringInput in(input);
    StringOutput out;
    StringOutput errors;
    const Execution execution = {
        .input = &in, .output = &out, .errors = &errors, .max_steps = max_steps};
    const Outcome outcome =
        vm::start(program.value(), sources, {.accelerate = settings.accelerate}, execution)
            ->finish();
    return {out.text(), errors.text(), outcome.status, outcome.steps};
}

/// Loops, calls and array accesses that mostly work, and now and then do something odd.
class RandomProgram {
public:
    RandomProgram(unsigned seed, bool has_additions)
        : random_(seed), has_additions_(has_additions) {}

    std::string text() {
        std::string text = has_additions_ ? "// polyc-rules: 1\n" : "";
        text += "pushn 16 pushf 1.5 start pushn 5\n" + loop() + loop() + "stop\n";
        is_in_function_ = true;
        return text + "f: pushn 5\n" + loop() + number(2) + " storel -2 " +
               pick({"pop 5", "pop 5", "pop 5", "pop 5", "pop 4", "start"}) + " return\n";
    }

private:
    unsigned below(unsigned limit) { return random_() % limit; }
    std::string digit(unsigned limit) { return std::to_string(below(limit)); }
    std::string pick(Choices choices) {
        return std::string(choices.begin()[below(choices.size())]);
    }
    std::string variable() {
        return below(9) == 0 ? "l -1" : below(2) == 0 ? "g " + digit(8) : "l " + digit(4);
    }
    std::string width() { return has_additions_ ? pick({"", "", "b", "l"}) : ""; }

    std::string element() {
        const std::string base = pick({"pushgp pushi 8 padd", "pushgp", "pushfp",
                                       "pushgp dup 1 pop 1", "pushgp pushl 4 padd"});
        return base + ' ' + (below(40) == 0 ? number(1) : pick({"pushi 1", "pushl 4 pushi 2 mod"}));
    }

    std::string real(int depth) {
        if (depth <= 0 || below(3) == 0)
            return below(2) == 0 ? pick({"pushf 0.0", "pushf -2.5", "pushg 16"})
                                 : number(0) + " itof";
        return real(depth - 1) + ' ' + real(depth - 1) + ' ' +
               pick({"fadd", "fsub", "fmul", "fdiv"});
    }

    std::string operation() {
        if (has_additions_ && below(3) == 0)
            return pick(
                {"ladd", "lsub", "lmul", "lmul wrap 8", "not not pushi 2 add ldiv", "lxor"});
        return pick({"add", "add", "sub", "mul pushi 1000003 mod", "swap sub", "inf", "infeq not",
                     "sup", "supeq", "equal", "equal not not", "not pushi 6 add mod",
                     "add pushi 7 div"});
    }

    std::string number(int depth) {
        if (below(400) == 0) {
            return pick({"pushgp", "pushf 2.0", "pushs \"s\"", "pushl 5", "pushg 99", "pushl -30",
                         "", "pushi 1 pushi 2", "pusha f", "pushsp load 0", "pushl 0 pushl 1 div",
                         "pushl 0 pushl 0 mul dup 1 mul", "pushl 1 pushi -1 mod"});
        }
        switch (below(depth <= 0 ? 4 : 12)) {
        case 0: return "pushi " + pick({"0", "1", "2", "-7", "64", "2147483647", "-2147483648"});
        case 1: return "pushl 4";
        case 2:
        case 3: return "push" + variable();
        case 4: return element() + ' ' + (below(3) == 0 ? "padd load 1" : width() + "loadn");
        case 5: return number(depth - 1) + pick({" not", " dup 1 add", " pushi 2 div", " nop"});
        case 6: return real(1) + ' ' + real(1) + pick({" finf", " fsupeq", " equal"}) + " not";
        case 7:
            if (!is_in_function_)
                return "pushi 0 " + number(depth - 1) + " pusha f call pop 1";
            [[fallthrough]];
        default: return number(depth - 1) + ' ' + number(depth - 1) + ' ' + operation();
        }
    }

    std::string statement(int depth) {
        const std::string label = 'l' + std::to_string(++labels_);
        switch (below(depth == 0 ? 7 : 9)) {
        case 0: return element() + ' ' + number(2) + ' ' + width() + "storen";
        case 1: return number(1) + ' ' + number(2) + " store" + variable() + " store" + variable();
        case 2:
            return real(2) + (has_additions_ ? " storeg 16 pushgp pushi 5 pushg 16 fstoren "
                                               "pushgp pushi 5 floadn writef"
                                             : " storeg 16 pushg 16 writef");
        case 3: return "push" + variable() + ' ' + statement(0) + " writei";
        case 4: return number(3) + " writei";
        case 5:
        case 6: return number(3) + " store" + variable();
        default:
            return number(2) + " jz " + label + '\n' + statement(depth - 1) + ' ' + label + ':';
        }
    }

    std::string loop() {
        const std::string label = 'l' + std::to_string(++labels_);
        std::string text =
            "pushi 0 storel 4 " + label + ": pushl 4 pushi 6 inf jz " + label + "x\n";
        for (unsigned count = 2 + below(4); count > 0; --count)
            text += statement(2) + '\n';
        return text + "pushl 4 pushi 1 add storel 4 jump " + label + ' ' + label + "x:\n";
    }

    std::mt19937 random_;
    bool has_additions_;
    bool is_in_function_ = false;
    int labels_ = 0;
};

std::string compile(const fs::path& source, const std::string& level) {
    const Completion done = run_process(
        {.arguments = {POLYC_BINARY, "--emit", "vm", "--portable", level, source.string()}});
    INFO(done.errors);
    REQUIRE(done.exited_with(0));
    return done.output;
}

/// The first word of each instruction but `nop`, where lines have at most one.
std::vector<std::string> mnemonics_of(const std::string& code) {
    std::vector<std::string> mnemonics;
    std::istringstream lines(code);
    for (std::string line, word; std::getline(lines, line);) {
        std::istringstream words(line);
        if (words >> word && !word.starts_with("//") && !word.ends_with(':') && word != "nop")
            mnemonics.push_back(word);
    }
    return mnemonics;
}

/// Holds code to the rules on which the real VMs agree, as their references state them.
void check_portable_text(const std::string& code) {
    constexpr std::string_view agreed =
        " pushi pushn pushs pushg storeg pushl storel pushgp pushfp padd load loadn store storen "
        "pop "
        "popn dup swap add sub mul div mod inf infeq sup supeq equal not read atoi stri writei "
        "writes "
        "jump jz pusha call return start stop nop ";
    for (const std::string& mnemonic : mnemonics_of(code))
        CHECK(agreed.find(' ' + mnemonic + ' ') != std::string_view::npos);
    std::istringstream lines(code);
    for (std::string line; std::getline(lines, line);) {
        INFO(line);
        if (line.starts_with("\tdup")) {
            CHECK(line == "\tdup 1");
        } else if (line.starts_with("\tpushs")) {
            CHECK(line.rfind('"') - line.find('"') - 1 <= 99);
        } else if (line.ends_with(':') && !line.starts_with("//") && !line.starts_with('\t')) {
            CHECK(line.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") ==
                  line.size() - 1);
            CHECK(line.find_first_of("0123456789") == 1);
        }
    }
}

/// Gives the most instructions that any level takes.
std::size_t check_portable(const fs::path& source) {
    const fs::path input = fs::path(source).replace_extension(".in");
    std::size_t longest = 0;
    for (const char* level : {"-O0", "-O1", "-O2"}) {
        const std::string code = compile(source, level);
        INFO(source << ' ' << level);
        check_portable_text(code);
        longest = std::max(longest, mnemonics_of(code).size());
        for (const vm::Dialect dialect : {vm::Dialect::Ewvm, vm::Dialect::Vms}) {
            const Behaviour seen = run_text(code.substr(code.find('\n')), {.dialect = dialect},
                                            fs::exists(input) ? read_file(input) : "");
            CHECK(seen.errors.empty());
            CHECK(seen.output == read_file(fs::path(source).replace_extension(".out")));
        }
    }
    return longest;
}

std::vector<fs::path> files_in(const fs::path& folder, const std::set<fs::path>& extensions) {
    std::vector<fs::path> files;
    for (const fs::path& file : fs::directory_iterator(folder)) {
        if (extensions.contains(file.extension()))
            files.push_back(file);
    }
    REQUIRE(!files.empty());
    return files;
}

const fs::path project = POLYC_SOURCE_DIR;

} // namespace

TEST_CASE("the accelerator changes no output, fault or step count", "[vm]") {
    int finished = 0;
    int faulted = 0;
    for (unsigned seed = 0; seed < 3000; ++seed) {
        const std::string text = RandomProgram(seed, seed % 3 == 2).text();
        const vm::Dialect dialect = seed % 3 == 0 ? vm::Dialect::Vms : vm::Dialect::Ewvm;
        const std::uint64_t limit = seed % 5 == 0 ? 300 + seed : 50'000;
        const Behaviour plain =
            run_text(text, {.dialect = dialect, .accelerate = false}, "", limit);
        const Behaviour fast = run_text(text, {.dialect = dialect}, "", limit);
        INFO("seed " << seed << '\n' << text);
        REQUIRE(fast.errors == plain.errors);
        REQUIRE(fast.output == plain.output);
        REQUIRE(fast.steps == plain.steps);
        ++(plain.status == 0 ? finished : faulted);
    }
    // Programs that all failed at once would show nothing.
    CHECK(finished > 500);
    CHECK(faulted > 500);
}

TEST_CASE("division by a constant agrees with division", "[vm]") {
    for (const int divisor : {2, 3, 5, 7, 10, 641, 1 << 16, 1000003, 1 << 30, INT32_MAX}) {
        std::string text = "pushi 3 again:\n";
        std::string expected;
        for (const int number : {0, 1, -1, divisor, divisor - 1, -divisor, 1 - divisor, INT32_MAX,
                                 INT32_MIN, INT32_MAX / divisor * divisor - 1}) {
            text += fmt::format("pushi {0} pushi {1} div writei pushi {0} pushi {1} mod writei\n",
                                number, divisor);
            expected += fmt::format("{}{}", number / divisor, number % divisor);
        }
        text += "pushi 1 sub dup 1 not jz again";
        CHECK(run_text(text, {}).output == fmt::format("{0}{0}{0}", expected));
    }
}

TEST_CASE("portable code runs under both dialects without its first line", "[vm]") {
    const fs::path folder = project / "tests/programs/stack/portable";
    for (const fs::path& source : files_in(folder, {".gr8", ".mml", ".lpis", ".grc"}))
        check_portable(source);
}

TEST_CASE("the LPIS report's programs are no longer than its listings", "[vm]") {
    const fs::path folder = project / "../shared/corpus/lpis/report";
    if (!fs::exists(folder)) {
        WARN("skipped: there is no corpus");
        return;
    }
    for (const fs::path& source : files_in(folder, {".lpis"})) {
        INFO(source);
        const std::string listing = read_file(fs::path(source).replace_extension(".listing"));
        CHECK(check_portable(source) <= mnemonics_of(listing).size());
    }
}

TEST_CASE("the printed text loads as the very instructions that were generated", "[vm]") {
    for (const char* folder : {"stack", "library", "stored/version-1"}) {
        for (const fs::path& file : files_in(project / "tests/programs" / folder, {".pir"})) {
            INFO(file);
            Sources sources;
            Diagnostics diagnostics;
            const auto part = ir::read(sources.add(file, read_file(file)), diagnostics);
            const auto module = ir::link({part.value()}, ir::Extent::Whole, diagnostics);
            const auto code = stack::generate(module.value(), {}, diagnostics).value();
            const SourceFile& text = sources.add("text.vm", stack::print(code, sources).text);
            const vm::Program loaded = vm::load(text, vm::Dialect::Ewvm, diagnostics).value();
            CHECK(loaded.rules == code.program.rules);
            CHECK(loaded.reads_least_at_end == code.program.reads_least_at_end);
            CHECK(loaded.strings == code.program.strings);
            CHECK(std::ranges::equal(loaded.instructions, code.program.instructions,
                                     [](const auto& a, const auto& b) {
                                         return a.opcode == b.opcode && a.operand == b.operand &&
                                                a.starts_block == b.starts_block;
                                     }));
        }
    }
}

TEST_CASE("the VM's reference has every instruction", "[vm]") {
    const std::string page = read_file(project / "docs/vm.md");
    for (const vm::OpcodeInfo& row : vm::opcode_table) {
        INFO(row.mnemonic);
        CHECK(page.find(
                  fmt::format("`{}{}", row.mnemonic, row.syntax == vm::Syntax::None ? '`' : ' ')) !=
              std::string::npos);
    }
}

} // namespace polyc
