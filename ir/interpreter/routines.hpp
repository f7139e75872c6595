// The runtime's routines, as the interpreter provides them: on checked memory.
#pragma once

#include "ir/interpreter/memory.hpp"
#include "runtime/text/hosted.hpp"
#include "support/execution.hpp"

namespace polyc::ir::interpreter {

/// Thrown when the program asks to end.
struct Exit {
    int status;
};

class Routines {
public:
    Routines(Memory& memory, text::HostedSystem& system, const Execution& execution,
             std::optional<Value> error_number);

    /// If the routine is `malloc`, the object that it makes gets the origin `site`.
    Value call(Routine routine, const std::array<Value, 3>& arguments, OriginId site);

private:
    Value add_string(std::string_view name, std::string_view text);
    void write_text(Value buffer, std::string_view text);
    std::string scratch_for(Value buffer, std::int64_t size) const;
    void read_word(Value buffer, std::int64_t capacity);
    void read_characters(Value buffer, std::int64_t capacity);
    Value read_line(Value buffer, std::int64_t size);
    Value sys_read(int descriptor, Value buffer, int size);
    Value sys_write(int descriptor, Value bytes, int size);
    Value system_result(int result);

    Memory& memory_;
    text::HostedSystem& system_;
    std::optional<Value> error_number_;
    std::vector<Value> arguments_;
    std::vector<Value> environment_;
};

} // namespace polyc::ir::interpreter
