#include "backends/x86/debug/types.hpp"

namespace polyc::x86::debug {
namespace {

using Kind = ir::SourceType::Kind;

// How a base type reads its bits.
constexpr int as_boolean = 2;
constexpr int as_real = 4;
constexpr int as_integer = 5;
constexpr int as_character = 6;

} // namespace

Reference TypeWriter::type_of(const ir::SourceTable& table, ir::SourceTypeId id) {
    const auto [entry, is_new] = known_.try_emplace({&table, id});
    if (is_new)
        entry->second = describe(table, table[id]);
    return entry->second;
}

Reference TypeWriter::type_of(const ir::SourceTable& table, const VariableRecord& variable) {
    const ir::SourceType& type = table[variable.source->type];
    if (variable.source->text)
        return add_name(type.name, add_array(character(), {variable.source->text->size() + 1}));
    if (type.kind == Kind::Array && variable.is_shown_by_address)
        return add_name(type.name, pointer_to(type_of(table, type.target)));
    if (!variable.size.empty())
        return describe_array(table, type, variable.size);
    return type_of(table, variable.source->type);
}

Reference TypeWriter::describe(const ir::SourceTable& table, const ir::SourceType& type) {
    const int bytes = ir::size_of(type.cell);
    switch (type.kind) {
    case Kind::Boolean: return add_base(type.name, as_boolean, bytes);
    case Kind::Character: return add_base(type.name, as_character, bytes);
    case Kind::Integer: return add_base(type.name, as_integer, bytes);
    case Kind::Real: return add_base(type.name, as_real, bytes);
    case Kind::String:
    case Kind::Buffer: return add_name(type.name, pointer_to(character()));
    case Kind::Pointer: return add_name(type.name, pointer_to(type_of(table, type.target)));
    case Kind::Function: return add_name(type.name, pointer_to(describe_function(table, type)));
    case Kind::Array: return describe_array(table, type, {});
    default: return 0;
    }
}

Reference TypeWriter::describe_array(const ir::SourceTable& table, const ir::SourceType& type,
                                     std::string_view size) {
    const ir::SourceType& element = table[type.target];
    if (element.kind != Kind::Buffer)
        return add_name(type.name, add_array(type_of(table, type.target), {type.length, size}));
    return add_name(type.name,
                    add_array(add_array(character(), {element.length, size}), {type.length}));
}

Reference TypeWriter::describe_function(const ir::SourceTable& table, const ir::SourceType& type) {
    // The types that it refers to must not land among its children.
    const Reference result = type_of(table, type.target);
    std::vector<Reference> parameters;
    for (const ir::SourceTypeId parameter : type.parameters)
        parameters.push_back(type_of(table, parameter));

    Entry entry(Tag::SubroutineType);
    entry.flag(Attribute::Prototyped).reference(Attribute::Type, result);
    if (parameters.empty())
        return add(entry);
    const Reference function = unit_.bytes.size();
    shapes_.open(unit_, entry);
    for (const Reference parameter : parameters)
        add(Entry(Tag::FormalParameter).reference(Attribute::Type, parameter));
    Shapes::close(unit_);
    return function;
}

Reference TypeWriter::add(const Entry& entry) {
    const Reference added = unit_.bytes.size();
    shapes_.write(unit_, entry);
    return added;
}

Reference TypeWriter::add_base(std::string_view name, int encoding, int bytes) {
    return add(Entry(Tag::BaseType)
                   .text(Attribute::Name, name)
                   .number(Attribute::Encoding, encoding)
                   .number(Attribute::ByteSize, bytes));
}

Reference TypeWriter::add_array(Reference element, Length length) {
    const Reference array = unit_.bytes.size();
    shapes_.open(unit_, Entry(Tag::ArrayType).reference(Attribute::Type, element));
    Entry indices(Tag::SubrangeType);
    if (length.number)
        indices.number(Attribute::Count, *length.number);
    else if (!length.steps.empty())
        indices.steps(Attribute::Count, length.steps);
    add(indices);
    Shapes::close(unit_);
    return array;
}

Reference TypeWriter::add_name(std::string_view name, Reference type) {
    return add(Entry(Tag::Typedef).text(Attribute::Name, name).reference(Attribute::Type, type));
}

Reference TypeWriter::pointer_to(Reference target) {
    Reference& pointer = pointers_[target];
    if (pointer == 0) {
        pointer = add(Entry(Tag::PointerType)
                          .number(Attribute::ByteSize, ir::size_of(ir::Type::Ptr))
                          .reference(Attribute::Type, target));
    }
    return pointer;
}

Reference TypeWriter::character() {
    if (character_ == 0)
        character_ = add_base("char", as_character, 1);
    return character_;
}

} // namespace polyc::x86::debug
