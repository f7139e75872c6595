// Collects the instructions of a program, and resolves its labels once all of them are defined.
#pragma once

#include "backends/vm/vm.hpp"
#include "support/id.hpp"

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace polyc::stack {

using Label = Id<struct LabelTag>;

class Writer {
public:
    /// Where code comes from in the source.
    struct Origin {
        Position position;
        vm::BodyId body;
    };

    /// The instructions that follow belong to this function.
    void begin_function(const ir::Function& function);
    /// Says where the instructions that follow come from. A position that is nowhere is ignored.
    void at(Position position) { origin_.position = position ? position : origin_.position; }
    /// They come from this instruction of the function, which may have been inlined there.
    void at(const ir::Instruction& instruction);
    void at(Origin origin) { origin_ = origin; }
    Origin origin() const { return origin_; }
    /// The instructions that follow come from no source line, until the next `at`.
    void leave_source() { origin_.position = {}; }

    // In the text, a `note` becomes a comment at the end of the instruction's line.
    void emit(vm::Opcode opcode, std::string_view note = {}) { append(opcode, {}, note); }
    void emit(vm::Opcode opcode, std::int64_t operand, std::string_view note = {}) {
        append(opcode, vm::Value::integer(operand), note);
    }
    void emit(vm::Opcode opcode, Label target, std::string_view note = {});
    void emit_string(vm::Opcode opcode, std::string_view bytes);
    void push_real(double number, std::string_view note = {});
    /// Reserves cells that hold zero.
    void push_zeros(std::int64_t count, std::string_view note = {});
    /// Emits code that prints `bytes`, in pieces that are short enough for the real VMs.
    void print(std::string_view bytes);

    Label new_label() { return new_label('l' + std::to_string(++numbered_labels_)); }
    Label new_label(std::string name) { return labels_.add({std::move(name)}); }
    /// Makes the label stand for the next instruction.
    void define(Label label);
    void comment(std::string_view text) { annotate(Annotation::Kind::Comment, text); }
    void blank_line() { annotate(Annotation::Kind::BlankLine, {}); }

    /// Every label that was used must be defined by now.
    AnnotatedProgram finish();

private:
    struct Definition {
        std::string name;
        std::int64_t instruction = -1; ///< Negative until the label is defined.
    };

    vm::BodyId body_of(ir::InlinedCallId call) const;
    void append(vm::Opcode opcode, vm::Value operand, std::string_view note);
    /// Attaches an annotation to the next instruction.
    void annotate(Annotation::Kind kind, std::string_view text);

    vm::Program program_;
    std::vector<Annotation> annotations_;
    std::string annotation_text_;
    Origin origin_;
    vm::BodyId function_; ///< The current function's body. Those of its inlined calls follow it.
    IdVector<Label, Definition> labels_;
    std::vector<std::pair<std::size_t, Label>> uses_; ///< Each instruction that names a label.
    std::size_t numbered_labels_ = 0;
};

} // namespace polyc::stack
