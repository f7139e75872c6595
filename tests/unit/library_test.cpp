// The compiler as a library, through its installed header alone.
#include "compiler/compiler.hpp"

#include <catch2/catch.hpp>

#include <future>

namespace polyc::compiler {
namespace {

using Catch::Contains;

const Source doubler = {"double.mml", "begin int n = input; 2 * n!! return 3; end"};

std::string output_of(const Runnable& program, const std::string& given) {
    StringInput input(given);
    StringOutput output;
    program.run({.input = &input, .output = &output, .errors = &output});
    return output.text();
}

TEST_CASE("a string compiles to each artefact", "[library]") {
    const auto text_of = [](Artefact artefact) { return compile({doubler}, artefact).text; };
    CHECK_THAT(text_of(Artefact::Tokens), Contains("input"));
    CHECK_THAT(text_of(Artefact::Ast), Contains("  "));
    CHECK_THAT(text_of(Artefact::Xml), Contains("<tree file=\"double.mml\">"));
    CHECK_THAT(text_of(Artefact::Ir), Contains("function i32 @"));
    CHECK_THAT(text_of(Artefact::Cfg), Contains("digraph"));
    CHECK_THAT(text_of(Artefact::X86), Contains("esp") && !Contains("rsp"));
    CHECK_THAT(text_of(Artefact::X64), Contains("rsp"));
    CHECK_THAT(text_of(Artefact::Vm), Contains("writei"));
    CHECK_THAT(text_of(Artefact::Ir), !Contains("load"));
    CHECK_THAT(compile({doubler}, Artefact::Ir, {.level = 0}).text, Contains("load"));
}

TEST_CASE("a mistake in a source is a message, and one in the call is thrown", "[library]") {
    const Source wrong = {"exercise", "begin\n  x!!\nend", "mml"};
    const Result result = compile({wrong}, Artefact::Vm);
    CHECK(!result.succeeded);
    CHECK(result.text.empty());
    REQUIRE(result.messages.size() == 1);
    CHECK(result.messages[0].code == "undeclared-variable");
    CHECK(result.messages[0].file == "exercise");
    CHECK(result.messages[0].line == 2);
    CHECK(result.messages[0].column == 3);
    CHECK_THAT(result.messages[0].rendered, Contains("exercise:2:3: error") && Contains("  x!!"));

    const Runnable refused({wrong}, Engine::Vm);
    CHECK(!refused.succeeded());
    CHECK_THROWS_WITH(refused.run({}), Contains("errors"));
    CHECK_THROWS_WITH(compile({{"a.txt", ""}}, Artefact::Ir), Contains("cannot tell the language"));
    CHECK_THROWS_WITH(compile({{"a", "", "cobol"}}, Artefact::Ir), Contains("unknown language"));
    CHECK_THROWS_WITH(compile({}, Artefact::Ir), Contains("no source"));
    CHECK_THROWS_WITH(compile({doubler}, Artefact::Ir, {.level = 3}), Contains("level"));
}

TEST_CASE("a program runs on the caller's streams, within the caller's limits", "[library]") {
    const Engine engine = GENERATE(Engine::Vm, Engine::Interpreter);
    const Runnable program({doubler}, engine);
    CHECK(output_of(program, "21") == "42\n");
    CHECK(output_of(program, "5") == "10\n");
    StringInput input("1");
    CHECK(program.run({.input = &input}).status == 3);

    const Runnable endless({{"a.mml", "begin while (1) 1! end"}}, engine);
    CHECK(endless.run({.max_steps = 1000}).reached_step_limit);
    const std::unique_ptr<Run> run = endless.start({});
    CHECK(run->advance(10));
    CHECK(run->advance(10));
    CHECK(run->outcome().steps == 20);
}

TEST_CASE("sources in several languages make one program, and VM code runs alone", "[library]") {
    const Source main = {"main.mml", "foreign int<> seven; begin seven()!! end"};
    const Source library = {"lib.gr8", "define public small function seven as\n  return 7\n"};
    CHECK(output_of(Runnable({main, library}, Engine::Vm), "") == "7\n");

    const Source code = {"a.vm", compile({main, library}, Artefact::Vm).text};
    CHECK(output_of(Runnable({code}, Engine::Vm), "") == "7\n");
    CHECK_THROWS_WITH(Runnable({code}, Engine::Interpreter), Contains("VM code"));
}

TEST_CASE("two threads compile and run at once", "[library]") {
    const Runnable shared({doubler}, Engine::Vm);
    const auto work = [&](int factor) {
        const Source own = {"own.mml",
                            "begin int n = input; n * " + std::to_string(factor) + "! end"};
        std::string all;
        for (int round = 0; round < 20; ++round) {
            const Engine engine = round % 2 == 0 ? Engine::Vm : Engine::Interpreter;
            all += output_of(Runnable({own}, engine), "11") + output_of(shared, "4");
        }
        return all;
    };
    std::future<std::string> other = std::async(std::launch::async, work, 3);
    const std::string mine = work(5);
    std::string threes;
    std::string fives;
    for (int round = 0; round < 20; ++round) {
        threes += "338\n";
        fives += "558\n";
    }
    CHECK(other.get() == threes);
    CHECK(mine == fives);
}

TEST_CASE("the library brings its own stack, unless told not to", "[library]") {
    std::string chain = "begin int x = input; x";
    for (int count = 0; count < 20'000; ++count)
        chain += "+x";
    CHECK(output_of(Runnable({{"chain.mml", chain + "! end"}}, Engine::Interpreter), "1") ==
          "20001");
    CHECK(compile({doubler}, Artefact::Vm, {.stack_bytes = 0}).succeeded);
    CHECK_THROWS_WITH(compile({doubler}, Artefact::Vm, {.stack_bytes = 1}), Contains("stack"));
}

} // namespace
} // namespace polyc::compiler
