// What the views show of a file of VM code, which goes through no compiler: its tokens, its labels,
// the instructions that were loaded, and the flow of control between them.
#pragma once

#include "compiler/flow_graph.hpp"
#include "frontends/common/language.hpp"
#include "runtime/vm/outline.hpp"

#include <map>

namespace polyc::views {

class VmCode {
public:
    /// The code that jumps can reach from the start, or from a label whose address is pushed.
    struct Routine {
        std::string name;
        std::vector<GraphBlock> blocks; ///< Their rows point into the `VmCode`.
    };

    /// There is no program if the text has errors. All three must outlive this object.
    VmCode(const SourceFile& file, vm::Dialect dialect, const std::optional<vm::Program>& program);

    std::vector<OutlineItem> tokens() const;
    /// A table of where each label is defined and used.
    Listing labels() const;
    /// One instruction to a line, with its number.
    Listing listing() const;
    std::vector<Routine> routines() const;

private:
    std::string_view text(SourceRange range) const;
    void find_blocks();
    std::vector<std::size_t> successors(std::size_t first) const;
    std::size_t end_of_block(std::size_t first) const;
    Routine routine_from(std::size_t entry) const;

    const SourceFile& file_;
    vm::Dialect dialect_;
    vm::Outline outline_;
    const vm::Program* program_;
    std::vector<std::string> spellings_; ///< One for each instruction.
    /// The heading of each block, by its first instruction: a label, or else that number.
    std::map<std::size_t, std::string> headings_;
    std::multimap<std::size_t, SourceRange> labels_; ///< By the instruction that follows them.
};

} // namespace polyc::views
