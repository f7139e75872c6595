// What the functions of one module share while they are compiled.
#pragma once

#include "backends/x86/final/places.hpp"
#include "backends/x86/symbols.hpp"
#include "backends/x86/target.hpp"
#include "ir/module.hpp"

namespace polyc::x86 {

class ModuleContext {
public:
    ModuleContext(const ir::Module& source, const Sources& sources, const Options& chosen);

    /// How `function` takes its arguments. Pass no function for a call through a pointer.
    const Convention& convention_of(ir::FunctionId function) const {
        return function && is_internal_[function] ? target.internal : target.standard;
    }

    const ir::Module& module;
    const Options options;
    const Target& target;
    SymbolTable symbols;
    PlaceTable places;

private:
    /// True for a function that only this module calls, and only by name.
    IdVector<ir::FunctionId, bool> is_internal_;
};

} // namespace polyc::x86
