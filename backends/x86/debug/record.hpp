// All that a debugger is told about one function. Addresses are counted from the function's start.
#pragma once

#include "backends/x86/symbols.hpp"
#include "ir/source_table.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace polyc::x86::debug {

/// The bytes of code from `start` up to, but not including, `end`.
struct Span {
    std::uint32_t start;
    std::uint32_t end;
};

/// From `address` up to the next row, the code comes from the line of `position`.
struct LineRow {
    std::uint32_t address;
    Position position;
    bool is_statement = true; ///< A breakpoint on the line may go here.
    bool ends_prologue = false;
};

/// The steps that lead a debugger to a variable. Without any, the variable is optimised out.
struct Location {
    struct Stretch {
        Span span;
        std::string steps;
    };

    SymbolId symbol = {}; ///< If set, the steps start from its address.
    std::string steps = {};
    std::vector<Stretch> stretches = {}; ///< In place of `steps`, for a variable that moves.
};

struct VariableRecord {
    const ir::SourceVariable* source;
    Location location = {};
    /// The steps that give the size which the variable's type leaves open: the bytes in each of
    /// its buffers if it has those, and otherwise its number of elements.
    std::string size = {};
    /// Where the variable ends is unknown or beside the point, so it is shown as a pointer.
    bool is_shown_by_address = false;
};

using ScopeId = Id<struct ScopeTag>;

/// The code of a function, of an inlined call, or of a block within either.
struct ScopeRecord {
    const ir::SourceTable* table = nullptr; ///< Null if the front-end described nothing.
    ir::SourceScopeId source = {};
    /// The inlined call that the scope is, or is in. None in the function's own code.
    ir::InlinedCallId call = {};
    bool is_body = false; ///< The scope is the whole function, or the whole call.
    ScopeId parent = {};
    std::vector<ScopeId> children = {};
    std::vector<Span> spans = {};
    std::vector<VariableRecord> variables = {};

    std::ptrdiff_t count_parameters() const {
        return std::ranges::count_if(
            variables, [](const VariableRecord& it) { return it.source->is_parameter; });
    }
};

inline constexpr ScopeId function_scope{0};

struct FunctionRecord {
    const ir::Function* source;
    SymbolId symbol;
    std::uint32_t size = 0;
    /// False if the function takes arguments or gives its result as no C function would.
    bool is_callable = true;
    std::string frame_rules = {}; ///< How to find the caller's frame at each address.
    std::vector<LineRow> lines = {};
    IdVector<ScopeId, ScopeRecord> scopes = {};
};

} // namespace polyc::x86::debug
