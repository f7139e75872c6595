// Finds where each variable of the source is: in a slot, in a global, behind a pinned address, or
// still where it was passed. A variable that is in none of these for sure is optimised out.
#include "backends/x86/debug/dwarf.hpp"
#include "backends/x86/debug/survey.hpp"
#include "ir/pinning.hpp"

#include <map>

namespace polyc::x86::debug {
namespace {

using Kind = ir::SourceType::Kind;

void add_step(std::string& steps, Step step, std::uint64_t operand) {
    add_byte(steps, step);
    add_unsigned(steps, operand);
}

bool holds_buffers(const ir::SourceTable& table, const ir::SourceType& type) {
    return type.kind == Kind::Array && table[type.target].kind == Kind::Buffer;
}

/// For a variable whose memory has `count` cells.
void set_size(VariableRecord& record, const ir::SourceTable& table, std::int64_t count) {
    const ir::SourceType& type = table[record.source->type];
    if (type.kind == Kind::Array && !type.length && !holds_buffers(table, type))
        add_step(record.size, Step::Constu, count);
}

Location constant_location(std::string_view bytes) {
    Location location;
    add_step(location.steps, Step::ImplicitValue, bytes.size());
    location.steps += bytes;
    return location;
}

/// A constant needs no memory. And a buffer is shown by its address, since a debugger prints the
/// text that a pointer leads to, but all the bytes of an array.
void choose_view(VariableRecord& record, const ir::SourceTable& table) {
    const ir::SourceVariable& variable = *record.source;
    const ir::SourceType& type = table[variable.type];
    Location& location = record.location;
    if (variable.text) {
        location = constant_location(*variable.text + '\0');
        return;
    }
    if (variable.constant && !location.symbol && location.steps.empty()) {
        Section bits = {""};
        bits.add_number(*variable.constant, ir::size_of(type.cell));
        location = constant_location(bits.bytes);
    }
    if (holds_buffers(table, type)) {
        if (!table[type.target].length && record.size.empty())
            location = {};
        return;
    }
    record.is_shown_by_address = type.kind == Kind::Buffer ||
                                 (type.kind == Kind::Array && !type.length && record.size.empty());
    if (!record.is_shown_by_address)
        return;
    if (location.symbol || !location.steps.empty())
        add_byte(location.steps, Step::StackValue);
    for (Location::Stretch& stretch : location.stretches)
        add_byte(stretch.steps, Step::StackValue);
}

class Locator {
public:
    Locator(const Subject& subject, std::span<const FrameState> frames, const Memory& memory,
            FunctionRecord& record)
        : subject_(subject), source_(subject.source), frames_(frames), memory_(memory),
          scopes_(record.scopes), prologue_(prologue_length(subject)) {}

    void run() {
        for (const Slot& slot : subject_.machine.slots) {
            if (slot.source)
                slots_.emplace(key_of(slot.source), &slot);
        }
        for (const ir::ValueId parameter : source_.parameters)
            parameters_.emplace(key_of(parameter), parameter);
        for (const ir::InlinedCall& call : source_.inlined_calls)
            ++copies_[call.definition];
        ++copies_[source_.position];

        for (ScopeRecord& scope : scopes_) {
            if (scope.table == nullptr)
                continue;
            for (const ir::SourceVariable& variable : (*scope.table)[scope.source].variables)
                choose_view(scope.variables.emplace_back(locate(scope, variable)), *scope.table);
        }
    }

private:
    using Key = std::pair<Position, std::string>;

    Key key_of(ir::ValueId value) const {
        return {source_[value].position,
                std::string(subject_.context.module.spelling(source_[value].name))};
    }

    /// Null unless there is exactly one.
    const Slot* find_slot(const ir::SourceVariable& variable, std::string_view suffix = {}) const {
        const auto [first, last] =
            slots_.equal_range({variable.home, variable.name + std::string(suffix)});
        return first != last && std::next(first) == last ? first->second : nullptr;
    }

    std::string address_of(const Slot& slot) const {
        std::string steps;
        add_byte(steps, Step::Fbreg);
        add_signed(steps, slot.place.offset - subject_.machine.arguments.offset);
        return steps;
    }

    /// Empty if there is no such slot.
    std::string pinned_value(const ir::SourceVariable& variable, std::string_view suffix) const {
        const Slot* slot = find_slot(variable, suffix);
        if (slot == nullptr)
            return {};
        std::string steps = address_of(*slot);
        add_step(steps, Step::DerefSize, 4);
        return steps;
    }

    /// Each inlined copy of a function has variables of its own, which positions cannot tell apart.
    bool is_only_copy(const ScopeRecord& scope, const ir::SourceVariable& variable) const {
        const ir::SourceTable& table = *scope.table;
        const auto copies_of = [&](ir::SourceFunctionId function) {
            const auto found = copies_.find(table[function].position);
            return found != copies_.end() ? found->second : 0;
        };
        const int owners = copies_of(table[table.scope_at(variable.position)].function);
        // If this function was passed the variable, then a copy of its owner would be another call.
        if (parameters_.contains({variable.home, variable.name}) && !variable.is_parameter)
            return owners == 0;
        return owners == 1 && (!variable.is_captured || !is_nested(table));
    }

    /// A nested function may reach the variables of an earlier call of their owner.
    bool is_nested(const ir::SourceTable& table) const {
        const ScopeRecord& own = scopes_[function_scope];
        return own.table == &table && table[table[own.source].parent].function;
    }

    VariableRecord locate(const ScopeRecord& scope, const ir::SourceVariable& variable) const {
        VariableRecord record = {&variable};
        const ir::SourceTable& table = *scope.table;
        const bool is_stale = memory_.is_stale(table, variable);
        if (!is_stale && is_only_copy(scope, variable))
            find_memory(record, table);

        const auto parameter = parameters_.find({variable.home, variable.name});
        if (scope.call || parameter == parameters_.end() || (variable.is_reference && is_stale))
            return record;
        if (record.location.steps.empty() || subject_.context.options.optimise)
            follow_parameter(record, parameter->second);
        return record;
    }

    void find_memory(VariableRecord& record, const ir::SourceTable& table) const {
        const ir::SourceVariable& variable = *record.source;
        if (const Slot* slot = find_slot(variable)) {
            record.location.steps = address_of(*slot);
            return set_size(record, table, source_[slot->source].immediate);
        }
        if (const Memory::Global global = memory_.global_of(variable);
            global.symbol && source_.name == ir::main_name) {
            record.location.symbol = global.symbol;
            return set_size(record, table, global.count);
        }
        record.location.steps = pinned_value(variable, ir::pinned_suffix);
        const ir::SourceType& type = table[variable.type];
        if (!holds_buffers(table, type)) {
            record.size = type.length ? "" : pinned_value(variable, ir::pinned_length_suffix);
            return;
        }
        record.size = pinned_value(variable, "_capacity" + std::string(ir::pinned_suffix));
        if (!record.size.empty()) {
            add_step(record.size, Step::Constu, table.character_bytes);
            add_byte(record.size, Step::Mul);
            add_step(record.size, Step::PlusUconst, 1);
        }
    }

    /// The value that was passed is the variable's until the body may have assigned another.
    void follow_parameter(VariableRecord& record, ir::ValueId parameter) const {
        const ir::SourceVariable& variable = *record.source;
        Location& location = record.location;
        const std::string slot = std::exchange(location.steps, {});
        location.stretches = trace_parameter(subject_, frames_, parameter, variable.is_reference);
        if (variable.is_reference || !variable.is_assigned)
            return;

        // The body's first instruction has not run yet either, unless a jump leads back to it.
        const bool is_run_once = prologue_ < subject_.code.blocks[0].end;
        const std::uint32_t body = subject_.addresses[prologue_] + (is_run_once ? 1 : 0);
        std::erase_if(location.stretches,
                      [&](const Location::Stretch& stretch) { return stretch.span.start >= body; });
        for (Location::Stretch& stretch : location.stretches)
            stretch.span.end = std::min(stretch.span.end, body);
        if (!slot.empty() && body < subject_.addresses.back())
            location.stretches.push_back({{body, subject_.addresses.back()}, slot});
    }

    const Subject& subject_;
    const ir::Function& source_;
    std::span<const FrameState> frames_;
    const Memory& memory_;
    IdVector<ScopeId, ScopeRecord>& scopes_;
    std::size_t prologue_;
    std::multimap<Key, const Slot*> slots_;
    std::map<Key, ir::ValueId> parameters_;
    std::map<Position, int> copies_; ///< How many bodies of each function are in this one.
};

} // namespace

void locate_variables(const Subject& subject, std::span<const FrameState> frames,
                      const Memory& memory, FunctionRecord& record) {
    Locator(subject, frames, memory, record).run();
}

VariableRecord locate_global(const ir::SourceTable& table, const ir::SourceVariable& variable,
                             const Memory& memory) {
    VariableRecord record = {&variable};
    if (!memory.is_stale(table, variable))
        record.location.symbol = memory.global_of(variable).symbol;
    choose_view(record, table);
    return record;
}

} // namespace polyc::x86::debug
