#include "tools/toolchain/link_errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace polyc::toolchain {
namespace {

/// The names that follow `phrase` in ld's messages, which quote them `thus'. With each comes the
/// text of the messages about it, in which ld mentions the files.
std::map<std::string_view, std::string> names_after(std::string_view phrase,
                                                    std::string_view messages) {
    std::map<std::string_view, std::string> names;
    for (auto at = messages.find(phrase); at != std::string_view::npos;
         at = messages.find(phrase, at)) {
        // A message starts with ld's own name, and may take two lines.
        const std::size_t start = std::min(messages.rfind("ld: ", at), at);
        at += phrase.size();
        const std::string_view name = messages.substr(at, messages.find('\'', at) - at);
        names[name] += messages.substr(start, messages.find('\n', at) - start);
    }
    return names;
}

/// The function or global that other modules know by this name, or null.
const ir::Symbol* find_symbol(const ir::Module& module, std::string_view name) {
    const auto find_in = [&](const auto& symbols) -> const ir::Symbol* {
        for (const ir::Symbol& symbol : symbols) {
            if (symbol.linkage != ir::Linkage::Private && symbol.name == name)
                return &symbol;
        }
        return nullptr;
    };
    const ir::Symbol* function = find_in(module.functions);
    return function != nullptr ? function : find_in(module.globals);
}

const std::string& source_name_of(const ir::Symbol& symbol) {
    return symbol.source_name.empty() ? symbol.name : symbol.source_name;
}

/// Such as ": a.o and b.o", or nothing if the message mentions none of the user's files.
std::string files_in(std::string_view message, std::span<const std::string> objects) {
    std::vector<std::string_view> files;
    for (const std::string& object : objects) {
        // A member of an archive is written `archive.a(member.o):`.
        if (message.find(' ' + object + ':') != std::string_view::npos ||
            message.find(' ' + object + '(') != std::string_view::npos)
            files.push_back(std::string_view(object).substr(object.starts_with("./") ? 2 : 0));
    }
    return files.empty() ? "" : fmt::format(": {}", fmt::join(files, " and "));
}

} // namespace

void report_missing(std::string_view name, const ir::Module& module, Diagnostics& diagnostics) {
    if (name == ir::main_name) {
        diagnostics.error({}, Code::MissingMain, "the program has no main function");
    } else if (const ir::Symbol* symbol = find_symbol(module, name)) {
        diagnostics.error(symbol->position, Code::UndefinedSymbol,
                          "'{}' is declared here, but no source or object file defines it",
                          source_name_of(*symbol));
    } else {
        diagnostics.error({}, Code::UndefinedSymbol,
                          "an object file uses '{}', which nothing defines; the C library is not "
                          "linked",
                          name);
    }
}

void report_doubled(std::string_view name, const std::string& files, const ir::Module& module,
                    Diagnostics& diagnostics) {
    // A source that merely declares the name is not to blame.
    const ir::Symbol* symbol = find_symbol(module, name);
    if (symbol != nullptr && symbol->linkage == ir::Linkage::Public) {
        diagnostics.error(symbol->position, Code::DuplicateSymbol,
                          "'{}' is also defined in an object file{}", source_name_of(*symbol),
                          files);
    } else {
        diagnostics.error({}, Code::DuplicateSymbol, "two object files define '{}'{}", name, files);
    }
}

void report_link_errors(std::string_view messages, const ir::Module& module,
                        std::span<const std::string> objects, Diagnostics& diagnostics) {
    for (const auto& [name, message] : names_after("undefined reference to `", messages))
        report_missing(name, module, diagnostics);
    for (const auto& [name, message] : names_after("multiple definition of `", messages))
        report_doubled(name, files_in(message, objects), module, diagnostics);
}

} // namespace polyc::toolchain
