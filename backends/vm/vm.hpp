// The stack-VM back end: IR to text for the Minho virtual machine.
#pragma once

#include "ir/module.hpp"
#include "support/listing.hpp"

#include <optional>

namespace polyc {
class Diagnostics;
class Sources;
} // namespace polyc

namespace polyc::stack {

struct Options {
    bool portable = false; ///< Refuse a program that the real VMs cannot run.
};

/// Takes a module that was linked with `Extent::Whole`. Gives nothing after reporting errors.
std::optional<Listing> generate(const ir::Module& module, const Sources& sources,
                                const Options& options, Diagnostics& diagnostics);

} // namespace polyc::stack
