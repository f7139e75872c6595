#include "ir/passes/bounds.hpp"

#include "ir/access.hpp"
#include "ir/checks.hpp"
#include "ir/evaluate.hpp"

namespace polyc::ir {
namespace {

/// The words of an entry in the table. It counts only while its cell holds the same pointer.
enum Word : std::uint8_t { Cell, Pointer, Offset, Bytes, WordsPerEntry };

/// Only the pages that are used take memory.
constexpr std::int64_t table_entries = 1 << 20;

/// Calls `visit` with each operand that is used for more than loading or storing a pointer there.
template <class Visit>
void for_each_escape(const Function& function, Visit visit) {
    for (const Block& block : function.blocks) {
        for (const ValueId value : block.instructions) {
            const Instruction& user = function[value];
            for (std::size_t at = 0; at < user.operands.size(); ++at) {
                if (!is_whole_access(function, user, at, Type::Ptr))
                    visit(user.operands[at]);
            }
        }
    }
}

IdVector<GlobalId, bool> find_escaping_globals(const Module& module) {
    IdVector<GlobalId, bool> escapes(module.globals.size());
    for (const Global& global : module.globals) {
        for (const Datum& datum : global.initial) {
            if (const auto* other = std::get_if<GlobalId>(&datum))
                escapes[*other] = true;
        }
    }
    for (const Function& function : module.functions) {
        for_each_escape(function, [&](ValueId operand) {
            if (function[operand].is(Opcode::Global))
                escapes[function[operand].global()] = true;
        });
    }
    return escapes;
}

ValueId number_of(BoundsWriter& out, ValueId pointer) {
    return out.emit(Opcode::Difference, Type::I32, {pointer, out.function.constant(Type::Ptr, 0)},
                    Type::I8);
}

ValueId word_of(BoundsWriter& out, ValueId entry, Word word) {
    return out.emit(Opcode::Element, Type::Ptr, {entry, out.i32(word)}, Type::I32);
}

void store_both(BoundsWriter& out, Bounds addresses, Bounds bounds) {
    bounds = out.as_values(bounds);
    out.store(addresses.offset, bounds.offset);
    out.store(addresses.bytes, bounds.bytes);
}

Bounds load_both(BoundsWriter& out, Bounds addresses) {
    return {out.load(addresses.offset), out.load(addresses.bytes)};
}

} // namespace

std::optional<std::int64_t> bytes_of(const Global& global) {
    if (global.linkage == Linkage::External)
        return std::nullopt;
    return global.count * size_of(global.element);
}

ValueId BoundsWriter::emit(Opcode opcode, Type type, SmallList<ValueId> operands, Type element) {
    return function.append(function[model_].block, {.opcode = opcode,
                                                    .type = type,
                                                    .element = element,
                                                    .position = function[model_].position,
                                                    .operands = std::move(operands)});
}

ValueId BoundsWriter::binary(Opcode opcode, ValueId left, ValueId right) {
    const Type operand_type = function[left].type;
    const Type type = is_comparison(opcode) ? Type::I32 : operand_type;
    const auto first = function.integer_constant(left);
    const auto second = function.integer_constant(right);
    if (first && second) {
        if (const auto result = evaluate_binary(opcode, operand_type, *first, *second))
            return function.constant(type, *result);
    }
    if (second == 0 && (opcode == Opcode::Add || opcode == Opcode::Shl || opcode == Opcode::Sar))
        return left;
    if (first == 0 && opcode == Opcode::Add)
        return right;
    return emit(opcode, type, {left, right});
}

ValueId BoundsWriter::convert(Type type, ValueId value) {
    if (const auto constant = function.integer_constant(value))
        return function.constant(type, *constant);
    return function[value].type == type ? value : emit(Opcode::Convert, type, {value});
}

Bounds BoundsWriter::select(ValueId condition, Bounds if_true, Bounds if_false) {
    if_true = as_values(if_true);
    if_false = as_values(if_false);
    return {emit(Opcode::Select, Type::I32, {condition, if_true.offset, if_false.offset}),
            emit(Opcode::Select, Type::I32, {condition, if_true.bytes, if_false.bytes})};
}

Bounds BoundsWriter::as_values(Bounds bounds) {
    return bounds ? bounds : Bounds{i32(unknown_offset), i32(unknown_bytes)};
}

BoundsStore::BoundsStore(Module& module, bool is_closed)
    : module_(module), is_closed_(is_closed), global_companions_(module.globals.size()) {
    const IdVector<GlobalId, bool> escapes = find_escaping_globals(module);
    for (const GlobalId id : escapes.ids()) {
        const Global& global = module[id];
        if (escapes[id] || global.element != Type::Ptr || global.count != 1 ||
            global.linkage != Linkage::Private)
            continue;
        const GlobalPair pair = global_companions_[id] = add_pair(global.name);
        // Zero bounds are those of the null pointer.
        const auto* target =
            global.initial.empty() ? nullptr : std::get_if<GlobalId>(global.initial.data());
        if (target != nullptr) {
            const std::optional<std::int64_t> bytes = bytes_of(module[*target]);
            module[pair.offset].initial = {std::int64_t{bytes ? 0 : unknown_offset}};
            module[pair.bytes].initial = {bytes.value_or(unknown_bytes)};
        }
    }
}

BoundsStore::GlobalPair BoundsStore::add_pair(const std::string& name) {
    return {module_.add_global(name + ".offset", Linkage::Private, Type::I32, 1),
            module_.add_global(name + ".bytes", Linkage::Private, Type::I32, 1)};
}

void BoundsStore::begin_function(Function& function) {
    IdVector<ValueId, bool> escapes(function.values.size());
    for_each_escape(function, [&](ValueId operand) { escapes[operand] = true; });
    slot_companions_.clear();
    for (const ValueId slot : std::vector(function.slots)) {
        if (!escapes[slot] && function[slot].element == Type::Ptr && function[slot].immediate == 1)
            slot_companions_[slot.index] = {function.add_slot(Type::I32, 1),
                                            function.add_slot(Type::I32, 1)};
    }
}

Bounds BoundsStore::companions_of(Function& function, ValueId cell) const {
    if (function[cell].is(Opcode::Global)) {
        const GlobalPair pair = global_companions_[function[cell].global()];
        return pair.bytes ? pair.addresses(function) : Bounds();
    }
    const auto found = slot_companions_.find(cell.index);
    return found != slot_companions_.end() ? found->second : Bounds();
}

ValueId BoundsStore::entry_of(BoundsWriter& out, ValueId cell_number) {
    if (!table_) {
        table_ = module_.add_global("bounds.table", Linkage::Private, Type::I32,
                                    table_entries * WordsPerEntry);
    }
    // A pointer has as many bytes as an entry has words, so the address needs no scaling.
    static_assert(size_of(Type::Ptr) == WordsPerEntry);
    const ValueId index =
        out.binary(Opcode::And, cell_number, out.i32((table_entries - 1) * WordsPerEntry));
    return out.emit(Opcode::Element, Type::Ptr, {out.function.address_of(table_), index},
                    Type::I32);
}

void BoundsStore::store(BoundsWriter& out, ValueId cell, ValueId pointer, Bounds bounds) {
    if (const Bounds companions = companions_of(out.function, cell))
        return store_both(out, companions, bounds);
    if (!is_closed_)
        return;
    const ValueId cell_number = number_of(out, cell);
    const ValueId entry = entry_of(out, cell_number);
    out.store(word_of(out, entry, Cell), cell_number);
    const ValueId pointer_number = number_of(out, pointer);
    out.store(word_of(out, entry, Pointer), pointer_number);
    store_both(out, {word_of(out, entry, Offset), word_of(out, entry, Bytes)}, bounds);
}

Bounds BoundsStore::load(BoundsWriter& out, ValueId cell, ValueId pointer) {
    if (const Bounds companions = companions_of(out.function, cell))
        return load_both(out, companions);
    if (!is_closed_)
        return {};
    const ValueId cell_number = number_of(out, cell);
    const ValueId entry = entry_of(out, cell_number);
    const auto mismatch = [&](Word word, ValueId expected) {
        return out.binary(Opcode::Xor, out.load(word_of(out, entry, word)), expected);
    };
    const ValueId other_cell = mismatch(Cell, cell_number);
    const ValueId other_pointer = mismatch(Pointer, number_of(out, pointer));
    const ValueId is_stale = out.binary(Opcode::Or, other_cell, other_pointer);
    return out.select(is_stale, {},
                      load_both(out, {word_of(out, entry, Offset), word_of(out, entry, Bytes)}));
}

Bounds BoundsStore::result_addresses(Function& function) {
    if (!result_.bytes)
        result_ = add_pair("bounds.result");
    return result_.addresses(function);
}

void BoundsStore::store_result(BoundsWriter& out, Bounds bounds) {
    store_both(out, result_addresses(out.function), bounds);
}

Bounds BoundsStore::load_result(BoundsWriter& out) {
    return load_both(out, result_addresses(out.function));
}

} // namespace polyc::ir
