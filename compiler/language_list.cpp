#include "compiler/language_list.hpp"

#include "ir/text/text.hpp"
#include "support/failure.hpp"
#include "support/path.hpp"
#include "support/spelling.hpp"
#include "support/wording.hpp"

#include <algorithm>

namespace polyc {
namespace {

Translation read_ir(const SourceFile& file, const TranslationOptions& /*options*/,
                    Diagnostics& diagnostics) {
    Translation translation;
    translation.module = ir::read(file, diagnostics);
    return translation;
}

/// Also folds the letters of Latin-1, whose capitals in UTF-8 are C3 80 to C3 9E.
std::string folded(std::string_view text) {
    std::string lower = lower_case(text);
    for (std::size_t at = 1; at < lower.size(); ++at) {
        const unsigned char byte = lower[at];
        if (lower[at - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E)
            lower[at] = static_cast<char>(byte + 0x20);
    }
    return lower;
}

bool has_word(std::span<const std::string_view> words, const std::string& lower) {
    return std::any_of(words.begin(), words.end(),
                       [&](std::string_view word) { return folded(word) == lower; });
}

} // namespace

LanguageList::LanguageList(std::vector<Language> front_ends) : languages_(std::move(front_ends)) {
    languages_.push_back({"ir", "IR text", {}, {".pir"}, read_ir});
    languages_.push_back({"vm", "VM code", {}, {".vm", ".ewvm"}, nullptr});
}

const Language& LanguageList::named(std::string_view name) const {
    const std::string lower = folded(name);
    std::vector<std::string_view> known;
    for (const Language& language : languages_) {
        if (folded(language.name) == lower || has_word(language.other_names, lower))
            return language;
        known.push_back(language.name);
    }
    throw Failure("unknown language '{}' (the languages are {}){}", name, names(),
                  did_you_mean(name, known));
}

const Language* LanguageList::of_file(std::string_view path) const {
    const std::string extension = folded(extension_of(path));
    for (const Language& language : languages_) {
        if (has_word(language.extensions, extension))
            return &language;
    }
    return nullptr;
}

std::string LanguageList::names() const {
    std::string text;
    for (const Language& language : languages_)
        text += fmt::format("{}{}", text.empty() ? "" : ", ", language.name);
    return text;
}

} // namespace polyc
