#include "frontends/lowering/wrappers.hpp"

#include "ir/evaluate.hpp"

#include <algorithm>
#include <array>

namespace polyc::lowering {

using checked::ir_type;
using checked::void_type;
using ir::BlockId;
using ir::FunctionId;
using ir::Linkage;
using ir::Opcode;
using ir::Type;
using ir::ValueId;

ValueId convert_number(ir::Builder& builder, ValueId value, Type type) {
    const ir::Instruction& origin = builder.function()[value];
    if (origin.type == type || !origin.is(Opcode::Constant))
        return builder.convert(type, value);
    return builder.constant(type, ir::evaluate_conversion(type, origin.type, origin.immediate));
}

ValueId Wrappers::convert(ir::Builder& builder, ValueId value, TypeId from, TypeId to) {
    if (checked::is_number(to))
        return convert_number(builder, value, ir_type(to));
    if (from == to || !types_.is_function(from))
        return value;
    if (const ir::Instruction& origin = builder.function()[value]; origin.is(Opcode::Function))
        return builder.address_of(convert(origin.function(), from, to, builder.position()));
    const Conversion conversion{types_.representation(from), types_.representation(to)};
    if (conversion.first == conversion.second)
        return value;
    const FunctionId callee = converter(conversion, builder.position());
    return builder.call(Type::Ptr, builder.address_of(callee), std::array{value});
}

FunctionId Wrappers::convert(FunctionId function, TypeId from, TypeId to, Position at) {
    const Conversion conversion{types_.representation(from), types_.representation(to)};
    if (conversion.first == conversion.second)
        return function;
    FunctionId& wrapper = known_[{function, conversion.second}];
    if (!wrapper) {
        wrapper = add_wrapper(module_[function].source_name + ".wrapper", conversion, at,
                              [&](ir::Builder& builder) { return builder.address_of(function); });
        count_function(to);
    }
    return wrapper;
}

template <class Callee>
FunctionId Wrappers::add_wrapper(std::string_view name, Conversion conversion, Position at,
                                 Callee callee) {
    const auto [from, to] = conversion;
    const FunctionId wrapper =
        module_.add_function(name, Linkage::Private, ir_type(types_.result(to)), at);
    ir::Builder builder(module_, wrapper);
    builder.at({}); // The programmer wrote no such call, so no run-time error lists it.
    std::vector<ValueId> arguments;
    for (const TypeId given : types_.parameters(to)) {
        const TypeId own = types_.parameters(from)[arguments.size()];
        arguments.push_back(convert(builder, builder.parameter(ir_type(given), {}), given, own));
    }
    const ValueId result = builder.call(ir_type(types_.result(from)), callee(builder), arguments);
    if (types_.result(to) != void_type)
        builder.return_value(convert(builder, result, types_.result(from), types_.result(to)));
    builder.finish();
    return wrapper;
}

/// The function that converts at run time. It gets its body in `finish`.
FunctionId Wrappers::converter(Conversion conversion, Position at) {
    Pool& pool = pools_[conversion];
    if (!pool.converter) {
        pool.converter = module_.add_function("convert.function", Linkage::Private, Type::Ptr, at);
        request_inner_converters(conversion, at);
    }
    return pool.converter;
}

/// The wrappers of a pool will convert the functions that pass through them.
void Wrappers::request_inner_converters(Conversion conversion, Position at) {
    const auto request = [&](TypeId from, TypeId to) {
        if (from != to && types_.is_function(from))
            converter({from, to}, at);
    };
    const auto [from, to] = conversion;
    request(types_.result(from), types_.result(to));
    for (std::size_t index = 0; index < types_.parameters(to).size(); ++index)
        request(types_.parameters(to)[index], types_.parameters(from)[index]);
}

/// How many different values a type can have: its functions, and the wrappers of every pool that
/// leads to it. A conversion only ever turns integers into reals, so the pools form no cycle.
std::int64_t Wrappers::count_values(TypeId type, std::int64_t outside) {
    std::int64_t count = functions_[type];
    for (auto& [conversion, pool] : pools_) {
        if (conversion.second != type)
            continue;
        if (pool.size == 0)
            pool.size = count_values(conversion.first, outside);
        count += pool.size;
    }
    return std::clamp<std::int64_t>(count + outside, 1, largest_pool);
}

void Wrappers::finish(bool shares_functions) {
    for (auto& [conversion, pool] : pools_) {
        pool.size = count_values(conversion.first, shares_functions ? outside_functions : 0);
        build_pool(conversion, pool);
    }
}

void Wrappers::build_pool(Conversion conversion, const Pool& pool) {
    const Position at = module_[pool.converter].position;
    const ir::GlobalId cells =
        module_.add_global("convert.cells", Linkage::Private, Type::Ptr, pool.size, at);
    const ir::GlobalId wrappers =
        module_.add_global("convert.wrappers", Linkage::Private, Type::Ptr, pool.size, at);
    for (std::int64_t index = 0; index < pool.size; ++index) {
        const auto load_cell = [&](ir::Builder& builder) {
            return builder.load(Type::Ptr, builder.element(Type::Ptr, builder.address_of(cells),
                                                           builder.i32(index)));
        };
        module_[wrappers].initial.emplace_back(
            add_wrapper("convert.wrapper", conversion, at, load_cell));
    }
    build_converter(pool, cells, wrappers);
}

void Wrappers::build_converter(const Pool& pool, ir::GlobalId cells, ir::GlobalId wrappers) {
    ir::Builder code(module_, pool.converter);
    const ValueId function = code.parameter(Type::Ptr, "function");
    const ValueId null = code.zero(Type::Ptr);
    const ValueId counter = code.slot(Type::I32, 1);
    const BlockId search = code.new_block();
    const BlockId found = code.new_block();
    const BlockId absent = code.new_block();
    const auto leave_if = [&](ValueId left, ValueId right, BlockId target) {
        const BlockId otherwise = code.new_block();
        code.branch(code.binary(Opcode::Eq, left, right), target, otherwise);
        code.begin(otherwise);
    };
    code.store(counter, code.i32(0));
    code.branch(code.binary(Opcode::Eq, function, null), absent, search);

    code.begin(search);
    const ValueId index = code.load(Type::I32, counter);
    const ValueId cell = code.element(Type::Ptr, code.address_of(cells), index);
    const ValueId held = code.load(Type::Ptr, cell);
    leave_if(held, function, found);
    leave_if(held, null, found);
    const ValueId next = code.binary(Opcode::Add, index, code.i32(1));
    code.store(counter, next);
    const BlockId full = code.new_block();
    code.branch(code.binary(Opcode::Lt, next, code.i32(pool.size)), search, full);

    code.begin(full);
    const std::string_view message = "run-time error: too many functions converted to one type\n";
    code.runtime(ir::Routine::SysWrite,
                 {code.i32(2), code.text(message), code.i32(std::ssize(message))});
    code.runtime(ir::Routine::Exit, {code.i32(2)});
    code.begin(absent);
    code.return_value(null);

    code.begin(found);
    code.store(cell, function);
    code.return_value(
        code.load(Type::Ptr, code.element(Type::Ptr, code.address_of(wrappers), index)));
    code.finish();
}

} // namespace polyc::lowering
