// Words, comments and the characters that belong to no token.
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

} // namespace

Lexer::Lexer(Tokens& tokens, bool strict, Diagnostics& diagnostics)
    : cursor(tokens.file.text().data()), tokens_(tokens), diagnostics_(diagnostics),
      strict_(strict), start_(cursor), end_(cursor + tokens.file.text().size()), buckets_(1024) {
    // Memory costs nothing until it is touched, whereas growing would touch it twice.
    tokens.list.reserve(tokens.file.text().size() / 2 + 1);
    for (const std::string_view word : tokens.vocabulary) {
        const TokenKind kind = word_kind(intern(word).index);
        if (word.size() == 1)
            single_words_[static_cast<unsigned char>(word[0])] = kind;
    }
    assert(tokens.names.size() == tokens.vocabulary.size() && "a word is listed twice");
}

NameId& Lexer::bucket(std::string_view name) {
    std::uint32_t hash = 2166136261U; // FNV-1a
    for (const unsigned char byte : name)
        hash = (hash ^ byte) * 16777619U;
    for (hash ^= hash >> 16;; ++hash) {
        NameId& found = buckets_[hash & (buckets_.size() - 1)];
        if (!found || tokens_.names[found] == name)
            return found;
    }
}

NameId Lexer::intern(std::string_view name) {
    if (tokens_.names.size() * 2 > buckets_.size()) {
        buckets_.assign(buckets_.size() * 4, {});
        for (const NameId known : tokens_.names.ids())
            bucket(tokens_.names[known]) = known;
    }
    NameId& found = bucket(name);
    if (!found)
        found = tokens_.names.add(name);
    return found;
}

void Lexer::word() {
    const TokenKind single = single_words_[static_cast<unsigned char>(*start_)];
    if (cursor == start_ + 1 && single != TokenKind::End)
        return emit(single);
    const NameId name = intern(text());
    emit(name.index < tokens_.vocabulary.size() ? word_kind(name.index) : TokenKind::Name,
         name.index);
}

void Lexer::invalid(Code code, std::string_view message) {
    diagnostics_.error(position(), code, "{}", message);
    emit(TokenKind::Invalid);
    if (diagnostics_.is_full())
        cursor = end_;
}

void Lexer::stray() {
    cursor = start_;
    const char32_t character = next_character(cursor);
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

void Lexer::block_comment(std::string_view close, bool nests) {
    const std::string_view open = text();
    for (std::size_t depth = 1; depth > 0;) {
        if (cursor == end_) {
            return invalid(Code::UnclosedComment,
                           fmt::format("this comment is never closed with '{}'", close));
        }
        if (rest().starts_with(close)) {
            cursor += close.size();
            --depth;
        } else if (nests && rest().starts_with(open)) {
            cursor += open.size();
            ++depth;
        } else {
            ++cursor;
        }
    }
    comment();
}

void Lexer::rewind_to_last_line() {
    const bool ends_line = tokens_.file.text().ends_with('\n');
    start_ = cursor = ends_line ? end_ - 1 : end_;
}

} // namespace polyc::frontend
