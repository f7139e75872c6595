// The encoder and its ELF files, held against yasm, objdump and readelf.
#include "backends/x86/elf/elf.hpp"
#include "backends/x86/encode/encoder.hpp"
#include "backends/x86/print/printer.hpp"
#include "support/source.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <set>
#include <sstream>

namespace polyc::x86 {
namespace {

using Kind = FinalOperand::Kind;
using Operands = std::vector<FinalOperand>;
using Code = std::vector<FinalInstruction>;

Operands operator+(Operands first, const Operands& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::vector<std::string> lines_of(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);)
        lines.push_back(line);
    return lines;
}

void check_same_lines(const std::string& ours, const std::string& yasms) {
    const std::vector<std::string> left = lines_of(ours);
    const std::vector<std::string> right = lines_of(yasms);
    const auto [ours_at, yasms_at] = std::ranges::mismatch(left, right);
    CHECK((ours_at == left.end() ? "" : *ours_at) == (yasms_at == right.end() ? "" : *yasms_at));
}

/// Makes every mnemonic of the table with all the operands that its form suggests. Some of those
/// are no instruction, and yasm is asked which.
class Forms {
public:
    explicit Forms(Architecture architecture)
        : options_{.architecture = architecture, .comments = false},
          is_wide_(architecture == Architecture::X64), symbols_(module_, false) {
        symbols_.mark_used(far_);
        for (std::size_t at = 0; at < mnemonic_table.size(); ++at) {
            blank_ = {.mnemonic = static_cast<Mnemonic>(at)};
            add_forms(mnemonic_table[at]);
        }
        add_addresses();
    }

    const Code& code() const { return code_; }

    /// Leaves yasm.o in the sandbox.
    void keep_what_yasm_takes(const Sandbox& box) {
        for (;;) {
            Printer printer(module_, symbols_, sources_, options_);
            printer.print_function(function());
            const std::string text = printer.finish().text;
            box.write("f.asm", text);
            const Completion yasm =
                box.shell(fmt::format("yasm -w -felf{} f.asm -o yasm.o", is_wide_ ? 64 : 32));
            if (yasm.exited_with(0) && !drop_shorthands())
                return;
            const std::size_t first = lines_of(text.substr(0, text.find("\n\t"))).size() + 1;
            for (const std::string& line : lines_of(yasm.errors))
                code_.at(std::stoul(line.substr(line.find(':') + 1)) - first).operand_count = 99;
            std::erase_if(code_, [](const auto& each) { return each.operand_count == 99; });
        }
    }

    std::string encode() const {
        Encoder encoder(options_.architecture);
        encoder.add_function(function());
        return object_file(encoder.finish(symbols_));
    }

private:
    /// yasm reads `vaddsd a, b` as `vaddsd a, a, b`. The back end always names all three.
    bool drop_shorthands() {
        const auto spell = [](const FinalInstruction& instruction, bool doubles_first) {
            std::string text(info(instruction.mnemonic).name);
            for (const FinalOperand& operand : instruction.operands()) {
                const std::string part =
                    operand.kind == Kind::InRegister
                        ? fmt::format(" {}:{}", operand.base.index, operand.size)
                        : fmt::format(" {}", static_cast<int>(operand.kind));
                text += std::exchange(doubles_first, false) ? part + part : part;
            }
            return text;
        };
        std::set<std::string> all;
        for (const FinalInstruction& instruction : code_)
            all.insert(spell(instruction, false));
        return std::erase_if(code_, [&](const FinalInstruction& each) {
                   return each.vex && each.operand_count > 0 && all.contains(spell(each, true));
               }) > 0;
    }

    FinalFunction function() const {
        return {.symbol = symbols_.place_names(),
                .position = {},
                .blocks = {{.label = {}, .end = code_.size()}},
                .instructions = code_};
    }

    static FinalOperand in(Register reg, int size) {
        return {.size = static_cast<std::uint8_t>(size), .base = reg};
    }

    Operands general(int size) const {
        Operands all = {in(ax, size), in(cx, size), in(bx, size)};
        if (is_wide_ || size > 1)
            all = all + Operands{in(bp, size), in(di, size)};
        return is_wide_ ? all + Operands{in(r8, size), in(Register(13), size)} : all;
    }

    Operands sse(int size) const {
        return {in(xmm0, size), in(Register(xmm0.index + (is_wide_ ? 14 : 6)), size)};
    }

    Operands memory(int size) const {
        const auto bytes = static_cast<std::uint8_t>(size);
        const Register high(is_wide_ ? 12 : 7);
        return {{Kind::Memory, bytes, 4, 1, far_, {}, {}, 8},
                {Kind::Memory, bytes, 4, 4, {}, bx, high, -4},
                {Kind::Memory, bytes, 4, 1, {}, high, {}, 0}};
    }

    Operands numbers(int size, std::initializer_list<std::int64_t> values) const {
        Operands all;
        for (const std::int64_t value : values)
            all.push_back(
                {Kind::Immediate, static_cast<std::uint8_t>(size), 0, 1, {}, {}, {}, value});
        return all;
    }

    Operands immediates(int size) const {
        Operands small = numbers(size, {0, 1, -1, 127, -128});
        if (size == 1)
            return small;
        const Operands all = small + numbers(size, {128, -129, INT32_MAX, INT32_MIN});
        return size == 4 ? all + Operands{{Kind::Immediate, 4, 0, 1, far_}} : all;
    }

    /// Adds an instruction for each way to take one operand from every list.
    void add(const std::vector<Operands>& lists) {
        Code made = {blank_};
        for (const Operands& list : lists) {
            Code longer;
            for (const FinalInstruction& start : made) {
                for (const FinalOperand& operand : list) {
                    FinalInstruction& next = longer.emplace_back(start);
                    next.all_operands.at(next.operand_count++) = operand;
                }
            }
            made = std::move(longer);
        }
        code_.insert(code_.end(), made.begin(), made.end());
    }

    void add_forms(const MnemonicInfo& row) {
        const int word = is_wide_ ? 8 : 4;
        if (row.form == Form::Bare && row.opcode.is_wide && !is_wide_)
            return; // yasm would take its name for a label.
        if (row.form == Form::Bare) {
            blank_.vex = row.family == Family::Sse;
            add({});
        } else if (row.family == Family::Sse || row.family == Family::SseSized) {
            add_sse_forms(row);
        } else if (row.family == Family::X87) {
            add({memory(8)});
        } else if (row.form == Form::Stack) {
            add({general(word)});
        } else if (row.form == Form::Transfer && row.family == Family::Plain) {
            add({general(word) + memory(word) + Operands{{Kind::Immediate, 4, 0, 1, far_}}});
        } else if (row.family == Family::Conditional) {
            for (int condition = 0; condition < 16; ++condition) {
                blank_.condition = static_cast<Condition>(condition);
                add_integer_forms(row, row.form == Form::Unary ? 1 : word);
                add_integer_forms(row, 4);
            }
        } else {
            for (const int size : {1, 4, word})
                add_integer_forms(row, size);
        }
    }

    void add_integer_forms(const MnemonicInfo& row, int size) {
        const Operands reg = general(size);
        const Operands either = reg + memory(size);
        // The back end works on single bytes only to move, compare and set them.
        if (size == 1 && row.family == Family::Plain && row.form != Form::Move &&
            row.form != Form::Arithmetic && row.form != Form::Test)
            return;
        switch (row.form) {
        case Form::Move:
        case Form::Arithmetic:
            add({reg, memory(size)});
            if (size == 8 && row.form == Form::Move)
                add({reg, numbers(8, {INT64_MIN, UINT32_MAX, INT32_MAX + 1L, INT32_MIN - 1L})});
            [[fallthrough]];
        case Form::Test: return add({either, reg + immediates(size)});
        case Form::Unary: return add({either});
        case Form::Exchange:
            add({{reg[0]}, {reg.begin() + 1, reg.end()}});
            return add({{reg[1]}, {reg[0], reg.back()}});
        case Form::Shift: return add({either, numbers(1, {1, 2, 31}) + Operands{in(cx, 1)}});
        case Form::Store: return add({either, reg, numbers(1, {1, 31})});
        case Form::Multiply:
            add({either});
            add({reg, either + immediates(size)});
            return add({reg, either, immediates(size)});
        case Form::Load:
            for (const int from : {1, 4, size})
                add({reg, general(from) + memory(row.name == "lea" ? 0 : from)});
            return;
        default: return;
        }
    }

    void add_sse_forms(const MnemonicInfo& row) {
        const Operands count = numbers(1, {5});
        Operands integers = {in(cx, 4)};
        if (is_wide_ && row.name != "movd") // That would be a `movq`.
            integers.push_back(in(r9, 8));
        for (const int size : {0, 16, 32}) {
            blank_.vex = size > 0;
            if (row.name == "pblendvb" && !blank_.vex)
                continue; // Its older form has another opcode, and is not used.
            const Operands whole = sse(std::max(size, 16));
            const Operands stored =
                row.family == Family::SseSized ? memory(4) + memory(8) : memory(std::max(size, 16));
            const Operands reg = size == 32 ? whole + sse(16) : whole;
            const Operands any = reg + integers + stored;
            if (row.name == "movq") { // It has other opcodes for memory, where `movsd` is used.
                add({sse(16), {integers.back()}});
                add({{integers.back()}, sse(16)});
                continue;
            }
            if (row.name.starts_with("pmaskmov")) { // yasm also takes a register for the memory.
                add({whole, whole, stored});
                add({stored, whole, whole});
                continue;
            }
            if (row.form == Form::LaneShift) {
                add(size == 0 ? std::vector{whole, count} : std::vector{whole, whole, count});
                continue;
            }
            add_transfers(row.form == Form::Store ? any : reg + integers,
                          row.form == Form::Store ? reg : any, whole);
            if (row.form == Form::LoadOrStore)
                add_transfers(stored, whole, whole);
        }
    }

    void add_transfers(const Operands& to, const Operands& from, const Operands& whole) {
        const Operands count = numbers(1, {5});
        add({to, from});
        add({to, from, count});
        if (blank_.vex) {
            add({to, whole, from});
            add({whole, whole, from, count + whole});
        }
    }

    /// Every base with every index, and displacements of each size.
    void add_addresses() {
        std::vector<Register> registers = {Register()};
        for (std::size_t number = 0; number < (is_wide_ ? 16 : 8); ++number)
            registers.emplace_back(number);
        Operands all;
        for (const Register base : registers) {
            for (const Register index : registers) {
                for (std::uint8_t scale = 1; index != sp && scale <= (index ? 8 : 1); scale *= 2) {
                    for (const int value : {0, -128, 128})
                        all.push_back({Kind::Memory, 4, 4, scale, {}, base, index, value});
                    const std::uint8_t word = is_wide_ ? 8 : 4;
                    all.push_back({Kind::Memory, 4, word, scale, far_, base, index, 4});
                }
            }
        }
        blank_ = {.mnemonic = Mnemonic::Mov};
        add({{in(dx, 4)}, all});
    }

    const ir::Module module_;
    const Sources sources_;
    const Options options_;
    const bool is_wide_;
    SymbolTable symbols_;
    const SymbolId far_ = symbols_.of(Helper::Div);
    FinalInstruction blank_;
    Code code_;
};

TEST_CASE("every form of every instruction is encoded as yasm does", "[encoder]") {
    const bool is_wide = GENERATE(false, true);
    INFO((is_wide ? "x86-64" : "x86"));
    const Sandbox box;
    Forms forms(is_wide ? Architecture::X64 : Architecture::I386);
    forms.keep_what_yasm_takes(box);
    box.write("ours.o", forms.encode());
    const auto disassemble = [&](std::string_view name) {
        const Completion done =
            box.shell(fmt::format("ld -m{} -e0 --defsym polyc_div_i64=0x12345678 -o p {}.o &&\n"
                                  "objdump -dw -Mintel p | grep -P ':\\t' | sed 's/ *<.*//'",
                                  is_wide ? "elf_x86_64" : "elf_i386", name));
        REQUIRE(done.errors.empty());
        return done.output;
    };
    const std::string ours = disassemble("ours");
    CHECK(lines_of(ours).size() == forms.code().size());
    check_same_lines(ours, disassemble("yasm"));

    for (std::size_t at = 0; at < mnemonic_table.size(); ++at) {
        const auto mnemonic = static_cast<Mnemonic>(at);
        const bool is_elsewhere = mnemonic == Mnemonic::Jcc || !is_wide;
        INFO(mnemonic_table[at].name);
        CHECK((is_elsewhere ||
               std::ranges::count(forms.code(), mnemonic, &FinalInstruction::mnemonic) > 0));
    }
}

/// A branch over `length` bytes of code forwards, and a jump over all that backwards.
FinalFunction jumps_over(std::size_t length, int alignment, SymbolId symbol) {
    const auto jump = [](Mnemonic mnemonic, int label) {
        FinalInstruction made = {.mnemonic = mnemonic, .operand_count = 1};
        made.all_operands[0] = {.kind = Kind::Label, .value = label};
        return made;
    };
    Code code(length + 2, {.mnemonic = Mnemonic::Cdq});
    code.front() = jump(Mnemonic::Jcc, 1);
    code.back() = jump(Mnemonic::Jmp, 0);
    return {
        .symbol = symbol,
        .position = {},
        .label_count = 2,
        .blocks = {{LabelId(0), 1, 0, length + 1}, {LabelId(1), alignment, length + 1, length + 2}},
        .instructions = code};
}

TEST_CASE("a jump is short exactly when its label is within reach", "[encoder]") {
    const ir::Module module;
    const SymbolTable symbols(module, false);
    const auto sizes = [&](std::size_t length, int alignment = 1) {
        Encoder encoder(Architecture::X64);
        encoder.add_function(jumps_over(length, alignment, symbols.place_names()));
        const std::span<const std::uint32_t> at = encoder.offsets();
        return fmt::format("{} {} {}", at[1], at[length + 1], at[length + 2] - at[length + 1]);
    };
    // The branch's size, the jump's offset, and the jump's size.
    CHECK(sizes(124) == "2 126 2");
    CHECK(sizes(125) == "2 127 5");
    CHECK(sizes(127) == "2 129 5");
    CHECK(sizes(128) == "6 134 5");
    CHECK(sizes(100, 64) == "2 128 5");
    CHECK(sizes(127, 64) == "6 192 5");
}

TEST_CASE("whole programs have the code that yasm makes, in a sound file", "[encoder]") {
    const std::string backend = GENERATE("x86", "x86-64");
    const std::string flags = GENERATE("-O0", "-O2 --check");
    const std::string program = GENERATE("gr8/reals.gr8", "mml/literals.mml", "grace/nesting.grc");
    INFO(program << ' ' << backend << ' ' << flags);
    const Sandbox box;
    const auto code_from = [&](std::string_view assembler) {
        // The addresses differ, and so may the padding.
        const Completion done = box.shell(fmt::format(
            R"(set -eo pipefail
               polyc build -w --backend {} {} --assembler {} '{}/tests/programs/{}' -o p
               objdump -dj .text --no-show-raw-insn --no-addresses p | grep -P '^\t' |
                   grep -vE 'nop|xchg +%ax,%ax' | sed -E 's/ *<.*//; s/0x[0-9a-f]{{6,7}}\b/ADDRESS/g')",
            backend, flags, assembler, POLYC_SOURCE_DIR, program));
        REQUIRE(done.exited_with(0));
        return done.output;
    };
    const std::string yasms = code_from("yasm");
    const std::string ours = code_from("builtin");
    check_same_lines(ours, yasms.substr(0, ours.size())); // ld puts the runtime after it.

    const Completion readelf = box.shell("readelf --all --wide --enable-checks p");
    CHECK(readelf.errors.empty());
    CHECK_THAT(readelf.output, Catch::Contains(" R E ") && Catch::Contains("GNU_STACK") &&
                                   !Catch::Contains("RWE") && !Catch::Contains(" WE "));
}

TEST_CASE("run and build need no other program", "[encoder]") {
    const Sandbox box;
    box.write("a.mml", "begin 6 * 7!! return 0; end");
    CHECK(transcript(box.shell(R"(polyc=$(type -P polyc); qemu=$(type -P qemu-i386); PATH=
        $polyc run a.mml; $polyc build a.mml; ./a; $polyc build --backend x86 a.mml; $qemu ./a)")) ==
          "42\n42\n42\n");
}

TEST_CASE("any number of threads gives the same bytes", "[encoder]") {
    const Sandbox box;
    CHECK(transcript(box.shell(R"(set -e
        polyc generate --lang mml --rich --seed 5 --size 400 -o a.mml
        for threads in 1 2 7; do polyc build -w -g -O2 --threads $threads a.mml -o $threads; done
        cmp 1 2; cmp 1 7; nm 1 | grep -ci ' t ' | awk '{ print ($1 > 7) }')")) == "1\n");
}

TEST_CASE("a damaged runtime is reported", "[encoder]") {
    const Sandbox box;
    box.write("a.mml", "begin return 0; end");
    const std::string damage =
        GENERATE("truncate -s 0", "truncate -s -100", "cp lib/polyc/x86/runtime");
    CHECK_THAT(
        transcript(box.shell(fmt::format(
            "mkdir bin; polyc=$(type -P polyc); cp $polyc bin; cp -r ${{polyc%/*}}/../lib .\n"
            "{} lib/polyc/x86-64/runtime; bin/polyc run a.mml",
            damage))),
        Catch::Contains("status 2") && Catch::Contains("runtime library is damaged"));
}

} // namespace
} // namespace polyc::x86
