// Removes the functions and globals that no public symbol leads to.
// Needs: nothing. Keeps: every body that remains.
#include "ir/passes/passes.hpp"

#include <algorithm>

namespace polyc::ir {
namespace {

class Marker {
public:
    explicit Marker(Module& module)
        : module_(module), functions_(module.functions.size()), globals_(module.globals.size()) {}

    bool run() {
        for (const FunctionId function : module_.functions.ids()) {
            if (module_[function].linkage == Linkage::Public)
                pending_.emplace_back(function);
        }
        for (const GlobalId global : module_.globals.ids()) {
            if (module_[global].linkage == Linkage::Public)
                pending_.emplace_back(global);
        }
        while (!pending_.empty()) {
            const Datum datum = pending_.back();
            pending_.pop_back();
            if (const auto* function = std::get_if<FunctionId>(&datum))
                mark(*function);
            else if (const auto* global = std::get_if<GlobalId>(&datum))
                mark(*global);
        }
        if (marked_ == functions_.size() + globals_.size())
            return false;
        module_.keep_symbols(functions_, globals_);
        return true;
    }

private:
    void mark(GlobalId id) {
        if (globals_[id])
            return;
        globals_[id] = true;
        ++marked_;
        pending_.insert(pending_.end(), module_[id].initial.begin(), module_[id].initial.end());
    }

    void mark(FunctionId id) {
        if (functions_[id])
            return;
        functions_[id] = true;
        ++marked_;
        const Function& function = module_[id];
        for (const Block& block : function.blocks) {
            for (const ValueId value : block.instructions) {
                for (const ValueId operand : function[value].operands) {
                    if (function[operand].is(Opcode::Function))
                        pending_.emplace_back(function[operand].function());
                    else if (function[operand].is(Opcode::Global))
                        pending_.emplace_back(function[operand].global());
                }
            }
        }
    }

    Module& module_;
    IdVector<FunctionId, bool> functions_;
    IdVector<GlobalId, bool> globals_;
    std::size_t marked_ = 0;
    std::vector<Datum> pending_;
};

} // namespace

bool remove_unused_symbols(Module& module, Machine /*machine*/) {
    return Marker(module).run();
}

} // namespace polyc::ir
