// The steps from files to optimised IR that every subcommand shares.
#pragma once

#include "driver/options.hpp"
#include "ir/linker.hpp"
#include "ir/passes/pipeline.hpp"
#include "support/listing.hpp"

namespace polyc::driver {

/// One program on its way through the compiler. A step that gives nothing has reported why in
/// `diagnostics`; what is not the program's fault is thrown as a `Failure`.
class Compilation {
public:
    explicit Compilation(const Options& chosen) : options(chosen), diagnostics(chosen.max_errors) {}

    /// By `--lang`, or else by the extension.
    const Language& language_of(const std::string& path) const;
    /// Null for a file that is binary or too large.
    const SourceFile* load(const std::string& path);
    /// Runs a front-end. If the file turns out to be in another language, says just that.
    Translation translate(const SourceFile& file, const Language& language,
                          Stage last_stage = Stage::Ir, bool outlines = false);
    /// Likewise for VM code, which has no translation.
    void check_vm_code(const SourceFile& file);
    /// Loads, translates and links. Runs no passes.
    std::optional<ir::Module> lower(std::span<const std::string> paths, ir::Extent extent);
    /// Runs the passes that the options ask for, and prints, verifies and times as they ask.
    void optimise(ir::Module& module, Backend backend, const ir::PassObserver& observer = {}) const;
    /// Assembly or VM code. For the VM the module must have been linked whole.
    std::optional<Listing> generate(const ir::Module& module, Backend backend);

    /// Prints the diagnostics so far and forgets them. Returns the exit status that they mean.
    int report();

    const Options& options;
    Sources sources;
    Diagnostics diagnostics;

private:
    /// If the errors since `before` come of the file's being in another language, replaces them.
    void recognise_language(const SourceFile& file, const Language& claimed, Diagnostics before);
    void verify(const ir::Module& module, std::string_view culprit) const;
};

ir::Machine machine_of(Backend backend);

/// Throws if `path` is one of the input files. Call it before the work, which may be long.
void refuse_to_overwrite_input(const Options& options, const std::string& path);
/// Writes to the file that `-o` names, whole or not at all, or else to standard output.
void write_output(const Options& options, std::string_view text);

} // namespace polyc::driver
