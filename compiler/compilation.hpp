// The one pipeline. `add` takes a source through its front-end, and `build` links the sources,
// optimises them and generates code. The command line, the tools and the installed library all
// compile through this class, which does no input or output.
#pragma once

#include "backends/x86/encode/object.hpp"
#include "compiler/backend.hpp"
#include "compiler/language_list.hpp"
#include "ir/linker.hpp"
#include "ir/passes/pipeline.hpp"
#include "runtime/vm/program.hpp"
#include "runtime/vm/vm.hpp"
#include "support/listing.hpp"

#include <chrono>
#include <deque>
#include <functional>

namespace polyc {

struct CompileOptions {
    TranslationOptions front_end;
    int level = 2;
    /// If set, just these passes run, in place of those of the level.
    std::optional<std::vector<const ir::Pass*>> passes;
    bool verify = false;      ///< Check the IR after the front-end, the linker and each pass.
    bool debug_lines = false; ///< Put DWARF in machine code, and `%line` directives in assembly.
    std::string working_folder =
        {};                ///< Where a debugger finds the sources that have relative names.
    bool check = false;    ///< Make native code check each access to an array or a pointer.
    bool portable = false; ///< Refuse VM code that the real VMs cannot run.
    vm::Dialect dialect = vm::Dialect::Ewvm; ///< How to read a source that is VM code.
    std::size_t max_errors = 20;
    WarningPolicy warnings = WarningPolicy::Report;
    ir::Cpu cpu = ir::Cpu::Sse2; ///< The instructions that native code may use.
    bool remarks = false;        ///< Fill in `Compilation::remarks`.
    std::size_t threads = 1;     ///< How many may share the functions. The result is the same.
};

/// One source, and all that its front-end made of it.
struct Unit {
    const Language* language = nullptr;
    /// A source that is binary or too large is reported, and stands here as an empty file.
    const SourceFile* file = nullptr;
    bool is_text = true; ///< False for such a source.
    Translation translation = {};
    std::optional<vm::Program> vm_program = {}; ///< VM code has this in place of a translation.
};

/// Where a build stops.
enum class Goal : std::uint8_t {
    LinkedIr,
    OptimisedIr,
    Listing,   ///< Assembly or VM code, for people to read.
    Assembly,  ///< Assembly without comments, for yasm to read.
    Execution, ///< Only what is needed to run: machine code, or the VM's instructions.
};

/// What an observer is told after each pass.
struct PassReport {
    const ir::Pass& pass;
    const ir::Module& module;
    std::chrono::steady_clock::duration time;
    bool changed;
};
using PassListener = std::function<void(const PassReport& report)>;

struct BuildRequest {
    Backend backend = Backend::X64;
    Goal goal = Goal::Listing;
    /// Code for the VM or the interpreter must be linked whole.
    ir::Extent extent = ir::Extent::Whole;
    /// No build will follow, so this one may take the units' IR instead of copying it.
    bool is_last = false;
    PassListener after_pass = {};
};

struct Build {
    ir::Module module = {};                     ///< After the last step that changed it.
    std::optional<Listing> listing = {};        ///< Assembly or VM code.
    std::optional<vm::Program> vm_program = {}; ///< The instructions that our VM runs.
    std::optional<x86::Object> object = {};     ///< Machine code: see backends/x86/elf/elf.hpp.
};

/// One program on its way through the compiler. A step that gives nothing has reported why in
/// `diagnostics`; what is not the program's fault is thrown as a `Failure`. The steps recurse as
/// deep as the source nests, so call them on a large stack (support/own_stack.hpp).
class Compilation {
public:
    /// `known` must outlive the compilation.
    Compilation(const LanguageList& known, CompileOptions chosen);

    /// Decodes a source and runs its front-end. `language` is one of `languages`.
    const Unit& add(std::string name, std::string bytes, const Language& language);
    const std::deque<Unit>& units() const { return units_; }

    /// Reports a unit whose main function has another language's name. For a unit that is checked
    /// by itself; a build of a whole program does this anyway.
    void check_main_name(const Unit& unit);

    /// Makes one program of all the units.
    std::optional<Build> build(const BuildRequest& request) { return build(request, diagnostics); }
    /// Likewise, but keeps what the linker and the back end report apart from `diagnostics`.
    std::optional<Build> build(const BuildRequest& request, Diagnostics& reported);

    /// Starts a build on the VM if it has VM instructions, and otherwise in the interpreter. The
    /// build and this compilation must outlive the run.
    std::unique_ptr<Run> start(const Build& build, const Execution& execution,
                               const vm::Options& vm_options = {}) const;

    const LanguageList& languages;
    const CompileOptions options;
    Sources sources;
    Diagnostics diagnostics;
    /// What the last build that ran the passes did with each loop, in the order of the source.
    std::vector<ir::Remark> remarks;

private:
    bool accept_as_text(Unit& unit, std::string name, std::string bytes);
    void run_front_end(Unit& unit);
    std::optional<Build> take_vm_code(const Unit& unit, const BuildRequest& request) const;
    std::optional<ir::Module> link(const BuildRequest& request, Diagnostics& reported);
    void optimise(ir::Module& module, const BuildRequest& request);
    bool generate(Build& build, const BuildRequest& request, Diagnostics& reported) const;
    void verify(const ir::Module& module, std::string_view culprit) const;

    std::deque<Unit> units_; ///< A deque, so that a unit stays where it is when more are added.
};

} // namespace polyc
