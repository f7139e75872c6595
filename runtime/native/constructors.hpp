// Runs the constructors and destructors of linked C objects, which a C library would otherwise do.
#pragma once

namespace polyc::native {

void run_constructors(int argument_count, char** arguments, char** environment);

/// Runs each destructor at most once, even if one of them exits and so calls this again.
void run_destructors();

} // namespace polyc::native
