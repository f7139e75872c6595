// Writes random valid programs. One abstract program is made from the seed, what the language
// lacks is rewritten, and the transpiler's writer for that language writes the result.
#pragma once

#include "compiler/language_list.hpp"
#include "tools/generator/features.hpp"

namespace polyc::generator {

struct Settings {
    /// Even with every call inlined, the five languages then stay below the limit on a source.
    static constexpr int largest_size = 50'000;

    std::uint64_t seed = 0;
    int size = 60;         ///< About how many statements to write.
    bool rich = false;     ///< Also use what only this language has.
    bool portable = false; ///< Keep to what the manual defines and the real VMs can run.
    FeatureSet with = {};
    FeatureSet without = {};
};

struct Generated {
    std::string source;
    std::string input; ///< One number to a line. Empty without `Feature::Input`.
};

/// What `Settings::with` may hold. This and `generate` throw a `Failure`, which lists those of
/// `languages` that will do, if `language` will not.
FeatureSet features_of(const Language& language, const LanguageList& languages);

Generated generate(const Language& language, const LanguageList& languages,
                   const Settings& settings);

} // namespace polyc::generator
