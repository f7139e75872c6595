#include "ir/interpreter/inspection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace polyc::ir::interpreter {
namespace {

constexpr std::int64_t elements_shown = 16;

/// What the object at `start` holds: its one element, or its first few in brackets.
std::string show_object(const Memory& memory, Value start) {
    const Type type = memory.origin_of(start).element;
    const std::int64_t count = memory.room(start) / size_of(type);
    std::string text;
    for (std::int64_t at = 0; at < std::min(count, elements_shown); ++at) {
        text += (at > 0 ? ", " : "") + show(type, memory.peek(type, start));
        start.bits += size_of(type);
    }
    return count == 1 ? text : fmt::format("[{}{}]", text, count > elements_shown ? ", ..." : "");
}

} // namespace

std::string show(Type type, std::optional<Value> value) {
    if (!value)
        return "unset";
    if (type == Type::Ptr)
        return value->address() == 0 ? "null" : fmt::format("{:#x}", value->address());
    return type == Type::F64 ? fmt::format("{}", std::bit_cast<double>(value->bits))
                             : std::to_string(value->bits);
}

std::vector<Run::Variable> variables_of(const Module& module, const Memory& memory,
                                        const FunctionImage& code, const Value* registers,
                                        std::size_t limit) {
    const Function& function = *code.function;
    std::vector<Run::Variable> variables;
    const auto add = [&](const Instruction& variable, std::string value) {
        if (variable.name && variables.size() < limit)
            variables.push_back({std::string(module.spelling(variable.name)), std::move(value)});
    };
    for (const ValueId parameter : function.parameters) {
        // A parameter that can be assigned to is copied to a slot of the same name.
        const auto is_copy = [&](ValueId slot) {
            return module.spelling(function[slot].name) ==
                   module.spelling(function[parameter].name);
        };
        if (std::ranges::none_of(function.slots, is_copy))
            add(function[parameter], show(function[parameter].type, *registers));
        ++registers;
    }
    for (std::size_t at = 0; at < function.slots.size(); ++at) {
        const Instruction& slot = function[function.slots[at]];
        const Value held = registers[at];
        if (code.slots[at].origin)
            add(slot, show_object(memory, held));
        else
            add(slot, show(slot.element, held.object ? std::optional(held) : std::nullopt));
    }
    return variables;
}

std::vector<Run::Variable> globals_of(const Module& module, const Memory& memory,
                                      const Image& image, std::size_t limit) {
    std::vector<Run::Variable> variables;
    for (const GlobalId id : image.globals.ids()) {
        if (!module[id].text && variables.size() < limit)
            variables.push_back({module[id].source_name, show_object(memory, image.globals[id])});
    }
    return variables;
}

} // namespace polyc::ir::interpreter
