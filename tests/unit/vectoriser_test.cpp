// Vectorised loops at every length, on arrays that end where memory does.
#include "system/processor.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <regex>

namespace polyc {
namespace {

/// Loops over the first `n` elements of `a` and `b`, which have type T and may be one array. They
/// are in Ç, and may set `s`, `t` and the integer `k`.
constexpr auto loops = std::to_array<std::string_view>({
    "i = 0; uai (i < n) { a[i] = b[i] + a[i] * 3; i = i + 1; }",
    "i = 1; uai (i < n - 1) { a[i] = b[i - 1] - b[i + 1]; i = i + 1; }",
    "i = n - 1; uai (i > 0) { a[i] = a[i - 1] + b[i]; i = i - 1; }",
    "i = 0; uai (i < n) { a[i] = b[n - 1 - i]; i = i + 1; }",
    "i = 0; k = n - 1; uai (i < k) { t = a[i]; a[i] = a[k]; a[k] = t; i = i + 1; k = k - 1; }",
    "i = 0; uai (i < n) { se (a[i] > 9) { a[i] = 9; } i = i + 1; }",
    "i = 0; uai (i < n) { se (b[i] < 0) { a[i] = -b[i]; } senao { a[i] = b[i]; } i = i + 1; }",
    "i = 0; uai (i < n) { se (a[i] < b[i]) { k = k + 1; } i = i + 1; }",
    "i = 0; uai (i < n) { se (b[i] == 3) { k = i; } i = i + 1; }",
    "i = 0; uai (i < n) { a[i] = a[i] / 4 + b[0]; i = i + 1; }",
    "i = 0; uai (i < n) { s = s + a[i] / 4; i = i + 1; }",
    "i = 0; uai (i < n) { k = k + a[i]; i = i + 1; }",
    "i = n - 1; uai (i >= 0) { se (a[i] < s) { s = a[i]; } i = i - 1; }",
    "uai (k < n % 15) { i = 0; uai (i < n) { a[i] = k - a[i]; i = i + 1; } k = k + 1; }",
    // Their last rounds would be outside the arrays, but for the conditions.
    "i = 0; uai (i < n + 40) { se (i < n) { a[i] = b[i] + 1; } i = i + 1; }",
    "i = n - 1; uai (i > -40) { se (i >= 0) { a[i] = 5; } i = i - 1; }",
});

struct Element {
    std::string_view in_source;
    std::string_view in_ir;
    int bytes;
    std::string_view vectorised; ///< For each of `loops`, whether AVX2 takes it.
};

std::string cedilha_module(std::string_view type) {
    std::string text;
    for (std::size_t at = 0; at < loops.size(); ++at) {
        text +=
            fmt::format("nada loop{1}({0} a[], {0} b[], int n) {{ int i; int k; {0} s; {0} t; {2} "
                        "escreve(s + 0); escreve(k); escreve(i); escreve(t + 0); }}\n",
                        type, at, loops[at]);
    }
    return text + "int mainha() { tome 0; }\n";
}

/// MML has the integers of 32 bits that Ç lacks, and differs only in its words.
std::string mml_module() {
    std::string text;
    for (std::size_t at = 0; at < loops.size(); ++at) {
        std::string loop(loops[at]);
        for (const auto& [from, to] :
             {std::pair{"uai", "while"}, {"se ", "if "}, {"senao", "else"}})
            loop = std::regex_replace(loop, std::regex(from), to);
        text += fmt::format(
            "public loop{} = ([int] a, [int] b, int n) -> void {{ int i; int k; int s; int t; {} "
            "s, k, i, t! }};\n",
            at, loop);
    }
    return text;
}

/// Runs each loop at each length on two arrays, and then on one. `@room` gives the arrays.
constexpr std::string_view driver = R"(
function void @try(ptr %loop, ptr %a, ptr %b, {index} %n) {{
entry:
    jump fill
fill:
    %i = phi {index} entry: 0, next: %i.2
    %1 = lt {index} %i, %n
    branch %1, next, run
next:
    %2 = mul {index} %i, 37
    %3 = rem {index} %2, 61
    %4 = sub {index} %3, 20
    %5 = rem {index} %2, 11
    call @put(%a, %i, %4)
    call @put(%b, %i, %5)
    %i.2 = add {index} %i, 1
    jump fill
run:
    call %loop(%a, %b, %n)
    jump sum
sum:
    %j = phi {index} run: 0, add: %j.2
    %sum = phi i64 run: 0, add: %sum.2
    %6 = lt {index} %j, %n
    branch %6, add, done
add:
    %7 = element {type} %a, %j
    %8 = load {type} %7
    %9 = convert {other} %8
    %10 = convert i64 %9
    %11 = mul i64 %sum, 31
    %sum.2 = add i64 %11, %10
    %j.2 = add {index} %j, 1
    jump sum
done:
    runtime print_i64(%sum)
    runtime print_newline()
    return
}}

function void @put(ptr %array, {index} %i, {index} %value) {{
    %1 = element {type} %array, %i
    %2 = convert {other} %value
    %3 = convert {type} %2
    store {type} %1, %3
    return
}}

function void @try_lengths(ptr %loop) {{
entry:
    jump again
again:
    %n = phi {index} entry: 0, again: %n.2
{room}
    call @try(%loop, %a, %b, %n)
    call @try(%loop, %b, %b, %n)
    %n.2 = add {index} %n, 1
    %1 = le {index} %n.2, {longest}
    branch %1, again, done
done:
    return
}}
)";

/// The interpreter stops at any access outside these.
constexpr std::string_view exact_room = R"(
    %a = allocate {0} %n
    %b = allocate {0} %n)";
/// One array ends with its page, and the other starts with it.
constexpr std::string_view room_at_edges = R"(
    %back = neg {1} %n
    %page = call ptr @lonely_page()
    %end = element i8 %page, 4096
    %{2} = element {0} %end, %back
    %{3} = call ptr @lonely_page())";

/// Maps three pages that cannot be used, opens the middle one, and gives that.
constexpr std::string_view lonely_page = R"(
global lonely_page
lonely_page:
%ifidn __OUTPUT_FORMAT__, elf64
    mov eax, 9
    xor edi, edi
    mov esi, 3 * 4096
    xor edx, edx
    mov r10d, 0x62
    mov r8, -1
    xor r9d, r9d
    syscall
    lea edi, [rax + 4096]
    mov eax, 10
    mov esi, 4096
    mov edx, 3
    syscall
    mov eax, edi
%else
    pushad
    mov eax, 192
    xor ebx, ebx
    mov ecx, 3 * 4096
    xor edx, edx
    mov esi, 0x22
    mov edi, -1
    xor ebp, ebp
    int 0x80
    lea ebx, [eax + 4096]
    mov eax, 125
    mov ecx, 4096
    mov edx, 3
    int 0x80
    mov [esp + 28], ebx
    popad
%endif
    ret
section .note.GNU-stack noalloc noexec nowrite progbits
)";

std::string main_module(const Element& element, const std::string& room) {
    const bool is_mml = element.in_ir == "i32";
    const std::string_view index = is_mml ? "i32" : "i64";
    std::string text = "external function ptr @lonely_page()\n";
    std::string calls;
    for (std::size_t at = 0; at < loops.size(); ++at) {
        text +=
            fmt::format(fmt::runtime(is_mml ? "external global ptr @loop{}\n"
                                            : "external function void @loop{}(ptr, ptr, i64)\n"),
                        at);
        calls +=
            fmt::format(fmt::runtime(is_mml ? "%{0} = load ptr @loop{0}\ncall @try_lengths(%{0})\n"
                                            : "call @try_lengths(@loop{})\n"),
                        at);
    }
    // Two main rounds of four vectors, one vector more, and a few elements.
    const int longest = 9 * 32 / element.bytes + 3;
    return text +
           fmt::format(driver, fmt::arg("type", element.in_ir), fmt::arg("index", index),
                       fmt::arg("other", element.in_ir == "f64" ? "i32" : "f64"),
                       fmt::arg("room", room), fmt::arg("longest", longest)) +
           "public function i32 @_main() {\n" + calls + "return 0\n}\n";
}

/// A `+` for each function that has vectors, and a `-` for the others.
std::string vectorised_functions(const Sandbox& box) {
    return box
        .shell(R"(polyc --emit ir --cpu avx2 loops.pir |
        awk '/function void/ { mark = "-" } /[248]x[0-9]/ { mark = "+" } /^}/ { printf mark; mark = "" }')")
        .output;
}

TEST_CASE("a vectorised loop is right at every length, and touches nothing more", "[vectors]") {
    const Element element = GENERATE(values<Element>({
        {"letra", "i8", 1, "+++++-++++++++--"}, // A byte may be in a literal.
        {"int", "i32", 4, "++++++++++++++++"},
        {"int", "i64", 8, "++++++++++++++++"},
        {"real", "f64", 8, "++++++++++---+++"},
    }));
    INFO(element.in_ir);
    const Sandbox box;
    const bool is_mml = element.in_ir == "i32";
    const std::string source = is_mml ? "loops.mml" : "loops.ced";
    box.write(source, is_mml ? mml_module() : cedilha_module(element.in_source));
    // A function of Ç is private, but another module is to call these.
    const std::string file = "loops.pir";
    box.shell("polyc -w --emit ir -O0 " + source +
              " | sed 's/^function void/public &/; s/@_main/@unused/' >" + file);
    CHECK(vectorised_functions(box) == element.vectorised);

    box.write("exact.pir", main_module(element, fmt::format(exact_room, element.in_ir)));
    const Completion expected = box.polyc({"run", "-w", "--backend", "ir", file, "exact.pir"});
    REQUIRE(transcript(expected) == expected.output);
    const auto check = [&](const std::string& script) {
        INFO(script);
        const Completion done = box.shell("set -e\n" + script);
        REQUIRE(done.errors.empty());
        CHECK((done.output == expected.output));
    };

    const std::string_view index = is_mml ? "i32" : "i64";
    box.write("ab.pir",
              main_module(element, fmt::format(room_at_edges, element.in_ir, index, "a", "b")));
    box.write("ba.pir",
              main_module(element, fmt::format(room_at_edges, element.in_ir, index, "b", "a")));
    box.write("page.asm", lonely_page);
    for (const std::string cpu : {"sse2", "avx2"}) {
        check(fmt::format("polyc -w --verify --emit ir --cpu {} {} -o vectors.pir\n"
                          "polyc run --backend ir vectors.pir exact.pir",
                          cpu, file));
        if (cpu == "avx2" && !has_avx2())
            continue;
        for (const auto& [backend, format] : {std::pair{"x86", "elf32"}, {"x86-64", "elf64"}}) {
            for (const char* main : {"ab.pir", "ba.pir"}) {
                check(fmt::format(
                    "yasm -f {} page.asm\npolyc run -w --verify --backend {} --cpu {} {} {} page.o",
                    format, backend, cpu, file, main));
            }
        }
    }
}

TEST_CASE("an AVX2 program on a processor without it says so before it prints", "[vectors]") {
    const auto [backend, qemu] = GENERATE(
        table<std::string, std::string>({{"x86", "qemu-i386"}, {"x86-64", "qemu-x86_64"}}));
    const Sandbox box;
    box.write("a.mml", "begin 42!! return 0; end");
    const auto run = [&box, backend = backend, qemu = qemu](std::string_view cpu,
                                                            std::string_view model) {
        return box.shell(fmt::format(
            "polyc build --backend {} --cpu {} a.mml && {} -cpu {} ./a 2> >(grep -v warning >&2)",
            backend, cpu, qemu, model));
    };
    for (const char* model : {"Nehalem", "SandyBridge"}) {
        const Completion refused = run("avx2", model);
        CHECK(refused.exited_with(2));
        CHECK(refused.output.empty());
        CHECK_THAT(refused.errors, Catch::Contains("needs AVX2"));
        CHECK(transcript(run("sse2", model)) == "42\n");
    }
    CHECK(transcript(run("avx2", "max")) == "42\n");
}

} // namespace
} // namespace polyc
