#include "driver/toolchain.hpp"

#include "support/failure.hpp"
#include "system/file.hpp"
#include "system/process.hpp"

#include <algorithm>
#include <set>

namespace polyc::driver {
namespace {

/// ld would take a leading `-` for an option and a leading `@` for a file of options.
std::string as_file_argument(const std::string& path) {
    return path.starts_with('/') ? path : "./" + path;
}

/// In English, since some of what ld says is read back.
Completion run_tool(std::vector<std::string> arguments) {
    return run_process({.arguments = std::move(arguments), .environment = {"LC_ALL=C"}});
}

[[noreturn]] void fail_with(std::string_view tool, const Completion& completion) {
    std::string_view errors = completion.errors;
    if (errors.ends_with('\n'))
        errors.remove_suffix(1);
    throw Failure("{} {}{}{}", tool, describe_ending(completion), errors.empty() ? "" : ":\n",
                  errors);
}

void assemble(const std::string& assembly, const std::string& object, Backend backend,
              bool debug_lines) {
    const Completion yasm =
        run_tool({require_tool("yasm", "yasm"), backend == Backend::X86 ? "-felf32" : "-felf64",
                  debug_lines ? "-gdwarf2" : "-gnull", "-o", object, assembly});
    if (!yasm.exited_with(0))
        fail_with("yasm", yasm);
}

Completion link(const std::vector<std::string>& objects, const std::string& executable,
                Backend backend) {
    std::vector<std::string> arguments = {require_tool("ld", "binutils"),
                                          backend == Backend::X86 ? "-melf_i386" : "-melf_x86_64",
                                          "-znoexecstack",
                                          "-o",
                                          executable,
                                          "--start-group"};
    for (const std::string& object : objects)
        arguments.push_back(as_file_argument(object));
    arguments.emplace_back("--end-group");
    return run_tool(std::move(arguments));
}

/// The names that follow `phrase` in ld's messages, which quote them `thus'.
std::set<std::string_view> names_after(std::string_view phrase, std::string_view messages) {
    std::set<std::string_view> names;
    for (auto at = messages.find(phrase); at != std::string_view::npos;
         at = messages.find(phrase, at)) {
        at += phrase.size();
        names.insert(messages.substr(at, messages.find('\'', at) - at));
    }
    return names;
}

/// Removes from `names` those of the module's symbols, and calls `report` for each.
template <class Report>
void take_symbols(std::set<std::string_view>& names, const ir::Module& module, Report report) {
    const auto take = [&](const ir::Symbol& symbol) {
        if (symbol.linkage != ir::Linkage::Private && names.erase(symbol.name) > 0)
            report(symbol.position, symbol.source_name.empty() ? symbol.name : symbol.source_name);
    };
    std::for_each(module.functions.begin(), module.functions.end(), take);
    std::for_each(module.globals.begin(), module.globals.end(), take);
}

/// Says in source terms what ld found missing or doubly defined.
void report_link_errors(std::string_view messages, const ir::Module& module,
                        Diagnostics& diagnostics) {
    std::set<std::string_view> missing = names_after("undefined reference to `", messages);
    if (missing.erase(ir::main_name) > 0)
        diagnostics.error({}, Code::MissingMain, "the program has no main function");
    take_symbols(missing, module, [&](Position position, std::string_view name) {
        diagnostics.error(position, Code::UndefinedSymbol,
                          "'{}' is declared here, but no source or object file defines it", name);
    });
    for (const std::string_view name : missing) {
        diagnostics.error({}, Code::UndefinedSymbol,
                          "an object file uses '{}', which nothing defines; the C library is not "
                          "linked",
                          name);
    }

    std::set<std::string_view> doubled = names_after("multiple definition of `", messages);
    take_symbols(doubled, module, [&](Position position, std::string_view name) {
        diagnostics.error(position, Code::DuplicateSymbol, "'{}' is also defined in an object file",
                          name);
    });
    for (const std::string_view name : doubled)
        diagnostics.error({}, Code::DuplicateSymbol, "two object files define '{}'", name);
}

} // namespace

std::string require_tool(std::string_view name, std::string_view package) {
    std::string path = find_program(name);
    if (path.empty())
        throw Failure("cannot find '{}'; install the package {}", name, package);
    return path;
}

std::string require_emulator() {
    std::string path = find_program("qemu-i386");
    if (path.empty()) {
        throw Failure("this kernel runs no 32-bit programs, and 'qemu-i386' is missing; install "
                      "the package qemu-user");
    }
    return path;
}

std::string runtime_library(const Options& options, Backend backend) {
    std::string prefix = options.executable;
    for (int level = 0; level < 2; ++level)
        prefix.erase(std::min(prefix.rfind('/'), prefix.size()));
    std::string beside = fmt::format("{}/lib/polyc/{}/librts.a", prefix, name_of(backend));
    if (file_exists(beside))
        return beside;
    std::string packaged = fmt::format("{}/{}/librts.a", options.runtime_folder, name_of(backend));
    if (!options.runtime_folder.empty() && file_exists(packaged))
        return packaged;
    throw Failure("cannot find the runtime library '{}'; install polyc again", beside);
}

bool is_object_file(std::string_view path) {
    return extension_of(path) == ".o" || extension_of(path) == ".a";
}

std::optional<std::string> make_executable(Compilation& compilation, Backend backend) {
    const Options& options = compilation.options;
    std::vector<std::string> sources;
    std::vector<std::string> objects;
    for (const std::string& path : options.files)
        (is_object_file(path) ? objects : sources).push_back(path);
    for (const std::string& path : objects)
        read_file(path, 0); // A missing one gets our message rather than ld's.

    std::optional<ir::Module> module =
        sources.empty()
            ? ir::Module()
            : compilation.lower(sources, objects.empty() ? ir::Extent::Whole : ir::Extent::Part);
    if (!module)
        return std::nullopt;
    compilation.optimise(*module, backend);
    const std::optional<Listing> assembly = compilation.generate(*module, backend);
    if (!assembly)
        return std::nullopt;

    const TemporaryFolder folder;
    write_file(folder / "program.asm", assembly->text);
    assemble(folder / "program.asm", folder / "program.o", backend, options.debug_lines);
    objects.insert(objects.begin(), folder / "program.o");
    objects.push_back(runtime_library(options, backend));
    const Completion ld = link(objects, folder / "program", backend);
    if (ld.exited_with(0))
        return read_file(folder / "program");
    if (ld.errors.find("is incompatible with") != std::string::npos) {
        throw Failure("an object file is not for {}; compile it with {}, or change --backend",
                      name_of(backend), backend == Backend::X86 ? "-m32" : "-m64");
    }
    report_link_errors(ld.errors, *module, compilation.diagnostics);
    if (!compilation.diagnostics.has_errors())
        fail_with("ld", ld);
    return std::nullopt;
}

} // namespace polyc::driver
