// What the functions of one module share while they are compiled.
#pragma once

#include "backends/x86/target.hpp"
#include "ir/module.hpp"

#include <unordered_map>
#include <vector>

namespace polyc::x86 {

class Program {
public:
    Program(const ir::Module& module, Architecture architecture);

    const ir::Module& module() const { return module_; }
    const Target& target() const { return target_; }
    /// None stands for a function that is called through a pointer.
    const Convention& convention_of(ir::FunctionId function) const {
        return function && is_internal_[function] ? target_.internal : target_.standard;
    }

    /// The place in the pool of the real with these bits.
    std::size_t add_real(std::int64_t bits);
    const std::vector<std::int64_t>& reals() const { return reals_; }

private:
    const ir::Module& module_;
    const Target& target_;
    IdVector<ir::FunctionId, bool> is_internal_;
    std::vector<std::int64_t> reals_;
    std::unordered_map<std::int64_t, std::size_t> real_places_;
};

} // namespace polyc::x86
