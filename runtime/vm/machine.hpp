// The machine that runs one instruction at a time. It defines what every instruction means and
// finds every fault; the accelerator only takes short cuts through the common cases.
#pragma once

#include "runtime/text/hosted.hpp"
#include "runtime/text/limits.hpp"
#include "runtime/vm/memory.hpp"
#include "runtime/vm/objects.hpp"
#include "runtime/vm/program.hpp"

#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace polyc {
class Sources;
}

namespace polyc::vm {

/// What `call` saves.
struct Frame {
    std::uint32_t return_pc = 0;
    std::uint32_t fp = 0;
    std::uint32_t resume = 0; ///< The accelerator's operation for `return_pc`, or 0.
};

class Machine {
public:
    Machine(const Program& to_run, const Sources& sources, const Execution& execution);

    bool is_running() const { return !status && pc < std::ssize(program.instructions); }
    /// Runs the instruction at `pc`. Throws a `Fault`, a `text::RunTimeError` or a
    /// `text::MemoryLimitReached`.
    void step();
    /// The instruction that `step` began last, or null.
    const Instruction* current() const { return current_; }
    /// A value as the trace and the messages show it.
    std::string show(Value value) const;
    /// Writes `FILE:LINE: `, the prefix and the message to the error stream.
    void report(Position position, std::string_view prefix, std::string_view message);

    const Program& program;
    const Rules rules;
    text::HostedSystem system;
    text::MemoryBudget budget;
    Memory memory;
    std::int64_t pc = 0;
    std::int64_t sp = 0;
    std::int64_t fp = 0;
    std::int64_t steps = 0;
    std::size_t calls = 0;     ///< How many have not returned.
    std::vector<Frame> frames; ///< Call n has frame n, from 1. The rest is room to grow.
    std::optional<int> status; ///< Set when the program stops.

private:
    // machine.cpp
    void run_stack(Opcode opcode, Value operand);
    void run_control(Opcode opcode, Value operand);
    std::int64_t target_of(Value label) const;
    void call(std::int64_t target);
    void push(Value value);
    void push_integer(std::int64_t number) { push(Value::integer(number)); }
    void push_zeros(std::int64_t count);
    void push_copies(std::int64_t count, bool in_order);
    void need_room(std::int64_t count);
    void grow_stack(std::int64_t count);
    void grow_frames();
    void need_cells(std::int64_t count) const;
    Value pop();
    Value pop(Tag tag, std::string_view wanted);
    [[noreturn]] void wrong_type(Value found, std::string_view wanted) const;
    std::string describe_wrong_type(Value found, std::string_view wanted) const;
    // A real VM lets some mistakes pass. So does this one, with one warning for each instruction.
    bool is_first_warning();
    void warn(std::string_view message);

    // access.cpp
    void run_access(Opcode opcode, std::int64_t operand);
    void run_block(Opcode opcode, std::int64_t operand);
    Value read_cell(std::int64_t cell) const;
    void write_cell(std::int64_t cell, Value value);
    Value moved(Value address, std::int64_t offset);
    void write_stray(Objects::Stray place, Value value);
    bool is_below_block(Value address, std::int64_t offset) const;
    Value load(Value address, std::int64_t offset);
    void store(Value address, std::int64_t offset, Value value);
    /// An address, or null, or null moved along.
    Value pop_pointer();
    /// How many bytes of the stack or of the heap there are from `address` on.
    std::int64_t extent(Value address) const;
    /// The address `index` elements further, where the machine has `size` bytes.
    std::int64_t checked(Value address, std::int64_t index, std::int64_t size) const;
    [[noreturn]] void wild_address(std::int64_t cell) const;

    // arithmetic.cpp
    void run_integer(Opcode opcode);
    void run_real(Opcode opcode);
    Value whole_arithmetic(Opcode opcode, Value left, Value right);
    std::int64_t divide(Opcode opcode, std::int64_t left, std::int64_t right, int width) const;
    bool are_equal(Value left, Value right) const;
    bool is_zero(Value value) const;
    Value truncated(double number) const;
    /// An integer; under EWVM, a real if it is too large to be exact.
    Value pop_whole();
    /// A count or an index, which vms does not let a real stand for.
    std::int64_t pop_integer();
    /// A number of cells, for which vms takes any bits.
    std::int64_t pop_count();
    double pop_real();
    /// Under vms, gives a number with the bits of whatever is popped.
    Value pop_bits(std::string_view wanted);

    // strings.cpp
    void run_string(Opcode opcode, std::int64_t operand);
    void push_string(std::string text);
    std::string pop_string();
    void write_string();
    std::string format_whole(Value number) const;
    std::string read_text();
    void write_unit(std::int64_t unit);

    // additions.cpp
    void run_sized(Opcode opcode, std::int64_t operand);
    void run_library(Opcode opcode);
    void store_sized(std::int64_t number, int size);
    void reserve(std::int64_t count, std::int64_t size);
    void write_text(Value buffer, std::string_view bytes);
    void copy_text(std::string_view (*cut)(std::string_view, std::size_t));
    void read_into_buffer(Opcode opcode);
    void transfer(Opcode opcode);
    void push_allocation(std::optional<std::int64_t> address);
    void push_entry(const std::vector<std::string>& entries, std::int64_t index);
    Value errno_address();
    void push_system_result(int result);

    const Sources& sources_;
    std::vector<std::string> arguments_;
    std::vector<std::string> environment_;
    text::Console& console_;
    Objects objects_;
    const Instruction* current_ = nullptr;
    std::unordered_set<const Instruction*> warned_;
    char32_t high_surrogate_ = 0; ///< From a `writechr` that waits for the other half.
    std::optional<std::int64_t> errno_address_; ///< `errno` gets a cell when it is first needed.
    /// The address of the copy on the heap of each argument or variable that was asked for.
    std::unordered_map<const std::string*, std::optional<std::int64_t>> entry_copies_;
};

} // namespace polyc::vm
