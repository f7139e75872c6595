// One call of polyc: the command, and its arguments. Only command_line.cpp includes CLI11, which is
// slow to compile.
#pragma once

#include "compiler/language_list.hpp"
#include "driver/flags.hpp"

namespace polyc::driver {

class CommandLine;

enum class Operands : std::uint8_t {
    None,
    Files, ///< Source files. Standard input is read if none is named.
    Paths, ///< Programs, and folders of them.
};

/// One way of calling polyc.
struct Command {
    std::string_view name; ///< The word that selects it, if any does.
    Operands operands;
    std::string_view summary;
    std::string_view examples;
    /// Parses its flags, does its work and returns polyc's exit status. May throw a `Failure`.
    int (*run)(CommandLine& line);
};

/// What this polyc is, whichever command it is given.
struct Installation {
    LanguageList languages;
    std::string called_as;  ///< Its name as the user typed it.
    std::string executable; ///< Its real path.
    std::vector<std::string> runtime_folders;
};

class CommandLine {
public:
    /// `footer` ends the text of `--help`.
    CommandLine(const Installation& installed, const Command& command,
                std::vector<std::string> words, std::string footer);

    /// Sets the flags, `files` and `output`. Returns false after answering `--help` or `--version`,
    /// when the command has nothing more to do.
    bool parse(const Flags& flags);

    /// `-o`, for a command that writes a file.
    Flag output_flag();
    /// Sets `output`. Throws if that is one of `files`, so call it before any long work.
    void set_output(std::string path);
    /// Writes to `output`, whole or not at all, or else to standard output.
    void write_output(std::string_view text) const;

    const Installation& polyc;
    std::vector<std::string> arguments; ///< A command may change them before it parses.
    std::vector<std::string> files;     ///< The operands. `-` stands for standard input.
    std::string output;                 ///< Empty without `-o`.

private:
    const Command& command_;
    std::string footer_;
};

} // namespace polyc::driver
