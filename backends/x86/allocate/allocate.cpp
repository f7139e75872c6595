#include "backends/x86/allocate/coalesce.hpp"
#include "backends/x86/allocate/pieces.hpp"
#include "backends/x86/stages.hpp"

namespace polyc::x86 {

void allocate_registers(Function& function) {
    Allocation allocation{function};
    find_uses(function, allocation.numbering, allocation.liveness);
    find_ranges(function, allocation.numbering, allocation.liveness);
    coalesce(function, allocation.numbering, allocation.liveness);
    assign_registers(allocation);
    rewrite(allocation);
}

} // namespace polyc::x86
