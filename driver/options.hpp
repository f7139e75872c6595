// The flags that several commands share. Each function gives flags that write into its argument.
// docs/commands.md describes them.
#pragma once

#include "compiler/compilation.hpp"
#include "driver/command_line.hpp"
#include "tools/toolchain/toolchain.hpp"

namespace polyc::driver {

inline constexpr std::array<std::string_view, 3> level_names = {"0", "1", "2"};
inline constexpr auto native_backend_names = std::span(backend_names).first<2>();

/// What the user asked of a command that reads source.
struct Options {
    explicit Options(const CommandLine& line) : languages(line.polyc.languages) {}

    const LanguageList& languages;
    const Language* language = nullptr; ///< Null without `--lang`.
    CompileOptions compile;
    bool has_level = false; ///< `-O` was given.
    toolchain::Assembler assembler = toolchain::Assembler::Builtin;
    bool json_diagnostics = false;
    std::vector<std::string> print_after;
    bool time_passes = false;
};

/// `--strict`, and how diagnostics are given.
Flags diagnostic_flags(Options& options);
/// For every command that reads source: `--lang`, and the diagnostic flags.
Flags source_flags(Options& options);
/// For every command that generates code: the source flags, `-O`, `-g` and those about passes.
Flags code_flags(Options& options);

Flag language_flag(const LanguageList& languages, const Language*& language, std::string_view help);
Flag level_flag(Options& options);
Flag debug_flag(Options& options);
Flag passes_flag(Options& options);
Flag portable_flag(Options& options);
Flag strict_flag(bool& strict);
Flag check_flag(bool& check);
Flag verify_flag(bool& verify);
Flag assembler_flag(toolchain::Assembler& assembler);
Flag cpu_flag(ir::Cpu& cpu);
Flag dialect_flag(vm::Dialect& dialect);

} // namespace polyc::driver
