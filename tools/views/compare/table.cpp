// The comparison as a table for a terminal.
#include "tools/views/compare/measure.hpp"

#include <algorithm>

namespace polyc::views {
namespace {

constexpr std::string_view gap = "  ";

using Cells = std::vector<std::string>;

std::string with_commas(std::uint64_t number) {
    return number < 1000 ? std::to_string(number)
                         : fmt::format("{},{:03}", with_commas(number / 1000), number % 1000);
}

/// The length of the folders that every path starts with.
std::size_t shared_folders(const std::vector<Measurement>& programs) {
    std::string_view shared = programs[0].path;
    for (const Measurement& program : programs)
        shared = {shared.begin(), std::ranges::mismatch(shared, program.path).in1};
    return shared.rfind('/') + 1;
}

std::string output_cell(const Measurement& program) {
    if (program.fate == Fate::Ended)
        return program.group;
    if (program.fate == Fate::Faulted)
        return program.group + ", then an error";
    return program.fate == Fate::NotCompiled ? "-" : "cut off";
}

std::vector<Cells> cells_of(const std::vector<Measurement>& programs) {
    std::vector<Cells> rows = {{"program"}};
    for (const Column& column : columns)
        rows[0].emplace_back(column.heading);
    rows[0].emplace_back("output");

    const std::size_t skipped = shared_folders(programs);
    for (const Measurement& program : programs) {
        Cells& row = rows.emplace_back(Cells{program.path.substr(skipped)});
        for (const Column& column : columns) {
            const Figure figure = program.*column.figure;
            row.push_back(figure ? with_commas(*figure) : "-");
        }
        row.push_back(output_cell(program));
    }
    return rows;
}

/// A rule over each run of columns of one family, with the family's name in it.
std::string family_line(const std::vector<std::size_t>& widths) {
    std::string line(widths[0], ' ');
    std::size_t span = 0;
    for (std::size_t at = 0; at < columns.size(); ++at) {
        span += gap.size() + widths[at + 1];
        if (at + 1 == columns.size() || columns[at + 1].family != columns[at].family) {
            line += fmt::format("{}{:-^{}}", gap, fmt::format(" {} ", columns[at].family),
                                std::exchange(span, 0) - gap.size());
        }
    }
    return line + '\n';
}

} // namespace

std::string as_table(const std::vector<Measurement>& programs, const Conclusion& conclusion) {
    const std::vector<Cells> rows = cells_of(programs);
    std::vector<std::size_t> widths(rows[0].size());
    for (const Cells& row : rows) {
        for (std::size_t at = 0; at < row.size(); ++at)
            widths[at] = std::max(widths[at], count_characters(row[at]));
    }

    std::string text = family_line(widths);
    for (const Cells& row : rows) {
        text += row[0] + std::string(widths[0] - count_characters(row[0]), ' ');
        for (std::size_t at = 1; at + 1 < row.size(); ++at)
            text += fmt::format("{}{:>{}}", gap, row[at], widths[at]);
        text += fmt::format("{}{}\n", gap, row.back());
    }
    text += fmt::format("\n{}\n", conclusion.sentence);
    for (const std::string& remark : conclusion.remarks)
        text += remark + '\n';
    return text;
}

} // namespace polyc::views
