// The playground's debugger, without a browser. tests/playground has the page's own tests.
#include "frontends/languages.hpp"
#include "system/file.hpp"
#include "tools/playground/debugger.hpp"

#include <catch2/catch.hpp>

namespace polyc::playground {
namespace {

using Numbers = std::vector<std::uint64_t>;

CompileOptions unoptimised() {
    CompileOptions options;
    options.level = 0;
    options.front_end.describes_source = true;
    return options;
}

class Stepped {
public:
    Stepped(std::string_view language, std::string text, bool is_on_vm, std::string input = {})
        : compilation_(languages_, unoptimised()) {
        compilation_.add("test", std::move(text), languages_.named(language));
        auto engine = is_on_vm ? vm_engine(compilation_) : interpreter_engine(compilation_);
        REQUIRE(engine);
        debugger_.emplace(std::move(engine), std::move(input), std::vector<std::string>());
    }

    Debugger* operator->() { return &*debugger_; }

    /// Gives the line at which it rests, or 0 at the end.
    std::uint64_t go(const Move& move) {
        debugger_->aim(move);
        while (debugger_->work(100)) {
        }
        return debugger_->has_ended() ? 0 : debugger_->engine().place().line;
    }

    Numbers lines_until_end(const Move& move) {
        Numbers lines;
        while (const std::uint64_t line = go(move))
            lines.push_back(line);
        return lines;
    }

private:
    LanguageList languages_{builtin_languages()};
    Compilation compilation_;
    std::optional<Debugger> debugger_;
};

constexpr const char* two_calls = R"(def twice(n: int): int {
    return 2 * n;
}
def main(): int {
    write twice(1);
    write twice(2);
    return 0;
})";

TEST_CASE("going back passes the stops of going forwards, in the opposite order", "[playground]") {
    const bool is_on_vm = GENERATE(false, true);
    const Move forwards = GENERATE(Move{Stride::Line}, Move{Stride::Instruction},
                                   Move{Stride::Breakpoint, false, {3, 7}});
    Stepped run("grace", read_file(POLYC_SOURCE_DIR "/examples/tasks/gcd.grc"), is_on_vm, "48 18");
    std::vector<std::pair<std::uint64_t, std::string>> stops;
    for (run.go(forwards); !run->has_ended(); run.go(forwards))
        stops.emplace_back(run->outcome().steps, run->output().last(100));
    CHECK(run->output().last(100) == "6\n");
    REQUIRE(stops.size() > 3);
    for (; !stops.empty(); stops.pop_back()) {
        run.go({forwards.stride, true, forwards.breakpoints});
        CHECK(run->outcome().steps == stops.back().first);
        CHECK(run->output().last(100) == stops.back().second);
    }
}

TEST_CASE("a step over a line stays out of its calls, but for their breakpoints", "[playground]") {
    const bool is_on_vm = GENERATE(false, true);
    const auto lines = [&](const Move& move) {
        Stepped run("grace", two_calls, is_on_vm);
        REQUIRE(run.go({Stride::Breakpoint, false, {5}}) == 5);
        return run.lines_until_end(move);
    };
    CHECK(lines({Stride::Over}) == Numbers{6, 7});
    CHECK(lines({Stride::Line}) == Numbers{1, 2, 5, 6, 1, 2, 6, 7});
    CHECK(lines({Stride::Over, false, {2}}) == Numbers{2, 5, 6, 2, 6, 7});
    // The return from a call is no second arrival at its line.
    CHECK(lines({Stride::Breakpoint, false, {5, 6}}) == Numbers{6});
}

TEST_CASE("a loop on one line stops at each round", "[playground]") {
    Stepped run("mml", "begin int n = 3;\nwhile (n > 0) n = n - 1;\nend", GENERATE(false, true));
    CHECK(run.lines_until_end({Stride::Breakpoint, false, {2}}).size() == 4);
}

TEST_CASE("a breakpoint is found again from far away, and from an error", "[playground]") {
    Stepped run("mml", "begin int n = 9000;\n1!\nwhile (n > 0) n = n - 1;\n1 / n!\nend",
                GENERATE(false, true));
    run.go({});
    CHECK_THAT(std::string(run->errors().last(1000)), Catch::Contains("division by zero"));
    CHECK(run.go({Stride::Line, true}) == 4);
    CHECK(run->errors().size() == 0);
    CHECK(run.go({Stride::Breakpoint, true, {2}}) == 2);
    CHECK(run->output().size() == 0);
}

/// The variables of every call, and then the globals, when the program fails.
std::string variables_at_end(std::string_view language, std::string text) {
    const LanguageList languages(builtin_languages());
    Compilation compilation(languages, unoptimised());
    compilation.add("test", std::move(text), languages.named(language));
    const std::optional<Build> build = compilation.build({.backend = Backend::Ir});
    REQUIRE(build);
    const std::unique_ptr<Run> run = compilation.start(*build, {});
    run->finish();
    std::vector<Run::Call> calls = run->calls(100);
    calls.push_back({"globals", {}, run->globals(100)});
    std::string listed;
    for (const Run::Call& call : calls) {
        for (const Run::Variable& variable : call.variables)
            listed += fmt::format("{}: {} = {}\n", call.function, variable.name, variable.value);
    }
    return listed;
}

TEST_CASE("variables are shown as the source declared them", "[playground]") {
    CHECK(variables_at_end("grace", R"(
        var name = "polyc": string;
        def main(): int {
            var done = true: bool;
            var marks[3] = {12, 15, 18}: int;
            var zero = 0: int;
            def mean(all[]: int) {
                zero = all[0] / zero;
            }
            if (done) { var gone = 1: int; write gone; }
            mean(marks);
            return 0;
        })") == "mean: all = [12, 15, 18]\nmean: zero = 0\n"
                "main: done = true\nmain: marks = [12, 15, 18]\nmain: zero = 0\n"
                "globals: name = \"polyc\"\n");
    CHECK_THAT(variables_at_end("mml", R"(
        auto stale = () -> [int] { int n = 1; return n?; };
        begin
            int n = 0; [int] p = n?; [int] none = null; [int] gone = stale();
            [double] xs = [2]; string s = "hi";
            xs[0] = 1.5;
            1 / n!
        end)"),
               Catch::Contains("p = → 0\n") && Catch::Contains("none = null\n") &&
                   Catch::Contains("gone = a dangling pointer\n") &&
                   Catch::Contains("xs = [1.5, unset]\n") && Catch::Contains("s = \"hi\"\n"));
}

} // namespace
} // namespace polyc::playground
