// The functions of the IST course's library, which a program may declare and call.
//
// A whole program gets each as a body in IR, so that it runs on every back end. A module that is
// compiled apart finds the same functions in librts.
#pragma once

#include "ir/module.hpp"
#include "ir/signature.hpp"

#include <optional>
#include <string_view>
#include <vector>

namespace polyc::ir {

std::vector<std::string_view> library_function_names();

/// Nothing if the library has no function of that name.
std::optional<Signature> library_signature(std::string_view name);

/// Gives an external function the library's body, and makes it private. False, with nothing
/// changed, if the library has no such function or the declaration does not suit it.
bool define_from_library(Module& module, FunctionId id);

/// The functions that a program may also declare in a short form, without their last parameters.
std::vector<std::string_view> names_with_short_forms();

/// If the module declares `name` in its short form, declares it in full instead, and leads its uses
/// through a new function that supplies the missing arguments.
void complete_short_declaration(Module& module, std::string_view name);

} // namespace polyc::ir
