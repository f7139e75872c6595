// The whole command line, for any list of languages. A compiler for a new language is a `main`
// that calls this one.
#pragma once

#include "frontends/common/language.hpp"

#include <vector>

// polyc's CMake package defines this, so that a compiler built elsewhere finds librts.a.
#ifndef POLYC_RUNTIME_FOLDER
#define POLYC_RUNTIME_FOLDER ""
#endif

namespace polyc::driver {

/// Returns the exit status, unless it ends or replaces the process itself. IR text and VM code
/// are added to `languages`. The runtime is sought in `../lib/polyc` from the executable's folder,
/// and then in `runtime_folder`.
int main(int argc, char** argv, std::vector<Language> languages,
         const char* runtime_folder = POLYC_RUNTIME_FOLDER);

} // namespace polyc::driver
