// Writes the records of a module's functions into the sections that a debugger reads.
#pragma once

#include "backends/x86/debug/record.hpp"
#include "backends/x86/encode/object.hpp"
#include "backends/x86/target.hpp"
#include "support/source.hpp"

#include <span>

namespace polyc::x86::debug {

struct Sections {
    Object& object;
    const Target& target;
    SectionId frame = object.sections.add({".debug_frame"});   ///< The way to each caller.
    SectionId info = object.sections.add({".debug_info"});     ///< Trees of entries.
    SectionId abbrev = object.sections.add({".debug_abbrev"}); ///< The shapes of those entries.
    SectionId line = object.sections.add({".debug_line"});     ///< The line of each address.
    SectionId ranges = object.sections.add({".debug_ranges"}); ///< Code that is in several spans.
    SectionId loc = object.sections.add({".debug_loc"});       ///< Variables that move.

    Section& operator[](SectionId id) const { return object.sections[id]; }
};

/// What one source file defines.
struct Unit {
    const SourceFile* file;
    const ir::SourceTable* table = nullptr;
    std::vector<const FunctionRecord*> functions = {};
    std::vector<VariableRecord> globals = {};
};

/// Numbers the files that a unit's code comes from. Inlining brings in those of other units.
class FileTable {
public:
    struct Line {
        std::size_t file = 0; ///< Counts from 1. Both are 0 for the position that is nowhere.
        std::size_t number = 0;
    };

    FileTable(const Sources& sources, const SourceFile& own) : sources_(sources), files_{&own} {}

    Line line_of(Position position);
    const std::vector<const SourceFile*>& files() const { return files_; }

private:
    const Sources& sources_;
    std::vector<const SourceFile*> files_;
};

// frames.cpp
void write_frames(std::span<const FunctionRecord> functions, Sections& out);

// lines.cpp
/// Call this once nothing more will be added to `files`.
void write_lines(const Unit& unit, FileTable& files, Sections& out);

// units.cpp
void write_units(std::span<const Unit> units, const Sources& sources,
                 std::string_view working_folder, Sections& out);

} // namespace polyc::x86::debug
