#include "tools/playground/translation.hpp"

#include "compiler/emit.hpp"
#include "support/failure.hpp"
#include "tools/transpiler/transpile.hpp"

#include <nlohmann/json.hpp>

namespace polyc::playground {
namespace {

std::string sentences_of(const std::vector<transpiler::Remark>& remarks) {
    std::string text;
    for (const transpiler::Remark& remark : remarks) {
        if (remark.line > 0)
            text += fmt::format("Line {}: ", remark.line);
        text += remark.message + '\n';
    }
    return text;
}

} // namespace

views::Json translation_json(const Compilation& compilation, std::string_view target_name) {
    const Unit& unit = compilation.units().front();
    if (!compilation.languages.is_front_end(*unit.language))
        throw Failure("{} cannot be translated.", unit.language->title);
    if (compilation.diagnostics.has_errors())
        throw Failure("A program with errors cannot be translated.");
    const transpiler::Target& target = transpiler::target_named(target_name);
    const transpiler::Transpiled made = transpiler::transpile(unit, target);
    if (!made.refusals.empty())
        throw Failure("{} cannot say this program.\n\n{}", target.title,
                      sentences_of(made.refusals));
    views::Json json = {{"text", made.text}, {"notes", sentences_of(made.notes)}};
    json["origins"] = made.origins;
    // The tokens give the text its colours. C has no front-end to find them.
    const std::string file = fmt::format("translation{}", target.extension);
    if (const Language* language = compilation.languages.of_file(file)) {
        Compilation lexing(compilation.languages, options_for(Artefact::Tokens, {}));
        const Unit& lexed = lexing.add(file, made.text, *language);
        json["tokens"] = views::outline_json(lexed.translation.tokens, lexing.sources);
    }
    return json;
}

} // namespace polyc::playground
