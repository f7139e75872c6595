// The marking scheme: what each test of a suite is worth, and who may see its result. It comes from
// the suite's grading.txt, which docs/grading.md describes.
#pragma once

#include "tools/suites/suite.hpp"

#include <array>

namespace polyc::grading {

inline constexpr std::string_view scheme_file = "grading.txt";

/// When a student sees a result. The names are Gradescope's.
enum class Visibility : std::uint8_t { Visible, Hidden, AfterDueDate, AfterPublished };
inline constexpr std::array<std::string_view, 4> visibility_names = {
    "visible", "hidden", "after_due_date", "after_published"};

constexpr std::string_view name_of(Visibility visibility) {
    return visibility_names[static_cast<std::size_t>(visibility)];
}

/// A test, as the marks know it.
struct Item {
    const suites::TestCase* test = nullptr;
    std::string name; ///< Its path inside the suite, in UTF-8 and on one line.
    double points = 1;
    Visibility visibility = Visibility::Visible;
};

struct Scheme {
    std::vector<Item> items;   ///< The tests that count.
    std::vector<Item> skipped; ///< The others.

    double max_score() const;
};

/// The tests were found in `folder`, and must outlive the scheme. Throws a `Failure` that names the
/// line if the file has a mistake.
Scheme read_scheme(const std::string& folder, const suites::Suite& suite,
                   const LanguageList& languages);

/// Makes a file's name fit to be shown, whatever system it came from.
std::string readable_name(std::string name);

} // namespace polyc::grading
