// The interpreter's loop. Calls live in arrays of its own, so no recursion of the program is one of
// the host's, and a fault can list them.
#include "ir/interpreter/interpreter.hpp"

#include "ir/access.hpp"
#include "ir/evaluate.hpp"
#include "ir/interpreter/image.hpp"
#include "ir/interpreter/inspection.hpp"
#include "ir/interpreter/report.hpp"
#include "ir/interpreter/routines.hpp"
#include "ir/interpreter/source_values.hpp"
#include "ir/interpreter/vectors.hpp"
#include "ir/vectors.hpp"
#include "runtime/text/errors.hpp"

namespace polyc::ir {
namespace {

using namespace interpreter;

/// The most that the interpreter's own records of the stack may take, besides the program's data.
constexpr std::size_t most_record_bytes = 384 << 20;

/// What a variable's register holds until it is written.
constexpr Value unwritten{0, ObjectId()};

/// Thrown for a run-time error that is not a bad access.
struct Stop {
    Finding finding;
};

[[noreturn]] void stop(std::string_view message) {
    throw Stop{{std::string(message)}};
}

Value compare(const Step& step, std::int64_t left, std::int64_t right) {
    return {step.detail >> ((left >= right) + (left > right)) & 1};
}

/// Holds an index to where a pointer's 64 bits cannot wrap round to its object.
std::int64_t tamed(std::int64_t index) {
    return std::clamp(index, INT64_MIN / 16, INT64_MAX / 16);
}

Value element(Type type, Value base, Value index) {
    const std::int64_t offset = tamed(index.bits) * size_of(type);
    base.bits = static_cast<std::int64_t>(static_cast<std::uint64_t>(base.bits) + offset);
    return base;
}

Value difference(Type type, Value left, Value right) {
    const auto bytes = static_cast<std::int32_t>(left.address() - right.address());
    return {bytes >> std::countr_zero(static_cast<unsigned>(size_of(type)))};
}

Value binary(const Step& step, Value left, Value right) {
    const auto bits = evaluate_binary(step.instruction->opcode, step.type, left.bits, right.bits);
    if (!bits)
        stop(right.bits == 0 ? "division by zero" : "division of the least integer by -1");
    return {*bits};
}

class Interpreter final : public Interpretation {
public:
    Interpreter(const Module& module, const Sources& sources, const Execution& execution)
        : module_(module), sources_(sources), execution_(execution), system_(execution),
          budget_(execution), memory_(budget_), max_steps_(text::limit_from(execution.max_steps)) {
        memory_.on_unwritten = [this](Value pointer) {
            if (!step_->has_warned)
                warn(describe_unwritten(memory_, pointer, variable_holding(pointer)));
        };
    }

    bool advance(std::uint64_t steps) override {
        if (has_ended_)
            return false;
        try {
            run_until(text::next_pause(steps_, steps, max_steps_));
            system_.console().flush();
        } catch (const BadAccess& fault) {
            fail(describe_bad_access(module_, memory_, fault, variable_holding(fault.pointer)));
        } catch (const Stop& stopped) {
            fail(stopped.finding);
        } catch (const text::RunTimeError& error) {
            fail({error.what()});
        } catch (const text::MemoryLimitReached& reached) {
            outcome_.reached_memory_limit = true;
            fail({reached.message()});
        } catch (const std::bad_alloc&) {
            // The report needs memory too.
            registers_ = std::vector<Value>();
            fail({"the interpreter ran out of memory"});
        }
        outcome_.steps = steps_;
        return !has_ended_;
    }

    Outcome outcome() const override { return outcome_; }

    std::vector<Call> calls(std::size_t limit) const override {
        std::vector<Call> calls;
        Position at = position();
        for (auto frame = frames_.rbegin(); frame != frames_.rend() && calls.size() < limit;
             ++frame) {
            calls.push_back({frame->code->function->source_name, at, {}});
            if (!registers_.empty())
                calls.back().variables = variables_in(*frame, at, limit);
            at = frame->call != nullptr ? frame->call->instruction->position : Position();
        }
        return calls;
    }

    std::vector<Variable> globals(std::size_t limit) const override {
        if (!module_.source_tables.empty())
            return source_globals_of(module_, memory_, image_, limit);
        return globals_of(module_, memory_, image_, limit);
    }

    Place place() const override {
        if (step_ == nullptr)
            return {};
        const Function& function = *code_->function;
        return {FunctionId(code_ - &*image_.functions.begin()),
                ValueId(step_->instruction - &*function.values.begin()), frames_.size()};
    }

    std::vector<std::string> operands() const override {
        std::vector<std::string> values;
        if (step_ == nullptr || has_ended_ || step_->action == Action::Vector)
            return values;
        const SmallList<ValueId>& used = step_->instruction->operands;
        for (std::size_t at = 0; at < used.size(); ++at) {
            const Instruction& operand = (*code_->function)[used[at]];
            if (is_leaf(operand.opcode) && !operand.is(Opcode::Parameter))
                continue;
            const Operand place = step_->action == Action::Call
                                      ? code_->arguments[step_->detail + at]
                                      : step_->operands[at];
            values.push_back(show(operand.type, value_of(place)));
        }
        return values;
    }

private:
    struct Frame {
        FunctionImage* code;
        Step* call;                 ///< The caller's step that made this call. Null for main.
        std::uint32_t base;         ///< The index of the frame's first register in `registers_`.
        std::uint32_t stack_height; ///< How many objects were on the stack when the call began.
    };

    /// Loading waits for the first `advance`, since it can run out of memory like any step.
    void begin() {
        image_ = load(module_, memory_);
        routines_.emplace(memory_, system_, execution_, image_.error_number);
        step_ = enter(image_.functions[module_.find_function(main_name)], nullptr);
    }

    void run_until(std::int64_t pause) {
        if (step_ == nullptr)
            begin();
        try {
            execute(pause);
        } catch (const Exit& exit) {
            has_ended_ = true;
            outcome_.status = exit.status & 0xFF;
        }
        if (!has_ended_ && steps_ == max_steps_) {
            outcome_.reached_step_limit = true;
            stop(fmt::format("stopped at the step limit of {}", max_steps_));
        }
    }

    const Value& value_of(Operand operand) const {
        return operand >= 0 ? frame_[operand] : image_.constants[~operand];
    }

    /// Starts with `step_`, and leaves there the step to go on with.
    void execute(std::int64_t pause) {
        for (Step* next = step_;;) {
            Step& step = *(step_ = next++);
            if (steps_ == pause) [[unlikely]]
                return;
            ++steps_;
            const auto in = [&](int at) -> const Value& { return value_of(step.operands[at]); };
            Value& out = frame_[step.result];
            switch (step.action) {
                using enum Action;
            case ReadVariable: out = in(0).object ? in(0) : read_unwritten(); break;
            case WriteVariable: frame_[step.operands[0]] = in(1); break;
            case Add: out = {wrap(Type::I32, in(0).bits + in(1).bits)}; break;
            case Subtract: out = {wrap(Type::I32, in(0).bits - in(1).bits)}; break;
            case Multiply: out = {wrap(Type::I32, in(0).bits * in(1).bits)}; break;
            case Compare: out = compare(step, in(0).bits, in(1).bits); break;
            case Binary: out = binary(step, in(0), in(1)); break;
            case ComparePointers: out = compare(step, in(0).address(), in(1).address()); break;
            case Negate: out = {evaluate_negation(step.type, in(0).bits)}; break;
            case Convert:
                out = {evaluate_conversion(step.instruction->type, step.type, in(0).bits)};
                break;
            case Select: out = in(0).bits != 0 ? in(1) : in(2); break;
            case Element: out = element(step.type, in(0), in(1)); break;
            case Difference: out = difference(step.type, in(0), in(1)); break;
            case Bound: out = bound(in(0), in(1)); break;
            case Load: out = memory_.load(step.type, in(0)); break;
            case Store: memory_.store(step.type, in(0), in(1)); break;
            case Clear: clear(step.type, in(0), in(1).bits); break;
            case Allocate: out = push(OriginId(step.detail), in(0).bits); break;
            case Action::Call: next = enter(callee_of(step), &step); break;
            case Runtime: call_routine(step, {in(0), in(1), in(2)}); break;
            case Jump: next = follow(step.detail); break;
            case Branch: next = follow(step.detail + (in(0).bits == 0 ? 1 : 0)); break;
            case Return: next = leave(in(0)); break;
            case Vector: run_on_vectors(step, &out); break;
            case Overflow: stop(text::stack_overflow_error);
            }
        }
    }

    void run_on_vectors(const Step& step, Value* result) {
        std::array<const Value*, max_lanes> operands = {};
        for (std::size_t at = 0; at < step.instruction->operands.size(); ++at)
            operands.at(at) = &value_of(code_->arguments[step.detail + at]);
        run_lanes(*code_->function, *step.instruction, operands, result, memory_);
    }

    Value read_unwritten() {
        if (!step_->has_warned)
            warn(describe_unwritten(variable_behind(step_->instruction->operands[0])));
        return {};
    }

    Value bound(Value index, Value limit) const {
        if (index.bits < 0 || index.bits >= limit.bits) {
            throw Stop{describe_bad_index(index.bits, limit.bits,
                                          module_.spelling(step_->instruction->name))};
        }
        return index;
    }

    void clear(Type type, Value start, std::int64_t count) {
        if (const std::int64_t size = tamed(count) * size_of(type); size > 0)
            std::fill_n(memory_.write(start, size), size, '\0');
    }

    void call_routine(const Step& step, const std::array<Value, 3>& arguments) {
        const Value result =
            routines_->call(step.instruction->routine(), arguments, OriginId(step.detail));
        if (step.instruction->type != Type::Void)
            frame_[step.result] = result;
    }

    Step* follow(std::uint32_t number) {
        const Edge& edge = code_->edges[number];
        if (!edge.moves.empty()) {
            // The phis of a block all read before any writes.
            moving_.clear();
            for (const auto& [to, from] : edge.moves)
                moving_.push_back(value_of(from));
            for (std::size_t at = 0; at < moving_.size(); ++at)
                frame_[edge.moves[at].first] = moving_[at];
        }
        return &code_->steps[edge.target];
    }

    // The stack.

    /// Makes room for at least `count` of the stack's records, and charges the budget for it.
    template <class Record>
    void reserve(std::vector<Record>& records, std::size_t count) {
        if (count <= records.capacity())
            return;
        count += count / 2;
        budget_.take(static_cast<std::int64_t>((count - records.capacity()) * sizeof(Record)));
        try {
            records.reserve(count);
        } catch (const std::bad_alloc&) {
            stop(text::stack_refused_error);
        }
    }

    void check_records() const {
        const std::size_t bytes = frames_.size() * sizeof(Frame) +
                                  (frame_ - registers_.data()) * sizeof(Value) +
                                  memory_.stack_height() * sizeof(Memory::Object);
        if (bytes > most_record_bytes)
            stop(text::stack_overflow_error);
    }

    Value push(OriginId origin, std::int64_t count) {
        if (count < 0)
            stop(fmt::format("{} ({})", text::negative_allocation_error, count));
        check_records();
        const std::optional<Value> pointer = memory_.push(origin, count);
        if (!pointer)
            stop(text::stack_overflow_error);
        return *pointer;
    }

    FunctionImage& callee_of(const Step& step) {
        FunctionImage& callee = image_.functions[memory_.callee(value_of(step.operands[0]))];
        const Function& caller = *code_->function;
        const Instruction& call = *step.instruction;
        const auto type_of = [&](ValueId argument) { return caller[argument].type; };
        // This is signature_of's comparison, without making a signature at every call.
        if (call.type != callee.signature.result ||
            !std::ranges::equal(std::span(call.operands).subspan(1), callee.signature.parameters,
                                {}, type_of))
            stop(mismatch(callee.function->source_name, callee.signature,
                          signature_of(caller, call)));
        return callee;
    }

    Step* enter(FunctionImage& callee, Step* call) {
        const std::uint32_t caller_base = call != nullptr ? frames_.back().base : 0;
        const std::uint32_t base = call != nullptr ? caller_base + code_->register_count : 0;
        // One more, since a step's unused operands name register 0 even in a frame without any.
        if (registers_.size() <= base + callee.register_count) {
            reserve(registers_, base + callee.register_count + 1);
            registers_.resize(base + callee.register_count + 1);
        }
        frame_ = &registers_[caller_base];
        check_records();

        const std::uint32_t stack_height = memory_.stack_height();
        Value* place = &registers_[base];
        for (std::size_t at = 1; call != nullptr && at <= callee.signature.parameters.size(); ++at)
            *place++ = value_of(code_->arguments[call->detail + at]);
        for (const FunctionImage::Slot& slot : callee.slots)
            *place++ = slot.origin ? push(slot.origin, slot.count) : unwritten;
        if (frames_.size() == frames_.capacity())
            reserve(frames_, frames_.size() + 1);
        frames_.push_back({&callee, call, base, stack_height});
        code_ = &callee;
        frame_ = &registers_[base];
        return callee.steps.data();
    }

    Step* leave(Value result) {
        const Frame ended = frames_.back();
        if (ended.call == nullptr)
            throw Exit{static_cast<int>(result.bits)};
        memory_.pop_to(ended.stack_height);
        frames_.pop_back();
        code_ = frames_.back().code;
        frame_ = &registers_[frames_.back().base];
        if (ended.code->signature.result != Type::Void)
            frame_[ended.call->result] = result;
        return ended.call + 1;
    }

    // Reports.

    std::vector<Variable> variables_in(const Frame& frame, Position at, std::size_t limit) const {
        const Value* values = &registers_[frame.base];
        if (auto declared = source_variables_of(module_, memory_, *frame.code, values, at, limit))
            return std::move(*declared);
        return variables_of(module_, memory_, *frame.code, values, limit);
    }

    std::string_view variable_behind(ValueId value) const {
        return ir::variable_behind(module_, *code_->function, value);
    }

    /// The variable from which the current step got a pointer into the same object.
    std::string_view variable_holding(Value pointer) const {
        const SmallList<ValueId>& operands = step_->instruction->operands;
        for (std::size_t at = 0; at < std::min(operands.size(), step_->operands.size()); ++at) {
            if ((*code_->function)[operands[at]].type == Type::Ptr &&
                value_of(step_->operands[at]).object == pointer.object)
                return variable_behind(operands[at]);
        }
        return {};
    }

    Position position() const {
        return step_ != nullptr ? step_->instruction->position : Position();
    }

    /// Like `position`, but the library's code counts as part of the call that led to it.
    Position position_in_source() const {
        Position at = position();
        for (std::size_t depth = frames_.size(); !at && depth > 1; --depth)
            at = frames_[depth - 1].call->instruction->position;
        return at;
    }

    std::string list_calls() const {
        text::CallStack calls;
        const Step* step = step_;
        for (auto frame = frames_.rbegin(); frame != frames_.rend() && step != nullptr;) {
            // Frames that were each called from the step at which they stand are all alike.
            const auto differs = [&](const Frame& outer) { return outer.call != step; };
            const auto last = std::find_if(frame, frames_.rend(), differs);
            const text::Call call =
                describe_call(*frame->code->function, step->instruction->position, sources_);
            calls.repeat(last - frame + 1, [&] { calls.add(call); });
            step = last->call;
            frame = last + 1;
        }
        std::string list;
        calls.write_list([&](std::string_view piece) { list += piece; });
        return list;
    }

    void warn(const Finding& finding) {
        step_->has_warned = true;
        system_.report(render("warning: ", finding, position_in_source(), sources_));
    }

    void fail(const Finding& finding) {
        has_ended_ = true;
        outcome_.status = run_time_error_status;
        system_.report(render(text::error_prefix, finding, position_in_source(), sources_) +
                       list_calls());
    }

    const Module& module_;
    const Sources& sources_;
    Execution execution_;
    text::HostedSystem system_;
    text::MemoryBudget budget_;
    Memory memory_;
    Image image_;
    std::optional<Routines> routines_;
    std::int64_t max_steps_;
    std::int64_t steps_ = 0;
    bool has_ended_ = false;
    Outcome outcome_;

    std::vector<Frame> frames_;
    std::vector<Value> registers_;
    std::vector<Value> moving_;
    // Where the program is.
    FunctionImage* code_ = nullptr;
    Step* step_ = nullptr;
    Value* frame_ = nullptr;
};

} // namespace

std::unique_ptr<Interpretation> start(const Module& module, const Sources& sources,
                                      const Execution& execution) {
    return std::make_unique<Interpreter>(module, sources, execution);
}

} // namespace polyc::ir
