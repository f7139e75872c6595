// All that the compiler knows about one version of one file. The server compiles the whole file
// after every edit, which takes a millisecond or two, and so never has to update what it knew.
#pragma once

#include "compiler/compilation.hpp"
#include "frontends/checked/tree.hpp"
#include "frontends/common/lexicon.hpp"
#include "frontends/common/token.hpp"
#include "runtime/vm/outline.hpp"

namespace polyc::lsp {

using frontend::Token;
using frontend::TokenKind;

enum class Role : std::uint8_t { Declaration, Read, Write };

/// One place where a name is written.
struct Occurrence {
    SourceRange range;
    /// Occurrences with the same definition name the same thing. Nowhere for an unknown name.
    Position definition = {};
    Role role = Role::Read;
    checked::SymbolId symbol = {}; ///< Null for an unknown name, and for a label of VM code.
    /// The name may be declared in text that did not parse, and so has no symbol. If it is written
    /// more than once, its first occurrence stands in for the definition.
    bool is_lost = false;
};

class Analysis {
public:
    Analysis(const LanguageList& languages, const Language& language, CompileOptions options,
             std::string text);
    /// Another text, read in the same way as `model`.
    Analysis(const Analysis& model, std::string text);

    const Language& language() const { return *unit_.language; }
    const Lexicon& lexicon() const;
    const SourceFile& file() const { return *unit_.file; }
    std::string_view text(SourceRange range) const;
    std::vector<Diagnostic> diagnostics() const { return compilation_.diagnostics.sorted(); }

    /// Null for VM code and IR text, and if the parser gave up.
    const checked::Tree* tree() const { return unit_.translation.checked.get(); }
    /// Null for VM code and IR text.
    const frontend::Tokens* lexed() const { return unit_.translation.lexed.get(); }
    /// Empty unless the file is VM code.
    const vm::Outline& vm_outline() const;

    // These leave out the tokens that only stand for layout, and give null if there is no token.
    const Token* token_before(Position position) const; ///< The last one that starts before it.
    const Token* token_from(Position position) const;   ///< The first that starts at or after it.
    /// The token as written. Empty for null.
    std::string_view text(const Token* token) const;

    // The characters of a name on one side of a position. There may be none.
    SourceRange word_before(Position position) const;
    SourceRange word_from(Position position) const;

    /// Every name in the file, in order.
    const std::vector<Occurrence>& occurrences() const;
    /// The name that a cursor is in or just after, or null.
    const Occurrence* occurrence_at(Position cursor) const;
    /// Every occurrence with the same definition as this one.
    std::vector<Occurrence> occurrences_of(const Occurrence& name) const;

private:
    bool is_in_names(char byte) const;

    Compilation compilation_;
    const Unit& unit_;
    // These two are made when they are first asked for, since an edit needs only diagnostics.
    mutable std::optional<vm::Outline> vm_outline_;
    mutable std::optional<std::vector<Occurrence>> occurrences_;
};

inline SourceRange range_of(const Token& token) {
    return {token.position, token.end()};
}

/// The `size` bytes from `start`.
inline SourceRange range_from(Position start, std::size_t size) {
    return {start, {static_cast<std::uint32_t>(start.offset + size)}};
}

/// Whether a cursor is in the range, or at either end of it.
inline bool touches(SourceRange range, Position cursor) {
    return range.start <= cursor && cursor <= range.end;
}

} // namespace polyc::lsp
