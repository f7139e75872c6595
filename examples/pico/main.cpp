// polyc's whole command line, with one more language.
#include "driver/driver.hpp"
#include "frontends/languages.hpp"
#include "pico.hpp"

namespace pico {

constexpr Stages stages = {vocabulary, own_kinds, scan, parse, compile};

} // namespace pico

int main(int argc, char** argv) {
    std::vector<polyc::Language> languages = polyc::builtin_languages();
    languages.push_back({.name = "pico",
                         .title = "Pico",
                         .other_names = {},
                         .extensions = {".pico"},
                         .translate = polyc::frontend::translate<pico::stages>});
    return polyc::driver::main(argc, argv, languages);
}
