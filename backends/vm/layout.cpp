#include "backends/vm/layout.hpp"

#include "support/wording.hpp"

#include <algorithm>

namespace polyc::stack {

using namespace ir;

namespace {

/// The function's number keeps the name apart from other labels and from every mnemonic.
std::string label_name(const Module& module, FunctionId function) {
    std::string label = 'f' + std::to_string(function.index);
    const std::size_t numbered = label.size();
    for (const char byte : lower_case(module[function].source_name.substr(0, 32))) {
        if ((byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9' && label.size() > numbered))
            label += byte;
    }
    return label;
}

/// The cells of numbers that are not one to a cell, least significant byte first.
std::vector<std::uint32_t> packed(const Global& global) {
    const std::size_t size = size_of(global.element);
    std::vector<std::uint32_t> cells((global.initial.size() * size + 3) / 4);
    for (std::size_t at = 0; at < global.initial.size() * size; ++at) {
        const std::int64_t bits = std::get<std::int64_t>(global.initial[at / size]);
        cells[at / 4] |= static_cast<std::uint32_t>(bits >> at % size * 8 & 0xFF) << at % 4 * 8;
    }
    return cells;
}

} // namespace

std::int64_t cells_for(Type element, std::int64_t count, Use use) {
    if (use != Use::Memory)
        return use == Use::Variable ? 1 : 0;
    return (std::min(count, max_global_bytes) * size_of(element) + 3) / 4;
}

Layout::Layout(const Module& module, const Survey& survey, Writer& out)
    : module_(module), survey_(survey), out_(out), cells_(module.globals.size()),
      function_labels_(module.functions.size()), text_labels_(module.globals.size()) {
    for (const FunctionId id : survey.functions)
        function_labels_[id] = out.new_label(label_name(module, id));
    for (const GlobalId id : module.globals.ids()) {
        cells_[id] = global_cells_;
        if (has_cells(id))
            global_cells_ += cells_for(module[id].element, module[id].count, survey.globals[id]);
        if (module[id].text && survey.globals[id] == Use::Memory &&
            survey.text_form == TextForm::Procedure)
            text_labels_[id] = out.new_label('t' + std::to_string(id.index));
    }
}

bool Layout::has_cells(GlobalId global) const {
    return survey_.globals[global] >= Use::Variable &&
           module_[global].linkage != Linkage::External &&
           (!module_[global].text || survey_.text_form == TextForm::Bytes);
}

void Layout::reserve_globals() const {
    for (const GlobalId global : module_.globals.ids()) {
        if (has_cells(global))
            reserve(global);
    }
}

void Layout::reserve(GlobalId id) const {
    const Global& global = module_[id];
    out_.at(global.position);
    if (global.text)
        return out_.emit_string(vm::Opcode::Pushbytes, *global.text);
    const Use use = survey_.globals[id];
    std::string_view name = global.source_name;
    std::int64_t left = cells_for(global.element, global.count, use);
    if (use == Use::Variable && global.initial.empty())
        return push_constant(global.element, 0, name);
    if (use == Use::Memory && size_of(global.element) != 4) {
        for (const std::uint32_t cell : packed(global)) {
            out_.emit(vm::Opcode::Pushi, static_cast<std::int32_t>(cell), std::exchange(name, ""));
            --left;
        }
        return out_.push_zeros(left, name);
    }
    for (const Datum& datum : global.initial) {
        if (const auto* other = std::get_if<GlobalId>(&datum))
            push_address(*other);
        else if (const auto* function = std::get_if<FunctionId>(&datum))
            out_.emit(vm::Opcode::Pusha, label_of(*function), name);
        else
            push_constant(global.element, std::get<std::int64_t>(datum), name);
        name = {};
    }
    out_.push_zeros(left - std::ssize(global.initial), name);
}

void Layout::push_address(GlobalId id) const {
    const Global& global = module_[id];
    if (has_cells(id))
        push_address(vm::Opcode::Pushgp, cells_[id],
                     global.text ? *global.text : global.source_name);
    else if (!global.text)
        out_.emit(vm::Opcode::Pusherrno);
    else if (survey_.text_form == TextForm::String)
        out_.emit_string(vm::Opcode::Pushs, *global.text);
    else
        out_.emit(vm::Opcode::Pusha, text_labels_[id], *global.text);
}

void Layout::push_address(vm::Opcode base, std::int64_t cell, std::string_view name) const {
    out_.emit(base, name);
    if (cell != 0) {
        out_.emit(vm::Opcode::Pushi, cell);
        out_.emit(vm::Opcode::Padd);
    }
}

void Layout::push_constant(Type type, std::int64_t bits, std::string_view note) const {
    if (type == Type::F64)
        out_.push_real(std::bit_cast<double>(bits), note);
    else
        out_.emit(vm::Opcode::Pushi, wrap(type, bits), note);
}

void Layout::define_texts() const {
    for (const GlobalId id : module_.globals.ids()) {
        const std::optional<std::string>& text = module_[id].text;
        if (text && text_labels_[id]) {
            out_.blank_line();
            out_.define(text_labels_[id]);
            out_.at(module_[id].position);
            out_.print(*text);
            out_.emit(vm::Opcode::Return);
        }
    }
}

} // namespace polyc::stack
