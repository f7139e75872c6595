// The names that a module's symbols, and those of the runtime, have in assembly.
#pragma once

#include "backends/x86/machine.hpp"
#include "backends/x86/program.hpp"

#include <string>
#include <unordered_set>

namespace polyc::x86 {

/// Each name starts with `$`, so that yasm takes none for a register or a keyword.
class Symbols {
public:
    explicit Symbols(const Program& program);

    /// For the anchors up to `Helper`. Remembers which external names were asked for.
    const std::string& name_of(Anchor anchor, std::size_t symbol);
    const std::vector<std::string>& externals_used() const { return externals_used_; }

private:
    struct Entry {
        std::string name;
        bool needs_declaring = false;
    };

    std::vector<Entry>& table_of(Anchor anchor);
    void name_module_symbols(const ir::Module& module, bool private_ones);
    std::string claim(std::string_view name);

    std::array<std::vector<Entry>, 4> tables_;
    std::unordered_set<std::string> taken_;
    std::vector<std::string> externals_used_;
};

} // namespace polyc::x86
