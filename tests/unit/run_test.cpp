// The VM and the interpreter as objects: they pause, show their state, keep to the caller's limits
// and reach only what the caller gives.
#include "compiler/compiler.hpp"

#include <catch2/catch.hpp>

#include <map>

namespace polyc {
namespace {

using Catch::Contains;
using compiler::Engine;
using compiler::Runnable;

Runnable compiled(const std::string& name, const std::string& text, Engine engine, int level = 0) {
    Runnable program({{name, text}}, engine, {.level = level});
    INFO((program.messages().empty() ? "" : program.messages().front().rendered));
    REQUIRE(program.succeeded());
    return program;
}

std::string listed(const std::vector<Run::Variable>& variables) {
    std::string text;
    for (const Run::Variable& variable : variables)
        text += variable.name + '=' + variable.value + ' ';
    return text;
}

constexpr const char* squares = R"(
    int<int> square = (int n) -> int { return n * n; };
    begin
      int count = input;
      int i = 0;
      while (i < count) { square(i), " "! i = i + 1; }
      return 3;
    end)";

/// Files that are strings. Each is read from its start, and written at its end.
class StringFiles final : public FileOpener {
public:
    std::map<std::string, std::string> texts;

    Result open(const std::string& path, int /*flags*/, int /*mode*/) override {
        const auto found = texts.find(path);
        if (found == texts.end())
            return {nullptr, ENOENT};
        return {std::make_unique<File>(found->second)};
    }

private:
    struct File final : OpenFile {
        explicit File(std::string& whole) : text(whole), input(whole) {}
        std::ptrdiff_t read(char* buffer, std::size_t size) override {
            return input.read(buffer, size);
        }
        std::ptrdiff_t write(const char* bytes, std::size_t size) override {
            text.append(bytes, size);
            return static_cast<std::ptrdiff_t>(size);
        }

        std::string& text;
        StringInput input;
    };
};

TEST_CASE("a run that is paused and resumed does what one that is not does", "[run]") {
    const Runnable program =
        compiled("squares.mml", squares, GENERATE(Engine::Vm, Engine::Interpreter));
    StringInput whole_input("200");
    StringOutput whole_output;
    const Outcome whole = program.run({.input = &whole_input, .output = &whole_output});
    REQUIRE(whole.status == 3);
    REQUIRE_THAT(whole_output.text(), Catch::EndsWith(" 39204 39601 "));

    const std::uint64_t slice = GENERATE(1, 7, 1000);
    StringInput input("200");
    StringOutput output;
    const std::unique_ptr<Run> run = program.start({.input = &input, .output = &output});
    std::uint64_t pauses = 0;
    while (run->advance(slice))
        REQUIRE(run->outcome().steps == ++pauses * slice);
    CHECK(pauses == (whole.steps - 1) / slice);
    CHECK(output.text() == whole_output.text());
    CHECK(run->outcome().steps == whole.steps);
    CHECK(run->outcome().status == 3);
    CHECK(!run->advance(1));
}

TEST_CASE("the limit of steps holds across pauses", "[run]") {
    const Runnable program =
        compiled("squares.mml", squares, GENERATE(Engine::Vm, Engine::Interpreter));
    StringInput input("1000000");
    StringOutput output;
    const auto run = program.start({.input = &input, .output = &output, .max_steps = 5000});
    CHECK(run->advance(3000));
    CHECK_THAT(output.text(), Catch::StartsWith("0 1 4 9 "));
    CHECK(!run->advance(3000));
    CHECK(run->outcome().steps == 5000);
    CHECK(run->outcome().reached_step_limit);
    CHECK(run->outcome().status == run_time_error_status);
}

TEST_CASE("a paused VM shows its frames and its globals", "[run]") {
    const Runnable program = compiled("frames.vm", R"(
        pushi 7 pushs "seven" start
        pushf 1.5 pusha f call stop
        f: pushi 8 pushgp nop return)",
                                      Engine::Vm);
    const auto run = program.start({});
    REQUIRE(run->advance(8));
    CHECK(listed(run->globals(9)) == "0=7 1=\"seven\" ");
    const std::vector<Run::Call> calls = run->calls(9);
    REQUIRE(calls.size() == 2);
    CHECK(listed(calls[0].variables) == "0=8 1=@0 ");
    CHECK(listed(calls[1].variables) == "0=1.5 ");
    CHECK(calls[0].position.offset - calls[1].position.offset ==
          std::string_view("call stop\n        f: pushi 8 pushgp ").size());
    REQUIRE(run->calls(1).size() == 1);
    CHECK(listed(run->calls(1)[0].variables) == "0=8 ");
}

TEST_CASE("a paused interpreter shows its calls and its variables by name", "[run]") {
    const Runnable program = compiled("frames.pir", R"(version 1
        global i32[3] @table = 4, 5
        function void @inner(i32 %n) {
            %x = slot f64
            %later = slot i32
        entry:
            store f64 %x, 2.5
            store i32 %later, 1
            return
        }
        public function i32 @_main() {
            %pair = slot i32[2]
        entry:
            store i32 %pair, 6
            call @inner(9)
            return 0
        }
        )",
                                      Engine::Interpreter);
    const auto run = program.start({});
    REQUIRE(run->advance(3));
    CHECK(listed(run->globals(9)) == "table=[4, 5, 0] ");
    const std::vector<Run::Call> calls = run->calls(9);
    REQUIRE(calls.size() == 2);
    CHECK(calls[0].function == "inner");
    CHECK(listed(calls[0].variables) == "n=9 x=2.5 later=unset ");
    CHECK(listed(calls[1].variables) == "pair=[6, unset] ");
    CHECK(calls[0].position < calls[1].position);
}

void check_stops_at_memory_limit(const Runnable& program) {
    StringOutput errors;
    const Outcome outcome = program.run({.errors = &errors, .max_memory = 1 << 20});
    CHECK(outcome.reached_memory_limit);
    CHECK(outcome.status == run_time_error_status);
    CHECK_THAT(errors.text(), Contains("stopped at the limit of 1048576 bytes of memory"));
}

TEST_CASE("every way of taking memory counts towards the limit", "[run]") {
    for (const char* text : {
             "int<> f = () -> int { return @() + 1; }; begin f()! end",
             "begin int n = 1000000; [int] a = [n]; a[0] = 1; end",
             "foreign [int]<int> malloc; begin while (1) malloc(100); end",
         }) {
        INFO(text);
        check_stops_at_memory_limit(compiled("hog.mml", text, Engine::Vm));
        check_stops_at_memory_limit(compiled("hog.mml", text, Engine::Interpreter));
    }
    for (const char* text : {
             "again: pusha again call",
             "again: alloc 10 pop 1 jump again",
             "pushs \"ab\" again: dup 1 concat jump again",
             "pushi 0 again: pushi 1 sub dup 1 pushgp swap pushi 0 storen jump again",
         }) {
        INFO(text);
        check_stops_at_memory_limit(compiled("hog.vm", text, Engine::Vm));
    }
}

TEST_CASE("memory that a program is done with does not count", "[run]") {
    const Runnable reuser = compiled("reuse.mml", R"(
        foreign [int]<int> malloc;
        foreign void<[int]> free;
        void<int> scratch = (int n) -> void { [int] a = [n]; a[0] = 1; };
        begin
          int i = 0;
          while (i < 300) { free(malloc(20000)); scratch(5000); i = i + 1; }
        end)",
                                     GENERATE(Engine::Vm, Engine::Interpreter));
    CHECK(reuser.run({.max_memory = 256 << 10}).status == 0);
    const Runnable garbage =
        compiled("garbage.vm", "pushi 20000 again: dup 1 stri pop 1 pushi 1 sub dup 1 not jz again",
                 Engine::Vm);
    CHECK(garbage.run({.max_memory = 64 << 10}).status == 0);
}

TEST_CASE("a program has only the files and the environment that it is given", "[run]") {
    const Runnable program = compiled("files.pir", R"(version 1
        external global i32 @errno
        text @in = "in"
        text @out = "out"
        text @missing = "missing"
        public function i32 @_main() {
            %buffer = slot i8[8]
        entry:
            %in = runtime sys_open(@in, 0, 0)
            %out = runtime sys_open(@out, 1, 0)
            %size = runtime sys_read(%in, %buffer, 8)
            %written = runtime sys_write(%out, %buffer, %size)
            %missing = runtime sys_open(@missing, 0, 0)
            %error = load i32 @errno
            runtime print_i32(%error)
            %first = runtime environment(0)
            %none = eq ptr %first, null
            return %none
        }
        )",
                                      GENERATE(Engine::Vm, Engine::Interpreter));
    StringFiles files;
    files.texts = {{"in", "text"}, {"out", ""}};
    StringOutput output;
    CHECK(program.run({.environment = {"A=b"}, .output = &output, .files = &files}).status == 0);
    CHECK(files.texts["out"] == "text");
    CHECK(output.text() == std::to_string(ENOENT));

    StringOutput confined;
    CHECK(program.run({.output = &confined}).status == 1);
    CHECK(confined.text() == std::to_string(EACCES));
}

TEST_CASE("a flood of output is cut, and a fault names its source line", "[run]") {
    const Engine engine = GENERATE(Engine::Vm, Engine::Interpreter);
    StringOutput output(5);
    StringOutput errors;
    compiled("flood.mml", "begin while (1) 12! end", engine)
        .run({.output = &output, .errors = &errors});
    CHECK(output.text() == "12121");
    CHECK_THAT(errors.text(), Contains("cannot write the output"));

    StringInput zero("0");
    StringOutput fault;
    compiled("zero.mml", "begin\nint n = input;\n7 / n!\nend", engine, 2)
        .run({.input = &zero, .errors = &fault});
    CHECK_THAT(fault.text(), Catch::StartsWith("zero.mml:3:"));
}

} // namespace
} // namespace polyc
