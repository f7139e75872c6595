// A program is its globals, `start`, its main function, and then the others.
#include "backends/vm/vm.hpp"

#include "backends/vm/emitter.hpp"
#include "support/diagnostics.hpp"

namespace polyc::stack {
namespace {

/// The first line has our VM apply the rules of polyc's languages. The real VMs skip it.
void write_heading(const Survey& found, Writer& out) {
    out.comment(found.reads_least_at_end ? "polyc-rules: 1 eof=least" : "polyc-rules: 1");
    for (const Obstacle& obstacle : found.obstacles)
        out.comment(fmt::format("Only for polyc's VM: it needs {}.", obstacle.what));
}

void call_main(const Survey& found, const Layout& layout, Writer& out) {
    out.leave_source();
    out.emit("start");
    out.emit("pushi", 0);
    out.emit("pusha", layout.label_of(found.functions.front()));
    out.emit("call");
    out.emit(found.main_returns_zero ? "stop" : "exit");
}

} // namespace

std::optional<Listing> generate(const ir::Module& module, const Sources& sources,
                                const Options& options, Diagnostics& diagnostics) {
    const Survey found = survey(module);
    if (options.portable && !found.is_portable()) {
        for (const Obstacle& obstacle : found.obstacles) {
            diagnostics.error(obstacle.position, Code::NotPortable,
                              "the real VMs cannot run this: it needs {}", obstacle.what);
        }
        return std::nullopt;
    }

    Writer out(sources);
    const Layout layout(module, found, out);
    write_heading(found, out);
    layout.reserve_globals();
    if (found.main_is_called)
        call_main(found, layout, out);
    for (const ir::FunctionId function : found.functions)
        Emitter(module, function, found, layout, out).emit_function();
    layout.define_texts();
    return out.finish();
}

} // namespace polyc::stack
