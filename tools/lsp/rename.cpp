// Renaming. Each language has its own rules of which names may meet, so none is repeated here: the
// renamed text is compiled, and every name in it must stand for what it did before.
#include "support/failure.hpp"
#include "support/wording.hpp"
#include "tools/lsp/features.hpp"

#include <algorithm>
#include <map>

namespace polyc::lsp {
namespace {

/// Other files, and the linker, know some symbols by their names.
void require_own_name(const checked::Tree& tree, const checked::Symbol& symbol) {
    const std::string name = in_quotes(symbol.name);
    if (symbol.is_main)
        throw Failure("{} cannot be renamed, because the program starts there", name);
    const bool lacks_body = symbol.function && !tree[symbol.function].body;
    if (symbol.linkage == ir::Linkage::External || lacks_body)
        throw Failure("{} cannot be renamed, because this file does not define it", name);
    if (symbol.linkage == ir::Linkage::Public && !tree.main)
        throw Failure("{} cannot be renamed, because it is exported to other files", name);
}

/// Asks the language's own lexer.
bool is_name(const Analysis& analysis, std::string_view word) {
    if (is_vm_code(analysis.language())) {
        const Analysis alone(analysis, fmt::format("{}:", word));
        return alone.diagnostics().empty() && alone.occurrences().size() == 1 &&
               alone.text(alone.occurrences()[0].range) == word;
    }
    const Analysis alone(analysis, std::string(word));
    // A lexer keeps a name whole even if it reports one of its characters.
    if (std::ranges::count(alone.diagnostics(), Code::InvalidCharacter, &Diagnostic::code) > 0)
        return false;
    const Token* token = alone.lexed() ? alone.token_from(alone.file().position_at(0)) : nullptr;
    return token != nullptr && token->kind == TokenKind::Name && alone.text(token) == word;
}

std::string replaced(const SourceFile& file, const std::vector<Occurrence>& places,
                     std::string_view name) {
    std::string text;
    std::size_t copied = 0;
    for (const Occurrence& place : places) {
        text += file.text().substr(copied, file.offset_of(place.range.start) - copied);
        text += name;
        copied = file.offset_of(place.range.end);
    }
    return text += file.text().substr(copied);
}

void require_no_new_error(const Analysis& before, const Analysis& after) {
    std::map<std::pair<std::size_t, Code>, int> known;
    for (const Diagnostic& old : before.diagnostics())
        ++known[{old.position ? before.file().line_of(old.position) : 0, old.code}];
    for (const Diagnostic& found : after.diagnostics()) {
        const std::size_t line = found.position ? after.file().line_of(found.position) : 0;
        const bool matters =
            found.severity == Severity::Error || found.code == Code::DuplicateLabel;
        if (matters && --known[{line, found.code}] < 0)
            throw Failure("that name would clash on line {}: {}", line, found.message);
    }
}

/// Which of the file's names defines the one at `index`. Unlike a position, this outlasts a rename.
std::ptrdiff_t index_of_definition(const Analysis& analysis, std::size_t index) {
    const Position definition = analysis.occurrences()[index].definition;
    const Occurrence* found = definition ? analysis.occurrence_at(definition) : nullptr;
    return found != nullptr ? found - analysis.occurrences().data() : -1;
}

void require_same_meanings(const Analysis& before, const Analysis& after) {
    if (before.occurrences().size() != after.occurrences().size())
        throw Failure("that name would change how the file is read");
    for (std::size_t index = 0; index < before.occurrences().size(); ++index) {
        const Occurrence& old = before.occurrences()[index];
        const Occurrence& now = after.occurrences()[index];
        if (index_of_definition(before, index) != index_of_definition(after, index)) {
            throw Failure("that name would capture {} on line {}",
                          in_quotes(before.text(old.range)),
                          before.file().line_of(old.range.start));
        }
        if (now.symbol && old.symbol &&
            (*after.tree())[now.symbol].is_main != (*before.tree())[old.symbol].is_main)
            throw Failure("that is the name of the function where a program starts");
    }
}

} // namespace

const Occurrence& renamable_at(const Analysis& analysis, Position cursor) {
    const Occurrence* name = analysis.occurrence_at(cursor);
    if (name == nullptr)
        throw Failure("there is no name here to rename");
    if (name->is_lost) {
        throw Failure("{} cannot be renamed until the errors around its declaration are mended",
                      in_quotes(analysis.text(name->range)));
    }
    if (!name->definition)
        throw Failure("{} is not declared", in_quotes(analysis.text(name->range)));
    if (name->symbol)
        require_own_name(*analysis.tree(), (*analysis.tree())[name->symbol]);
    return *name;
}

std::vector<Occurrence> rename_at(const Analysis& analysis, Position cursor,
                                  std::string_view name) {
    std::vector<Occurrence> places = analysis.occurrences_of(renamable_at(analysis, cursor));
    if (!is_name(analysis, name))
        throw Failure("{} cannot be a name in {}", in_quotes(name), analysis.language().title);
    const Analysis renamed(analysis, replaced(analysis.file(), places, name));
    require_no_new_error(analysis, renamed);
    require_same_meanings(analysis, renamed);
    return places;
}

} // namespace polyc::lsp
