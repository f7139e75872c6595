// A language's tokens in the terms that every editor's syntax files share, and the two writers.
#pragma once

#include "frontends/common/language.hpp"
#include "frontends/common/lexicon.hpp"

#include <map>
#include <span>

namespace polyc::syntax {

using Words = std::vector<std::string_view>;

struct Description {
    const Language& language;
    Lexicon lexicon;
    Words line_comments = {}; ///< The marks that start one.
    Words keywords = {};      ///< Those that are in none of the next three lists.
    Words types = {};
    Words constants = {};
    Words word_operators = {};
    Words operators = {}; ///< The longest come first, so that `<=` is not read as `<`.
    /// VM code has labels, signed numbers, and mnemonics in any letter case.
    bool is_vm_code = false;
};

/// The text of each file, by its path.
using Files = std::map<std::string, std::string>;

Files vim_files(std::span<const Description> languages);
Files vscode_files(std::span<const Description> languages);

/// `text`, with a backslash before each character that is in `special`.
std::string with_escapes(std::string_view text, std::string_view special);

} // namespace polyc::syntax
