// What the lexer does with text that belongs to no token: another language's comment, a name with
// letters that names cannot have, and the characters that word processors put into programs.
#include "frontends/common/ideas.hpp"
#include "frontends/common/lexer.hpp"

#include <cctype>

namespace polyc::frontend {
namespace {

enum class Mistake : std::uint8_t { Space, Quote, Other };

/// Characters that word processors and web pages put into programs.
struct Lookalike {
    char32_t first;
    char32_t last;
    Mistake mistake;
    std::string_view name;
    std::string_view advice;
};

constexpr std::array<Lookalike, 11> lookalikes = {{
    {0x00A0, 0x00A0, Mistake::Space, "no-break space", "use an ordinary space"},
    {0x202F, 0x202F, Mistake::Space, "narrow no-break space", "use an ordinary space"},
    {0x2000, 0x200A, Mistake::Space, "typographic space", "use an ordinary space"},
    {0x200B, 0x200D, Mistake::Space, "zero-width character", "delete it"},
    {0xFEFF, 0xFEFF, Mistake::Space, "zero-width no-break space", "delete it"},
    {0x2018, 0x201B, Mistake::Quote, "typographic quote", "use a straight quote"},
    {0x201C, 0x201F, Mistake::Quote, "typographic quote", "use the straight quote \""},
    {0x00AB, 0x00AB, Mistake::Quote, "typographic quote", "use the straight quote \""},
    {0x00BB, 0x00BB, Mistake::Quote, "typographic quote", "use the straight quote \""},
    {0x2010, 0x2015, Mistake::Other, "typographic dash", "use the hyphen -"},
    {0x2212, 0x2212, Mistake::Other, "typographic minus", "use the hyphen -"},
}};

const Lookalike* find_lookalike(char32_t character) {
    for (const Lookalike& lookalike : lookalikes) {
        if (character >= lookalike.first && character <= lookalike.last)
            return &lookalike;
    }
    return nullptr;
}

/// Reads one character of valid UTF-8.
char32_t next_character(const char*& at) {
    const auto first = static_cast<unsigned char>(*at++);
    if (first < 0x80)
        return first;
    char32_t character = first & (first < 0xE0 ? 0x1F : first < 0xF0 ? 0x0F : 0x07);
    while (!starts_character(*at))
        character = character << 6 | (*at++ & 0x3F);
    return character;
}

/// A letter or a digit, counting the accented letters of Latin alphabets.
bool is_alphanumeric(char32_t character) {
    return character < 0x80 ? std::isalnum(static_cast<int>(character)) != 0
                            : character >= 0xC0 && character < 0x250;
}

/// The letter under an accent, for the accented letters of Latin-1. Others give NUL.
char plain_letter(char32_t character) {
    constexpr std::string_view letters =
        "AAAAAAACEEEEIIIIDNOOOOO OUUUUY saaaaaaaceeeeiiiidnooooo ouuuuy y";
    const char letter = character >= 0xC0 && character <= 0xFF ? letters[character - 0xC0] : ' ';
    return letter == ' ' ? '\0' : letter;
}

struct CommentMarks {
    std::string_view open;
    std::string_view close; ///< Empty if the comment ends with its line.
};

constexpr std::array<CommentMarks, 4> comment_marks = {
    {{"//", ""}, {"#", ""}, {"/*", "*/"}, {"(*", "*)"}}};

} // namespace

void Lexer::stray() {
    cursor = start_;
    const char32_t character = next_character(cursor);
    if ((character == '_' || plain_letter(character) != '\0') && tokens_.phrasebook != nullptr)
        return misspelt_name();
    if (character == '\'' && tokens_.phrasebook != nullptr && single_quotes(Code::InvalidCharacter))
        return;
    if (character < 0x80 && std::ispunct(static_cast<int>(character)) != 0 &&
        tokens_.phrasebook != nullptr) {
        if (!foreign_comment())
            emit(TokenKind::Invalid, Token::stray);
        return;
    }

    const std::string code = fmt::format("U+{:04X}", static_cast<std::uint32_t>(character));
    std::string message = fmt::format("unexpected character {}", quote(text()));
    if (const Lookalike* lookalike = find_lookalike(character)) {
        message = fmt::format("{} ({}); {}", lookalike->name, code, lookalike->advice);
        if (lookalike->mistake == Mistake::Space) {
            diagnostics_.error(position(), Code::InvalidCharacter, "{}", message);
            while (rest().starts_with(text().substr(0, character < 0x800 ? 2 : 3)))
                next_character(cursor);
            return;
        }
        if (lookalike->mistake == Mistake::Quote)
            skip_typographic_string();
    } else if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
        message = fmt::format("unexpected control character {}", code);
    } else if (character >= 0x80) {
        message += fmt::format(" ({})", code);
        // One message is enough for a word with several accents.
        for (const char* next = cursor; is_alphanumeric(next_character(next));)
            cursor = next;
    }
    invalid(Code::InvalidCharacter, message);
}

/// What stands between two wrong quotes was meant as text, and would only draw more errors.
void Lexer::skip_typographic_string() {
    for (const char* at = cursor; at < end_ && *at != '\n';) {
        const char32_t character = next_character(at);
        const Lookalike* lookalike = find_lookalike(character);
        if (character == '"' || (lookalike != nullptr && lookalike->mistake == Mistake::Quote)) {
            cursor = at;
            return;
        }
    }
}

/// Takes the whole word around the character as a name, so that its other uses draw no error.
void Lexer::misspelt_name() {
    const Position culprit = position();
    const std::string character(text());
    if (!tokens_.list.empty() && tokens_.list.back().end() == culprit &&
        (tokens_.list.back().kind == TokenKind::Name ||
         tokens_.category(tokens_.list.back()) == "keyword")) {
        start_ -= tokens_.list.back().length;
        tokens_.list.pop_back();
    }
    std::string plain;
    cursor = start_;
    for (const char* next = cursor;; cursor = next) {
        const char32_t letter = next_character(next);
        if (letter != '_' && !is_alphanumeric(letter))
            break;
        if (letter >= 0x80)
            plain += plain_letter(letter) != '\0' ? plain_letter(letter) : 'x';
        else if (letter != '_' || character != "_")
            plain += static_cast<char>(letter);
    }

    const auto keyword = std::ranges::find(tokens_.vocabulary, plain);
    const bool is_keyword =
        keyword != tokens_.vocabulary.end() && character != "_" && plain.size() > 1;
    const std::size_t known = tokens_.names.size();
    const NameId name = intern(text());
    if (is_keyword || tokens_.names.size() > known) {
        diagnostics_.error(culprit, Code::InvalidCharacter, "a {} cannot have the character {}",
                           is_keyword ? "keyword" : "name", quote(character));
        diagnostics_.underline({position(), position_of(cursor)});
        if (!plain.empty())
            diagnostics_.hint("write {}", quote(plain));
        if (is_keyword)
            diagnostics_.fix({position(), position_of(cursor)}, plain);
        else if (!diagnostics_.is_full())
            diagnostics_.cover({position(), position()}); // It may well be undeclared too.
    }
    if (is_keyword)
        return emit(word_kind(keyword - tokens_.vocabulary.begin()), Token::made);
    emit(TokenKind::Name, name.index);
}

bool Lexer::single_quotes(Code code) {
    const std::string_view rest_of_text(start_ + 1, end_);
    const std::size_t close = rest_of_text.find_first_of("'\n");
    if (close == std::string_view::npos || rest_of_text[close] != '\'')
        return false;
    const std::string_view contents = rest_of_text.substr(0, close);
    cursor = start_ + close + 2;
    invalid(code, "a string stands between double quotes");
    if (contents.find('"') == std::string_view::npos)
        diagnostics_.fix({position(), position_of(cursor)}, fmt::format("\"{}\"", contents));
    return true;
}

bool Lexer::foreign_comment() {
    const std::string_view source(start_, end_);
    const auto marks = std::ranges::find_if(
        comment_marks, [&](const CommentMarks& it) { return source.starts_with(it.open); });
    if (marks == comment_marks.end())
        return false;
    const std::size_t close =
        marks->close.empty() ? std::string_view::npos : source.find(marks->close, 2);
    const std::size_t size =
        close != std::string_view::npos ? close + 2 : std::min(source.find('\n'), source.size());
    cursor = start_ + size;

    // Comments on neighbouring lines are one mistake.
    const std::size_t line = tokens_.file.line_of(position());
    const bool goes_on = foreign_comment_line_ != 0 && line <= foreign_comment_line_ + 1;
    foreign_comment_line_ = tokens_.file.line_of(position_of(cursor));
    if (!goes_on)
        report_foreign_comment(marks->open, marks->close.empty());
    return true;
}

void Lexer::report_foreign_comment(std::string_view mark, bool ends_with_line) {
    const Phrasebook& book = *tokens_.phrasebook;
    const SourceRange range{position(), position_of(cursor)};
    const Code code = std::ranges::count(tokens_.vocabulary, mark.substr(0, 1)) > 0
                          ? Code::Syntax
                          : Code::InvalidCharacter;
    const bool is_include = text().starts_with("#include");
    if (is_include || text().starts_with("#define")) {
        diagnostics_.error(range, code, "{} has no preprocessor", book.language);
        if (const Phrase* phrase = book.find(is_include ? Idea::Import : Idea::Constant))
            diagnostics_.hint("{}", phrase->advice);
        return;
    }
    const Phrase* phrase = book.find(Idea::Comment);
    if (phrase == nullptr || phrase->is_lacking) {
        diagnostics_.error(range, code, "{} has no comments", book.language);
        diagnostics_.hint("remove the comment");
        return diagnostics_.fix(range, "");
    }
    diagnostics_.error(range, code, "'{}' is not how {} writes a comment", mark, book.language);
    diagnostics_.hint("{}", phrase->advice);
    if (ends_with_line)
        diagnostics_.fix({position(), position_of(start_ + mark.size())},
                         std::string(phrase->spelling));
}

} // namespace polyc::frontend
