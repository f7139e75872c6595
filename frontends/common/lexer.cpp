// Words and comments.
#include "frontends/common/lexer.hpp"

namespace polyc::frontend {

Lexer::Lexer(Tokens& tokens, bool strict, Diagnostics& diagnostics)
    : cursor(tokens.file.text().data()), tokens_(tokens), diagnostics_(diagnostics),
      strict_(strict), start_(cursor), end_(cursor + tokens.file.text().size()),
      end_position_(tokens.file.position_at(tokens.file.text().size())), buckets_(512) {
    // Memory costs nothing until it is touched, whereas growing would touch it twice.
    tokens.list.reserve(tokens.file.text().size() / 2 + 1);
    for (const std::string_view word : tokens.vocabulary) {
        const TokenKind kind = word_kind(intern(word).index);
        if (word.size() == 1)
            single_words_[static_cast<unsigned char>(word[0])] = kind;
    }
    assert(tokens.names.size() == tokens.vocabulary.size() && "a word is listed twice");
}

/// The bucket that holds the name, or the free one that is made ready for it.
Lexer::Bucket& Lexer::bucket(std::string_view name) {
    // Up to seven bytes, the hash is the name as a number in base 257.
    constexpr std::size_t longest_exact = 7;
    std::uint64_t hash = 0;
    for (const unsigned char byte : name)
        hash = hash * 257 + byte;
    const auto length = static_cast<std::uint32_t>(name.size());
    for (std::size_t at = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15 >> 32;; ++at) {
        Bucket& found = buckets_[at & (buckets_.size() - 1)];
        if (!found.name)
            return found = {hash, length};
        if (found.hash == hash && found.length == length &&
            (length <= longest_exact || tokens_.names[found.name] == name))
            return found;
    }
}

[[gnu::noinline]] NameId Lexer::add_name(std::string_view name, Bucket& free) {
    const NameId added = free.name = tokens_.names.add(name);
    if (tokens_.names.size() * 2 > buckets_.size()) {
        buckets_.assign(buckets_.size() * 4, {});
        for (const NameId known : tokens_.names.ids())
            bucket(tokens_.names[known]).name = known;
    }
    return added;
}

NameId Lexer::intern(std::string_view name) {
    Bucket& found = bucket(name);
    return found.name ? found.name : add_name(name, found);
}

[[gnu::flatten]] void Lexer::long_word() {
    const NameId name = intern(text());
    emit(name.index < tokens_.vocabulary.size() ? word_kind(name.index) : TokenKind::Name,
         name.index);
}

void Lexer::invalid(Code code, std::string_view message) {
    diagnostics_.error(position(), code, "{}", message);
    diagnostics_.underline({position(), position_of(cursor)});
    emit(TokenKind::Invalid);
    if (diagnostics_.is_full())
        cursor = end_;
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
