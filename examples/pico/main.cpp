// polyc's whole command line, with one more language.
#include "driver/driver.hpp"
#include "frontends/common/lexicon.hpp"
#include "frontends/languages.hpp"
#include "pico.hpp"

namespace pico {

constexpr auto phrases = std::to_array<Phrase>({
    {Idea::And, "and"},
    {Idea::Increment, "$p = $p + 1"},
    {Idea::InitialisedVariable, "let $n = $e"},
    lacking(Idea::For, "count with 'while'"),
});
constexpr Phrasebook phrasebook = {"Pico", phrases, "fun let"};

constexpr Stages stages = {.vocabulary = vocabulary,
                           .own_kinds = own_kinds,
                           .scan = scan,
                           .parse = parse,
                           .check = check,
                           .phrasebook = &phrasebook};

constexpr Notation notation = {.program = "fun main() {\n    $1\n    $2\n}",
                               .variable = "let $1 = 0;",
                               .assignment = "$1 = $2;",
                               .print = "print $1;",
                               .if_then = "if $1 {\n    $2\n}",
                               .if_else = "if $1 {\n    $2\n} else {\n    $3\n}",
                               .while_loop = "while $1 {\n    $2\n}"};

constexpr Lexicon lexicon = {.operators = "and or not", .line_comment = "#", .escape = "\\"};

} // namespace pico

int main(int argc, char** argv) {
    std::vector<polyc::Language> languages = polyc::builtin_languages();
    languages.push_back({.name = "pico",
                         .title = "Pico",
                         .other_names = {},
                         .extensions = {".pico"},
                         .translate = polyc::frontend::translate<pico::stages>,
                         .notation = &pico::notation,
                         .lexicon = &pico::lexicon});
    return polyc::driver::main(argc, argv, languages);
}
