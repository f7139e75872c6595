#include "ir/library.hpp"

#include "ir/builder.hpp"

#include <algorithm>
#include <array>

namespace polyc::ir {
namespace {

/// The significant digits that `printd` shows.
constexpr int printed_digits = 7;

/// Room for one numeral, which lasts until the function that is being built runs again.
ValueId static_buffer(Builder& out) {
    const std::string name = out.function().source_name + ".buffer";
    return out.address_of(
        out.module().add_global(name, Linkage::Private, Type::I8, max_numeral_bytes));
}

// Each of these writes a body. It gives the function's result, or none.

ValueId print_spaces(Builder& out, std::span<const ValueId> arguments) {
    const ValueId left = out.slot(Type::I32, 1);
    const BlockId test = out.new_block();
    const BlockId body = out.new_block();
    const BlockId done = out.new_block();
    out.store(left, arguments[0]);
    out.begin(test);
    out.branch(out.binary(Opcode::Gt, out.load(Type::I32, left), out.i32(0)), body, done);
    out.begin(body);
    out.runtime(Routine::PrintSpace);
    out.store(left, out.binary(Opcode::Sub, out.load(Type::I32, left), out.i32(1)));
    out.jump(test);
    out.begin(done);
    return {};
}

ValueId print_to_file(Builder& out, std::span<const ValueId> arguments) {
    const ValueId length = out.runtime(Routine::TextLength, {arguments[1]});
    out.runtime(Routine::SysWrite, {arguments[0], arguments[1], length});
    return {};
}

ValueId read_byte_from_file(Builder& out, std::span<const ValueId> arguments) {
    // The byte lands in the low end of an integer, which is how it comes out unsigned.
    const ValueId result = out.slot(Type::I32, 1);
    const BlockId failed = out.new_block();
    const BlockId done = out.new_block();
    out.store(result, out.i32(0));
    const ValueId count = out.runtime(Routine::SysRead, {arguments[0], result, out.i32(1)});
    out.branch(out.binary(Opcode::Ne, count, out.i32(1)), failed, done);
    out.begin(failed);
    out.store(result, out.i32(-1));
    out.begin(done);
    return out.load(Type::I32, result);
}

ValueId integer_to_text(Builder& out, std::span<const ValueId> arguments) {
    const ValueId buffer = static_buffer(out);
    out.runtime(Routine::FormatI32, {buffer, arguments[0]});
    return buffer;
}

ValueId real_to_text(Builder& out, std::span<const ValueId> arguments) {
    out.runtime(Routine::FormatF64, {arguments[2], arguments[0], arguments[1]});
    return arguments[2];
}

ValueId text_to_real(Builder& out, std::span<const ValueId> arguments) {
    return out.runtime(Routine::ParseF64, {arguments[0]});
}

// Each of these gives the arguments that a short declaration leaves out.

std::vector<ValueId> one_space(Builder& out) {
    return {out.i32(1)};
}

std::vector<ValueId> digits_and_buffer(Builder& out) {
    return {out.i32(printed_digits), static_buffer(out)};
}

/// A function of the library that is not simply a routine under another name.
struct Composite {
    std::string_view name;
    std::array<Type, 4> types; ///< The result, then the parameters, then `Void`.
    ValueId (*write_body)(Builder& out, std::span<const ValueId> arguments);
    std::size_t optional_count = 0; ///< A declaration may leave out so many last parameters.
    std::vector<ValueId> (*defaults)(Builder& out) = nullptr;

    Signature signature() const {
        return {types[0],
                {types.begin() + 1, std::find(types.begin() + 1, types.end(), Type::Void)}};
    }
};

// No language here has reals of single precision, so `ftoa` and `atof` work on doubles too.
constexpr auto composites = [] {
    using enum Type;
    return std::to_array<Composite>({
        {"printsp", {Void, I32}, print_spaces, 1, one_space},
        {"fprints", {Void, I32, Ptr}, print_to_file},
        {"freadb", {I32, I32}, read_byte_from_file},
        {"itoa", {Ptr, I32}, integer_to_text},
        {"dtoa", {Ptr, F64, I32, Ptr}, real_to_text, 2, digits_and_buffer},
        {"ftoa", {Ptr, F64, I32, Ptr}, real_to_text, 2, digits_and_buffer},
        {"atof", {F64, Ptr}, text_to_real},
    });
}();

const Composite* find_composite(std::string_view name) {
    const auto row = std::ranges::find(composites, name, &Composite::name);
    return row != composites.end() ? &*row : nullptr;
}

std::optional<Routine> find_routine(std::string_view name) {
    const auto row = std::ranges::find(routine_table, name, &RoutineInfo::library_name);
    if (row == routine_table.end() || name.empty())
        return std::nullopt;
    return static_cast<Routine>(row - routine_table.begin());
}

/// A declaration may leave out a result that its callers do not want.
bool suits(const Function& declaration, const Signature& offered) {
    return signature_of(declaration).parameters == offered.parameters &&
           (declaration.result == Type::Void || declaration.result == offered.result);
}

/// The body is nowhere in the source, so a run-time error in it is reported at its call.
Builder start_body(Module& module, FunctionId id) {
    Builder out(module, id);
    out.at({});
    return out;
}

void finish_body(Builder& out, ValueId result) {
    if (out.function().result != Type::Void)
        out.return_value(result);
    out.finish();
}

bool is_short_declaration(const Function& function) {
    const Composite* composite = find_composite(function.name);
    if (function.linkage != Linkage::External || composite == nullptr)
        return false;
    Signature shortened = composite->signature();
    shortened.parameters.resize(shortened.parameters.size() - composite->optional_count);
    return composite->optional_count > 0 && suits(function, shortened);
}

/// The declaration becomes the function that supplies the rest, since its uses name it by number.
/// Its name passes to a new, full declaration.
void complete(Module& module, FunctionId id) {
    Function& supplier = module[id];
    const Composite& composite = *find_composite(supplier.name);
    const FunctionId full =
        module.add_function(supplier.name, Linkage::Private, supplier.result, supplier.position);
    std::swap(module[full].name, supplier.name);
    std::swap(module[full].linkage, supplier.linkage);
    for (const Type type : composite.signature().parameters)
        module[full].add_parameter(type);

    Builder out = start_body(module, id);
    std::vector<ValueId> arguments = supplier.parameters;
    for (const ValueId argument : composite.defaults(out))
        arguments.push_back(argument);
    finish_body(out, out.call(supplier.result, out.address_of(full), arguments));
}

} // namespace

std::vector<std::string_view> library_function_names() {
    std::vector<std::string_view> names;
    for (const RoutineInfo& row : routine_table) {
        if (!row.library_name.empty())
            names.push_back(row.library_name);
    }
    for (const Composite& composite : composites)
        names.push_back(composite.name);
    return names;
}

std::optional<Signature> library_signature(std::string_view name) {
    if (const std::optional<Routine> routine = find_routine(name))
        return signature_of(*routine);
    const Composite* composite = find_composite(name);
    return composite != nullptr ? std::optional(composite->signature()) : std::nullopt;
}

bool define_from_library(Module& module, FunctionId id) {
    Function& function = module[id];
    const std::optional<Signature> offered = library_signature(function.name);
    if (!offered || !suits(function, *offered))
        return false;
    function.linkage = Linkage::Private;
    Builder out = start_body(module, id);
    if (const std::optional<Routine> routine = find_routine(function.name))
        finish_body(out, out.runtime(*routine, SmallList<ValueId>(function.parameters)));
    else
        finish_body(out, find_composite(function.name)->write_body(out, function.parameters));
    return true;
}

std::vector<std::string_view> names_with_short_forms() {
    std::vector<std::string_view> names;
    for (const Composite& composite : composites) {
        if (composite.optional_count > 0)
            names.push_back(composite.name);
    }
    return names;
}

void complete_short_declaration(Module& module, std::string_view name) {
    if (const FunctionId id = module.find_function(name); id && is_short_declaration(module[id]))
        complete(module, id);
}

} // namespace polyc::ir
