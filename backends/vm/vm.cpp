// A program is its globals, `start`, its main function, and then the others.
#include "backends/vm/vm.hpp"

#include "backends/vm/emitter.hpp"
#include "support/diagnostics.hpp"

namespace polyc::stack {
namespace {

void call_main(const Survey& found, const Layout& layout, Writer& out) {
    out.leave_source();
    out.emit(vm::Opcode::Start);
    out.emit(vm::Opcode::Pushi, 0);
    out.emit(vm::Opcode::Pusha, layout.label_of(found.functions.front()));
    out.emit(vm::Opcode::Call);
    out.emit(found.main_returns_zero ? vm::Opcode::Stop : vm::Opcode::Exit);
}

} // namespace

std::optional<AnnotatedProgram> generate(const ir::Module& module, const Options& options,
                                         Diagnostics& diagnostics) {
    const Survey found = survey(module);
    if (options.portable && !found.is_portable()) {
        for (const Obstacle& obstacle : found.obstacles) {
            diagnostics.error(obstacle.position, Code::NotPortable,
                              "the real VMs cannot run this: it needs {}", obstacle.what);
        }
        return std::nullopt;
    }

    Writer out;
    const Layout layout(module, found, out);
    for (const Obstacle& obstacle : found.obstacles)
        out.comment(fmt::format("Only for polyc's VM: it needs {}.", obstacle.what));
    layout.reserve_globals();
    if (found.main_is_called)
        call_main(found, layout, out);
    for (const ir::FunctionId function : found.functions)
        Emitter(module, function, found, layout, options, out).emit_function();
    layout.define_texts();
    AnnotatedProgram annotated = out.finish();
    annotated.program.rules = vm::Rules::Polyc;
    annotated.program.reads_least_at_end = found.reads_least_at_end;
    return annotated;
}

} // namespace polyc::stack
