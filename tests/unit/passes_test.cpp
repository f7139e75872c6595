// What the golden cases cannot show about the passes: that they are right in any order, that
// division by constants is exact, and that the pipelines are in order.
#include "ir/interpreter/interpreter.hpp"
#include "ir/passes/folding.hpp"
#include "ir/passes/ordering.hpp"
#include "ir/passes/pipeline.hpp"
#include "ir/text/text.hpp"
#include "ir/verifier.hpp"
#include "support/source.hpp"
#include "system/file.hpp"
#include "tests/unit/random_module.hpp"

#include <catch2/catch.hpp>

namespace polyc::ir {
namespace {

constexpr std::array machines = {Machine::Registers32, Machine::Registers64, Machine::Stack};

/// The output and the exit status. Nothing if the program takes too long.
std::optional<std::string> behaviour_of(const Module& module, std::uint64_t max_steps) {
    const Sources sources;
    StringOutput output;
    const Outcome outcome =
        start(module, sources, {.arguments = {"random"}, .output = &output, .max_steps = max_steps})
            ->finish();
    if (outcome.reached_step_limit)
        return std::nullopt;
    return output.text() + "status " + std::to_string(outcome.status);
}

/// Every other seed gets the real pipeline.
std::vector<const Pass*> passes_for(unsigned seed, Machine machine) {
    if (seed % 2 == 0)
        return pipeline(2, machine);
    std::mt19937 random(seed);
    std::vector<const Pass*> passes(40);
    for (const Pass*& pass : passes)
        pass = &all_passes()[random() % all_passes().size()];
    passes[random() % 8] = find_pass("ssa");
    return passes;
}

TEST_CASE("passes in any order keep a module well formed and its behaviour the same", "[passes]") {
    const char* wanted = std::getenv("POLYC_SEEDS");
    const unsigned seeds = wanted != nullptr ? std::stoul(wanted) : 600;
    unsigned compared = 0;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        Module module = RandomModule(seed).module();
        REQUIRE(verify(module).empty());
        const std::optional<std::string> expected = behaviour_of(module, 50'000);
        compared += expected ? 1 : 0;
        const Machine machine = machines[seed % machines.size()];
        for (const Pass* pass : passes_for(seed, machine)) {
            const Module before = module;
            if (!pass->run(module, machine))
                continue;
            const std::vector<Violation> violations = verify(module);
            if (violations.empty() && (!expected || behaviour_of(module, 500'000) == expected))
                continue;
            FAIL("seed " << seed << ": " << pass->name << " gives "
                         << (violations.empty() ? "other behaviour" : violations[0].message)
                         << " on\n"
                         << print(before).text);
        }
    }
    CHECK(compared > seeds * 9 / 10);
}

TEST_CASE("a pass that reports no change has made none", "[passes]") {
    for (unsigned seed = 0; seed < 40; ++seed) {
        Module module = RandomModule(seed).module();
        std::string before = print(module).text;
        run_passes(module, passes_for(seed, Machine::Registers64), Machine::Registers64,
                   [&](const Pass& pass, bool changed) {
                       INFO("seed " << seed << ": " << pass.name);
                       const std::string previous = std::exchange(before, print(module).text);
                       REQUIRE((changed || before == previous));
                   });
    }
}

/// Runs a function that is one block of arithmetic.
std::int64_t result_of(const Function& function, std::int64_t argument) {
    IdVector<ValueId, std::int64_t> bits(function.values.size());
    for (const ValueId value : function.values.ids())
        bits[value] = function[value].is(Opcode::Parameter) ? argument : function[value].immediate;
    for (const ValueId value : function[entry_block].instructions) {
        const SmallList<ValueId>& operands = function[value].operands;
        const std::int64_t first = bits[operands[0]];
        if (function[value].is(Opcode::Return))
            return first;
        bits[value] = fold(function, function[value], first, bits[operands.back()]).value_or(0);
    }
    return 0;
}

/// Small numbers, and those around each power of two and of ten.
std::vector<std::int64_t> awkward_numbers(Type type) {
    std::vector<std::int64_t> numbers = {least_of(type), ~least_of(type), 641, 10007, 1000003};
    for (std::int64_t number = -30; number <= 30; ++number)
        numbers.push_back(number);
    for (const std::int64_t base : {2, 10}) {
        for (std::int64_t power = base; power <= ~least_of(type) / base;) {
            power *= base;
            numbers.insert(numbers.end(), {power - 1, power, power + 1, -power, -power - 1});
        }
    }
    return numbers;
}

void check_division(Machine machine, Type type, Opcode opcode, std::int64_t divisor) {
    Module module;
    const FunctionId id = module.add_function("f", Linkage::Public, type);
    Builder builder(module, id);
    const ValueId parameter = builder.parameter(type, "x");
    builder.return_value(builder.binary(opcode, parameter, builder.constant(type, divisor)));
    builder.finish();
    const bool is_expanded = find_pass("divide")->run(module, machine);
    INFO(info(opcode).name << " " << name_of(type) << " by " << divisor);
    if (machine == Machine::Registers64)
        REQUIRE(is_expanded == (divisor != least_of(type) && divisor != 1 && divisor != -1));

    // The greatest errors come just before the last multiple of the divisor.
    const std::int64_t last = ~least_of(type) / divisor * divisor;
    for (const std::int64_t dividend :
         {least_of(type), ~least_of(type), last, last - 1, -last, 1 - last, divisor, ~divisor,
          std::int64_t{0}, std::int64_t{-1}, std::int64_t{123456789}}) {
        const auto expected = evaluate_binary(opcode, type, dividend, divisor);
        if (expected && result_of(module[id], dividend) != expected)
            FAIL("is wrong for " << dividend);
    }
}

TEST_CASE("division by a constant is exact at the edges", "[passes]") {
    const Machine machine = GENERATE(Machine::Registers32, Machine::Registers64);
    const Type type = GENERATE(Type::I32, Type::I64);
    const Opcode opcode = GENERATE(Opcode::Div, Opcode::Rem);
    for (const std::int64_t divisor : awkward_numbers(type)) {
        if (divisor != 0)
            check_division(machine, type, opcode, divisor);
    }
}

TEST_CASE("the test for a multiple of an odd constant is exact at the edges", "[passes]") {
    const Type type = GENERATE(Type::I32, Type::I64);
    for (const std::int64_t divisor : awkward_numbers(type)) {
        if (divisor < 3 || divisor % 2 == 0)
            continue;
        Module module;
        const FunctionId id = module.add_function("f", Linkage::Public, Type::I32);
        Builder out(module, id);
        const ValueId remainder =
            out.binary(Opcode::Rem, out.parameter(type, "x"), out.constant(type, divisor));
        out.return_value(out.binary(Opcode::Eq, remainder, out.zero(type)));
        out.finish();
        REQUIRE(find_pass("divide")->run(module, Machine::Registers32));
        const std::int64_t last = ~least_of(type) / divisor * divisor;
        std::vector<std::int64_t> dividends = awkward_numbers(type);
        dividends.insert(dividends.end(), {last, last - 1, -last, -last - 1, -divisor});
        // Just past the last multiples lie those that wrap, whose products are the nearest misses.
        const auto beyond = static_cast<std::uint64_t>(last) + divisor;
        for (const std::uint64_t wrapped : {beyond, -beyond})
            dividends.push_back(wrap(type, static_cast<std::int64_t>(wrapped)));
        for (const std::int64_t dividend : dividends) {
            if (result_of(module[id], dividend) != (dividend % divisor == 0 ? 1 : 0))
                FAIL(dividend << " by " << divisor);
        }
    }
}

bool holds(const Constraint& constraint, const std::vector<const Pass*>& passes) {
    const auto first = std::find(passes.begin(), passes.end(), find_pass(constraint.pass));
    if (first == passes.end())
        return true;
    const auto past_last = std::find(passes.rbegin(), passes.rend(), *first).base();
    const Pass* other = find_pass(constraint.other);
    switch (constraint.relation) {
    case Relation::Needs: return std::count(passes.begin(), first, other) > 0;
    case Relation::Leaves: return std::count(past_last, passes.end(), other) > 0;
    default: return std::count(passes.begin(), past_last, other) == 0;
    }
}

TEST_CASE("every pipeline obeys the ordering constraints", "[passes]") {
    for (const Constraint& constraint : ordering) {
        INFO(constraint.pass << " and " << constraint.other << ": " << constraint.reason);
        REQUIRE((find_pass(constraint.pass) != nullptr && find_pass(constraint.other) != nullptr));
        for (const Machine machine : machines) {
            CHECK(holds(constraint, pipeline(1, machine)));
            CHECK(holds(constraint, pipeline(2, machine)));
        }
    }
}

TEST_CASE("every pass is run at -O2, tested and described", "[passes]") {
    const std::vector<const Pass*> used = pipeline(2, Machine::Registers32);
    const std::string manual = read_file(POLYC_SOURCE_DIR "/docs/passes.md");
    CHECK(std::count(used.begin(), used.end(), nullptr) == 0);
    for (const Pass& pass : all_passes()) {
        const std::string name(pass.name);
        INFO(name);
        CHECK(std::count(used.begin(), used.end(), &pass) > 0);
        CHECK(file_exists(POLYC_SOURCE_DIR "/tests/golden/passes/" + name + ".txt"));
        CHECK(manual.find("\n### " + name + "\n") != std::string::npos);
    }
}

} // namespace
} // namespace polyc::ir
