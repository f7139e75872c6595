// Translates a suite into another language, with the files that say what its programs must do.
#pragma once

#include "tools/transpiler/transpile.hpp"

namespace polyc::suites {

struct TranslationSettings {
    std::string from; ///< A folder.
    std::string into; ///< Another, which is made if it is missing.
    const transpiler::Target& target;
    bool is_exact = false;
    const Language* language = nullptr; ///< If set, only the programs in this language.
    bool strict = false;
};

struct TranslatedSuite {
    std::size_t translated = 0;
    std::string report; ///< The notes, what was left out and why, and the counts.
};

/// Throws a `Failure` if there are no programs, or if a file cannot be written.
TranslatedSuite translate_suite(const TranslationSettings& settings, const LanguageList& languages);

} // namespace polyc::suites
