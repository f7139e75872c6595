// Looks for a compiler's faults with generated programs, and keeps one small program for each.
#pragma once

#include "tools/generator/generate.hpp"
#include "tools/reducer/reduce.hpp"

namespace polyc::reducer {

struct StressSettings {
    std::uint64_t first_seed = 1;
    std::uint64_t last_seed = 20;
    /// Its size is that of the largest programs. Its seed and `rich` are not looked at.
    generator::Settings programs;
    bool stops_at_first = false;
    std::string folder =
        "faults"; ///< Where the suite goes. It is made when the first fault is found.
};

struct Finding {
    Reduction reduction;
    std::string path;         ///< Where the program was saved.
    std::size_t failures = 1; ///< How many generated programs came down to this.
};

struct StressProgress {
    std::uint64_t seeds_done = 0;
    std::size_t faults = 0;
    std::size_t tokens_left = 0; ///< Of the program that is being reduced. 0 if there is none.
};

struct StressResult {
    std::vector<Finding> findings;
    std::size_t programs = 0;
};

/// Saves each finding as soon as it is made. After Ctrl-C, gives what there is so far.
StressResult stress(const Language& language, const LanguageList& languages,
                    const suites::Settings& tested, const StressSettings& settings,
                    const std::function<void(const StressProgress&)>& on_progress);

} // namespace polyc::reducer
