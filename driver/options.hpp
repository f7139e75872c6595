// What the command line asked for. docs/commands.md describes each flag.
#pragma once

#include "driver/language_list.hpp"
#include "runtime/vm/vm.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace polyc::driver {

enum class Backend : std::uint8_t { X86, X64, Vm, Ir };
inline constexpr std::array<std::string_view, 4> backend_names = {"x86", "x86-64", "vm", "ir"};

constexpr std::string_view name_of(Backend backend) {
    return backend_names[static_cast<std::size_t>(backend)];
}
constexpr bool is_native(Backend backend) {
    return backend == Backend::X86 || backend == Backend::X64;
}

enum class Emit : std::uint8_t { Tokens, Ast, Xml, Ir, Cfg, X86, X64, Vm };
inline constexpr std::array<std::string_view, 8> emit_names = {"tokens", "ast", "xml",    "ir",
                                                               "cfg",    "x86", "x86-64", "vm"};

inline constexpr std::array<std::string_view, 2> dialect_names = {"ewvm", "vms"};

struct PassOptions {
    int level = 2;
    std::optional<std::vector<std::string>> names; ///< Instead of the level's pipeline.
    std::vector<std::string> print_after;
    bool verify = false;
    bool time = false;
};

struct RunOptions {
    std::vector<std::string> arguments; ///< Without the program's name.
    std::optional<std::uint64_t> max_steps;
    bool trace = false;
    bool stats = false;
    bool dry_run = false;
};

struct TestOptions {
    std::vector<Backend> backends = {Backend::X86, Backend::X64, Backend::Vm, Backend::Ir};
    std::vector<int> levels = {0, 1, 2};
    std::string filter;
    std::string junit;
    std::string compiler;
    std::size_t jobs = 0; ///< 0 is one for each processor.
    std::size_t shard = 1;
    std::size_t shard_count = 1;
    double timeout = 10; ///< Seconds.
    bool ignore_whitespace = false;
    bool bless = false;
};

struct GenerateOptions {
    /// Even with every call inlined, the five languages then stay below the limit on a source.
    static constexpr int largest_size = 50'000;

    std::uint64_t seed = 0;
    int size = 60;
    bool rich = false;
};

struct Options {
    LanguageList languages;
    std::string called_as;  ///< As typed.
    std::string executable; ///< Its real path.
    std::string runtime_folder;

    /// Never empty for a command that takes files: `-` stands for standard input.
    std::vector<std::string> files;
    std::string output;                 ///< Empty without `-o`.
    const Language* language = nullptr; ///< Null without `--lang`.
    std::optional<Emit> emit;
    std::optional<Backend> backend;
    std::optional<Backend> print_runtime;
    Stage last_stage = Stage::Ir;
    vm::Dialect dialect = vm::Dialect::Ewvm;
    std::size_t max_errors = 20;
    bool strict = false;
    bool json_diagnostics = false;
    bool debug_lines = false;
    bool portable = false;
    bool json = false; ///< For `compare`.

    PassOptions passes;
    RunOptions run;
    TestOptions test;
    GenerateOptions generate;
};

} // namespace polyc::driver
