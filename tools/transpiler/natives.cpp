#include "tools/transpiler/natives.hpp"

namespace polyc::transpiler {
namespace {

struct WidthWord {
    std::string_view word;
    std::string_view narrow;
    std::string_view wide;
};

constexpr auto width_words = std::to_array<WidthWord>({
    {"int", "int", "long long"},
    {"unsigned", "unsigned", "unsigned long long"},
    {"least", "INT_MIN", "LLONG_MIN"},
    {"greatest", "INT_MAX", "LLONG_MAX"},
});

/// Copies a native's text, with `replace(word)` for each word after a `$`.
template <class Replace>
std::string substitute(std::string_view text, const Replace& replace) {
    std::string result;
    for (std::size_t mark = text.find('$'); mark != text.npos; mark = text.find('$')) {
        const std::size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", mark + 1);
        result.append(text.substr(0, mark)).append(replace(text.substr(mark + 1, end - mark - 1)));
        text.remove_prefix(end);
    }
    return result.append(text);
}

SymbolId need(Draft& draft, std::string_view name) {
    if (const auto known = draft.helpers.find(name); known != draft.helpers.end())
        return known->second;
    const auto native = std::ranges::find(all_natives(), name, &Native::name);
    if (native == all_natives().end())
        return {};
    const SymbolId symbol = draft[draft.add_function(std::string(name), void_type, {})].symbol;
    bind_native(draft, symbol, *native);
    return symbol;
}

} // namespace

void bind_native(Draft& draft, SymbolId symbol, const Native& native) {
    draft.helpers.emplace(native.name, symbol);
    draft.natives[symbol] = &native;
    substitute(native.text, [&](std::string_view word) {
        need(draft, word);
        return word;
    });
}

ExpressionId call_native(Draft& draft, std::string_view name, TypeId result,
                         const Expressions& arguments) {
    const SymbolId symbol = need(draft, name);
    draft[symbol].type = draft.types().function(result, {});
    return draft.call(symbol, arguments);
}

std::string text_of(const Draft& draft, const Native& native) {
    return substitute(native.text, [&](std::string_view word) -> std::string_view {
        const auto row = std::ranges::find(width_words, word, &WidthWord::word);
        for (const auto& [symbol, bound] : draft.natives) {
            if (bound == &native && word == native.name)
                return draft[symbol].name;
        }
        if (row == width_words.end())
            return draft[draft.helpers.find(word)->second].name;
        return draft.integer == long_type ? row->wide : row->narrow;
    });
}

std::set<std::string_view> headers_of(const Draft& draft) {
    std::set<std::string_view> headers = {"stdio.h"};
    for (const auto& [symbol, native] : draft.natives) {
        for (std::string_view rest = native->headers; !rest.empty();) {
            const std::string_view first = rest.substr(0, rest.find(' '));
            headers.insert(first);
            rest.remove_prefix(std::min(first.size() + 1, rest.size()));
        }
    }
    return headers;
}

} // namespace polyc::transpiler
