// Spells each name as the target can, and then goes through the scopes. Where two names meet, the
// one that is further from what the user wrote gives way.
#include "frontends/common/token.hpp"
#include "frontends/languages.hpp"
#include "tools/transpiler/analysis/usage.hpp"
#include "tools/transpiler/natives.hpp"
#include "tools/transpiler/rewrites/rewrites.hpp"

#include <cctype>

namespace polyc::transpiler {
namespace {

constexpr std::array<std::string_view, 10> digit_words = {"Zero", "One", "Two",   "Three", "Four",
                                                          "Five", "Six", "Seven", "Eight", "Nine"};

std::string respell(std::string_view name, NameStyle style) {
    std::string spelled;
    bool starts_word = false;
    for (const unsigned char character : name) {
        const bool is_mark = std::isalnum(character) == 0;
        if (is_mark && style == NameStyle::Underscores)
            spelled += '_';
        else if (is_mark && style == NameStyle::Hyphens && !spelled.empty())
            spelled += '-';
        else if (std::isdigit(character) != 0 && style == NameStyle::Letters)
            spelled += digit_words[character - '0'];
        else if (!is_mark)
            spelled += static_cast<char>(starts_word ? std::toupper(character) : character);
        starts_word = is_mark && style >= NameStyle::LettersAndDigits && !spelled.empty();
    }
    const bool starts_well =
        !spelled.empty() && std::isdigit(static_cast<unsigned char>(spelled[0])) == 0;
    return starts_well ? spelled : 'x' + spelled;
}

std::set<std::string, std::less<>> keywords_of(const Target& target) {
    std::set<std::string, std::less<>> keywords;
    for (const Language& language : builtin_languages()) {
        if (language.name != target.name)
            continue;
        Sources sources;
        Diagnostics diagnostics;
        const TranslationOptions options = {.last_stage = Stage::Tokens, .keeps_tokens = true};
        const Translation empty = language.translate(sources.add("", ""), options, diagnostics);
        for (const std::string_view keyword : empty.lexed->keywords())
            keywords.emplace(keyword);
    }
    return keywords;
}

class Namer {
public:
    explicit Namer(Draft& draft)
        : draft_(draft), keywords_(keywords_of(draft.target)), headers_(headers_of(draft)) {}

    void run() {
        for (const SymbolId id : draft_.tree.symbols.ids())
            spell(id);
        const Statements& declarations = draft_.tree.declarations;
        for (const auto& [symbol, native] : draft_.natives)
            globals_.insert(draft_[symbol].name);
        for (const StatementId id : declarations) {
            if (const SymbolId symbol = declared_by(draft_, id))
                globals_.insert(draft_[symbol].name);
            add_local_names(id, all_locals_);
        }
        // A name that changes may be in a scope that has been left, so this goes on until none
        // does.
        do {
            has_renamed_ = false;
            scopes_.assign(1, {});
            for (const auto& [symbol, native] : draft_.natives)
                declare(symbol);
            for (const StatementId id : declarations) {
                locals_.clear();
                add_local_names(id, locals_);
                visit(id);
            }
        } while (has_renamed_);
    }

private:
    /// Of two symbols with one name, the later of these is renamed.
    enum class Claim : std::uint8_t { Fixed, Written, Respelled, Invented };
    using Names = std::set<std::string>;

    void spell(SymbolId id) {
        Symbol& symbol = draft_[id];
        const auto native = draft_.natives.find(id);
        const bool is_main = symbol.function && symbol.function == draft_.tree.main;
        if (is_main || (native != draft_.natives.end() && native->second->text.empty())) {
            symbol.name = is_main ? draft_.target.main_name : symbol.name;
            claims_.add(Claim::Fixed);
            return;
        }
        const std::string written = symbol.name;
        symbol.name = respell(written, draft_.target.names).substr(0, draft_.target.longest_token);
        if (is_reserved(symbol.name, symbol))
            symbol.name = escaped(symbol.name);
        if (native == draft_.natives.end() && draft_.tree.is_external(symbol))
            claims_.add(Claim::Fixed);
        else if (draft_.invented.contains(id))
            claims_.add(Claim::Invented);
        else
            claims_.add(symbol.name == written ? Claim::Written : Claim::Respelled);
    }

    bool is_reserved(std::string_view name, const Symbol& symbol) const {
        const bool is_global = !symbol.owner;
        if (draft_.has(Feature::CLibrary) &&
            (is_reserved_in_c(name, is_global, headers_) ||
             (symbol.kind == SymbolKind::Function && is_reserved_in_c(name, true, {"built in"}))))
            return true;
        return keywords_.contains(name) || (is_global && name == draft_.target.main_name);
    }

    /// The nearest name to a reserved one.
    std::string escaped(std::string name) const {
        if (draft_.target.names == NameStyle::Underscores)
            return name.starts_with('_') ? 'x' + name : name + '_';
        // Keywords are in one case, so a capital and then small letters make none.
        for (char& letter : name) {
            const auto byte = static_cast<unsigned char>(letter);
            letter =
                static_cast<char>(&letter == name.data() ? std::toupper(byte) : std::tolower(byte));
        }
        return name;
    }

    void add_local_names(StatementId id, Names& names) const {
        const auto add_function = [&](FunctionId function) {
            for (const SymbolId parameter : draft_[function].parameters)
                names.insert(draft_[parameter].name);
            if (draft_[function].body)
                add_local_names(draft_[function].body, names);
        };
        draft_.each_statement(id, [&](StatementId statement) {
            if (const SymbolId symbol = declared_by(draft_, statement))
                names.insert(draft_[symbol].name);
            if (const auto* definition = draft_[statement].as<Define>())
                add_function(definition->function);
        });
        draft_.each_expression(id, [&](ExpressionId expression) {
            if (const auto* lambda = draft_[expression].as<Lambda>())
                add_function(lambda->function);
        });
    }

    void rename(SymbolId id) {
        const bool is_global = !draft_[id].owner || scopes_.size() == 1;
        const std::string old = draft_[id].name.substr(0, draft_.target.longest_token - 8);
        const auto is_free = [&](const std::string& name) {
            return !globals_.contains(name) &&
                   !(is_global ? all_locals_ : locals_).contains(name) &&
                   !is_reserved(name, draft_[id]) && name.size() <= draft_.target.longest_token;
        };
        const auto qualifier = draft_.qualifiers.find(id);
        std::string name = qualifier != draft_.qualifiers.end()
                               ? respell(qualifier->second + '_' + old, draft_.target.names)
                               : old;
        const std::string stem =
            std::isdigit(static_cast<unsigned char>(old.back())) != 0 ? old + '_' : old;
        for (int number = 2; name == old || !is_free(name); ++number)
            name = respell(stem + std::to_string(number), draft_.target.names);
        draft_[id].name = name;
        (is_global ? globals_ : locals_).insert(name);
        all_locals_.insert(name);
        has_renamed_ = true;
    }

    /// Between equal claims, the second gives way.
    void settle(SymbolId first, SymbolId second) {
        const bool are_both_fixed =
            claims_[first] == Claim::Fixed && claims_[second] == Claim::Fixed;
        if (first != second && !are_both_fixed && draft_[first].name == draft_[second].name)
            rename(claims_[first] > claims_[second] ? first : second);
    }

    void declare(SymbolId id) {
        if (draft_[id].name.empty())
            return;
        // A language without globals lets no variable hide a function.
        if (!draft_.has(Feature::Globals))
            clash_in(scopes_.front(), id);
        clash_in(scopes_.back(), id);
        scopes_.back()[draft_[id].name] = id;
    }

    void clash_in(const std::map<std::string, SymbolId>& scope, SymbolId id) {
        if (const auto other = scope.find(draft_[id].name); other != scope.end())
            settle(other->second, id);
    }

    void use(SymbolId id) {
        for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
            const auto found = scope->find(draft_[id].name);
            if (found != scope->end() && found->second == id)
                return;
            if (found != scope->end())
                settle(id, found->second);
        }
    }

    void visit(FunctionId id) {
        scopes_.emplace_back();
        for (const SymbolId parameter : draft_[id].parameters)
            declare(parameter);
        if (draft_.target.declarations == Placement::BlockStart && draft_[id].body)
            visit(draft_[id].body);
        else
            std::ranges::for_each(draft_.inside(draft_[id].body),
                                  [&](StatementId part) { visit(part); });
        scopes_.pop_back();
    }

    void visit(StatementId id) {
        const Statement& statement = draft_[id];
        const SymbolId declared = declared_by(draft_, id);
        // In C a variable is visible in its own initial value.
        const bool is_visible_at_once =
            statement.is<Define>() || draft_.has(Feature::CLibrary) || scopes_.size() == 1;
        if (declared && is_visible_at_once)
            declare(declared);
        if (const auto* definition = statement.as<Define>())
            visit(definition->function);
        for (const ExpressionId operand : operands_of(statement)) {
            draft_.each_expression(operand, [&](ExpressionId part) {
                if (const SymbolId symbol = draft_.symbol_of(part))
                    use(symbol);
                else if (const auto* lambda = draft_[part].as<Lambda>())
                    visit(lambda->function);
            });
        }
        if (declared && !is_visible_at_once)
            declare(declared);
        if (statement.is<Block>())
            scopes_.emplace_back();
        for (const StatementId child : children_of(statement))
            visit(child);
        if (statement.is<Block>())
            scopes_.pop_back();
    }

    Draft& draft_;
    const std::set<std::string, std::less<>> keywords_;
    const std::set<std::string_view> headers_;
    IdVector<SymbolId, Claim> claims_;
    Names globals_;
    Names locals_; ///< Those of the current declaration at the top of the file.
    Names all_locals_;
    std::vector<std::map<std::string, SymbolId>> scopes_;
    bool has_renamed_ = false;
};

} // namespace

void choose_names(Draft& draft) {
    Namer(draft).run();
}

} // namespace polyc::transpiler
