// Properties that hold of all programs, tried on the project's own and on seeded random ones.
#include "compiler/compilation.hpp"
#include "frontends/languages.hpp"
#include "ir/text/text.hpp"
#include "tests/unit/sandbox.hpp"

#include <catch2/catch.hpp>

#include <random>

namespace polyc {
namespace {

struct Sample {
    std::string name;
    const Language* language;
    std::string text;
};

const LanguageList& known_languages() {
    static const LanguageList languages(builtin_languages());
    return languages;
}

Compilation verifying_compilation() {
    CompileOptions options;
    options.verify = true;
    return {known_languages(), options};
}

/// The examples, with rich generated programs.
std::vector<Sample> samples() {
    const LanguageList& languages = known_languages();
    std::set<std::string> paths;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(POLYC_SOURCE_DIR "/examples"))
        paths.insert(entry.path());
    std::vector<Sample> all;
    for (const std::string& path : paths) {
        const Language* language = languages.of_file(path);
        if (language != nullptr && !is_vm_code(*language))
            all.push_back({path, language, read_file(path)});
    }
    const Sandbox box;
    for (const Language& language : languages.all()) {
        for (int seed = 1; seed <= 4 && languages.is_front_end(language); ++seed) {
            const Completion done =
                box.polyc({"generate", "--rich", "--lang", std::string(language.name), "--seed",
                           std::to_string(seed)});
            REQUIRE(done.exited_with(0));
            all.push_back({fmt::format("{} seed {}", language.name, seed), &language, done.output});
        }
    }
    return all;
}

/// Either valid IR, or errors that each have a place.
bool gets_an_answer(const Language& language, std::string text) {
    Compilation compilation = verifying_compilation();
    const bool has_module =
        compilation.add("sample", std::move(text), language).translation.module.has_value();
    const std::vector<Diagnostic> said = compilation.diagnostics.sorted();
    return has_module != compilation.diagnostics.has_errors() &&
           std::all_of(said.begin(), said.end(), [&](const Diagnostic& diagnostic) {
               return render(diagnostic, compilation.sources).starts_with("sample:");
           });
}

TEST_CASE("IR text reads back to the same text, before and after the passes", "[property]") {
    const Language& ir_text = known_languages().named("ir");
    for (const Sample& sample : samples()) {
        INFO(sample.name);
        Compilation compilation = verifying_compilation();
        const Unit& unit = compilation.add("sample", sample.text, *sample.language);
        const std::optional<Build> optimised =
            compilation.build({.goal = Goal::OptimisedIr, .extent = ir::Extent::Part});
        REQUIRE(optimised);
        for (const ir::Module* module : {&*unit.translation.module, &optimised->module}) {
            const std::string text = ir::print(*module).text;
            const auto& again = compilation.add("again", text, ir_text).translation.module;
            CHECK((again ? ir::print(*again).text : "refused") == text);
        }
    }
}

TEST_CASE("any prefix of a valid program, or one with a piece cut out, gets an answer",
          "[property]") {
    constexpr std::size_t cuts = 60;
    std::mt19937 random(1);
    for (const Sample& sample : samples()) {
        const std::size_t size = sample.text.size();
        for (std::size_t cut = 0; cut < cuts; ++cut) {
            const std::size_t first = random() % size;
            const std::size_t last = std::min(size, first + 1 + random() % 12);
            const std::string prefix = sample.text.substr(0, first);
            INFO(sample.name << ", bytes " << first << " to " << last);
            CHECK(gets_an_answer(*sample.language, prefix));
            CHECK(gets_an_answer(*sample.language, prefix + sample.text.substr(last)));
        }
    }
}

TEST_CASE("every prefix of IR text gets an answer", "[property]") {
    const Sandbox box;
    const std::string text =
        box.polyc({"--emit", "ir", POLYC_SOURCE_DIR "/examples/specialities/functions.mml"}).output;
    REQUIRE(!text.empty());
    for (std::size_t size = 0; size < text.size(); size += 1 + size / 500) {
        INFO(size);
        CHECK(gets_an_answer(known_languages().named("ir"), text.substr(0, size)));
    }
}

} // namespace
} // namespace polyc
