// A function's frame: its layout, the ways in and out, and the arrays that it clears and makes.
#include "backends/vm/emitter.hpp"

#include <algorithm>

namespace polyc::stack {

using namespace ir;

Emitter::Emitter(const Module& module, FunctionId function, const Survey& survey,
                 const Layout& layout, const Options& options, Writer& out)
    : module_(module), id_(function), function_(module[function]), survey_(survey), layout_(layout),
      options_(options), out_(out), forest_(module, function_),
      cells_(assign_cells(function_, forest_)),
      is_outermost_(function == survey.functions.front() && !survey.main_is_called) {
    lay_out_frame();
    plan_blocks();
}

void Emitter::lay_out_frame() {
    for (const ValueId object : forest_.objects())
        objects_[object] = {};
    bool clears = false;
    for (const Block& block : function_.blocks) {
        for (const ValueId value : block.instructions) {
            const Instruction& user = function_[value];
            clears |= user.is(Opcode::Clear);
            allocates_ |= user.is(Opcode::Allocate) && forest_.role(value) != Role::Known;
            for (std::size_t at = 0; at < user.operands.size(); ++at) {
                const ValueId operand = user.operands[at];
                if (function_[operand].type != Type::Ptr || !objects_.contains(operand))
                    continue;
                const Use use = stack::use_of(function_, user, at, function_[operand].element,
                                              forest_.count_of(operand));
                Use& all = objects_[operand].use;
                all = std::max(all, use == Use::Variable ? use : Use::Memory);
            }
        }
    }
    for (auto& [value, object] : objects_) {
        object.cell = first_held_;
        first_held_ += cells_for(function_[value].element, forest_.count_of(value), object.use);
    }
    const int scratch = !survey_.is_portable() ? 0 : allocates_ ? 3 : clears ? 2 : 0;
    frame_size_ = first_held_ + cells_.count + scratch;
}

void Emitter::enter() {
    if (is_outermost_) {
        for (const auto& [value, object] : objects_) {
            out_.at(function_[value].position);
            out_.push_zeros(
                cells_for(function_[value].element, forest_.count_of(value), object.use),
                module_.spelling(function_[value].name));
        }
        out_.leave_source();
        out_.push_zeros(frame_size_ - first_held_);
        out_.emit(vm::Opcode::Start);
    } else {
        out_.blank_line();
        out_.define(layout_.label_of(id_));
        out_.at(function_.position);
        out_.push_zeros(frame_size_);
    }
}

/// The real VMs agree on `return` only when the frame is empty.
void Emitter::leave(const Instruction& instruction) {
    if (is_outermost_ && is_zero(instruction.operands[0]))
        return out_.emit(vm::Opcode::Stop);
    push_operands(instruction);
    if (is_outermost_)
        return out_.emit(vm::Opcode::Exit);
    if (!instruction.operands.empty())
        access(Verb::Store, -std::ssize(function_.parameters) - 1, "the result");
    if (allocates_ && survey_.is_portable()) {
        access(Verb::Push, Scratch::Allocated);
        out_.emit(vm::Opcode::Popn);
    }
    if (frame_size_ > 0)
        out_.emit(vm::Opcode::Pop, frame_size_);
    out_.emit(vm::Opcode::Return);
}

void Emitter::access(Verb verb, std::int64_t cell, std::string_view name) {
    if (is_in_entry_ && verb == Verb::Store)
        written_.insert(cell);
    if (is_outermost_)
        access_global(verb, layout_.global_cells() + cell, name);
    else
        out_.emit(verb == Verb::Store ? vm::Opcode::Storel : vm::Opcode::Pushl, cell, name);
}

void Emitter::access_global(Verb verb, std::int64_t cell, std::string_view name) {
    out_.emit(verb == Verb::Store ? vm::Opcode::Storeg : vm::Opcode::Pushg, cell, name);
}

std::int64_t Emitter::cell_of(ValueId held) const {
    return cells_.of[held] < 0 ? cells_.of[held] : first_held_ + cells_.of[held];
}

void Emitter::access(Verb verb, ValueId held) {
    access(verb, cell_of(held), module_.spelling(function_[held].name));
}

void Emitter::access(Verb verb, Scratch scratch) {
    access(verb, first_held_ + cells_.count + static_cast<int>(scratch));
}

void Emitter::access(Verb verb, Place place) {
    const Instruction& object = function_[place.object];
    if (object.is(Opcode::Global)) {
        return access_global(verb, layout_.cell_of(object.global()) + place.offset / 4,
                             module_[object.global()].source_name);
    }
    const std::int64_t first = objects_.at(place.object).cell;
    if (is_in_entry_ && verb == Verb::Store)
        written_.insert(first);
    access(verb, first + place.offset / 4, module_.spelling(object.name));
}

void Emitter::push_address(Place place) {
    const Instruction& object = function_[place.object];
    if (object.is(Opcode::Global)) {
        layout_.push_address(vm::Opcode::Pushgp,
                             layout_.cell_of(object.global()) + place.offset / 4,
                             module_[object.global()].source_name);
    } else {
        push_frame_address(objects_.at(place.object).cell + place.offset / 4,
                           module_.spelling(object.name));
    }
}

void Emitter::push_frame_address(std::int64_t cell, std::string_view name) {
    layout_.push_address(is_outermost_ ? vm::Opcode::Pushgp : vm::Opcode::Pushfp,
                         is_outermost_ ? layout_.global_cells() + cell : cell, name);
}

Use Emitter::use_of(Place place) const {
    if (!place.object)
        return Use::None;
    const Instruction& object = function_[place.object];
    return object.is(Opcode::Global) ? survey_.globals[object.global()]
                                     : objects_.at(place.object).use;
}

bool Emitter::is_still_zero(Place place) const {
    const auto object = objects_.find(place.object);
    return is_in_entry_ && object != objects_.end() && !written_.contains(object->second.cell) &&
           (object->second.use == Use::Variable || !wrote_through_address_);
}

void Emitter::clear(const Instruction& instruction) {
    const Place place = forest_.place(instruction.operands[0]);
    const auto count = function_.integer_constant(forest_.source(instruction.operands[1]));
    if (count && is_still_zero(place))
        return;
    push_operands(instruction);
    if (!survey_.is_portable())
        return out_.emit(vm::Opcode::Clear, size_of(instruction.element));

    const Label again = out_.new_label();
    const Label done = out_.new_label();
    access(Verb::Store, Scratch::Count);
    access(Verb::Store, Scratch::Address);
    out_.define(again);
    count_down(1, done);
    access(Verb::Push, Scratch::Address);
    access(Verb::Push, Scratch::Count);
    out_.emit(vm::Opcode::Pushi, 0);
    out_.emit(vm::Opcode::Storen);
    out_.emit(vm::Opcode::Jump, again);
    out_.define(done);
}

/// Takes `step` from the scratch count, or jumps to `done` if that is too much.
void Emitter::count_down(std::int64_t step, Label done) {
    access(Verb::Push, Scratch::Count);
    out_.emit(vm::Opcode::Pushi, step);
    out_.emit(vm::Opcode::Supeq);
    out_.emit(vm::Opcode::Jz, done);
    access(Verb::Push, Scratch::Count);
    out_.emit(vm::Opcode::Pushi, step);
    out_.emit(vm::Opcode::Sub);
    access(Verb::Store, Scratch::Count);
}

void Emitter::allocate(ValueId value) {
    const Instruction& instruction = function_[value];
    push_operands(instruction);
    if (!survey_.is_portable()) {
        out_.emit(vm::Opcode::Reserve, size_of(instruction.element));
        return keep_or_drop(value);
    }
    access(Verb::Store, Scratch::Count);
    if (forest_.role(value) == Role::Held) {
        push_frame_address(frame_size_, {});
        access(Verb::Push, Scratch::Allocated);
        out_.emit(vm::Opcode::Padd);
        access(Verb::Store, value);
    }
    access(Verb::Push, Scratch::Allocated);
    access(Verb::Push, Scratch::Count);
    out_.emit(vm::Opcode::Add);
    access(Verb::Store, Scratch::Allocated);
    if (const std::int64_t count = forest_.count_of(value); count >= 0)
        return out_.push_zeros(count);

    // `pushn` takes only a constant.
    for (const std::int64_t step : {256, 16, 1}) {
        const Label again = out_.new_label();
        const Label done = out_.new_label();
        out_.define(again);
        count_down(step, done);
        out_.push_zeros(step);
        out_.emit(vm::Opcode::Jump, again);
        out_.define(done);
    }
    const Label done = out_.new_label();
    access(Verb::Push, Scratch::Count);
    out_.emit(vm::Opcode::Jz, done);
    access(Verb::Push, Scratch::Count);
    out_.emit(vm::Opcode::Popn, "a negative size is a run-time error");
    out_.define(done);
}

} // namespace polyc::stack
