// What each language that the transpiler writes has. The rewrites ask only this, and never which
// language they are working for.
#pragma once

#include "frontends/checked/statement.hpp"

#include <span>
#include <string_view>

namespace polyc::transpiler {

/// target.cpp says what each one means, and who has it.
// clang-format off
enum class Feature : std::uint8_t {
    Integers32, Integers64, Wrapping, Reals, Truncation, Letters, Booleans, TruthValues,
    Strings, Buffers, TextComparison, Escapes,
    Pointers, GenericPointers, PointerOrder, Allocation,
    Arrays, Matrices, RunTimeLengths, ArrayValues, Initialisers,
    Globals, ConstantGlobals, ComputedGlobals,
    Parameters, NestedFunctions, FunctionValues, Lambdas, Prototypes, Modules, ExitStatus,
    CourseLibrary, CLibrary,
    While, DoWhile, For, Sweep, Break, Continue, OuterJumps, CodeAfterJumps,
    EmptyBlocks, InnerBlocks, Comments,
    AllComparisons, Conditional, SizeOf, AssignmentValues, ReadValues, BareExpressions,
    DroppedResults,
};
// clang-format on

/// In which order a language evaluates the parts of an expression.
enum class Order : std::uint8_t {
    LeftToRight,
    ArgumentsBackwards, ///< Operands go from left to right, and arguments from right to left.
    Unspecified,
};

/// Where a local variable may be declared.
enum class Placement : std::uint8_t { Anywhere, BlockStart, FunctionStart };

/// How a name of several words is written.
enum class NameStyle : std::uint8_t { Underscores, Hyphens, LettersAndDigits, Letters };

class Draft;
class Comments;
struct Written;

struct Target {
    std::string_view name; ///< For `--to`. A front-end of this name reads the result, but for C.
    std::string_view title;
    std::string_view extension;
    Written (*write)(const Draft& draft, Comments& comments);
    std::string_view main_name = {};
    NameStyle names = NameStyle::Underscores;
    Placement declarations = Placement::BlockStart;
    Order order = Order::LeftToRight;
    bool is_index_first = false; ///< An index is evaluated before its pointer.
    checked::EndOfInput at_end = checked::EndOfInput::Fails;
    checked::RealFormat reals = checked::RealFormat::Fixed;
    std::size_t longest_token = SIZE_MAX; ///< In characters, for names, numbers and strings.

    bool has(Feature feature) const;
};

std::span<const Target> targets();

/// Also takes a front-end's other names. Throws a `Failure` that lists the choices.
const Target& target_named(std::string_view name);

} // namespace polyc::transpiler
