#include "ir/interpreter/source_values.hpp"

#include "ir/interpreter/inspection.hpp"
#include "ir/source_table.hpp"
#include "support/wording.hpp"

#include <fmt/core.h>

namespace polyc::ir::interpreter {
namespace {

using Kind = SourceType::Kind;

/// Of one variable, however its arrays and pointers nest.
constexpr int most_values_shown = 64;
constexpr std::size_t most_bytes_shown = 80;

std::string show_text(std::string_view text) {
    const std::string_view start = start_of(text, most_bytes_shown);
    return fmt::format("\"{}\"{}", visible(start), start.size() < text.size() ? "..." : "");
}

/// Shows one variable. It checks every pointer, since the program need not have.
class ValueWriter {
public:
    ValueWriter(const SourceTable& table, const Memory& memory) : table_(table), memory_(memory) {}

    /// The thing of this type that lies at `address`.
    std::string object(const SourceType& type, Value address) {
        if (const std::string_view fault = fault_of(address); !fault.empty())
            return std::string(fault);
        if (type.kind == Kind::Buffer)
            return text_at(address);
        if (type.kind == Kind::Array)
            return elements(table_[type.target], address, type.length.value_or(INT64_MAX));
        if (type.cell == Type::Void || memory_.room(address) < size_of(type.cell))
            return "outside its array";
        return value(type, memory_.peek(type.cell, address));
    }

    /// Nothing stands for a value that was never written.
    std::string value(const SourceType& type, std::optional<Value> held) {
        --values_left_;
        if (held && type.kind == Kind::Boolean)
            return held->bits != 0 ? "true" : "false";
        if (held && type.kind == Kind::Character && held->bits >= ' ' && held->bits <= '~')
            return fmt::format("{} '{}'", held->bits, static_cast<char>(held->bits));
        if (!held || type.cell != Type::Ptr)
            return show(type.cell, held);
        if (const std::string_view fault = fault_of(*held); !fault.empty())
            return std::string(fault);
        if (type.kind == Kind::Function)
            return fmt::format("function {}", memory_.origin_of(*held).name);
        if (type.kind == Kind::String)
            return text_at(*held);
        if (!type.target || size_of_whole(table_[type.target]) == 0)
            return show(Type::Ptr, held);
        const SourceType& target = table_[type.target];
        const bool is_single = memory_.room(*held) < 2 * size_of_whole(target);
        return "→ " + (is_single ? object(target, *held) : elements(target, *held, INT64_MAX));
    }

private:
    /// Why a pointer cannot be followed. Empty if it can.
    std::string_view fault_of(Value pointer) const {
        if (pointer.object == null_object || pointer.object == wild_object)
            return pointer.address() == 0 ? "null" : "a wild pointer";
        const Memory::Object& target = memory_.object_of(pointer);
        return target.is_alive && target.life == pointer.life ? "" : "a dangling pointer";
    }

    /// 0 if it is not known.
    std::int64_t size_of_whole(const SourceType& type) const {
        if (type.kind == Kind::Array)
            return type.length.value_or(0) * size_of_whole(table_[type.target]);
        return type.kind == Kind::Buffer ? type.length.value_or(0) : size_of(type.cell);
    }

    std::string elements(const SourceType& element, Value address, std::int64_t count) {
        const std::int64_t size = size_of_whole(element);
        if (size == 0)
            return fmt::format("[{}, ...]", object(element, address));
        count = std::min(count, memory_.room(address) / size);
        std::string text;
        std::int64_t at = 0;
        for (; at < count && values_left_ > 0; ++at, address.bits += size)
            text += (at > 0 ? ", " : "") + object(element, address);
        return fmt::format("[{}{}]", text, at == count ? "" : at > 0 ? ", ..." : "...");
    }

    std::string text_at(Value address) {
        --values_left_;
        std::string text;
        for (; memory_.room(address) > 0 && text.size() <= most_bytes_shown; ++address.bits) {
            const std::optional<Value> byte = memory_.peek(Type::I8, address);
            if (!byte && text.empty())
                return show(Type::I8, byte);
            if (!byte || byte->bits == 0)
                break;
            text += static_cast<char>(byte->bits);
        }
        return show_text(text);
    }

    const SourceTable& table_;
    const Memory& memory_;
    int values_left_ = most_values_shown;
};

/// Finds a local variable in its frame. Nothing if the lowering gave it no place there.
std::optional<std::string> show_local(const SourceTable& table, const SourceVariable& variable,
                                      const Memory& memory, const FunctionImage& code,
                                      const Value* registers) {
    const Function& function = *code.function;
    const auto find = [&](const std::vector<ValueId>& values) -> std::size_t {
        const auto position_of = [&](ValueId value) { return function[value].position; };
        return std::ranges::find(values, variable.position, position_of) - values.begin();
    };
    const std::size_t slot = find(function.slots);
    const std::size_t parameter = find(function.parameters);
    if (slot == function.slots.size() && parameter == function.parameters.size())
        return std::nullopt;
    const bool has_slot = slot < function.slots.size();
    const Value held = registers[has_slot ? function.parameters.size() + slot : parameter];
    const bool is_in_memory = has_slot && code.slots[slot].origin;

    ValueWriter writer(table, memory);
    const SourceType& type = table[variable.type];
    const bool holds_address = variable.is_reference || variable.home != variable.position;
    if (is_in_memory && !holds_address)
        return writer.object(type, held);
    std::optional<Value> value = held.object ? std::optional(held) : std::nullopt;
    if (is_in_memory)
        value = memory.room(held) >= size_of(Type::Ptr) ? memory.peek(Type::Ptr, held) : value;
    return holds_address && value ? writer.object(type, *value) : writer.value(type, value);
}

} // namespace

std::optional<std::vector<Run::Variable>>
source_variables_of(const Module& module, const Memory& memory, const FunctionImage& code,
                    const Value* registers, Position position, std::size_t limit) {
    const SourceTable* table = source_table_at(module, code.function->position);
    const SourceFunctionId function =
        table != nullptr ? table->function_at(code.function->position) : SourceFunctionId();
    if (!function)
        return std::nullopt;
    // The first instructions of a function, and its last, may stand outside all of its scopes.
    SourceScopeId scope = table->scope_at(position);
    if ((*table)[scope].function != function)
        scope = (*table)[function].scope;

    std::vector<Run::Variable> variables;
    for (; scope && (*table)[scope].function == function; scope = (*table)[scope].parent) {
        std::vector<Run::Variable> of_scope;
        for (const SourceVariable& variable : (*table)[scope].variables) {
            if (variable.position > position && !variable.is_parameter && !variable.is_captured)
                continue;
            auto value = variable.text ? show_text(*variable.text)
                                       : show_local(*table, variable, memory, code, registers);
            if (value && variables.size() + of_scope.size() < limit)
                of_scope.push_back({variable.name, std::move(*value)});
        }
        variables.insert(variables.begin(), of_scope.begin(), of_scope.end());
    }
    return variables;
}

std::vector<Run::Variable> source_globals_of(const Module& module, const Memory& memory,
                                             const Image& image, std::size_t limit) {
    std::vector<Run::Variable> variables;
    for (const auto& table : module.source_tables) {
        for (const SourceVariable& variable : (*table)[SourceTable::file_scope].variables) {
            if (variables.size() == limit)
                return variables;
            const auto global = std::ranges::find_if(module.globals, [&](const Global& it) {
                return it.position == variable.home && !it.text;
            });
            const GlobalId id(global - module.globals.begin());
            if (variable.text)
                variables.push_back({variable.name, show_text(*variable.text)});
            else if (id.index < image.globals.size())
                variables.push_back(
                    {variable.name, ValueWriter(*table, memory)
                                        .object((*table)[variable.type], image.globals[id])});
        }
    }
    return variables;
}

} // namespace polyc::ir::interpreter
