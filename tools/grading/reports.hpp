// The forms that a class's marks are written in. Names and messages are only ever text in them.
#pragma once

#include "tools/grading/marking.hpp"

namespace polyc::grading {

/// Rounds away the noise of shared points, so that three thirds are one.
double rounded(double points);
/// Such as "2" or "0.3333".
std::string points_text(double points);

/// For a terminal: a line for each submission, and the class's mean.
std::string class_table(const Scheme& scheme, std::span<const Marks> marks);

/// Where a comma is the decimal sign, spreadsheets expect semicolons between the cells.
enum class CsvStyle : std::uint8_t { Commas, Semicolons };

/// A row for each submission, with its totals and then its points for each test.
std::string class_csv(const Scheme& scheme, std::span<const Marks> marks, CsvStyle style);

/// One submission's results.json.
std::string gradescope_results(const Scheme& scheme, const Marks& marks);

/// One HTML file, which needs no script and no network.
std::string class_page(std::string_view title, const Scheme& scheme, std::span<const Marks> marks);

} // namespace polyc::grading
