// What a flag is, and the readers of the values that flags take. A reader throws a `Failure` for a
// value that will not do.
#pragma once

#include "support/failure.hpp"

#include <algorithm>
#include <charconv>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <vector>

namespace polyc::driver {

/// The text that follows a flag.
using Value = const std::string&;

struct Flag {
    std::string_view names; ///< Such as "-o,--output".
    std::string_view value; ///< What `--help` calls its value. Empty if it takes none.
    std::string_view help;
    std::function<void(Value)> set;
    bool is_required = false;
};

using Flags = std::vector<Flag>;

Flags operator+(Flags first, const Flags& second);

/// A flag that takes no value, and makes `target` true.
Flag switch_flag(std::string_view names, std::string_view help, bool& target);

/// The same flag, which the user must give.
Flag required(Flag flag);

std::string not_empty(Value text);
std::vector<std::string> split_at_commas(std::string_view list);
/// The position of `word` among `names`.
std::size_t index_of(std::string_view word, std::span<const std::string_view> names);

/// `names` are in the order of the enumeration `Choice`.
template <class Choice>
Choice choice(std::string_view word, std::span<const std::string_view> names) {
    return static_cast<Choice>(index_of(word, names));
}

/// One or more choices, parted by commas. One that is repeated counts once.
template <class Choice>
std::vector<Choice> choices(std::string_view list, std::span<const std::string_view> names) {
    std::vector<Choice> chosen;
    for (const std::string& word : split_at_commas(list.empty() ? "," : list)) {
        const auto one = choice<Choice>(word, names);
        if (std::find(chosen.begin(), chosen.end(), one) == chosen.end())
            chosen.push_back(one);
    }
    return chosen;
}

template <class Number>
Number number(std::string_view text, Number least = 0,
              Number most = std::numeric_limits<Number>::max()) {
    Number value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool in_range = value >= least && value <= most;
    if (error != std::errc() || end != text.data() + text.size() || !in_range)
        throw Failure("'{}' is not a number from {} to {}", text, least, most);
    return value;
}

} // namespace polyc::driver
