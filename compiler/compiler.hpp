// polyc as a library: named texts go in, and an artefact or a runnable program comes out, with
// diagnostics. It opens no file, starts no process, prints nothing and has no global state, so any
// number of threads may use it at once. docs/library.md has an example.
//
// A mistake in a source is a diagnostic. A mistake in the call, such as an unknown language, is
// thrown as a `std::runtime_error`.
#pragma once

#include "frontends/languages.hpp"
#include "support/execution.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace polyc::compiler {

struct Source {
    std::string name;          ///< What messages call it, such as "main.mml".
    std::string text;          ///< In any encoding that a source file may have.
    std::string language = {}; ///< Such as "mml". If empty, the name's extension decides.
};

struct Settings {
    int level = 2;               ///< How much to optimise: 0, 1 or 2.
    bool strict = false;         ///< Refuse extensions to a language's manual.
    bool portable = false;       ///< Refuse VM code that the real VMs cannot run.
    bool debug_lines = false;    ///< Put `%line` directives in assembly, for a debugger.
    std::size_t max_errors = 20; ///< Report no more errors than this. 0 reports all.
    /// The compiler recurses as deep as a source nests, so it works in a thread with a stack of
    /// this size. The default is enough for any source. 0 uses the caller's own thread and stack.
    std::size_t stack_bytes = 256 << 20;
    /// The front-ends. IR text and VM code are always understood too.
    std::vector<Language> languages = builtin_languages();
};

/// A diagnostic, in a form that outlives the compilation.
struct Message {
    Severity severity = Severity::Error;
    std::string code; ///< A stable word, such as "undeclared-variable".
    std::string file; ///< Empty if the message has no place. The line and column are then 0.
    std::size_t line = 0;
    std::size_t column = 0;
    std::string text;
    std::string rendered; ///< As the command line prints it, with the source line and any notes.
    std::string hint;     ///< What to write instead. It may be empty.
};

/// The texts that `polyc --emit` writes.
enum class Artefact : std::uint8_t { Tokens, Ast, Xml, Ir, Cfg, X86, X64, Vm, Symbols };

struct Result {
    bool succeeded = false;
    std::string text; ///< The artefact. Empty if there were errors.
    std::vector<Message> messages;
};

/// The sources may be in any mix of languages, and make one program.
Result compile(const std::vector<Source>& sources, Artefact artefact,
               const Settings& settings = {});

/// The interpreter is the slower, but checks every access to memory.
enum class Engine : std::uint8_t { Vm, Interpreter };

/// A compiled program, which can be run any number of times, and in several threads at once.
class Runnable {
public:
    Runnable(const std::vector<Source>& sources, Engine engine, const Settings& settings = {});

    bool succeeded() const;
    const std::vector<Message>& messages() const;

    /// Runs the program to its end, or to a limit. Throws if it did not compile.
    Outcome run(const Execution& execution) const;
    /// Starts a run that the caller advances step by step. This object must outlive the run.
    std::unique_ptr<Run> start(const Execution& execution) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

} // namespace polyc::compiler
