// What the server can tell an editor, in the compiler's terms: each answer is worked out from an
// analysis and a position, and knows nothing of JSON. Each function has a file of its own.
#pragma once

#include "tools/lsp/analysis.hpp"
#include "tools/lsp/declarations.hpp"

namespace polyc::lsp {

/// What a piece of text is. It decides a colour, or an icon in a list.
enum class Category : std::uint8_t {
    Variable,
    Parameter,
    Function,
    Label,
    Keyword,
    Type,
    Operator,
    Number,
    String,
    Comment
};

Category category_of(const checked::Tree& tree, checked::SymbolId symbol);

struct Hover {
    SourceRange range;
    std::string code;    ///< Text in the file's language.
    std::string summary; ///< What kind of thing it is.
    std::string type = {};
    std::string comment = {};
};

std::optional<Hover> hover_at(const Analysis& analysis, Position cursor);

struct Completion {
    std::string word;
    Category category;
    std::string detail = {};
    std::string comment = {};
};

struct Completions {
    SourceRange replaced;          ///< The part of the word that has been typed.
    std::vector<Completion> words; ///< The most likely come first.
};

Completions complete_at(const Analysis& analysis, Position cursor);

struct Signature {
    Heading heading;
    std::string comment = {};
    std::size_t argument = 0; ///< The one that the cursor is in.
};

/// The function whose arguments the cursor is among.
std::optional<Signature> signature_at(const Analysis& analysis, Position cursor);

/// The name at the cursor. Throws a `Failure` that says why, if it cannot be renamed.
const Occurrence& renamable_at(const Analysis& analysis, Position cursor);
/// The places to replace with `name`. Throws a `Failure` if that would change the program.
std::vector<Occurrence> rename_at(const Analysis& analysis, Position cursor, std::string_view name);

/// A declaration, and those inside it.
struct Entry {
    std::string name;
    Category category;
    std::string type;
    SourceRange range;
    SourceRange name_range;
    std::vector<Entry> children = {};
};

std::vector<Entry> outline_of(const Analysis& analysis);

struct Colour {
    SourceRange range;
    Category category;
    Role role = Role::Read;
};

/// In order. No two overlap.
std::vector<Colour> colours_of(const Analysis& analysis);

} // namespace polyc::lsp
