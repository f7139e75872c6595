// `polyc generate`: writes a random valid program.
#include "tools/generator/generate.hpp"

#include "driver/commands.hpp"
#include "driver/generator_flags.hpp"
#include "driver/options.hpp"
#include "system/file.hpp"

#include <filesystem>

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
        switch_flag("--portable", "Keep to what the manual defines and the real VMs run",
                    settings.portable),
        line.output_flag(),
    };
    if (!line.parse(flags + feature_flags(settings)))
        return success_status;
    const generator::Generated program = generator::generate(*language, languages, settings);
    if (!program.input.empty()) {
        if (line.output.empty() || line.output == standard_stream)
            throw Failure("a program with input needs -o, so that NAME.in can go beside it");
        write_file(std::filesystem::path(line.output).replace_extension(".in"), program.input);
    }
    line.write_output(program.source);
    return success_status;
}

} // namespace

const Command generate_command = {
    .name = "generate",
    .operands = Operands::None,
    .summary = "Write a random valid program",
    .examples = "  polyc generate --lang grace --seed 7 --rich -o random.grc\n"
                "  polyc generate --lang lpis --seed 1 --portable --size 5 --without loops,arrays",
    .run = generate,
};

} // namespace polyc::driver
