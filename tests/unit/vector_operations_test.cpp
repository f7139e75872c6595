// Every instruction on every type of vector. The interpreter says what each gives; x86 code must
// agree for both processors, and so must the scalar code that the VM gets.
#include "ir/type.hpp"
#include "system/processor.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace polyc::ir {
namespace {

/// Operands are read from these tables, at different offsets in each call.
constexpr std::string_view tables = R"(version 2
global i8[64] @i8 = 0, 1, -1, 127, -128, 5, 5, 0, 100, -100, 2, 3, 64, -64, 0, 7, 9, -9, 33, 1, 1, 0, -2, 126, -127, 50, 17, 0, 0, 11, -11, 90, 8, 0, 4, -1, -1, 77, 6, 0, 21, -50, 127, 3, 2, 1
global i32[24] @i32 = 0, 1, -1, 2147483647, -2147483648, 5, 5, 0, 65536, -65537, 300, 123456789, -987654321, 7, 0, -7, 255, 128, 40000, -3, 2, 1
global i64[20] @i64 = 0, 1, -1, 9223372036854775807, -9223372036854775808, 5, 5, 0, 4294967296, 4294967295, 2147483648, -4294967297, 123456789012345, -2147483649, 8589934597, 4294967301, -3, 200
global f64[20] @f64 = 0.0, -0.0, 1.5, nan, -2.5, -2.5, inf, 3e9, -3e9, 2147483647.5, -inf, 0.1, 7.0, 1e300, -2147483648.9, 0.0, 200.7, 2.0
global i64[4] @result
)";

/// Prints the first `count` lanes of `@result`. Reals print alike whatever their NaN.
constexpr std::string_view shower = R"(
function void @show.{0}(i32 %count) {{
entry:
    jump loop
loop:
    %i = phi i32 entry: 0, loop: %i.2
    %1 = element {0} @result, %i
    %2 = load {0} %1
    {1}
    runtime print_space()
    %i.2 = add i32 %i, 1
    %more = lt i32 %i.2, %count
    branch %more, loop, done
done:
    runtime print_newline()
    return
}}
)";

std::vector<Type> vector_types() {
    std::vector<Type> types;
    for (std::size_t at = 0; at < type_names.size(); ++at) {
        if (is_vector(static_cast<Type>(at)))
            types.push_back(static_cast<Type>(at));
    }
    return types;
}

/// Each case is a function of its own, since one that a processor cannot do is scalarised whole.
class Program {
public:
    explicit Program(Type type) : type_(type) {}

    /// `code` computes `%r`. It may use the vectors `%a` and `%b`, the numbers `%x` and `%y`, and
    /// `%m`, integers that are as wide. `{T}` is the type of the vectors, `{M}` that of their
    /// masks.
    void add(Type result, const std::string& code) {
        const auto load = [](std::string_view name, Type type, std::string_view index) {
            return fmt::format("%{0}.at = element {1} @{1}, {3}\n%{0} = load {2} %{0}.at\n", name,
                               name_of(lane_of(type)), name_of(type), index);
        };
        text_ += fmt::format("public function void @case{}(i32 %i, i32 %j) {{\n", cases_);
        text_ += load("a", type_, "%i") + load("b", type_, "%j") + load("m", mask_of(type_), "%j") +
                 load("x", lane_of(type_), "%i") + load("y", lane_of(type_), "%j");
        text_ += fmt::format(fmt::runtime(code), fmt::arg("T", name_of(type_)),
                             fmt::arg("M", name_of(mask_of(type_))));
        text_ += fmt::format("\nstore {} @result, %r\ncall @show.{}({})\nreturn\n}}\n",
                             name_of(result), name_of(lane_of(result)), lane_count(result));
        calls_ += fmt::format(
            "call @case{0}(%i, %j)\ncall @case{0}(%j, %i)\ncall @case{0}(%i, %k)\n", cases_++);
    }

    std::string text() const {
        std::string text(tables);
        text += fmt::format(shower, "i8", "%3 = convert i32 %2\nruntime print_i32(%3)");
        text += fmt::format(shower, "i32", "runtime print_i32(%2)");
        text += fmt::format(shower, "i64", "runtime print_i64(%2)");
        text += fmt::format(
            shower, "f64",
            "%3 = div f64 1.0, %2\nruntime print_scientific(%2)\nruntime print_scientific(%3)");
        return text + text_ + "public function i32 @_main() {\nentry:\njump loop\nloop:\n" +
               "%i = phi i32 entry: 0, loop: %j\n%j = add i32 %i, 1\n%k = sub i32 13, %i\n" +
               calls_ + "%more = lt i32 %j, 14\nbranch %more, loop, done\ndone:\nreturn 0\n}\n";
    }

private:
    Type type_;
    std::string text_;
    std::string calls_;
    int cases_ = 0;
};

void add_arithmetic(Program& program, Type type) {
    const bool is_real = lane_of(type) == Type::F64;
    std::vector<std::string> names = {"add", "sub", "mul", "min", "max"};
    for (const char* name :
         is_real ? std::vector{"div"} : std::vector{"mulhigh", "and", "or", "xor"})
        names.emplace_back(name);
    for (const std::string& name : names) {
        program.add(type, "%r = " + name + " {T} %a, %b");
        program.add(type, "%r = " + name + " {T} %a, %a");
        for (const char* constant : {"77", "-3"})
            program.add(type,
                        fmt::format("%c = splat {{T}} {}\n%r = {} {{T}} %a, %c", constant, name));
    }
    program.add(type, "%r = neg {T} %a");
    program.add(type, "%n = neg {T} %a\n%r = max {T} %a, %n");
    for (const int count : {0, 1, 7, 31, 32, 63}) {
        for (const char* shift : {"shl", "sar", "shr"}) {
            if (!is_real && count < 8 * size_of(lane_of(type)))
                program.add(type, fmt::format("%r = {} {{T}} %a, {}", shift, count));
        }
    }
    if (lane_of(type) == Type::I8 && size_of(type) >= 16) {
        const Type sums = vector_of(Type::I64, size_of(type) / 8);
        program.add(sums, fmt::format("%r = sumbytes {} %a", name_of(sums)));
    }
}

void add_masks(Program& program, Type type) {
    for (const std::string name : {"eq", "ne", "lt", "le", "gt", "ge"}) {
        program.add(mask_of(type), "%r = " + name + " {T} %a, %b");
        program.add(type, "%c = " + name + " {T} %b, %a\n%r = select {T} %c, %a, %b");
    }
    program.add(type, "%r = select {T} %m, %a, %b");
    program.add(type, "%z = splat {T} 0\n%r = select {T} %m, %a, %z");
    program.add(type, "%z = splat {T} 0\n%r = select {T} %m, %z, %a");
    program.add(type, "%r = loadif {T} %a.at, %m");
    program.add(type, "store {T} @result, %b\nstoreif {T} @result, %m, %a\n%r = load {T} @result");
}

void add_lanes(Program& program, Type type) {
    program.add(type, "%r = splat {T} %x");
    program.add(type, "%r = reverse {T} %a");
    std::vector<std::string> mixed;
    std::vector<int> constants;
    for (int lane = 0; lane < lane_count(type); ++lane) {
        mixed.push_back(lane % 3 == 0 ? "%x" : lane % 3 == 1 ? "%y" : std::to_string(lane));
        constants.push_back(lane - 2);
    }
    program.add(type, fmt::format("%r = pack {{T}} {}", fmt::join(mixed, ", ")));
    program.add(type, fmt::format("%r = pack {{T}} {}", fmt::join(constants, ", ")));
    for (int count = 1; count < lane_count(type); count *= 2) {
        const Type part = vector_of(lane_of(type), count);
        for (int first = 0; part != Type::Void && first < lane_count(type); first += count)
            program.add(part, fmt::format("%r = extract {} %a, {}", name_of(part), first));
    }
    for (const Type other : vector_types()) {
        if (other == type || lane_count(other) != lane_count(type))
            continue;
        program.add(other, fmt::format("%r = convert {} %a", name_of(other)));
        if (mask_of(other) != mask_of(type)) {
            program.add(mask_of(other), fmt::format("%c = lt {{T}} %a, %b\n%r = convert {} %c",
                                                    name_of(mask_of(other))));
        }
    }
}

/// More vectors than there are registers live across a call, and then change places in a loop.
void add_pressure(Program& program, Type type) {
    constexpr int count = 20;
    std::string code = "jump start\nstart:\n%v0 = add {T} %a, %b\n";
    for (int at = 1; at < count; ++at)
        code += fmt::format("%v{} = add {{T}} %v{}, %a\n", at, at - 1);
    code += "runtime print_space()\njump loop\nloop:\n%n = phi i32 start: 0, loop: %n.2\n";
    for (int at = 0; at < count; ++at)
        code += fmt::format("%w{0} = phi {{T}} start: %v{0}, loop: %w{1}\n", at, at ^ 1);
    code += "%n.2 = add i32 %n, 1\n%more = lt i32 %n, %i\nbranch %more, loop, done\ndone:\n%s0 = "
            "neg {T} %w0\n";
    for (int at = 1; at < count; ++at)
        code += fmt::format("%s{0} = sub {{T}} %w{0}, %s{1}\n", at, at - 1);
    program.add(type, code + fmt::format("%r = neg {{T}} %s{}", count - 1));
}

TEST_CASE("every vector instruction is the same everywhere", "[vectors]") {
    const Sandbox box;
    for (const Type type : vector_types()) {
        Program program(type);
        add_arithmetic(program, type);
        add_masks(program, type);
        add_lanes(program, type);
        add_pressure(program, type);
        const std::string name(name_of(type));
        box.write(name + ".pir", program.text());
        const Completion expected = box.polyc({"run", "--backend", "ir", name + ".pir"});
        REQUIRE(expected.errors.empty());
        box.write(name + ".out", expected.output);
    }
    const std::string cpus = has_avx2() ? "sse2 avx2" : "sse2";
    const Completion done =
        box.shell("set -e; polyc test --verify --backends vm --levels 1 .\nfor cpu in " + cpus +
                  "; do polyc test --verify --backends x86,x86-64 --levels 0,2 --cpu $cpu .; done");
    INFO(transcript(done));
    CHECK(done.exited_with(0));
}

} // namespace
} // namespace polyc::ir
