// What a front-end is to the rest of polyc: a name, and a function from source to IR.
#pragma once

#include "frontends/common/notation.hpp"
#include "ir/module.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace polyc {

namespace checked {
struct Tree;
}
namespace frontend {
struct Tokens;
}
struct Lexicon;

/// Where a front-end stops. `Checked` is after the checker and its warnings, and before `Ir`.
enum class Stage : std::uint8_t { Tokens, Syntax, Ir, Checked };

struct TranslationOptions {
    Stage last_stage = Stage::Ir;
    bool strict = false;             ///< Refuse extensions.
    bool outlines = false;           ///< Fill in Translation::tokens and Translation::tree.
    bool keeps_checked_tree = false; ///< Fill in Translation::checked.
    bool keeps_tokens = false;       ///< Fill in Translation::lexed.
    bool describes_source = false;   ///< Fill in Module::source_tables.
};

/// A token, or a node of a syntax tree listed in preorder, as it is shown to a reader.
struct OutlineItem {
    std::string_view kind;
    std::string text; ///< The name, operator or literal as written, if it has one.
    Position position;
    std::uint32_t depth = 0;
};

/// As far as a front-end got.
struct Translation {
    std::vector<OutlineItem> tokens;
    std::vector<OutlineItem> tree;
    std::optional<ir::Module> module; ///< Only if there were no errors.
    /// Also after errors, unless parsing was given up or the language lowers straight to IR.
    std::shared_ptr<const checked::Tree> checked = nullptr;
    /// The tokens and the comments, which refer to the source file.
    std::shared_ptr<const frontend::Tokens> lexed = nullptr;
    /// For a module without a main function: how the language writes one,
    std::string_view main_advice = {};
    SourceRange main_lookalike = {}; ///< and the name of a function that seems meant for it.
};

struct Language {
    std::string_view name;  ///< For `--lang`.
    std::string_view title; ///< As its manual writes it.
    std::vector<std::string_view> other_names;
    std::vector<std::string_view> extensions; ///< With their dots, the usual one first.
    /// Recurses as deep as the source nests, so the driver calls it on a large stack.
    Translation (*translate)(const SourceFile& file, const TranslationOptions& options,
                             Diagnostics& diagnostics);
    const Notation* notation = nullptr; ///< Lets `generate` write in the language.
    const Lexicon* lexicon = nullptr;   ///< Tells editors about comments, strings and calls.
};

} // namespace polyc
