#include "driver/file_compilation.hpp"

#include "compiler/json_diagnostic.hpp"
#include "compiler/remarks.hpp"
#include "ir/text/text.hpp"
#include "support/exit_status.hpp"
#include "system/file.hpp"
#include "system/heap.hpp"
#include "system/terminal.hpp"

namespace polyc::driver {

const Language& language_of(const std::string& path, const Options& options) {
    if (options.language != nullptr)
        return *options.language;
    if (const Language* language = options.languages.of_file(path))
        return *language;
    if (path != standard_stream)
        read_file(path, 0); // If the file is missing or is a folder, it is better to say that.
    throw Failure("cannot tell the language of {}; name it with --lang ({})",
                  path == standard_stream ? "standard input" : "'" + path + "'",
                  options.languages.names());
}

const Unit& FileCompilation::add_file(const std::string& path) {
    const Language& language = language_of(path, chosen_);
    std::string bytes = read_file(path, max_source_bytes);
    prepare_heap_for_source(bytes.size());
    return add(path == standard_stream ? "<stdin>" : path, std::move(bytes), language);
}

void FileCompilation::add_files(std::span<const std::string> paths) {
    for (const std::string& path : paths)
        add_file(path);
}

std::optional<std::string> FileCompilation::make_executable(const CommandLine& line,
                                                            Backend backend) {
    toolchain::Settings settings = {.backend = backend,
                                    .assembler = chosen_.assembler,
                                    .runtime_folders = line.polyc.runtime_folders};
    for (const std::string& path : line.files) {
        if (toolchain::is_object_file(path))
            settings.object_files.push_back(path);
        else
            add_file(path);
    }
    return toolchain::make_executable(*this, settings, pass_listener());
}

PassListener FileCompilation::pass_listener() {
    return [this](const PassReport& done) {
        times_.add(done.pass.name, done.time);
        const auto is_asked = [&](const std::string& name) {
            return name == done.pass.name || name == "all";
        };
        if (std::any_of(chosen_.print_after.begin(), chosen_.print_after.end(), is_asked))
            print_error(
                fmt::format("; after {}\n{}\n", done.pass.name, ir::print(done.module).text));
    };
}

int FileCompilation::report() const {
    if (chosen_.time_passes && !diagnostics.has_errors())
        print_error(times_.table());

    const bool colour = wants_colour(StandardStream::Errors);
    std::string text;
    std::size_t hidden = diagnostics.error_count();
    for (const Diagnostic& diagnostic : diagnostics.sorted()) {
        text += chosen_.json_diagnostics ? render_json(diagnostic, sources)
                                         : render(diagnostic, sources, colour);
        hidden -= diagnostic.severity == Severity::Error ? 1 : 0;
    }
    for (const ir::Remark& remark : remarks)
        text += chosen_.json_diagnostics ? render_json(remark, sources)
                                         : render(remark, sources, colour);
    (chosen_.json_diagnostics ? print_output : print_error)(text);
    if (hidden > 0)
        print_error("polyc: there are more errors; --max-errors 0 shows them all\n");
    return diagnostics.has_errors() ? errors_status : success_status;
}

} // namespace polyc::driver
