// What the reducer takes to be defined, which portable programs must be, and polyc against itself.
// tests/reducer has the tests of the commands.
#include "frontends/languages.hpp"
#include "tools/generator/generate.hpp"
#include "tools/generator/random.hpp"
#include "tools/reducer/reduce.hpp"

#include <catch2/catch.hpp>

#include <cstdlib>

namespace polyc {
namespace {

using generator::Feature;
using generator::FeatureSet;

std::vector<std::string_view> liberties_in(const Language& language,
                                           const reducer::Example& example) {
    return describe(reducer::Reference(language, "program", {}).liberties_of(example));
}

TEST_CASE("a portable program takes no liberty with its manual", "[reducer]") {
    const LanguageList languages(builtin_languages());
    const FeatureSet beyond_manual = {Feature::OwnRules, Feature::AssignmentValues,
                                      Feature::Subprograms, Feature::ArrayLoops};
    const char* wanted = std::getenv("POLYC_SEEDS");
    const std::uint64_t seeds = wanted != nullptr ? std::strtoull(wanted, nullptr, 10) : 8;
    for (const char* name : {"gr8", "mml", "cedilha", "lpis", "grace"}) {
        const Language& language = languages.named(name);
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            generator::Random random(seed);
            generator::Settings settings = {
                .seed = seed, .size = random.between(1, 80), .portable = true};
            settings.with =
                (FeatureSet::of_bits(random.bits()) & generator::features_of(language, languages)) -
                beyond_manual;
            for (int count = random.between(0, 4); count > 0; --count)
                settings.without = settings.without |
                                   FeatureSet::of_bits(std::uint64_t{1} << random.between(0, 9));
            INFO(name << " --seed " << seed << " --size " << settings.size << " --with "
                      << settings.with.names() << " --without " << settings.without.names());
            const generator::Generated program = generate(language, languages, settings);
            CHECK(liberties_in(language, {program.source, program.input}).empty());
        }
    }
}

TEST_CASE("each liberty is noticed", "[reducer]") {
    const LanguageList languages(builtin_languages());
    const auto only = [&](const char* language, const std::string& source) {
        const std::vector<std::string_view> taken =
            liberties_in(languages.named(language), {source});
        return taken.size() == 1 ? std::string(taken[0]) : std::to_string(taken.size());
    };
    CHECK(only("mml", "begin int x = 2147483646; x + 1!! -x - 2!! end") == "0");
    CHECK(only("mml", "begin int x = 2147483647; x + 1!! end") == "an integer wraps");
    CHECK(only("cedilha", "int mainha() { int x = 4000000000; escreve(x * 2); }") == "0");
    CHECK(only("cedilha", "int mainha() { int x = 4000000000; escreve(x * x); }") ==
          "an integer wraps");
    CHECK(only("mml", "begin int x; x!! end") == "it reads a variable that it has not set");
    CHECK(only("cedilha", "int mainha() { int v[2]; escreve(v[1]); }") ==
          "it reads a variable that it has not set");
    CHECK(only("mml", "begin input!! end") == "it reads past the end of its input");
    CHECK(only("mml", "auto f = () -> int { 1!! }; begin f()!! end") ==
          "a function may end without a result");
    CHECK(only("mml", "begin int x = 0; 1 / x!! end") == "a division fails");
    CHECK(only("lpis", "VAR a1; BEGINNING WRITE a1; END") == "it uses an extension");
}

TEST_CASE("a fault of one back end at one level is followed", "[reducer]") {
    const TemporaryFolder folder;
    suites::Settings settings;
    settings.polyc_path = folder / "polyc";
    settings.backends = {Backend::Vm, Backend::Ir};
    settings.compiler.timeout = 120;
    write_file(settings.polyc_path, R"sh(#!/bin/bash
[[ $* == *"vm -O1"* ]] && sed -i 's/</>/' "${@: -1}"
exec ")sh" POLYC_BINARY R"sh(" "$@")sh",
               FileKind::Executable);

    const LanguageList languages(builtin_languages());
    const Language& mml = languages.named("mml");
    const reducer::Reference reference(mml, "p.mml", {});
    reducer::Subject subject(settings, mml, "p.mml", {});
    const reducer::Example example = {
        "begin\n  int total = 3; // A comment.\n  total!!\n  if (total < 9) total * 2!!\nend\n"};
    const auto failure = find_failure(example, reference, subject, reducer::Patience::Full);
    REQUIRE(failure);
    const reducer::Counterexample smallest =
        reduce(*failure, reference, subject, {reducer::Patience::Full}, [](std::size_t) {
        }).smallest;
    CHECK(smallest.trial.configuration.label() == "vm -O1");
    CHECK(smallest.example.source == "begin\n  0 < 1!!\nend\n");
    CHECK(smallest.expected.output == "1\n");
    CHECK(smallest.trial.completion.output == "0\n");
}

} // namespace
} // namespace polyc
