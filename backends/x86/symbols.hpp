// Everything in a module's machine code that has an address and a name: its functions and globals,
// the routines of librts, and the constants that the back end adds.
#pragma once

#include "ir/module.hpp"

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

namespace polyc::x86 {

using SymbolId = Id<struct SymbolTag>;
/// An address inside a function that the table of places refers to.
using PlaceId = Id<struct PlaceTag>;

/// The functions of librts that do the 64-bit operations for which i386 has no instruction.
enum class Helper : std::uint8_t { Div, Rem, MulHigh, FromReal };

/// How the linker treats a symbol.
enum class Binding : std::uint8_t {
    Local,    ///< It is defined here, and other object files do not see it.
    Global,   ///< It is defined here, and other object files may use it.
    Weak,     ///< It is defined here, but a definition in another object file wins.
    External, ///< Another object file defines it.
};

struct Symbol {
    /// The name in the object file. Those that the back end makes up start with `?`.
    std::string name;
    Binding binding = Binding::Local;
    bool is_used = false; ///< Final code or data refers to this symbol.
};

/// The way to a routine for code that may be linked with either librts, ours or the course's.
///
/// The course's knows a routine only by a name such as `printi`, which another module of the
/// program may have taken for a function of its own. So calls go to `entry`, which jumps through
/// `pointer`. The module defines that pointer weakly, as the address of `course_name`, and our
/// librts overrides it with the address of the real routine.
struct Trampoline {
    SymbolId entry;
    SymbolId pointer;
    SymbolId course_name;
};

/// A real that instructions read from memory, since none takes a real as an immediate.
struct RealConstant {
    SymbolId symbol;
    std::int64_t bits;
};

/// The 16 or 32 bytes of a constant vector, eight at a time.
using VectorBits = std::vector<std::int64_t>;

class SymbolTable {
public:
    /// With `course_library`, routines that the course's librts has are called by trampolines.
    SymbolTable(const ir::Module& module, bool course_library);

    const Symbol& operator[](SymbolId symbol) const { return symbols_[symbol]; }
    const IdVector<SymbolId, Symbol>& all() const { return symbols_; }
    void mark_used(SymbolId symbol) { symbols_[symbol].is_used = true; }

    SymbolId of(ir::FunctionId function) const { return functions_[function]; }
    SymbolId of(ir::GlobalId global) const { return globals_[global]; }
    SymbolId of(ir::Routine routine) const { return routines_[static_cast<std::size_t>(routine)]; }
    SymbolId of(Helper helper) const { return helpers_[static_cast<std::size_t>(helper)]; }
    /// Sixteen bytes in which only the sign bit of the first real is set.
    SymbolId sign_mask() const { return sign_mask_; }
    /// The names of functions, files and variables that the table of places refers to.
    SymbolId place_names() const { return place_names_; }
    /// The constant with these bits, which is added if it is new.
    SymbolId real_constant(std::int64_t bits);
    SymbolId vector_constant(const VectorBits& bits);

    const std::map<VectorBits, SymbolId>& vector_constants() const { return vector_constants_; }
    const std::vector<RealConstant>& real_constants() const { return real_constants_; }
    const std::vector<Trampoline>& trampolines() const { return trampolines_; }

private:
    void add_module_symbols(const ir::Module& module, bool private_ones);
    SymbolId add_routine(const ir::RoutineInfo& routine, bool course_library);
    /// Adds a symbol, with underscores after its name if the name is taken.
    SymbolId add(std::string name, Binding binding);
    /// The symbol with this name, which is added as an external one if there is none.
    SymbolId find_or_declare(const std::string& name);

    IdVector<SymbolId, Symbol> symbols_;
    std::unordered_map<std::string, SymbolId> by_name_;
    IdVector<ir::FunctionId, SymbolId> functions_;
    IdVector<ir::GlobalId, SymbolId> globals_;
    std::vector<SymbolId> routines_;
    std::vector<SymbolId> helpers_;
    SymbolId sign_mask_;
    SymbolId place_names_;
    std::vector<RealConstant> real_constants_;
    std::unordered_map<std::int64_t, SymbolId> by_bits_; ///< Finds each of `real_constants_`.
    std::map<VectorBits, SymbolId> vector_constants_;
    std::vector<Trampoline> trampolines_;
};

} // namespace polyc::x86
