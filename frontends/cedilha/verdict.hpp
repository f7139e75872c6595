// The answers that the tests of Ç's course expect from a student's parser and checker.
#pragma once

#include "frontends/common/language.hpp"

#include <array>

namespace polyc::cedilha {

enum class Question : std::uint8_t { Syntax, Names };

inline constexpr std::array<std::string_view, 2> question_names = {"syntax", "names"};

constexpr Stage last_stage_for(Question question) {
    return question == Question::Syntax ? Stage::Syntax : Stage::Checked;
}

/// For `Syntax`, YES if the file parses and otherwise NO. For `Names`, five columns parted by tabs,
/// each YES if the file has that kind of error. `diagnostics` must have kept all the errors.
std::string verdict(Question question, const Diagnostics& diagnostics);

} // namespace polyc::cedilha
