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

/// What `call` saves, and `return` restores.
struct Frame {
    std::uint32_t return_pc = 0;
    std::uint32_t fp = 0;
    /// The accelerator returns to this operation. If it is 0, the machine must do the return.
    std::uint32_t resume = 0;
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
    const Objects& objects() const { return objects_; }
    /// Writes `FILE:LINE: `, the prefix and the message to the error stream.
    void report(Position position, std::string_view prefix, std::string_view message);

    const Program& program;
    const Rules rules;
    text::HostedSystem system;
    text::MemoryBudget budget;
    Memory memory;
    std::int64_t pc = 0; ///< The index of the next instruction.
    std::int64_t sp = 0; ///< The number of cells in use on the stack.
    std::int64_t fp = 0; ///< The first cell of the current frame.
    std::int64_t steps = 0;
    std::size_t calls = 0;     ///< The number of calls that have not returned.
    std::vector<Frame> frames; ///< Entries 1 to `calls` are in use; the rest are spare.
    std::optional<int> status; ///< The exit status, once `stop` or `exit` has run.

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
    /// Pops an address, or an integer, which is what null and any offset from null are.
    Value pop_pointer();
    /// The number of bytes from `address` to the end of the stack or of the heap. Faults if the
    /// address is in neither.
    std::int64_t extent(Value address) const;
    /// The address of element `index`, where elements have `size` bytes. Faults unless the whole
    /// element is in memory.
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
    /// Pops a whole number. Under EWVM one that is too large to be exact comes as a real.
    Value pop_whole();
    /// Pops a count or an index. Under vms it must be tagged as an integer.
    std::int64_t pop_integer();
    /// Pops a number of cells. Under vms any tag will do.
    std::int64_t pop_count();
    double pop_real();
    /// Pops a value. Under vms, one that is not a number becomes an integer, with a warning.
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
    /// The first half of a UTF-16 pair, which waits for the next `writechr`. Otherwise 0.
    char32_t high_surrogate_ = 0;
    std::optional<std::int64_t> errno_address_; ///< `errno` gets a cell when it is first needed.
    /// The address of the copy on the heap of each argument or variable that was asked for.
    std::unordered_map<const std::string*, std::optional<std::int64_t>> entry_copies_;
};

} // namespace polyc::vm
