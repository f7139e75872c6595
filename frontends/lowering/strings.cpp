// Lowers the code that copies, compares and reads text. The value of a buffer is its address, so a
// copy is made wherever something could change the text before that value is used.
#include "frontends/checked/walk.hpp"
#include "frontends/lowering/body_lowering.hpp"

namespace polyc::lowering {
namespace {

bool has_call(const Tree& tree, ExpressionId id) {
    return any_expression(tree, id, [](const Expression& part) { return part.is<Call>(); });
}

} // namespace

/// The value of `text`, which must still be right after `later` has been evaluated.
ValueId BodyLowering::lower_before(ExpressionId text, ExpressionId later) {
    const ValueId value = lower_value(text);
    // No call can change a literal, or the result of another call.
    const Expression& origin = tree_[tree_.unconverted(text)];
    if (origin.is<Text>() || origin.is<Call>() || !has_call(tree_, later))
        return value;
    return copy_of(value, buffers_.longest_text()).address;
}

ValueId BodyLowering::lower_text_comparison(const Expression& whole, const Binary& comparison) {
    const ValueId left = lower_before(comparison.left, comparison.right);
    const ValueId right = lower_value(comparison.right);
    at(whole.position);
    const ValueId equal = runtime(Routine::EqualText, {left, right});
    return comparison.operation == Operation::Equal ? equal : binary(Opcode::Eq, equal, i32(0));
}

ValueId BodyLowering::lower_text_assignment(const Expression& whole, const Assign& assignment) {
    const bool reads = tree_[assignment.value].is<Read>();
    at(whole.position);
    if (reads && !has_call(tree_, assignment.target))
        return read_word(lower_place(assignment.target));
    // The value comes before the target, whose index may call something that reads too.
    const ValueId text = reads ? read_word(new_buffer(buffers_.longest_text()))
                               : lower_before(assignment.value, assignment.target);
    const Place target = lower_place(assignment.target);
    copy_text(target, text);
    return target.address;
}

ValueId BodyLowering::read_word(Place buffer) {
    runtime(Routine::ReadCharacters, {buffer.address, buffer.capacity});
    return buffer.address;
}

/// A text that is passed where a buffer is wanted.
BodyLowering::Place BodyLowering::lower_fresh_buffer(const Expression& whole,
                                                     const Convert& conversion) {
    const ValueId value = lower_value(conversion.operand);
    const std::string* literal = tree_.literal_text(conversion.operand);
    if (literal == nullptr)
        return copy_of(value, buffers_.longest_text());
    const std::int64_t length = buffer_length(*literal);
    if (!buffers_.are_parameters_changed())
        return {value, i32(length)};
    return copy_of(value, std::max(length, types_[whole.type].length));
}

/// Gives an elastic buffer the greater of its own capacity and the length of its initial value.
void BodyLowering::fit_capacity(SymbolId buffer, ValueId value) {
    const ValueId least = i32(types_[tree_[buffer].type].length);
    const ValueId length =
        runtime(counts_bytes() ? Routine::TextLength : Routine::CountCharacters, {value});
    const ValueId excess = binary(Opcode::Sub, length, least);
    const ValueId growth = binary(Opcode::Mul, excess, binary(Opcode::Gt, excess, i32(0)));
    Home& home = whole_.homes[buffer];
    home.capacity = binary(Opcode::Add, least, growth);
    if (home.global) {
        home.global_capacity = module().add_global(
            tree_[buffer].name + ".capacity", ir::Linkage::Private, ir::Type::I32, 1, position());
        store(address_of(home.global_capacity), home.capacity);
    }
}

/// How many bytes each buffer of an array takes.
ValueId BodyLowering::stride_of(ValueId capacity) {
    if (const auto known = function().integer_constant(capacity))
        return i32(buffers_.bytes_for(*known));
    const std::int64_t width = buffers_.character_width();
    const ValueId bytes = width == 1 ? capacity : binary(Opcode::Mul, capacity, i32(width));
    return binary(Opcode::Add, bytes, i32(1));
}

BodyLowering::Place BodyLowering::new_buffer(std::int64_t capacity) {
    return {slot(ir::Type::I8, buffers_.bytes_for(capacity)), i32(capacity)};
}

BodyLowering::Place BodyLowering::copy_of(ValueId text, std::int64_t capacity) {
    const Place copy = new_buffer(capacity);
    copy_text(copy, text);
    return copy;
}

void BodyLowering::copy_text(Place buffer, ValueId text) {
    runtime(counts_bytes() ? Routine::CopyText : Routine::CopyCharacters,
            {buffer.address, buffer.capacity, text});
}

} // namespace polyc::lowering
