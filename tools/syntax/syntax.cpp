#include "tools/syntax/syntax.hpp"

#include "frontends/common/token.hpp"
#include "runtime/vm/instruction.hpp"
#include "support/failure.hpp"
#include "system/file.hpp"
#include "tools/syntax/description.hpp"

#include <algorithm>
#include <filesystem>

namespace polyc::syntax {
namespace {

Description describe_vm_code(const Language& language) {
    Description description{
        .language = language,
        .lexicon = {.line_comment = "//", .escape = "\\", .strings_span_lines = true},
        .line_comments = {"//", "#"},
        .is_vm_code = true};
    for (const vm::OpcodeInfo& instruction : vm::opcode_table)
        description.keywords.push_back(instruction.mnemonic);
    return description;
}

/// Nothing for a language that does not use the shared lexer, such as IR text.
std::optional<Description> describe_front_end(const Language& language) {
    // Even the tokens of an empty file come with the vocabulary.
    Sources sources;
    Diagnostics ignored;
    const Translation translation = language.translate(
        sources.add("", ""), {.last_stage = Stage::Tokens, .keeps_tokens = true}, ignored);
    if (!translation.lexed)
        return std::nullopt;

    Description description{language, language.lexicon != nullptr ? *language.lexicon : Lexicon()};
    const Lexicon& lexicon = description.lexicon;
    if (!lexicon.line_comment.empty())
        description.line_comments.push_back(lexicon.line_comment);
    const Words keywords = translation.lexed->keywords();
    for (const std::string_view word : translation.lexed->vocabulary) {
        if (lists_word(lexicon.types, word))
            description.types.push_back(word);
        else if (lists_word(lexicon.constants, word))
            description.constants.push_back(word);
        else if (lists_word(lexicon.operators, word))
            description.word_operators.push_back(word);
        else if (std::ranges::count(keywords, word) > 0)
            description.keywords.push_back(word);
        else if (!is_punctuation(word))
            description.operators.push_back(word);
    }
    std::ranges::stable_sort(description.operators, std::greater(),
                             [](std::string_view symbol) { return symbol.size(); });
    return description;
}

void write_files(const Files& files, const std::filesystem::path& folder) {
    for (const auto& [name, text] : files) {
        const std::filesystem::path path = folder / name;
        std::error_code error;
        std::filesystem::create_directories(path.parent_path(), error);
        if (error)
            throw Failure("cannot make '{}': {}", path.parent_path().string(), error.message());
        write_file(path, text);
    }
}

} // namespace

std::string with_escapes(std::string_view text, std::string_view special) {
    std::string escaped;
    for (const char byte : text) {
        if (special.find(byte) != std::string_view::npos)
            escaped += '\\';
        escaped += byte;
    }
    return escaped;
}

void write_syntax_files(const LanguageList& languages, const std::string& folder) {
    std::vector<Description> descriptions;
    for (const Language& language : languages.all()) {
        if (is_vm_code(language))
            descriptions.push_back(describe_vm_code(language));
        else if (std::optional<Description> description = describe_front_end(language))
            descriptions.push_back(std::move(*description));
    }
    write_files(vim_files(descriptions), folder + "/vim");
    write_files(vscode_files(descriptions), folder + "/vscode");
}

} // namespace polyc::syntax
