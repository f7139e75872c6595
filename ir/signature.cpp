#include "ir/signature.hpp"

#include <fmt/core.h>

namespace polyc::ir {
namespace {

std::vector<Type> types_of(const Function& function, std::span<const ValueId> values) {
    std::vector<Type> types;
    types.reserve(values.size());
    for (const ValueId value : values)
        types.push_back(function[value].type);
    return types;
}

std::string to_string(const Signature& signature) {
    std::string text = std::string(name_of(signature.result)) + '(';
    std::string_view separator;
    for (const Type type : signature.parameters) {
        text += std::exchange(separator, ", ");
        text += name_of(type);
    }
    return text + ')';
}

} // namespace

Signature signature_of(const Function& function) {
    return {function.result, types_of(function, function.parameters)};
}

Signature signature_of(Routine routine) {
    const std::span<const Type> parameters = info(routine).parameters();
    return {info(routine).result(), {parameters.begin(), parameters.end()}};
}

Signature signature_of(const Function& caller, const Instruction& call) {
    const std::span<const ValueId> operands = call.operands;
    return {call.type, types_of(caller, operands.subspan(call.is(Opcode::Call) ? 1 : 0))};
}

std::string mismatch(std::string_view name, const Signature& callee, const Signature& call) {
    if (call == callee)
        return {};
    return fmt::format("'{}' is {}, but is called as {}", name, to_string(callee), to_string(call));
}

} // namespace polyc::ir
