// Checks each access against the bounds of its pointer, in the manner of SoftBound. Pointers keep
// their four bytes, and their bounds travel beside them: as values, as extra arguments, and through
// a `BoundsStore`. A pointer from code that keeps no bounds is never suspected.
#include "ir/passes/checking.hpp"

#include "ir/access.hpp"
#include "ir/analysis/points_to.hpp"
#include "ir/checks.hpp"
#include "ir/library.hpp"
#include "ir/passes/bounds.hpp"
#include "ir/passes/editing.hpp"

namespace polyc::ir {
namespace {

/// Whether the module and the library are all of the program.
bool is_closed(const Module& module) {
    const auto is_own = [](const Symbol& symbol) {
        if (symbol.linkage == Linkage::External)
            return symbol.name == library_variable || library_signature(symbol.name).has_value();
        return symbol.linkage == Linkage::Private || symbol.name == main_name;
    };
    return std::ranges::all_of(module.functions, is_own) &&
           std::ranges::all_of(module.globals, is_own);
}

/// Whether a routine is sure to touch the first byte that each of its pointers points to.
bool takes_text(Routine routine) {
    const Touches touches = info(routine).touches;
    return routine != Routine::Free &&
           (touches == Touches::ReadsArguments || touches == Touches::WritesArguments);
}

/// What the functions of a module have agreed on.
struct Protocol {
    explicit Protocol(Module& checked)
        : module(checked), closed(is_closed(checked)), store(checked, closed) {
        const CallGraph graph(module);
        for (const FunctionId id : module.functions.ids())
            takes_bounds.add(!module[id].blocks.empty() && (closed || !graph.is_exposed(id)));
    }

    Module& module;
    bool closed;
    BoundsStore store;
    /// True if only checked code can call the function. After its own arguments it then takes the
    /// bounds of each pointer among them, and it gives those of its result.
    IdVector<FunctionId, bool> takes_bounds;
};

class Checker {
public:
    Checker(Protocol& protocol, FunctionId id)
        : protocol_(protocol), module_(protocol.module), function_(module_[id]), out_(function_),
          takes_bounds_(protocol.takes_bounds[id]), bounds_(function_.values.size()) {}

    void run() {
        protocol_.store.begin_function(function_);
        for (const ValueId parameter : std::vector(function_.parameters)) {
            if (takes_bounds_ && is_pointer(parameter))
                bounds_[parameter] = {function_.add_parameter(Type::I32),
                                      function_.add_parameter(Type::I32)};
        }
        const DominatorTree tree(function_);
        for (const BlockId block : tree.preorder()) {
            for (const ValueId value : std::exchange(function_[block].instructions, {})) {
                out_.at(value);
                add_before(value);
                function_[block].instructions.push_back(value);
                if (is_pointer(value))
                    bounds_[value] = add_bounds_after(value);
            }
        }
        for (const ValueId phi : phis_)
            complete_phis(phi);
    }

private:
    bool is_pointer(ValueId value) const { return function_[value].type == Type::Ptr; }
    bool is_added(ValueId value) const { return value.index >= bounds_.size(); }
    ValueId operand(ValueId value, std::size_t at) const { return function_[value].operands[at]; }

    // Following bounds.

    Bounds whole(ValueId bytes) { return {out_.i32(0), bytes}; }
    ValueId shift_for(Type element) {
        return out_.i32(std::countr_zero(static_cast<unsigned>(size_of(element))));
    }
    ValueId in_bytes(ValueId count, Type element) {
        return out_.binary(Opcode::Shl, out_.convert(Type::I32, count), shift_for(element));
    }

    Bounds bounds_of(ValueId pointer) {
        const Instruction& source = function_[pointer];
        switch (source.opcode) {
        case Opcode::Slot: return whole(out_.i32(source.immediate * size_of(source.element)));
        case Opcode::Global: {
            const std::optional<std::int64_t> bytes = bytes_of(module_[source.global()]);
            return bytes ? whole(out_.i32(*bytes)) : Bounds();
        }
        case Opcode::Constant:
        case Opcode::Function: return whole(out_.i32(0));
        default: return bounds_[pointer];
        }
    }

    Bounds add_bounds_after(ValueId value) {
        const Type element = function_[value].element;
        switch (function_[value].opcode) {
        case Opcode::Allocate: return whole(in_bytes(operand(value, 0), element));
        case Opcode::Element: {
            const Bounds base = bounds_of(operand(value, 0));
            if (!base)
                return {};
            return {out_.binary(Opcode::Add, in_bytes(operand(value, 1), element), base.offset),
                    base.bytes};
        }
        case Opcode::Select:
            return out_.select(operand(value, 0), bounds_of(operand(value, 1)),
                               bounds_of(operand(value, 2)));
        case Opcode::Phi:
            phis_.push_back(value);
            return {out_.emit(Opcode::Phi, Type::I32, {}), out_.emit(Opcode::Phi, Type::I32, {})};
        case Opcode::Load: return protocol_.store.load(out_, operand(value, 0), value);
        case Opcode::Call: return bounds_of_result(value);
        case Opcode::Runtime:
            return function_[value].routine() == Routine::Malloc ? whole(operand(value, 0))
                                                                 : Bounds();
        default: return {};
        }
    }

    Bounds bounds_of_result(ValueId call) {
        const FunctionId callee = function_.direct_callee(function_[call]);
        if (callee ? protocol_.takes_bounds[callee] : protocol_.closed)
            return protocol_.store.load_result(out_);
        // A module that is compiled apart calls the library's `malloc` by its name.
        const bool allocates = callee && module_[callee].linkage == Linkage::External &&
                               module_[callee].name == info(Routine::Malloc).library_name &&
                               protocol_.closed && function_[call].operands.size() == 2 &&
                               function_[operand(call, 1)].type == Type::I32;
        return allocates ? whole(operand(call, 1)) : Bounds();
    }

    void complete_phis(ValueId phi) {
        for (const ValueId incoming : SmallList(function_[phi].operands)) {
            const Bounds bounds = out_.as_values(bounds_of(incoming));
            function_[bounds_[phi].offset].operands.push_back(bounds.offset);
            function_[bounds_[phi].bytes].operands.push_back(bounds.bytes);
        }
    }

    /// A pointer may lead to a function of the library, which ignores the extra arguments.
    void pass_bounds(ValueId call) {
        const FunctionId callee = function_.direct_callee(function_[call]);
        if (callee ? !protocol_.takes_bounds[callee] : !protocol_.closed)
            return;
        const std::size_t count = function_[call].operands.size();
        for (std::size_t at = 1; at < count; ++at) {
            if (is_pointer(operand(call, at))) {
                const Bounds bounds = out_.as_values(bounds_of(operand(call, at)));
                function_[call].operands.push_back(bounds.offset);
                function_[call].operands.push_back(bounds.bytes);
            }
        }
        if (!callee && is_pointer(call))
            protocol_.store.store_result(out_, {});
    }

    // Checking.

    void add_before(ValueId value) {
        switch (function_[value].opcode) {
        case Opcode::Bound:
            function_[value].opcode = Opcode::Check;
            function_[value].immediate = static_cast<int>(CheckKind::Dimension);
            break;
        case Opcode::Load: check_access(operand(value, 0), function_[value].type); break;
        case Opcode::Store:
            check_access(operand(value, 0), function_[operand(value, 1)].type);
            if (const ValueId stored = operand(value, 1); is_pointer(stored))
                protocol_.store.store(out_, operand(value, 0), stored, bounds_of(stored));
            break;
        case Opcode::Runtime:
            for (const ValueId argument : SmallList(function_[value].operands)) {
                if (is_pointer(argument) && takes_text(function_[value].routine()))
                    check_text(argument);
            }
            break;
        case Opcode::Call: pass_bounds(value); break;
        case Opcode::Return:
            if (takes_bounds_ && function_.result == Type::Ptr)
                protocol_.store.store_result(out_, bounds_of(operand(value, 0)));
            break;
        default: break;
        }
    }

    /// Turns bytes into elements, as a value of `type`. It takes back a count that `in_bytes` was
    /// given, so that the passes can compare that with a loop's limit.
    ValueId in_elements(ValueId bytes, Type element, Type type) {
        const ValueId shift = shift_for(element);
        if (!function_[bytes].is(Opcode::Shl) || operand(bytes, 1) != shift || !is_added(bytes))
            return out_.convert(type, out_.binary(Opcode::Sar, bytes, shift));
        const ValueId count = operand(bytes, 0);
        const bool was_narrowed = function_[count].is(Opcode::Convert) && is_added(count);
        return out_.convert(type, was_narrowed && type == Type::I64 ? operand(count, 0) : count);
    }

    void check_access(ValueId address, Type type) {
        // The program's own index is used where there is one, since that has not wrapped.
        const bool is_indexed = function_[address].is(Opcode::Element) &&
                                size_of(function_[address].element) == size_of(type);
        const Bounds bounds = bounds_of(is_indexed ? operand(address, 0) : address);
        if (!bounds)
            return;
        const ValueId step = is_indexed ? operand(address, 1) : out_.i32(0);
        const Type index_type = function_[step].type;
        const ValueId index =
            out_.binary(Opcode::Add, step, in_elements(bounds.offset, type, index_type));
        check(index, in_elements(bounds.bytes, type, index_type), address);
    }

    /// An array of strings is one of bytes in the IR. Its index is told in strings all the same.
    void check_text(ValueId address) {
        const Bounds bounds = bounds_of(address);
        if (!bounds || !function_[address].is(Opcode::Element) ||
            !function_[operand(address, 1)].is(Opcode::Mul))
            return check_access(address, Type::I8);
        const ValueId one = out_.i32(1);
        const ValueId factor = out_.convert(Type::I32, operand(operand(address, 1), 1));
        const ValueId stride = out_.emit(Opcode::Select, Type::I32,
                                         {out_.binary(Opcode::Gt, factor, one), factor, one});
        const ValueId last =
            out_.binary(Opcode::Div, out_.binary(Opcode::Sub, bounds.bytes, one), stride);
        const ValueId index = out_.binary(Opcode::Div, bounds.offset, stride);
        check(index, out_.binary(Opcode::Add, last, one), address);
    }

    void check(ValueId index, ValueId size, ValueId address) {
        const ValueId added = out_.binary(Opcode::Check, index, size);
        if (!function_[added].is(Opcode::Check))
            return; // It was worked out at once, and passed.
        const std::string_view variable = variable_behind(module_, function_, address);
        const Instruction& root = function_[root_of(function_, address)];
        const bool is_array = is_leaf(root.opcode) || root.is(Opcode::Allocate);
        function_[added].immediate =
            static_cast<int>(is_array ? CheckKind::Array : CheckKind::Pointer);
        if (!variable.empty())
            function_[added].name = module_.intern(std::string(variable));
    }

    Protocol& protocol_;
    Module& module_;
    Function& function_;
    BoundsWriter out_;
    bool takes_bounds_;
    /// The bounds of each pointer that an instruction gives or a parameter takes. The values that
    /// are added here have no entries.
    IdVector<ValueId, Bounds> bounds_;
    std::vector<ValueId> phis_; ///< The phis of pointers, whose bounds still lack their operands.
};

} // namespace

void add_checks(Module& module) {
    Protocol protocol(module);
    for (const FunctionId id : module.functions.ids()) {
        if (!module[id].blocks.empty())
            Checker(protocol, id).run();
    }
}

} // namespace polyc::ir
