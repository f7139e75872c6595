// The flags that `generate` and `stress` share. docs/generator.md describes them.
#pragma once

#include "driver/flags.hpp"
#include "tools/generator/generate.hpp"

namespace polyc::driver {

/// `--with` and `--without`.
Flags feature_flags(generator::Settings& settings);

} // namespace polyc::driver
