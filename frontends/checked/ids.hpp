// The ids by which the parts of a checked tree refer to each other.
#pragma once

#include "support/id.hpp"

namespace polyc::checked {

using ExpressionId = Id<struct ExpressionTag>;
using StatementId = Id<struct StatementTag>;
using SymbolId = Id<struct SymbolTag>;
using FunctionId = Id<struct FunctionTag>;
using ScopeId = Id<struct ScopeTag>;
using TextId = Id<struct TextTag>;

} // namespace polyc::checked
