// `polyc generate`: writes a random valid program.
#include "tools/generator/generate.hpp"

#include "driver/commands.hpp"
#include "driver/options.hpp"

namespace polyc::driver {
namespace {

int generate(CommandLine& line) {
    const LanguageList& languages = line.polyc.languages;
    const Language* language = nullptr;
    generator::Settings settings;
    constexpr int largest = generator::Settings::largest_size;
    const Flags flags = {
        required(language_flag(languages, language, "The language to write in")),
        required({"--seed", "N", "The same seed gives the same behaviour in every language",
                  [&](Value seed) { settings.seed = number<std::uint64_t>(seed); }}),
        {"--size", "N", "How large a program to write (60)",
         [&](Value size) { settings.size = number<int>(size, 1, largest); }},
        switch_flag("--rich", "Also use what only this language has", settings.rich),
        line.output_flag(),
    };
    if (line.parse(flags))
        line.write_output(generator::generate(*language, languages, settings));
    return success_status;
}

} // namespace

const Command generate_command = {
    .name = "generate",
    .operands = Operands::None,
    .summary = "Write a random valid program",
    .examples = "  polyc generate --lang grace --seed 7 --rich -o random.grc",
    .run = generate,
};

} // namespace polyc::driver
