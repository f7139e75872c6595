// Writes random valid programs. One abstract program is made from the seed, what the language
// lacks is rewritten, and the result is written in that language's syntax.
#pragma once

#include "compiler/language_list.hpp"

namespace polyc::generator {

struct Settings {
    /// Even with every call inlined, the five languages then stay below the limit on a source.
    static constexpr int largest_size = 50'000;

    std::uint64_t seed = 0;
    int size = 60;     ///< About how many statements to write.
    bool rich = false; ///< Also use what only this language has.
};

/// Throws a `Failure`, which lists those of `languages` that will do, if `language` will not.
std::string generate(const Language& language, const LanguageList& languages,
                     const Settings& settings);

} // namespace polyc::generator
