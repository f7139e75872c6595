// Decides how much room the string buffers of a program need. A capacity counts characters, and a
// buffer has the bytes for that many and a NUL. An array of buffers is one block of them.
#pragma once

#include "frontends/checked/tree.hpp"

namespace polyc::lowering {

using namespace checked;

class Buffers {
public:
    explicit Buffers(const Tree& tree);

    /// No text can ever be longer than the greatest capacity or literal in the program.
    std::int64_t longest_text() const { return longest_text_; }
    /// The most bytes that one character of this program's texts can have.
    std::int64_t character_width() const { return character_width_; }
    std::int64_t bytes_for(std::int64_t capacity) const { return capacity * character_width_ + 1; }
    /// The capacity of a function's result, which is enough for any text if the type gives none.
    std::int64_t result_capacity(TypeId buffer) const;
    /// If no function changes a buffer that it is passed, then a literal argument needs no copy.
    bool are_parameters_changed() const { return are_parameters_changed_; }

    /// Whether a variable is a buffer or an array of them.
    bool holds_text(SymbolId variable) const;
    /// Whether a variable holds text, and its capacity is known only when the program runs.
    bool has_varying_capacity(SymbolId variable) const;
    /// Whether a variable is a buffer that always holds one literal.
    bool is_constant(SymbolId variable) const;

private:
    bool is_assigned(SymbolId variable) const;

    const Tree& tree_;
    std::int64_t longest_text_ = 0;
    std::int64_t character_width_ = 1;
    bool are_parameters_changed_ = false;
};

} // namespace polyc::lowering
