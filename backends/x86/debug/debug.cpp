#include "backends/x86/debug/debug.hpp"

#include "backends/x86/debug/sections.hpp"
#include "backends/x86/debug/survey.hpp"

#include <algorithm>

namespace polyc::x86::debug {
namespace {

/// Passes drop parameters, and on i386 they have a convention of their own.
bool is_callable(const Subject& subject, const ScopeRecord& body) {
    const ir::Function& source = subject.source;
    const bool is_standard =
        &subject.context.convention_of(subject.id) == &subject.context.target.standard;
    return body.count_parameters() <= std::ssize(source.parameters) &&
           (is_standard || (source.parameters.empty() && source.result != ir::Type::F64));
}

std::vector<Unit> gather_units(const ir::Module& module, const Sources& sources,
                               const Memory& memory, std::span<const FunctionRecord> functions) {
    std::vector<Unit> units;
    for (const std::shared_ptr<const ir::SourceTable>& table : module.source_tables) {
        const ir::SourceScope& file = (*table)[ir::SourceTable::file_scope];
        Unit& unit = units.emplace_back(Unit{sources.file_of(file.range.start), table.get()});
        for (const ir::SourceVariable& global : file.variables)
            unit.globals.push_back(locate_global(*table, global, memory));
    }
    for (const FunctionRecord& function : functions) {
        const SourceFile* file = sources.file_of(function.source->position);
        if (file == nullptr)
            continue;
        const auto unit = std::ranges::find(units, file, &Unit::file);
        (unit != units.end() ? *unit : units.emplace_back(Unit{file}))
            .functions.push_back(&function);
    }
    return units;
}

/// Lets `break main` work in a language whose main function has another name.
void add_main_symbol(const ModuleContext& context, Object& object) {
    const ir::FunctionId main = context.module.find_function(ir::main_name);
    if (!main || context.module[main].linkage == ir::Linkage::External ||
        std::ranges::count(object.symbols, "main", &Symbol::name) > 0)
        return;
    object.symbols.add({"main"});
    object.definitions.add(object.definitions[context.symbols.of(main)]);
}

/// A debugger would print a literal's made-up name with each string that points to it.
void hide_literals(const ModuleContext& context, Object& object) {
    for (const ir::GlobalId id : context.module.globals.ids()) {
        if (context.module[id].text)
            object.symbols[context.symbols.of(id)].name.clear();
    }
}

} // namespace

FunctionRecord survey(const ModuleContext& context, const Sources& sources, const Memory& memory,
                      ir::FunctionId id, const Function& machine, const FinalFunction& code,
                      std::span<const std::uint32_t> offsets) {
    Subject subject = {context, id, context.module[id], machine, code, {}};
    for (const std::uint32_t offset : offsets)
        subject.addresses.push_back(offset - offsets.front());

    FunctionRecord record = {&subject.source, code.symbol, subject.addresses.back()};
    const std::vector<FrameState> frames = trace_frame(subject, record);
    if (!subject.source.position) // The library's functions have no source.
        return record;
    trace_origins(subject, sources, record);
    locate_variables(subject, frames, memory, record);
    record.is_callable = is_callable(subject, record.scopes[function_scope]);
    return record;
}

void describe(const ModuleContext& context, const Sources& sources, const Memory& memory,
              std::span<const FunctionRecord> functions, Object& object) {
    Sections out = {object, context.target};
    write_frames(functions, out);
    write_units(gather_units(context.module, sources, memory, functions), sources,
                context.options.working_folder, out);
    // The sections that may have stayed empty are the last.
    while (object.sections[SectionId(object.sections.size() - 1)].bytes.empty())
        object.sections.resize(object.sections.size() - 1);
    add_main_symbol(context, object);
    hide_literals(context, object);
}

} // namespace polyc::x86::debug
