// Writes the entries for the source's types, each when it is first needed. They are C's types under
// the source's names, since C's are the expressions that a debugger can evaluate.
#pragma once

#include "backends/x86/debug/entries.hpp"
#include "backends/x86/debug/record.hpp"

namespace polyc::x86::debug {

class TypeWriter {
public:
    /// `unit` must hold its unit from the first byte.
    TypeWriter(Shapes& shapes, Section& unit) : shapes_(shapes), unit_(unit) {}

    /// A buffer is described as its value, which is a string.
    Reference type_of(const ir::SourceTable& table, ir::SourceTypeId id);
    Reference type_of(const ir::SourceTable& table, const VariableRecord& variable);
    /// For a parameter that the source does not have.
    Reference hidden_type() { return pointer_to(0); }

private:
    /// A number, the steps that give one, or neither if it is unknown.
    struct Length {
        std::optional<std::int64_t> number = {};
        std::string_view steps = {};
    };

    Reference describe(const ir::SourceTable& table, const ir::SourceType& type);
    Reference describe_array(const ir::SourceTable& table, const ir::SourceType& type,
                             std::string_view size);
    Reference describe_function(const ir::SourceTable& table, const ir::SourceType& type);
    Reference add(const Entry& entry);
    Reference add_base(std::string_view name, int encoding, int bytes);
    Reference add_array(Reference element, Length length);
    Reference add_name(std::string_view name, Reference type);
    Reference pointer_to(Reference target);
    Reference character();

    Shapes& shapes_;
    Section& unit_;
    std::map<std::pair<const ir::SourceTable*, ir::SourceTypeId>, Reference> known_;
    std::map<Reference, Reference> pointers_;
    Reference character_ = 0;
};

} // namespace polyc::x86::debug
