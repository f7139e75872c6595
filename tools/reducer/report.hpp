// Shows a reduced program to its reader, and saves it as a test.
#pragma once

#include "tools/reducer/reduce.hpp"

namespace polyc::reducer {

/// How the program fails, its text and input, and the expected and the actual output.
std::string describe(const Reduction& reduction, std::string_view name, bool colour);

/// Makes the compiler's messages name a file that will last, in place of a temporary one.
void cite(Counterexample& failure, const std::string& temporary, std::string_view lasting);

/// The program's path, and those of its NAME.in, NAME.out, NAME.status and NAME.args.
std::array<std::string, 5> files_of_test(const std::string& path);

/// Writes those files. The last two are there only if they have something to say.
void save_test(const Counterexample& failure, const std::string& path,
               std::span<const std::string> arguments = {});

} // namespace polyc::reducer
