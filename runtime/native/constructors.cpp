#include "runtime/native/constructors.hpp"

using Constructor = void (*)(int, char**, char**);
using Destructor = void (*)();

extern "C" {
// The linker gathers the sections of these names, sorted by priority, and marks their bounds.
extern const Constructor __preinit_array_start[], __preinit_array_end[];
extern const Constructor __init_array_start[], __init_array_end[];
extern const Destructor __fini_array_start[], __fini_array_end[];

// Older compilers fill `.ctors` and `.dtors` instead, in the opposite order. ld moves those into
// the arrays above. lld does not, so crtbegin.cpp and crtend.cpp mark their bounds.
extern const Constructor polyc_ctors_start[], polyc_ctors_end[];
extern const Destructor polyc_dtors_start[], polyc_dtors_end[];
}

namespace polyc::native {
namespace {

const Destructor* next_in_dtors = polyc_dtors_start;
const Destructor* last_in_fini_array = __fini_array_end;

} // namespace

void run_constructors(int argument_count, char** arguments, char** environment) {
    for (const Constructor* next = __preinit_array_start; next < __preinit_array_end; ++next)
        (*next)(argument_count, arguments, environment);
    for (const Constructor* last = polyc_ctors_end; last > polyc_ctors_start;)
        (*--last)(argument_count, arguments, environment);
    for (const Constructor* next = __init_array_start; next < __init_array_end; ++next)
        (*next)(argument_count, arguments, environment);
}

void run_destructors() {
    while (last_in_fini_array > __fini_array_start)
        (*--last_in_fini_array)();
    while (next_in_dtors < polyc_dtors_end)
        (*next_in_dtors++)();
}

} // namespace polyc::native
