// What must be known of the whole program before any of it is written: which parts are used, how
// its objects can be kept, and whether it fits the portable subset of the real VMs.
#pragma once

#include "ir/module.hpp"

#include <string_view>
#include <vector>

namespace polyc::stack {

/// How a global or a slot is used. Each allows the uses of those before it.
enum class Use : std::uint8_t {
    None,
    /// A literal that is only printed by name, and so needs no cell.
    Printed,
    /// One element that is only loaded and stored by name: one cell holds it, whatever its type.
    Variable,
    /// Its address is taken, so it is laid out as it is natively, with four bytes to a cell.
    Memory,
};

/// What stands for the address of a literal that is stored or passed.
enum class TextForm : std::uint8_t {
    String,    ///< A string of the VM.
    Procedure, ///< Code that prints it. Unlike a string it can be long, and equals itself.
    Bytes,     ///< The address of its bytes, which is not portable.
};

/// The real VMs hold no longer string.
inline constexpr std::size_t max_string_bytes = 99;

/// Something that the real VMs cannot do.
struct Obstacle {
    Position position;
    std::string_view what;
};

struct Survey {
    std::vector<ir::FunctionId> functions; ///< Those that main can reach; main is the first.
    IdVector<ir::GlobalId, Use> globals;
    std::vector<Obstacle> obstacles; ///< The first of each kind.
    TextForm text_form = TextForm::String;
    /// Otherwise it runs outside any call, and its variables are reserved like globals.
    bool main_is_called = false;
    /// Whether every `read` of an integer gives the least one at the end of input.
    bool reads_least_at_end = false;
    bool main_returns_zero = true;
    bool has_null_pointers = false; ///< False if no pointer of the program can be null.

    bool is_portable() const { return obstacles.empty(); }
};

Survey survey(const ir::Module& module);

/// The use that operand number `at` of `user` makes of an object with this element and count.
Use use_of(const ir::Function& function, const ir::Instruction& user, std::size_t at,
           ir::Type element, std::int64_t count);

} // namespace polyc::stack
