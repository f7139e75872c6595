// The types that a function takes and gives, for comparing a call or a declaration with it.
#pragma once

#include "ir/function.hpp"

#include <string>
#include <vector>

namespace polyc::ir {

struct Signature {
    Type result = Type::Void;
    std::vector<Type> parameters;

    bool operator==(const Signature&) const = default;
};

Signature signature_of(const Function& function);
Signature signature_of(Routine routine);
/// What a `call` or a `runtime` instruction of `caller` passes and expects.
Signature signature_of(const Function& caller, const Instruction& call);

/// Says, with types such as `i32(ptr, f64)`, that a call does not suit `name`. Empty if it does.
std::string mismatch(std::string_view name, const Signature& callee, const Signature& call);

} // namespace polyc::ir
