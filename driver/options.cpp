#include "driver/options.hpp"

#include <filesystem>

namespace polyc::driver {
namespace {

constexpr std::array<std::string_view, 2> format_names = {"text", "json"};
constexpr std::array<std::string_view, 2> dialect_names = {"ewvm", "vms"};

std::vector<std::string_view> pass_names() {
    std::vector<std::string_view> names;
    for (const ir::Pass& pass : ir::all_passes())
        names.push_back(pass.name);
    return names;
}

void add_print_after(Options& options, Value list) {
    std::vector<std::string_view> known = pass_names();
    known.emplace_back("all");
    for (const std::string& name : split_at_commas(list))
        options.print_after.emplace_back(known[index_of(name, known)]);
}

} // namespace

Flags diagnostic_flags(Options& options) {
    return {
        strict_flag(options.compile.front_end.strict),
        {"-w", "", "Give no warnings",
         [&](Value) { options.compile.warnings = WarningPolicy::Ignore; }},
        {"-W", "error", "As -Werror: make every warning an error",
         [&](Value word) {
             index_of(word, std::to_array<std::string_view>({"error"}));
             if (options.compile.warnings != WarningPolicy::Ignore)
                 options.compile.warnings = WarningPolicy::AsErrors;
         }},
        {"--diagnostics", "FORM", "text (the default), or json on standard output",
         [&](Value form) { options.json_diagnostics = choice<bool>(form, format_names); }},
        {"--max-errors", "N", "Show at most N errors (20); 0 shows all",
         [&](Value count) { options.compile.max_errors = number<std::uint32_t>(count); }},
    };
}

Flags source_flags(Options& options) {
    const Flag language =
        language_flag(options.languages, options.language, "The language, whatever the extension");
    return Flags{language} + diagnostic_flags(options);
}

Flags code_flags(Options& options) {
    const Flags own = {
        level_flag(options),
        debug_flag(options),
        check_flag(options.compile.check),
        cpu_flag(options.compile.cpu),
        switch_flag("--remarks", "Say of each loop that it was vectorised, or why not",
                    options.compile.remarks),
        passes_flag(options),
        {"--print-after", "PASS", "Show the IR after this pass, or after 'all'",
         [&](Value list) { add_print_after(options, list); }},
        verify_flag(options.compile.verify),
        switch_flag("--time-passes", "Report the time that each pass takes", options.time_passes),
        {"--threads", "N", "Share the functions among N threads; the result is the same",
         [&](Value count) { options.compile.threads = number<std::size_t>(count, 1, 256); }},
    };
    return source_flags(options) + own;
}

Flag language_flag(const LanguageList& languages, const Language*& language,
                   std::string_view help) {
    return {"--lang", "L", help, [&](Value name) { language = &languages.named(name); }};
}

Flag level_flag(Options& options) {
    return {"-O", "LEVEL", "Optimise at level 0, 1 or 2 (the default)", [&](Value level) {
                options.compile.level = choice<int>(level, level_names);
                options.has_level = true;
            }};
}

Flag debug_flag(Options& options) {
    const auto set = [&](Value) {
        options.compile.debug_lines = true;
        if (!options.has_level)
            options.compile.level = 0;
        std::error_code unknown; // A debugger then looks for the sources in its own folder.
        options.compile.working_folder = std::filesystem::current_path(unknown);
    };
    return {"-g,--debug", "", "Describe the program to gdb; without -O, this means -O0", set};
}

Flag passes_flag(Options& options) {
    const auto set = [&](Value list) {
        std::vector<const ir::Pass*>& passes = options.compile.passes.emplace();
        for (const std::string& name : split_at_commas(list))
            passes.push_back(&ir::all_passes()[index_of(name, pass_names())]);
    };
    return {"--passes", "A,B", "Run just these passes", set};
}

Flag portable_flag(Options& options) {
    return switch_flag("--portable", "Refuse a program that the real VMs cannot run",
                       options.compile.portable);
}

Flag strict_flag(bool& strict) {
    return switch_flag("--strict", "Refuse extensions to the language's manual", strict);
}

Flag check_flag(bool& check) {
    return switch_flag("--check", "Make native code check each array and pointer access", check);
}

Flag verify_flag(bool& verify) {
    return switch_flag("--verify", "Check the IR after each pass", verify);
}

Flag assembler_flag(toolchain::Assembler& assembler) {
    return {"--assembler", "A", "builtin (the default), or yasm, which goes through yasm and ld",
            [&](Value name) {
                assembler = choice<toolchain::Assembler>(name, toolchain::assembler_names);
            }};
}

Flag cpu_flag(ir::Cpu& cpu) {
    return {"--cpu", "CPU", "The vector instructions that native code may use: sse2 or avx2",
            [&](Value name) { cpu = choice<ir::Cpu>(name, ir::cpu_names); }};
}

Flag dialect_flag(vm::Dialect& dialect) {
    return {"--dialect", "D", "The real VM to follow: ewvm (the default) or vms",
            [&](Value name) { dialect = choice<vm::Dialect>(name, dialect_names); }};
}

} // namespace polyc::driver
