#include "backends/vm/writer.hpp"

#include "backends/vm/survey.hpp"
#include "support/wording.hpp"

#include <cassert>
#include <cmath>

namespace polyc::stack {

void Writer::begin_function(const ir::Function& function) {
    function_ = program_.bodies.add({function.source_name});
    for (const ir::InlinedCall& call : function.inlined_calls)
        program_.bodies.add({call.callee, call.position, body_of(call.within)});
    origin_.body = function_;
}

vm::BodyId Writer::body_of(ir::InlinedCallId call) const {
    return call ? vm::BodyId(function_.index + 1 + call.index) : function_;
}

void Writer::at(const ir::Instruction& instruction) {
    // A call that is nowhere in the source must stay so, or a run-time error would list it.
    if (instruction.position || has(instruction.opcode, ir::Traps))
        origin_ = {instruction.position, body_of(instruction.inlined_call())};
}

void Writer::append(vm::Opcode opcode, vm::Value operand, std::string_view note) {
    if (!note.empty())
        annotate(Annotation::Kind::Note, note);
    if (program_.stretches.empty() || program_.stretches.back().body != origin_.body)
        program_.stretches.push_back({program_.instructions.size(), origin_.body});
    program_.append({.opcode = opcode, .position = origin_.position, .operand = operand});
}

void Writer::annotate(Annotation::Kind kind, std::string_view text) {
    // A note may be a whole literal, of which only the start is ever printed.
    text = text.substr(0, UINT8_MAX);
    annotations_.push_back({kind, static_cast<std::uint8_t>(text.size()),
                            static_cast<std::uint32_t>(program_.instructions.size())});
    annotation_text_ += text;
}

void Writer::emit(vm::Opcode opcode, Label target, std::string_view note) {
    uses_.emplace_back(program_.instructions.size(), target);
    annotate(Annotation::Kind::Target, labels_[target].name);
    append(opcode, {}, note);
}

void Writer::emit_string(vm::Opcode opcode, std::string_view bytes) {
    emit(opcode, std::ssize(program_.strings));
    program_.strings.emplace_back(bytes);
}

/// VM text has no way to spell an infinity or a NaN, so they are computed.
void Writer::push_real(double number, std::string_view note) {
    if (std::isfinite(number))
        return append(vm::Opcode::Pushf, vm::Value::real(number), note);
    push_real(std::isnan(number) ? 0 : std::copysign(1.0, number));
    push_real(0);
    emit(vm::Opcode::Fdiv, note);
}

void Writer::push_zeros(std::int64_t count, std::string_view note) {
    if (count == 1)
        emit(vm::Opcode::Pushi, 0, note);
    else if (count > 1)
        emit(vm::Opcode::Pushn, count, note);
}

void Writer::print(std::string_view bytes) {
    while (!bytes.empty()) {
        // An escape is two bytes of the text, and the limit may be read as being on those.
        std::size_t size = 0;
        for (std::size_t written = 0; size < bytes.size(); ++size) {
            written += bytes[size] == '\n' ? 2 : 1;
            if (written > max_string_bytes)
                break;
        }
        const std::string_view piece = start_of(bytes, size);
        emit_string(vm::Opcode::Pushs, piece);
        emit(vm::Opcode::Writes);
        bytes.remove_prefix(piece.size());
    }
}

void Writer::define(Label label) {
    labels_[label].instruction = std::ssize(program_.instructions);
    annotate(Annotation::Kind::Label, labels_[label].name);
}

AnnotatedProgram Writer::finish() {
    for (const auto& [user, label] : uses_) {
        assert(labels_[label].instruction >= 0);
        program_.resolve(user, labels_[label].instruction);
    }
    return {std::move(program_), std::move(annotations_), std::move(annotation_text_)};
}

} // namespace polyc::stack
