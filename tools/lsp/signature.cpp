// The function whose arguments are being typed. A call that is being typed does not parse, so this
// finds it among the tokens, by going back from the cursor to a bracket that is still open.
#include "tools/lsp/features.hpp"

#include <algorithm>

namespace polyc::lsp {
namespace {

class CallFinder {
public:
    explicit CallFinder(const Analysis& analysis)
        : analysis_(analysis), tree_(*analysis.tree()), lexicon_(analysis.lexicon()),
          tokens_(analysis.lexed()->list) {}

    std::optional<Signature> find(Position cursor) const {
        auto token = std::ranges::lower_bound(tokens_, cursor, {}, &Token::position);
        std::size_t depth = 0;
        std::size_t commas = 0;
        while (token != tokens_.begin() && !(--token)->is_layout()) {
            const std::string_view text = analysis_.text(&*token);
            if (depth == 0 && (text == ";" || text == "{"))
                break;
            if (closes(text)) {
                ++depth;
            } else if (opens(text) && depth > 0) {
                --depth;
            } else if (opens(text)) {
                if (std::optional<Signature> signature = signature_of_call(*token)) {
                    signature->argument = commas;
                    return signature;
                }
                commas = 0;
            } else if (text == "," && depth == 0) {
                ++commas;
            }
        }
        return std::nullopt;
    }

private:
    bool opens(std::string_view text) const {
        return text == "(" || text == "[" || text == "{" || text == lexicon_.arguments_start;
    }
    bool closes(std::string_view text) const {
        return text == ")" || text == "]" || text == "}" || text == lexicon_.arguments_end;
    }

    /// The last token of the callee, or null.
    const Token* callee_of(const Token& opener) const {
        if (!lexicon_.is_callee_last)
            return analysis_.token_before(opener.position);
        std::size_t depth = 0;
        for (const Token* token = &opener; token != &tokens_.back() && !token->is_layout();
             ++token) {
            if (opens(analysis_.text(token)))
                ++depth;
            else if (closes(analysis_.text(token)) && --depth == 0)
                return token + 1;
        }
        return nullptr;
    }

    /// Nothing if the bracket starts something other than the arguments of a call.
    std::optional<Signature> signature_of_call(const Token& opener) const {
        const bool may_be_call = analysis_.text(&opener) == lexicon_.arguments_start;
        const Token* callee = may_be_call ? callee_of(opener) : nullptr;
        if (callee == nullptr)
            return std::nullopt;
        if (callee->kind != TokenKind::Name)
            return signature_of_value(*callee);
        const Occurrence* name = analysis_.occurrence_at(callee->end());
        if (name == nullptr || !name->symbol || name->role == Role::Declaration)
            return std::nullopt;
        const checked::Symbol& symbol = tree_[name->symbol];
        if (function_of(tree_, name->symbol))
            return Signature{heading_of(analysis_, name->symbol),
                             comment_of(analysis_, name->symbol)};
        return signature_of_type(symbol.name, symbol.type);
    }

    /// For a callee that is no name, such as `table[i]`. Only a call that parsed has a type.
    std::optional<Signature> signature_of_value(const Token& last) const {
        for (const checked::Expression& expression : tree_.expressions) {
            const auto* call = expression.as<checked::Call>();
            if (call == nullptr || tree_[call->callee].range.end != last.end())
                continue;
            const checked::Expression& callee = tree_[call->callee];
            return signature_of_type(analysis_.text(callee.range), callee.type);
        }
        return std::nullopt;
    }

    /// For a function whose parameters have types but no names.
    std::optional<Signature> signature_of_type(std::string_view callee,
                                               checked::TypeId type) const {
        if (!tree_.types.is_function(type))
            return std::nullopt;
        Heading heading{fmt::format("{} {}(", tree_.spell(tree_.types.result(type)), callee)};
        for (const checked::TypeId parameter : tree_.types.parameters(type)) {
            heading.text += heading.parameters.empty() ? "" : ", ";
            const std::size_t start = heading.text.size();
            heading.text += tree_.spell(parameter);
            heading.parameters.push_back({start, heading.text.size()});
        }
        heading.text += ')';
        return Signature{heading};
    }

    const Analysis& analysis_;
    const checked::Tree& tree_;
    const Lexicon& lexicon_;
    const std::vector<Token>& tokens_;
};

} // namespace

std::optional<Signature> signature_at(const Analysis& analysis, Position cursor) {
    return analysis.tree() != nullptr ? CallFinder(analysis).find(cursor) : std::nullopt;
}

} // namespace polyc::lsp
