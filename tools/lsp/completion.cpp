// The words that may be written at the cursor: the names in scope, and then the keywords.
#include "runtime/vm/help.hpp"
#include "tools/lsp/features.hpp"
#include "tools/lsp/names.hpp"

#include <set>

namespace polyc::lsp {
namespace {

/// Whether the cursor is in a comment or a string. An unclosed one is an invalid token.
bool is_in_prose(const Analysis& analysis, Position cursor) {
    const std::string_view closer = analysis.lexicon().comment_end;
    for (const SourceRange comment : analysis.lexed()->comments) {
        const bool is_closed = !closer.empty() && analysis.text(comment).ends_with(closer);
        if (comment.start < cursor && (is_closed ? cursor < comment.end : cursor <= comment.end))
            return true;
    }
    const Token* token = analysis.token_before(cursor);
    if (token == nullptr || token->end() < cursor)
        return false;
    const bool is_literal = token->kind == TokenKind::String || token->kind == TokenKind::Character;
    return token->kind == TokenKind::Invalid || (is_literal && cursor < token->end());
}

void add_symbols(const Analysis& analysis, Completions& completions) {
    const checked::Tree& tree = *analysis.tree();
    for (const checked::SymbolId symbol : symbols_in_scope(analysis, completions.replaced.start)) {
        completions.words.push_back({tree[symbol].name, category_of(tree, symbol),
                                     spell_type(tree, symbol), comment_of(analysis, symbol)});
    }
}

void add_lost_names(const Analysis& analysis, Completions& completions) {
    std::set<std::string, std::less<>> offered;
    for (const Completion& completion : completions.words)
        offered.insert(completion.word);
    for (const Occurrence& name : analysis.occurrences()) {
        const std::string_view word = analysis.text(name.range);
        if (name.is_lost && name.range.end < completions.replaced.start &&
            offered.emplace(word).second)
            completions.words.push_back({std::string(word), Category::Variable});
    }
}

void complete_source(const Analysis& analysis, Completions& completions) {
    if (is_in_prose(analysis, completions.replaced.end))
        return;
    if (analysis.tree() != nullptr) {
        add_symbols(analysis, completions);
        add_lost_names(analysis, completions);
    }
    for (const std::string_view keyword : analysis.lexed()->keywords())
        completions.words.push_back({std::string(keyword), Category::Keyword});
}

/// Whether the last instruction before the cursor's word still waits for its label.
bool expects_label(const Analysis& analysis, Position word) {
    const vm::Outline::Mnemonic* last = nullptr;
    for (const vm::Outline::Mnemonic& mnemonic : analysis.vm_outline().mnemonics)
        last = mnemonic.range.end < word ? &mnemonic : last;
    return last != nullptr && vm::info(last->opcode).syntax == vm::Syntax::Label &&
           analysis.text({last->range.end, word}).find_first_not_of(" \t") ==
               std::string_view::npos;
}

void complete_vm_code(const Analysis& analysis, Completions& completions) {
    const SourceFile& file = analysis.file();
    const Position start = completions.replaced.start;
    const char* line_start = file.line(file.line_of(start)).data();
    const std::string_view before(line_start, file.text().data() + file.offset_of(start));
    if (before.find_first_of("\"#/") != std::string_view::npos)
        return;

    if (expects_label(analysis, start)) {
        for (const Occurrence& label : analysis.occurrences()) {
            if (label.definition == label.range.start)
                completions.words.push_back(
                    {std::string(analysis.text(label.range)), Category::Label});
        }
        return;
    }
    for (std::size_t index = 0; index < vm::opcode_table.size(); ++index) {
        const auto opcode = static_cast<vm::Opcode>(index);
        if (vm::is_addition(opcode) && !analysis.vm_outline().has_additions)
            continue;
        const vm::InstructionHelp help = help_for(opcode);
        completions.words.push_back(
            {std::string(vm::info(opcode).mnemonic), Category::Keyword, help.form, help.meaning});
    }
}

} // namespace

Completions complete_at(const Analysis& analysis, Position cursor) {
    Completions completions{analysis.word_before(cursor), {}};
    if (analysis.lexed() != nullptr)
        complete_source(analysis, completions);
    else if (is_vm_code(analysis.language()))
        complete_vm_code(analysis, completions);
    return completions;
}

} // namespace polyc::lsp
