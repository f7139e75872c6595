// Converts function values to other function types. The converted value is a wrapper: a function
// of the new type that converts its arguments, calls the original and converts the result.
//
// A function known while compiling gets a wrapper of its own. For a value known only at run time
// no code can be made, so each such conversion has a pool of ready wrappers, each of which calls
// the function in its own cell. Converting finds the cell that holds the function, or claims a
// free one. Cells are never given back, so a converted value always calls the same function.
#pragma once

#include "frontends/checked/types.hpp"
#include "ir/builder.hpp"

namespace polyc::lowering {

using checked::TypeId;
using checked::Types;

/// Like `Builder::convert`, but a constant stays a constant.
ir::ValueId convert_number(ir::Builder& builder, ir::ValueId value, ir::Type type);

class Wrappers {
public:
    /// A pool has room for every function of this module that can reach it, and for this many
    /// more if other modules can hand it theirs.
    static constexpr std::int64_t outside_functions = 256;
    /// Chains of conversions multiply the wrappers, which are themselves functions to be wrapped.
    static constexpr std::int64_t largest_pool = 16'384;

    Wrappers(ir::Module& module, const Types& types) : module_(module), types_(types) {}

    /// Counts a function that the program can hold as a value.
    void count_function(TypeId type) { ++functions_[types_.representation(type)]; }

    /// Converts numbers and functions. Any other value stays as it is.
    ir::ValueId convert(ir::Builder& builder, ir::ValueId value, TypeId from, TypeId to);
    ir::FunctionId convert(ir::FunctionId function, TypeId from, TypeId to, Position at);

    /// Makes the pools, now that their sizes can be known.
    void finish(bool shares_functions);

private:
    using Conversion = std::pair<TypeId, TypeId>; ///< From one representation to another.

    struct Pool {
        ir::FunctionId converter;
        std::int64_t size = 0;
    };

    ir::FunctionId converter(Conversion conversion, Position at);
    void request_inner_converters(Conversion conversion, Position at);
    template <class Callee>
    ir::FunctionId add_wrapper(std::string_view name, Conversion conversion, Position at,
                               Callee callee);
    std::int64_t count_values(TypeId type, std::int64_t outside);
    void build_pool(Conversion conversion, const Pool& pool);
    void build_converter(const Pool& pool, ir::GlobalId cells, ir::GlobalId wrappers);

    ir::Module& module_;
    const Types& types_;
    std::map<TypeId, std::int64_t> functions_;
    std::map<std::pair<ir::FunctionId, TypeId>, ir::FunctionId> known_;
    std::map<Conversion, Pool> pools_;
};

} // namespace polyc::lowering
