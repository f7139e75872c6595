// The table of lines. It is stored as a program for a small machine, whose registers hold an
// address, a file and a line, and which adds a row each time that it is told to.
#include "backends/x86/debug/dwarf.hpp"
#include "backends/x86/debug/sections.hpp"

#include <algorithm>

namespace polyc::x86::debug {
namespace {

enum class LineStep : std::uint8_t {
    Extended = 0, ///< A length follows, and then one of the two codes below.
    AdvancePc = 2,
    AdvanceLine = 3,
    SetFile = 4,
    NegateStmt = 6,
    SetPrologueEnd = 10,
};
constexpr int end_sequence = 1;
constexpr int set_address = 2;

/// How many operands each of the standard's steps has.
constexpr std::array operand_counts = {0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1};

// Each byte from `opcode_base` on adds a row, and moves both the address and the line a little.
constexpr int opcode_base = operand_counts.size() + 1;
constexpr int line_base = -3;
constexpr int line_range = 8;

void add_row(std::string& program, std::uint32_t bytes, std::int64_t lines) {
    if (lines < line_base || lines >= line_base + line_range) {
        add_byte(program, LineStep::AdvanceLine);
        add_signed(program, std::exchange(lines, 0));
    }
    if (bytes >= (256 - opcode_base) / line_range) {
        add_byte(program, LineStep::AdvancePc);
        add_unsigned(program, std::exchange(bytes, 0));
    }
    add_byte(program, opcode_base + bytes * line_range + (lines - line_base));
}

void add_sequence(Section& program, const FunctionRecord& function, FileTable& files,
                  const Target& target) {
    std::string& bytes = program.bytes;
    add_byte(bytes, LineStep::Extended);
    add_unsigned(bytes, 1 + target.word);
    add_byte(bytes, set_address);
    add_address(program, target, function.symbol);

    LineRow last = {0, {}};
    FileTable::Line last_line = {1, 1};
    for (const LineRow& row : function.lines) {
        const FileTable::Line line = files.line_of(row.position);
        if (line.file != last_line.file) {
            add_byte(bytes, LineStep::SetFile);
            add_unsigned(bytes, line.file);
        }
        if (row.is_statement != last.is_statement)
            add_byte(bytes, LineStep::NegateStmt);
        if (row.ends_prologue)
            add_byte(bytes, LineStep::SetPrologueEnd);
        add_row(bytes, row.address - last.address,
                static_cast<std::int64_t>(line.number) -
                    static_cast<std::int64_t>(last_line.number));
        last = row;
        last_line = line;
    }
    add_byte(bytes, LineStep::AdvancePc);
    add_unsigned(bytes, function.size - last.address);
    for (const int byte : {0, 1, end_sequence})
        add_byte(bytes, byte);
}

} // namespace

FileTable::Line FileTable::line_of(Position position) {
    const SourceFile* file = sources_.file_of(position);
    if (file == nullptr)
        return {};
    const std::size_t index = std::ranges::find(files_, file) - files_.begin();
    if (index == files_.size())
        files_.push_back(file);
    return {index + 1, file->line_of(position)};
}

void write_lines(const Unit& unit, FileTable& files, Sections& out) {
    Section program = {""};
    for (const FunctionRecord* function : unit.functions)
        add_sequence(program, *function, files, out.target);

    Section& section = out[out.line];
    const std::size_t start = begin_counted(section);
    section.add_number(dwarf_version, 2);
    const std::size_t header = begin_counted(section);
    // Addresses count single bytes and whole instructions, and a row starts as a statement.
    for (const int field : {1, 1, 1, line_base, line_range, opcode_base})
        add_byte(section.bytes, field);
    for (const int count : operand_counts)
        add_byte(section.bytes, count);
    add_byte(section.bytes, 0); // There are no folders but the unit's own.
    for (const SourceFile* file : files.files()) {
        add_text(section.bytes, file->name());
        section.add_number(0, 3); // Its folder, and its date and size, which are not given.
    }
    add_byte(section.bytes, 0);
    end_counted(section, header);
    append(section, program);
    end_counted(section, start);
}

} // namespace polyc::x86::debug
