#include "compiler/recognition.hpp"

#include "runtime/vm/program.hpp"
#include "runtime/vm/vm.hpp"

#include <algorithm>
#include <array>

namespace polyc {
namespace {

struct Signature {
    std::string_view start;
    std::string_view kind;
};

constexpr std::array<Signature, 8> signatures = {{
    {"\177ELF", "a binary file (an executable or an object file)"},
    {"!<arch>\n", "a binary file (a library)"},
    {"%PDF-", "a binary file (a PDF document)"},
    {"PK\3\4", "a binary file (a ZIP archive or an office document)"},
    {"\xD0\xCF\x11\xE0", "a binary file (an office document)"},
    {"\x1F\x8B", "a binary file (a gzip archive)"},
    {"\x89PNG", "a binary file (a picture)"},
    {"\xFF\xD8\xFF", "a binary file (a picture)"},
}};

/// Trying every grammar on a larger file would make its refusal slow.
constexpr std::size_t most_bytes_to_try = 4 << 20;
/// Less than this may fit another grammar by chance, as a comment or a few declarations do.
constexpr std::size_t fewest_tokens = 30;
constexpr std::size_t fewest_lines = 3;

bool is_control(unsigned char byte) {
    return byte < ' ' && (byte < '\t' || byte > '\r') && byte != '\x1B';
}

bool parses(const SourceFile& file, const Language& language) {
    Diagnostics diagnostics(1);
    if (is_vm_code(language))
        vm::load(file, vm::Dialect::Ewvm, diagnostics);
    else
        language.translate(file, {.last_stage = Stage::Syntax}, diagnostics);
    return !diagnostics.has_errors();
}

bool is_substantial(const SourceFile& file, const Language& language, bool is_front_end) {
    if (is_front_end) {
        Diagnostics ignored(1);
        const Translation translation = language.translate(file, {.outlines = true}, ignored);
        return translation.module ? translation.module->functions.size() > 0
                                  : translation.tokens.size() >= fewest_tokens;
    }
    // IR text and VM code give no tokens, but their comments do not start with a letter.
    std::size_t lines = 0;
    for (std::size_t number = 1; number <= file.line_count(); ++number) {
        const std::string_view line = file.line(number);
        const std::size_t first = line.find_first_not_of(" \t");
        if (first != std::string_view::npos &&
            std::isalpha(static_cast<unsigned char>(line[first])))
            ++lines;
    }
    return lines >= fewest_lines;
}

} // namespace

std::string_view binary_kind(std::string_view bytes) {
    for (const Signature& signature : signatures) {
        if (bytes.starts_with(signature.start))
            return signature.kind;
    }
    // A stray control character is the lexer's to point at; one in twenty is no accident.
    const std::string sample = decode_text(std::string(bytes.substr(0, 4096))).text;
    const std::size_t controls = std::count_if(sample.begin(), sample.end(), is_control);
    return controls >= 4 && 20 * controls >= count_characters(sample) ? "a binary file" : "";
}

const Language* true_language(const SourceFile& file, const Language& claimed,
                              const LanguageList& languages) {
    if (file.text().size() > most_bytes_to_try || parses(file, claimed))
        return nullptr;
    for (const Language& other : languages.all()) {
        if (&other != &claimed && parses(file, other) &&
            is_substantial(file, other, languages.is_front_end(other)))
            return &other;
    }
    return nullptr;
}

} // namespace polyc
