// `gr8` and `mml`: polyc with the command line of the IST course's compilers.
#include "driver/commands.hpp"
#include "driver/emit.hpp"
#include "driver/file_compilation.hpp"
#include "support/wording.hpp"
#include "system/file.hpp"

namespace polyc::driver {
namespace {

constexpr std::array<std::string_view, 2> target_names = {"asm", "xml"};

/// The course's `-O` takes no value, while ours takes a level. So `-O` means `-O2` unless the next
/// argument is a level.
void complete_bare_levels(std::vector<std::string>& arguments) {
    for (std::size_t at = 0; at < arguments.size() && arguments[at] != "--"; ++at) {
        const bool has_level =
            at + 1 < arguments.size() &&
            std::count(level_names.begin(), level_names.end(), arguments[at + 1]) > 0;
        if (arguments[at] == "-o" || arguments[at] == "--output")
            ++at;
        else if (arguments[at] == "-O" && !has_level)
            arguments[at] = "-O2";
    }
}

int build_tree_only(const CommandLine& line, Options options) {
    options.compile.front_end.last_stage = Stage::Syntax;
    FileCompilation compilation(options);
    compilation.add_files(line.files);
    return compilation.report();
}

int compile_as_course(CommandLine& line) {
    Options options(line);
    options.language = &options.languages.named(file_name_of(line.polyc.called_as));
    std::optional<bool> target_is_xml;
    bool tree_only = false;
    const Flags own = {
        {"--target", "KIND", "asm or xml; by default the extension of -o decides, or else asm",
         [&](Value kind) { target_is_xml = choice<bool>(kind, target_names); }},
        switch_flag("--tree", "Only build the syntax tree, and write nothing", tree_only),
        line.output_flag(),
        {"-O", "[LEVEL]", "Optimise, at level 0, 1 or 2 (the default)", level_flag(options).set},
        debug_flag(options),
    };
    complete_bare_levels(line.arguments);
    if (!line.parse(own + diagnostic_flags(options)))
        return success_status;
    if (tree_only)
        return build_tree_only(line, options);

    const bool is_xml = target_is_xml.value_or(lower_case(extension_of(line.output)) == ".xml");
    if (line.output.empty() && line.files[0] != standard_stream) {
        line.set_output(
            fmt::format("{}.{}", without_extension(line.files[0]), is_xml ? "xml" : "asm"));
    }
    return write_artefact(line, options, is_xml ? Artefact::Xml : Artefact::X86);
}

} // namespace

const Command course_command = {
    .name = "",
    .operands = Operands::Files,
    .summary = "Compile as the IST course's compiler does, to NAME.asm beside the source",
    .examples = "  gr8 --target asm f.gr8 && yasm -felf32 f.asm && ld -melf_i386 -o f f.o -lrts\n"
                "  mml -o tree.xml f.mml",
    .run = compile_as_course,
};

} // namespace polyc::driver
