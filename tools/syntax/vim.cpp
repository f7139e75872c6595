// Syntax files for Vim and Neovim. Where two rules match at one place, Vim takes the later.
#include "tools/syntax/description.hpp"

#include <fmt/format.h>

namespace polyc::syntax {
namespace {

constexpr std::string_view notice =
    "\" Written by `polyc lsp --write-syntax`.\nscriptencoding utf-8\n";

/// A pattern, to stand between slashes, that matches just this text.
std::string literal(std::string_view text) {
    return with_escapes(text, "\\/.*~[]^$");
}

/// Writes the rules of one language. Each has a group that is linked to one of Vim's own.
class Rules {
public:
    explicit Rules(std::string_view language) : language_(language) {}

    std::string group(std::string_view style) const {
        return fmt::format("{}{}", language_, style);
    }

    void add(std::string_view kind, std::string_view style, std::string_view rule,
             std::string_view variant = "") {
        text_ += fmt::format("syntax {0} {1} {2}\nhighlight default link {1} {3}\n", kind,
                             group(style) + std::string(variant), rule, style);
    }

    void add_words(std::string_view style, const Words& words) {
        if (!words.empty())
            add("keyword", style, fmt::to_string(fmt::join(words, " ")));
    }

    const std::string& text() const { return text_; }

private:
    std::string_view language_;
    std::string text_;
};

void add_literals(Rules& rules, const Description& description) {
    const Lexicon& lexicon = description.lexicon;
    rules.add("match", "Number",
              fmt::format(R"(/{}\%(\<\d\+\%(\.\.\@!\d*\)\=\|\.\@1<!\.\d\+\)\%([eE][-+]\=\d\+\)\=/)",
                          description.is_vm_code ? R"([-+]\=)" : ""));
    if (lexicon.has_characters)
        rules.add("match", "Character", "/'[^']'/");

    std::vector<std::string> specials;
    if (!lexicon.continuation.empty())
        specials.push_back(literal(lexicon.continuation) + "\\n");
    if (!lexicon.escape.empty())
        specials.push_back(literal(lexicon.escape) + (lexicon.escapes_quotes ? "." : "[^\"]"));
    std::string string = R"(start=/"/ end=/"/)";
    string += lexicon.strings_span_lines ? "" : " end=/$/";
    if (!specials.empty()) {
        const std::string special = fmt::to_string(fmt::join(specials, "\\|"));
        rules.add("match", "SpecialChar", fmt::format("/{}/ contained", special));
        string += fmt::format(" skip=/{}/ contains={}", special, rules.group("SpecialChar"));
    }
    rules.add("region", "String", string);
}

void add_comments(Rules& rules, const Description& description) {
    const Lexicon& lexicon = description.lexicon;
    for (const std::string_view mark : description.line_comments)
        rules.add("match", "Comment", fmt::format("/{}.*/ contains=@Spell", literal(mark)));
    if (lexicon.comment_start.empty())
        return;
    // The group is apart from that of line comments, which do not start inside it.
    const std::string inner = lexicon.comments_nest ? "," + rules.group("CommentBlock") : "";
    rules.add("region", "Comment",
              fmt::format("start=/{}/ end=/{}/ contains=@Spell{}", literal(lexicon.comment_start),
                          literal(lexicon.comment_end), inner),
              "Block");
}

std::string syntax_file(const Description& description) {
    Rules rules(description.language.name);
    rules.add_words("Statement", description.keywords);
    rules.add_words("Type", description.types);
    rules.add_words("Constant", description.constants);
    rules.add_words("Operator", description.word_operators);
    std::vector<std::string> operators;
    for (const std::string_view symbol : description.operators)
        operators.push_back(literal(symbol));
    if (!operators.empty())
        rules.add("match", "Operator", fmt::format("/{}/", fmt::join(operators, "\\|")));
    add_literals(rules, description);
    if (description.is_vm_code)
        rules.add("match", "Function", R"(/\w\+\ze\s*:/)");
    add_comments(rules, description);

    std::string name_characters = "a-z,A-Z,48-57";
    for (const char mark : description.lexicon.name_marks)
        name_characters += fmt::format(",{}", static_cast<int>(mark));
    return fmt::format("{}if exists('b:current_syntax')\n  finish\nendif\n\n"
                       "syntax iskeyword {}\nsyntax case {}\nsyntax sync fromstart\n{}\n"
                       "let b:current_syntax = '{}'\n",
                       notice, name_characters, description.is_vm_code ? "ignore" : "match",
                       rules.text(), description.language.name);
}

/// Tells Vim's commands what a name is, and how to write a comment.
std::string settings_file(const Lexicon& lexicon) {
    std::string text(notice);
    for (const char mark : lexicon.name_marks)
        text += fmt::format("setlocal iskeyword+={}\n", static_cast<int>(mark));
    const std::string comment =
        lexicon.line_comment.empty() ? "" : fmt::format("{} %s", lexicon.line_comment);
    return text + fmt::format("let &l:commentstring = '{}'\n", comment) +
           "let b:undo_ftplugin = 'setlocal iskeyword< commentstring<'\n";
}

} // namespace

Files vim_files(std::span<const Description> languages) {
    Files files;
    std::string detection(notice);
    Words names;
    for (const Description& description : languages) {
        const Language& language = description.language;
        files[fmt::format("syntax/{}.vim", language.name)] = syntax_file(description);
        files[fmt::format("ftplugin/{}.vim", language.name)] = settings_file(description.lexicon);
        detection += fmt::format("autocmd BufNewFile,BufRead *{} set filetype={}\n",
                                 fmt::join(language.extensions, ",*"), language.name);
        names.push_back(language.name);
    }
    files["ftdetect/polyc.vim"] =
        detection + fmt::format("let g:polyc_filetypes = ['{}']\n", fmt::join(names, "', '"));
    return files;
}

} // namespace polyc::syntax
