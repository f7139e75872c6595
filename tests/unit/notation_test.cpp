// Programs generated from a `Notation`, here one for LPIS, against those of LPIS's own writer.
#include "tests/unit/sandbox.hpp"
#include "tools/generator/checked_tree.hpp"
#include "tools/generator/functions.hpp"
#include "tools/generator/rewrites.hpp"
#include "tools/transpiler/transpile.hpp"
#include "tools/transpiler/writers/notation.hpp"

#include <catch2/catch.hpp>

namespace polyc::generator {
namespace {

constexpr Notation lpis = {.program = "VAR\n  $1\n  unused;\nBEGINNING\n  $2\nEND",
                           .variable = "$1,",
                           .assignment = "$1 = $2;",
                           .print = R"(WRITE $1; WRITE "\n";)",
                           .if_then = "IF ($1) {\n  $2\n}",
                           .if_else = "IF ($1) {\n  $2\n} ELSE {\n  $3\n}",
                           .while_loop = "WHILE ($1) {\n  $2\n}"};

std::string write_in(const Notation& notation, const AbstractProgram& program) {
    return transpiler::write_in(notation, plain_tree(program));
}

TEST_CASE("a notation's programs behave alike with arrays and without", "[notation]") {
    const FeatureSet plain = {Feature::Branches,  Feature::Loops,     Feature::Jumps,
                              Feature::Functions, Feature::Recursion, Feature::Arrays,
                              Feature::Logic,     Feature::Division,  Feature::Remainder,
                              Feature::LongRuns};
    AbstractProgram program = make_program(GENERATE(range(1, 9)), 40, Features(plain, {}, false));
    replace_jumps(program, {});
    inline_calls(program);
    const auto run = [](const std::string& source) {
        return Sandbox().polyc({"run", "-w", "--lang", "lpis", "--backend", "ir", "-"}, source);
    };
    const transpiler::Target& target = transpiler::target_named("lpis");
    const Completion expected = run(transpiler::write(tree_for(target, program), target));
    REQUIRE(expected.exited_with(0));

    Notation with_arrays = lpis;
    with_arrays.array = "$1[$2],";
    with_arrays.element = "$1[$2]";
    CHECK(transcript(run(write_in(with_arrays, program))) == transcript(expected));
    CHECK(transcript(run(write_in(lpis, program))) == transcript(expected));
}

TEST_CASE("a notation's parts are indented, and other dollars are kept", "[notation]") {
    const Statement print = {Action::Print, {variable("x")}};
    const AbstractProgram program = {
        .extent = 1,
        .globals = {{"x", int_type}},
        .functions = {},
        .main = {.name = "main",
                 .body = {when(apply(Op::Lt, {variable("x"), integer(-1)}), {print, print})}},
        .input = {}};
    Notation notation = lpis;
    notation.program = "$1\n\t$2$";
    notation.print = "echo $$1 $2";
    CHECK(write_in(notation, program) ==
          "x,\n\tIF (x < (0 - 1)) {\n\t  echo $x $2\n\t  echo $x $2\n\t}$\n");
}

} // namespace
} // namespace polyc::generator
