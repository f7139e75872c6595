#include "frontends/common/frontend.hpp"

#include "frontends/common/habits.hpp"
#include "frontends/common/lexer.hpp"
#include "frontends/common/mender.hpp"
#include "frontends/common/outline.hpp"
#include "frontends/common/sizes.hpp"
#include "frontends/lowering/describe.hpp"
#include "frontends/lowering/lower.hpp"
#include "frontends/warnings/warnings.hpp"

namespace polyc::frontend {
namespace {

/// The stages that are the language's own.
Translation run_own_stages(const Stages& stages, Tokens& tokens, const TranslationOptions& options,
                           Diagnostics& diagnostics) {
    Translation translation;
    Tree tree{.tokens = tokens, .earlier_errors = diagnostics.error_count(), .stages = &stages};
    Lexer lexer(tokens, options.strict, diagnostics);
    stages.scan(lexer);
    lexer.rewind_to_last_line();
    lexer.emit(TokenKind::End);
    if (options.keeps_tokens)
        translation.lexed = std::make_shared<Tokens>(tokens);
    if (options.outlines)
        translation.tokens = outline_tokens(tokens);
    if (options.last_stage == Stage::Tokens) {
        report_strays(tokens, diagnostics);
        return translation;
    }

    if (!parse_and_mend(stages, tokens, tree, options.strict, diagnostics))
        return translation;
    if (stages.check_syntax != nullptr)
        stages.check_syntax(tree, diagnostics);
    if (options.outlines)
        translation.tree = outline_tree(tree, stages.own_kinds);
    if (options.last_stage == Stage::Syntax)
        return translation;

    if (stages.check != nullptr)
        translation.checked =
            std::make_shared<checked::Tree>(stages.check(tree, options, diagnostics));
    else
        translation.module = stages.compile(tree, options, diagnostics);
    return translation;
}

/// Only the linker knows whether another file has the main function, but not what to advise.
void prepare_main_advice(Translation& translation, const Phrasebook& book) {
    const checked::Tree& tree = *translation.checked;
    const Phrase* phrase = book.find(Idea::Main);
    if (tree.main || phrase == nullptr)
        return;
    translation.main_advice = phrase->advice;
    for (const checked::Symbol& symbol : tree.symbols) {
        if (!symbol.owner && symbol.uses.empty() && symbol.linkage != ir::Linkage::External &&
            tree.types.is_function(symbol.type) && tree.types.parameters(symbol.type).empty() &&
            resembles_main(symbol.name, book))
            translation.main_lookalike = symbol.name_range();
    }
}

} // namespace

Translation run_stages(const Stages& stages, const SourceFile& file,
                       const TranslationOptions& options, Diagnostics& diagnostics) {
    const std::size_t earlier_errors = diagnostics.error_count();
    Translation translation;
    {
        // The tokens and the syntax tree end here, so that the IR can have their memory.
        Tokens tokens{file, stages.vocabulary};
        tokens.phrasebook = stages.phrasebook;
        translation = run_own_stages(stages, tokens, options, diagnostics);
        diagnostics.underline_rest([&](Position position) { return tokens.range_at(position); });
    }
    if (translation.checked && diagnostics.error_count() == earlier_errors) {
        if (stages.phrasebook != nullptr)
            prepare_main_advice(translation, *stages.phrasebook);
        if (diagnostics.wants_warnings())
            warnings::warn(*translation.checked, file, diagnostics);
        if (options.last_stage == Stage::Ir)
            translation.module = lowering::lower(*translation.checked);
        if (translation.module && options.describes_source) {
            translation.module->source_tables.push_back(
                std::make_shared<ir::SourceTable>(lowering::describe(*translation.checked)));
        }
    }
    if (translation.module)
        check_sizes(*translation.module, diagnostics);
    if (diagnostics.error_count() > earlier_errors)
        translation.module.reset();
    if (!options.keeps_checked_tree)
        translation.checked.reset();
    return translation;
}

} // namespace polyc::frontend
