#include "driver/flags.hpp"

#include "ir/passes/pipeline.hpp"
#include "support/failure.hpp"
#include "support/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace polyc::driver {
namespace {

using Text = const std::string&;

constexpr std::array<std::string_view, 3> level_names = {"0", "1", "2"};
constexpr std::array<std::string_view, 3> stage_names = {"tokens", "syntax", "ir"};
constexpr std::array<std::string_view, 2> format_names = {"text", "json"};
constexpr std::array<std::string_view, 2> target_names = {"asm", "xml"};
constexpr auto native_backend_names = std::span(backend_names).first<2>();

/// The position of `word` among `names`, which are in the order of the enumeration.
template <class Choice>
Choice choice(std::string_view word, std::span<const std::string_view> names) {
    const auto found = std::find(names.begin(), names.end(), word);
    if (found == names.end()) {
        throw Failure("'{}' is not one of {}{}", word, fmt::join(names, ", "),
                      did_you_mean(word, names));
    }
    return static_cast<Choice>(found - names.begin());
}

std::vector<std::string> split_at_commas(std::string_view list) {
    std::vector<std::string> words;
    for (std::size_t start = 0; start < list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        words.emplace_back(list.substr(start, end - start));
        start = end + 1;
    }
    return words;
}

template <class Choice>
std::vector<Choice> choices(std::string_view list, std::span<const std::string_view> names) {
    std::vector<Choice> chosen;
    for (const std::string& word : split_at_commas(list.empty() ? "," : list)) {
        const auto one = choice<Choice>(word, names);
        if (std::find(chosen.begin(), chosen.end(), one) == chosen.end())
            chosen.push_back(one);
    }
    return chosen;
}

template <class Number>
Number number(std::string_view text, Number least = 0,
              Number most = std::numeric_limits<Number>::max()) {
    Number value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool in_range = value >= least && value <= most;
    if (error != std::errc() || end != text.data() + text.size() || !in_range)
        throw Failure("'{}' is not a number from {} to {}", text, least, most);
    return value;
}

std::vector<std::string> pass_names(std::string_view list, bool may_be_all) {
    std::vector<std::string_view> known;
    for (const ir::Pass& pass : ir::all_passes())
        known.push_back(pass.name);
    if (may_be_all)
        known.emplace_back("all");
    std::vector<std::string> names = split_at_commas(list);
    for (const std::string& name : names)
        choice<std::size_t>(name, known);
    return names;
}

void set_language(Options& options, Text name) {
    options.language = &options.languages.named(name);
}

void add_print_after(Options& options, Text list) {
    for (std::string& name : pass_names(list, true))
        options.passes.print_after.push_back(std::move(name));
}

void set_shard(Options& options, Text text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos)
        throw Failure("'{}' is not of the form I/N, such as 1/4", text);
    options.test.shard_count = number<std::size_t>(text.substr(slash + 1), 1, 1'000'000);
    options.test.shard = number<std::size_t>(text.substr(0, slash), 1, options.test.shard_count);
}

const std::string& not_empty(Text text) {
    if (text.empty())
        throw Failure("the value is empty");
    return text;
}

constexpr unsigned Compiling = Translate | Build | Run;
constexpr unsigned Viewing = Explain | Compare;
constexpr unsigned Reading = Compiling | Check | Viewing;

// clang-format off
constexpr auto flags = std::to_array<Flag>({
    {"--lang", "L", Reading, "The language, whatever the extension", set_language},
    {"--lang", "L", Test, "Only the programs in this language", set_language},
    {"--lang", "L", Generate, "The language to write in", set_language, true},
    {"--emit", "KIND", Translate, "tokens, ast, xml, ir, cfg, x86, x86-64 or vm",
     [](Options& o, Text t) { o.emit = choice<Emit>(t, emit_names); }},
    {"--target", "KIND", Course, "asm (the default) or xml",
     [](Options& o, Text t) { o.emit = choice<bool>(t, target_names) ? Emit::Xml : Emit::X86; }},
    {"--backend", "B", Translate, "The back end that --emit ir and cfg optimise for",
     [](Options& o, Text t) { o.backend = choice<Backend>(t, std::span(backend_names).first<3>()); }},
    {"--backend", "B", Build, "x86 or x86-64 (the default)",
     [](Options& o, Text t) { o.backend = choice<Backend>(t, native_backend_names); }},
    {"--backend", "B", Run, "x86, x86-64 (the default), vm, or ir, which checks every access",
     [](Options& o, Text t) { o.backend = choice<Backend>(t, backend_names); }},
    {"-o,--output", "FILE", Translate | Build | Generate | Viewing | Course, "The file to write",
     [](Options& o, Text t) { o.output = not_empty(t); }},
    {"-O", "LEVEL", Compiling | Viewing | Course, "Optimise at level 0, 1 or 2 (the default)",
     [](Options& o, Text t) { o.passes.level = choice<int>(t, level_names); }},
    {"-g,--debug", "", Compiling | Course, "Keep source lines for gdb",
     [](Options& o, Text) { o.debug_lines = true; }},
    {"--strict", "", Reading | Test | Course, "Refuse extensions to the language's manual",
     [](Options& o, Text) { o.strict = true; }},
    {"--stop-after", "STAGE", Check, "Go no further than 'tokens' or 'syntax'",
     [](Options& o, Text t) { o.last_stage = choice<Stage>(t, stage_names); }},
    {"--diagnostics", "FORM", Reading | Course, "text (the default), or json on standard output",
     [](Options& o, Text t) { o.json_diagnostics = choice<bool>(t, format_names); }},
    {"--max-errors", "N", Reading | Course, "Show at most N errors (20); 0 shows all",
     [](Options& o, Text t) { o.max_errors = number<std::uint32_t>(t); }},

    {"--passes", "A,B", Compiling | Explain, "Run just these passes",
     [](Options& o, Text t) { o.passes.names = pass_names(t, false); }},
    {"--print-after", "PASS", Compiling, "Show the IR after this pass, or after 'all'",
     add_print_after},
    {"--verify", "", Compiling | Check | Test, "Check the IR after each pass",
     [](Options& o, Text) { o.passes.verify = true; }},
    {"--time-passes", "", Compiling, "Report the time that each pass takes",
     [](Options& o, Text) { o.passes.time = true; }},
    {"--print-runtime", "B", Translate, "Print the path of librts.a for x86 or x86-64",
     [](Options& o, Text t) { o.print_runtime = choice<Backend>(t, native_backend_names); }},

    {"--portable", "", Translate | Run, "Refuse a program that the real VMs cannot run",
     [](Options& o, Text) { o.portable = true; }},
    {"--dialect", "D", Run | Check | Test, "The real VM to follow: ewvm (the default) or vms",
     [](Options& o, Text t) { o.dialect = choice<vm::Dialect>(t, dialect_names); }},
    {"--trace", "", Run, "Print each VM instruction and the stack after it",
     [](Options& o, Text) { o.run.trace = true; }},
    {"--stats", "", Run, "Print the number of instructions executed (vm, ir)",
     [](Options& o, Text) { o.run.stats = true; }},
    {"--max-steps", "N", Run | Compare, "Stop a program after N instructions (vm, ir)",
     [](Options& o, Text t) { o.run.max_steps = number<std::uint64_t>(t); }},
    {"--dry-run", "", Run, "Compile and link, but do not start the program",
     [](Options& o, Text) { o.run.dry_run = true; }},

    {"--backends", "A,B", Test, "Some of x86, x86-64, vm and ir (all by default)",
     [](Options& o, Text t) { o.test.backends = choices<Backend>(t, backend_names); }},
    {"--levels", "A,B", Test, "Some of 0, 1 and 2 (all by default)",
     [](Options& o, Text t) { o.test.levels = choices<int>(t, level_names); }},
    {"--ignore-whitespace", "", Test, "Compare outputs with all white space deleted",
     [](Options& o, Text) { o.test.ignore_whitespace = true; }},
    {"--filter", "TEXT", Test, "Only the programs whose path has this text",
     [](Options& o, Text t) { o.test.filter = t; }},
    {"-j,--jobs", "N", Test, "Runs at a time (one for each processor by default)",
     [](Options& o, Text t) { o.test.jobs = number<std::size_t>(t, 1, 256); }},
    {"--timeout", "SECONDS", Test, "The time limit of each run (10)",
     [](Options& o, Text t) { o.test.timeout = number<double>(t, 0.001, 1e6); }},
    {"--shard", "I/N", Test, "Only the I-th of N shares of the programs, from 1", set_shard},
    {"--bless", "", Test, "Write NAME.out and NAME.status where all back ends agree",
     [](Options& o, Text) { o.test.bless = true; }},
    {"--junit", "FILE", Test, "Write a JUnit XML report",
     [](Options& o, Text t) { o.test.junit = not_empty(t); }},
    {"--compiler", "COMMAND", Test, "Test another compiler, which makes {output} from {source}",
     [](Options& o, Text t) { o.test.compiler = not_empty(t); }},

    {"--seed", "N", Generate, "The same seed gives the same behaviour in every language",
     [](Options& o, Text t) { o.generate.seed = number<std::uint64_t>(t); }, true},
    {"--size", "N", Generate, "How large a program to write (60)",
     [](Options& o, Text t) { o.generate.size = number<int>(t, 1, GenerateOptions::largest_size); }},
    {"--rich", "", Generate, "Also use what only this language has",
     [](Options& o, Text) { o.generate.rich = true; }},

    {"--json", "", Compare, "Write the figures as JSON",
     [](Options& o, Text) { o.json = true; }},
});
// clang-format on

} // namespace

std::span<const Flag> all_flags() {
    return flags;
}

} // namespace polyc::driver
