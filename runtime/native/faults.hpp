// Compiled code checks nothing: the processor notices, and a signal becomes the run-time error.
#pragma once

namespace polyc::native {

void catch_faults();

} // namespace polyc::native
