// Runs the stages of a front-end in order: lex, parse, check, warn and lower.
#pragma once

#include "frontends/common/ideas.hpp"
#include "frontends/common/language.hpp"
#include "frontends/common/tree.hpp"

namespace polyc::frontend {

class Lexer;
class Parser;

struct Stages {
    Vocabulary vocabulary;
    /// What to call the language's own kinds of node, from `Kind::FirstOwn` on.
    std::span<const std::string_view> own_kinds;
    void (*scan)(Lexer& lexer);
    void (*parse)(Parser& parser);
    /// For a language that makes IR itself, and so has no `check`. It too runs after syntax errors,
    /// and its module is dropped if there were any errors.
    ir::Module (*compile)(const Tree& tree, const TranslationOptions& options,
                          Diagnostics& diagnostics) = nullptr;
    /// For rules of syntax that are easier to check on the tree than in the grammar.
    void (*check_syntax)(const Tree& tree, Diagnostics& diagnostics) = nullptr;
    /// Applies the language's rules and builds the checked tree. It runs after syntax errors too,
    /// so that one run reports everything, and then meets `Error` nodes.
    checked::Tree (*check)(const Tree& tree, const TranslationOptions& options,
                           Diagnostics& diagnostics) = nullptr;
    /// Lets polyc answer another language's words with this one's.
    const Phrasebook* phrasebook = nullptr;
};

/// Also refuses a module whose globals, or one of whose frames, no target has room for.
Translation run_stages(const Stages& stages, const SourceFile& file,
                       const TranslationOptions& options, Diagnostics& diagnostics);

/// For `Language::translate`.
template <const Stages& stages>
Translation translate(const SourceFile& file, const TranslationOptions& options,
                      Diagnostics& diagnostics) {
    return run_stages(stages, file, options, diagnostics);
}

} // namespace polyc::frontend
