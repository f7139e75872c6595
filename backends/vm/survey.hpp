// What must be known of the whole program before any of it is written: which parts are used, how
// its objects can be kept, and whether it fits the portable subset of the real VMs.
#pragma once

#include "ir/module.hpp"

#include <string_view>
#include <vector>

namespace polyc::stack {

/// How a global or a slot is used, which decides the cells that it gets. An object that is used in
/// several ways counts as the last of them in this list.
enum class Use : std::uint8_t {
    None,
    /// It is a literal that goes straight to a print, so it needs no cell.
    Printed,
    /// It has one element, which is only loaded and stored whole. One cell holds it, whatever its
    /// type.
    Variable,
    /// Its address is used, so it is laid out as it is natively, with four bytes to a cell.
    Memory,
};

/// What a cell holds when the program stores a literal or passes it to a function.
enum class TextForm : std::uint8_t {
    String, ///< The cell holds one of the VM's strings.
    /// The cell holds the address of code that prints the literal. This is for programs that hold
    /// a literal too long for the real VMs, or compare pointers: no two of their strings are equal.
    Procedure,
    Bytes, ///< The cell holds the address of the literal's bytes. This is not portable.
};

/// The longest string that both real VMs can hold.
inline constexpr std::size_t max_string_bytes = 99;

/// Something that the program does, and the real VMs cannot.
struct Obstacle {
    Position position;
    std::string_view what; ///< These words complete "it needs ...".
};

struct Survey {
    /// The functions that the program can reach, beginning with main.
    std::vector<ir::FunctionId> functions;
    IdVector<ir::GlobalId, Use> globals;
    /// Each kind of obstacle is listed once, with its earliest place in the source.
    std::vector<Obstacle> obstacles;
    TextForm text_form = TextForm::String;
    /// If false, main's code runs outside any call, and its variables are reserved like globals.
    /// It is true if the program calls main or takes its address, or if main's slots are too large.
    bool main_is_called = false;
    /// If true, `read` followed by `atoi` must give the least integer at the end of input.
    bool reads_least_at_end = false;
    bool main_returns_zero = true;  ///< True if each `return` in main gives the constant 0.
    bool has_null_pointers = false; ///< False if no pointer of the program can be null.

    bool is_portable() const { return obstacles.empty(); }
};

Survey survey(const ir::Module& module);

/// Says how `user` uses the object that is its operand number `at`. The object has `count` elements
/// of type `element`.
Use use_of(const ir::Function& function, const ir::Instruction& user, std::size_t at,
           ir::Type element, std::int64_t count);

} // namespace polyc::stack
