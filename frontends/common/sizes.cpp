#include "frontends/common/sizes.hpp"

#include "frontends/common/token.hpp"

namespace polyc::frontend {
namespace {

/// Counts objects against a limit, and reports each one that does not fit.
class Budget {
public:
    Budget(std::int64_t bytes, std::string_view holder, Diagnostics& diagnostics)
        : limit_(bytes), left_(bytes), holder_(holder), diagnostics_(diagnostics) {}

    void spend(ir::Type element, std::int64_t count, std::string_view name, Position position) {
        if (count <= left_ / ir::size_of(element)) {
            left_ -= count * ir::size_of(element);
            return;
        }
        diagnostics_.error(position, Code::ObjectTooLarge,
                           "there is no room for {}: {} may take {} MiB in all",
                           name.empty() ? "this" : quote(name), holder_, limit_ >> 20);
    }

private:
    std::int64_t limit_;
    std::int64_t left_;
    std::string_view holder_;
    Diagnostics& diagnostics_;
};

} // namespace

void check_sizes(const ir::Module& module, Diagnostics& diagnostics) {
    Budget globals(ir::max_global_bytes, "a program's globals", diagnostics);
    for (const ir::Global& global : module.globals)
        globals.spend(global.element, global.count, global.source_name, global.position);
    for (const ir::Function& function : module.functions) {
        Budget frame(ir::stack_bytes, "a function's variables", diagnostics);
        for (const ir::ValueId id : function.slots) {
            const ir::Instruction& slot = function[id];
            frame.spend(slot.element, slot.immediate, module.spelling(slot.name), slot.position);
        }
    }
}

} // namespace polyc::frontend
