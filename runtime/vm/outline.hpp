// Where the instructions and the labels of VM text are, for editors. Text with errors has one too.
#pragma once

#include "runtime/vm/vm.hpp"

namespace polyc::vm {

struct Outline {
    struct Mnemonic {
        SourceRange range;
        Opcode opcode;
    };
    /// A definition or a use.
    struct Label {
        SourceRange range;
        bool is_defined_here;
        Position definition = {}; ///< The definition that counts. Nowhere if there is none.
    };

    // Both are in the order of the text.
    std::vector<Mnemonic> mnemonics;
    std::vector<Label> labels;
    bool has_additions = false; ///< The text may use the instructions that polyc adds.
};

Outline outline(const SourceFile& file, Dialect dialect);

} // namespace polyc::vm
