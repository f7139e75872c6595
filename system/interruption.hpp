// Puts off Ctrl-C and its like, so that destructors can remove files and end processes first.
#pragma once

#include <csignal>

namespace polyc {

/// While this lives, SIGINT, SIGTERM, SIGHUP and SIGQUIT wait; one that came takes effect when it
/// dies. Threads started meanwhile hold them too.
class InterruptsHeld {
public:
    InterruptsHeld();
    ~InterruptsHeld();
    InterruptsHeld(const InterruptsHeld&) = delete;
    InterruptsHeld& operator=(const InterruptsHeld&) = delete;

private:
    sigset_t before_{};
};

/// Whether such a signal is waiting, so that long work should stop.
bool is_interrupted();

} // namespace polyc
