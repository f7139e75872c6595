// Compiles one program with someone else's compiler, and runs what comes out. `test`, `grade`,
// `stress` and `reduce` all call another compiler through this file.
#pragma once

#include "runtime/vm/vm.hpp"
#include "system/file.hpp"
#include "system/process.hpp"

#include <array>

namespace polyc::suites {

/// What a compiler makes.
enum class Product : std::uint8_t { Executable, Assembly, VmCode };
inline constexpr std::array<std::string_view, 3> product_names = {"executable", "asm", "vm"};

/// The file name of `{output}`.
constexpr std::string_view output_name(Product product) {
    return product == Product::Executable ? "a.out"
           : product == Product::Assembly ? "a.asm"
                                          : "a.vm";
}

/// A program is stopped when it has printed this much more than was expected.
inline constexpr std::size_t output_allowance = 16 << 20;

struct TestedCompiler {
    /// A shell command. Without `{source}` it gets the program as its standard input. Without
    /// `{output}` its product is a file that it writes beside the source, or its standard output.
    std::string command;
    Product produces = Product::Executable;
    vm::Dialect dialect = vm::Dialect::Ewvm;
    double timeout = 10;                 ///< The seconds that each compilation and run may take.
    std::size_t memory_limit = SIZE_MAX; ///< The bytes that each may hold.
    std::string folder;                  ///< Where the command runs. Empty means our own folder.
    std::vector<std::string> runtime_folders; ///< Where to look for librts.
};

/// A program to try. The texts must outlive the attempt.
struct Sample {
    /// The compiler gets a copy with this file name, and messages cite this path instead of it.
    std::string path;
    std::string_view source;
    std::string_view input = {};
    std::vector<std::string> arguments = {};
    bool is_run = true;    ///< If false, the attempt ends when the compiler does.
    bool is_copied = true; ///< If false, the compiler gets the file at `path` itself.
    std::size_t output_limit = output_allowance;
    std::string_view extension = {}; ///< The language's, if the path has another.
    std::string kept_in = {};        ///< Where messages should say that the attempt's files are.

    /// For the copy that a `{source}` within quotes stands for.
    std::string plain_extension() const;
};

/// `Loading` finds the product, and assembles and links it or reads it into the VM.
enum class Stage : std::uint8_t { Compiling, Loading, Running };

/// Where a compiler left its product.
enum class Delivery : std::uint8_t { AtOutput, BesideSource, StandardOutput };

struct Attempt {
    Stage stage = Stage::Compiling; ///< The last stage that began.
    Completion completion = {};     ///< How that stage ended, and what it printed.
    /// Why the program did not run, such as "did not compile: the compiler exited with status 1".
    /// Empty if it ran, or if it was accepted and was not to be run.
    std::string problem = {};
    std::string messages = {}; ///< What the compiler printed, apart from its product.
    Delivery delivery = Delivery::AtOutput;
    std::string product_name = {}; ///< What the product's file is called. Empty if there is none.
    bool is_i386 = false;          ///< The product is assembly for i386.
    bool is_emulated = false;      ///< It ran under qemu-i386.

    bool was_accepted() const { return stage != Stage::Compiling || completion.exited_with(0); }
    bool ran() const { return stage == Stage::Running; }
};

/// A process that works in `folder`, under the compiler's limits.
Process limited_process(const TestedCompiler& compiler, std::vector<std::string> arguments,
                        const TemporaryFolder& folder);

/// Throws a `Failure` if a tool that every attempt would need is missing. Call it once, first.
void check_tools(const TestedCompiler& compiler);

/// `folder` is empty, and is left with the source and with all the files that were made. Nothing
/// that the compiler or its program does is thrown. Several threads may make attempts at once.
Attempt make_attempt(const TestedCompiler& compiler, const Sample& sample,
                     const TemporaryFolder& folder);

} // namespace polyc::suites
