#include "ir/interpreter/report.hpp"

#include "support/source.hpp"
#include "support/wording.hpp"

namespace polyc::ir::interpreter {
namespace {

std::string_view verb_of(Access access) {
    constexpr std::array<std::string_view, 4> verbs = {"reading through", "writing through",
                                                       "calling", "freeing"};
    return verbs[static_cast<std::size_t>(access)];
}

std::string object_name(const Origin& origin) {
    if (origin.storage == Storage::Literal)
        return "a string literal";
    if (origin.storage == Storage::Heap)
        return "memory from 'malloc'";
    return origin.name.empty() ? "memory on the stack" : fmt::format("'{}'", origin.name);
}

/// Also names the variable that led to the object, if that is another.
std::string object_name(const Origin& origin, std::string_view variable) {
    if (variable.empty() || variable == origin.name)
        return object_name(origin);
    if (origin.name.empty() && origin.storage != Storage::Literal)
        return fmt::format("the memory that '{}' points to", variable);
    return fmt::format("{} (reached through '{}')", object_name(origin), variable);
}

std::optional<Note> note_on(const Origin& origin) {
    // The heap's origin is the library's `malloc`, which tells nothing.
    if (!origin.position || origin.storage == Storage::Heap)
        return std::nullopt;
    if (origin.name.empty())
        return Note{origin.position, "it comes from here"};
    return Note{origin.position, fmt::format("'{}' comes from here", origin.name)};
}

std::int64_t offset_of(const Memory& memory, Value pointer) {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(pointer.bits) -
                                     memory.object_of(pointer).address);
}

std::string outside(const Memory& memory, const BadAccess& fault, std::string_view variable) {
    const Origin& origin = memory.origin_of(fault.pointer);
    const std::string name = object_name(origin, variable);
    const std::int64_t offset = offset_of(memory, fault.pointer);
    const std::int64_t size = memory.object_of(fault.pointer).size;
    const bool is_one_cell =
        fault.size == size_of(origin.element) ||
        (origin.storage == Storage::Heap && (fault.size == 4 || fault.size == 8));
    if (is_one_cell && offset % fault.size == 0) {
        return fmt::format("index {} is outside {}, which has {}", offset / fault.size, name,
                           counted(size / fault.size, "element"));
    }
    return fmt::format("{} {} at offset {} goes outside {}, which has {}",
                       fault.access == Access::Read ? "reading" : "writing",
                       counted(fault.size, "byte"), offset, name, counted(size, "byte"));
}

/// What is wrong with the pointer itself, or nothing if it has only strayed.
std::string pointer_fault(const Module& module, const Memory& memory, const BadAccess& fault) {
    const Origin& origin = memory.origin_of(fault.pointer);
    if (fault.pointer.object == null_object)
        return "a null pointer";
    if (fault.pointer.object == wild_object)
        return "a pointer to no object";
    if (memory.object_of(fault.pointer).life != fault.pointer.life) {
        if (origin.storage == Storage::Heap)
            return "a dangling pointer to memory that has been freed";
        return fmt::format("a dangling pointer to {}, which ended when '{}' returned",
                           object_name(origin), module[origin.function].source_name);
    }
    if (fault.access == Access::Call)
        return "a pointer that is not to a function";
    if (fault.access == Access::Free)
        return "a pointer that 'malloc' did not give";
    if (origin.storage == Storage::Function)
        return fmt::format("a pointer to the function '{}'", origin.name);
    if (origin.storage == Storage::Literal && fault.access == Access::Write)
        return "a pointer to a string literal";
    return {};
}

std::string headline(Position position, std::string_view prefix, std::string_view message,
                     const Sources& sources) {
    return fmt::format("{}{}{}{}\n{}", sources.describe(position), position ? ": " : "", prefix,
                       message, excerpt(position, sources));
}

} // namespace

Finding describe_bad_access(const Module& module, const Memory& memory, const BadAccess& fault,
                            std::string_view variable) {
    const Origin& origin = memory.origin_of(fault.pointer);
    const std::string kind = pointer_fault(module, memory, fault);
    if (kind.empty())
        return {outside(memory, fault, variable), note_on(origin)};
    const std::string holder = variable.empty() ? "" : fmt::format(" '{}',", variable);
    return {fmt::format("{}{} {}", verb_of(fault.access), holder, kind), note_on(origin)};
}

Finding describe_unwritten(const Memory& memory, Value pointer, std::string_view variable) {
    const Origin& origin = memory.origin_of(pointer);
    const int size = size_of(origin.element);
    std::string place = object_name(origin, variable);
    if (memory.object_of(pointer).size > static_cast<std::uint32_t>(size)) {
        place = fmt::format("{} {} of {}", origin.storage == Storage::Heap ? "byte" : "element",
                            offset_of(memory, pointer) / size, place);
    }
    return {place + " is read before it is written", note_on(origin)};
}

Finding describe_unwritten(std::string_view variable) {
    return {object_name({.storage = Storage::Stack, .name = variable}) +
            " is read before it is written"};
}

Finding describe_bad_index(std::int64_t index, std::int64_t limit, std::string_view array) {
    return {fmt::format("index {} is outside {}, which has {} in that dimension", index,
                        array.empty() ? "the array" : fmt::format("'{}'", array),
                        counted(std::max<std::int64_t>(limit, 0), "element"))};
}

std::string render(std::string_view prefix, const Finding& finding, Position position,
                   const Sources& sources) {
    std::string text = headline(position, prefix, finding.message, sources);
    if (finding.note)
        text += headline(finding.note->position, "note: ", finding.note->message, sources);
    return text;
}

text::Call describe_call(const Function& function, Position position, const Sources& sources) {
    const SourceFile* file = sources.file_of(position);
    if (file == nullptr)
        return {};
    return {.line = static_cast<std::uint32_t>(file->line_of(position)),
            .column = static_cast<std::uint32_t>(file->column_of(position)),
            .function = function.source_name,
            .file = file->name()};
}

} // namespace polyc::ir::interpreter
