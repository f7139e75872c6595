#include "driver/flags.hpp"

#include "support/spelling.hpp"

#include <fmt/format.h>

namespace polyc::driver {

Flags operator+(Flags first, const Flags& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Flag switch_flag(std::string_view names, std::string_view help, bool& target) {
    return {names, "", help, [&target](Value) { target = true; }};
}

Flag required(Flag flag) {
    flag.is_required = true;
    return flag;
}

std::string not_empty(Value text) {
    if (text.empty())
        throw Failure("the value is empty");
    return text;
}

std::vector<std::string> split_at_commas(std::string_view list) {
    std::vector<std::string> words;
    for (std::size_t start = 0; start < list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        words.emplace_back(list.substr(start, end - start));
        start = end + 1;
    }
    return words;
}

std::size_t index_of(std::string_view word, std::span<const std::string_view> names) {
    const auto found = std::find(names.begin(), names.end(), word);
    if (found == names.end()) {
        throw Failure("'{}' is not one of {}{}", word, fmt::join(names, ", "),
                      did_you_mean(word, names));
    }
    return found - names.begin();
}

} // namespace polyc::driver
