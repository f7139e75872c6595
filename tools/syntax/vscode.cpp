// What VS Code reads about each language: a TextMate grammar, a configuration, and their entries in
// the extension's manifest. Where two patterns match at one place, TextMate takes the earlier.
#include "tools/syntax/description.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace polyc::syntax {
namespace {

using Json = nlohmann::json;

/// A pattern that matches just this text, also inside a character class.
std::string literal(std::string_view text) {
    return with_escapes(text, "\\.*+?|()[]{}^$-");
}

std::string any_of(const Words& words) {
    std::string pattern;
    for (const std::string_view word : words)
        pattern += (pattern.empty() ? "" : "|") + literal(word);
    return pattern;
}

std::string name_character(const Lexicon& lexicon) {
    return fmt::format("[A-Za-z0-9{}]", literal(lexicon.name_marks));
}

std::string name_pattern(const Lexicon& lexicon) {
    return fmt::format("[A-Za-z{}]{}*", lists_word(lexicon.name_marks, "_") ? "_" : "",
                       name_character(lexicon));
}

class Grammar {
public:
    explicit Grammar(const Description& description)
        : description_(description), lexicon_(description.lexicon) {
        grammar_["name"] = description.language.title;
        grammar_["scopeName"] = fmt::format("source.{}", description.language.name);
        add_comments();
        add_strings();
        add_words();
    }

    const Json& json() const { return grammar_; }

private:
    Json rule(std::string_view scope, const char* key, const std::string& pattern) const {
        Json made;
        made["name"] = fmt::format("{}.{}", scope, description_.language.name);
        made[key] = pattern;
        return made;
    }

    void add(std::string_view scope, const std::string& pattern) {
        grammar_["patterns"].push_back(rule(scope, "match", pattern));
    }

    void add_comments() {
        for (const std::string_view mark : description_.line_comments)
            add("comment.line", literal(mark) + ".*");
        if (lexicon_.comment_start.empty())
            return;
        Json reference;
        reference["include"] = "#comment";
        Json comment = rule("comment.block", "begin", literal(lexicon_.comment_start));
        comment["end"] = literal(lexicon_.comment_end);
        if (lexicon_.comments_nest)
            comment["patterns"].push_back(reference);
        grammar_["repository"]["comment"] = comment;
        grammar_["patterns"].push_back(reference);
    }

    void add_strings() {
        constexpr std::string_view escape = "constant.character.escape";
        Json string = rule("string.quoted.double", "begin", "\"");
        string["end"] = lexicon_.strings_span_lines ? "\"" : "\"|\\n";
        if (!lexicon_.continuation.empty())
            string["patterns"].push_back(
                rule(escape, "match", literal(lexicon_.continuation) + "\\n"));
        if (!lexicon_.escape.empty()) {
            const std::string_view next = lexicon_.escapes_quotes ? "." : "[^\"]";
            string["patterns"].push_back(
                rule(escape, "match", literal(lexicon_.escape) + std::string(next)));
        }
        grammar_["patterns"].push_back(string);
        if (lexicon_.has_characters)
            add("string.quoted.single", "'[^']'");
    }

    void add_keywords(std::string_view scope, const Words& words) {
        // In VM code a number may follow a mnemonic without a gap.
        const std::string after = description_.is_vm_code ? "[A-Za-z]" : name_character(lexicon_);
        if (!words.empty())
            add(scope, fmt::format("(?{}:{})(?!{})", description_.is_vm_code ? "i" : "",
                                   any_of(words), after));
    }

    /// Names are matched whole, so that no keyword or number is found inside one.
    void add_words() {
        if (description_.is_vm_code)
            add("entity.name.function", R"(\w+(?=\s*:))");
        add_keywords("keyword.control", description_.keywords);
        add_keywords("storage.type", description_.types);
        add_keywords("constant.language", description_.constants);
        add_keywords("keyword.operator.expression", description_.word_operators);
        if (!lexicon_.is_callee_last) {
            add("entity.name.function",
                fmt::format("{}(?={})", name_pattern(lexicon_), literal(lexicon_.arguments_start)));
        }
        add("variable.other", name_pattern(lexicon_));
        add("constant.numeric", fmt::format(R"({}(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?)",
                                            description_.is_vm_code ? "[-+]?" : ""));
        if (!description_.operators.empty())
            add("keyword.operator", any_of(description_.operators));
    }

    const Description& description_;
    const Lexicon& lexicon_;
    Json grammar_;
};

/// Tells VS Code's commands about comments, brackets and words.
Json configuration(const Lexicon& lexicon) {
    Json settings;
    if (!lexicon.line_comment.empty())
        settings["comments"]["lineComment"] = lexicon.line_comment;
    if (!lexicon.comment_start.empty())
        settings["comments"]["blockComment"] =
            Json::array({lexicon.comment_start, lexicon.comment_end});
    settings["brackets"] = Json::parse(R"json([["(", ")"], ["[", "]"], ["{", "}"]])json");
    settings["autoClosingPairs"] = settings["brackets"];
    settings["autoClosingPairs"].push_back(
        Json::parse(R"({"open": "\"", "close": "\"", "notIn": ["string", "comment"]})"));
    settings["wordPattern"] = name_character(lexicon) + "+";
    return settings;
}

} // namespace

Files vscode_files(std::span<const Description> languages) {
    Files files;
    Json contributes;
    for (const Description& description : languages) {
        const Language& language = description.language;
        const Json grammar = Grammar(description).json();
        const std::string grammar_path = fmt::format("syntaxes/{}.tmLanguage.json", language.name);
        const std::string settings_path = fmt::format("languages/{}.json", language.name);
        files[grammar_path] = grammar.dump(2) + '\n';
        files[settings_path] = configuration(description.lexicon).dump(2) + '\n';
        contributes["languages"].push_back({{"id", language.name},
                                            {"aliases", Json::array({language.title})},
                                            {"extensions", language.extensions},
                                            {"configuration", "./" + settings_path}});
        contributes["grammars"].push_back({{"language", language.name},
                                           {"scopeName", grammar["scopeName"]},
                                           {"path", "./" + grammar_path}});
    }
    files["contributes.json"] = contributes.dump(2) + '\n';
    return files;
}

} // namespace polyc::syntax
