#include "tools/transpiler/target.hpp"

#include "frontends/languages.hpp"
#include "support/failure.hpp"
#include "tools/transpiler/writers/writer.hpp"

#include <algorithm>

namespace polyc::transpiler {
namespace {

constexpr std::array all_targets = {
    Target{.name = "gr8",
           .title = "GR8",
           .extension = ".gr8",
           .write = write_gr8,
           .main_name = "covfefe",
           .names = NameStyle::Hyphens,
           .order = Order::ArgumentsBackwards,
           .is_index_first = true,
           .at_end = EndOfInput::GivesDefault,
           .reals = RealFormat::Scientific},
    Target{.name = "mml",
           .title = "MML",
           .extension = ".mml",
           .write = write_mml,
           .names = NameStyle::LettersAndDigits,
           .order = Order::ArgumentsBackwards,
           .at_end = EndOfInput::GivesDefault,
           .reals = RealFormat::Scientific},
    Target{.name = "cedilha",
           .title = "Ç",
           .extension = ".ced",
           .write = write_cedilha,
           .main_name = "mainha",
           .declarations = Placement::FunctionStart,
           .longest_token = 128},
    Target{.name = "lpis",
           .title = "LPIS",
           .extension = ".lpis",
           .write = write_lpis,
           .names = NameStyle::Letters,
           .declarations = Placement::FunctionStart},
    Target{.name = "grace",
           .title = "Grace",
           .extension = ".grc",
           .write = write_grace,
           .main_name = "main"},
    Target{.name = "c",
           .title = "C",
           .extension = ".c",
           .write = write_c,
           .main_name = "main",
           .declarations = Placement::Anywhere,
           .order = Order::Unspecified},
};

struct Row {
    Feature feature;
    std::string_view columns; ///< For each target, an `x` if it has the feature, and a space.
};

// clang-format off
constexpr auto rows = std::to_array<Row>({
    //                          G M Ç L G C
    //                          R M   P r
    //                          8 L   I a
    {Feature::Integers32,      "x x . x x x"},
    {Feature::Integers64,      ". . x . . x"},
    {Feature::Wrapping,        "x x x x x ."}, // Overflow and division by zero are defined.
    {Feature::Reals,           "x x x . . x"},
    {Feature::Truncation,      ". . x . . x"}, // A real converts to an integer.
    {Feature::Letters,         ". . x . . x"},
    {Feature::Booleans,        ". . . . x x"},
    {Feature::TruthValues,     "x x . . . x"}, // A condition is an integer, and the reverse.
    {Feature::Strings,         "x x . . x x"}, // A variable can hold a string.
    {Feature::Buffers,         ". . . . x ."}, // It holds a copy, and is passed by reference.
    {Feature::TextComparison,  ". . . . x x"},
    {Feature::Escapes,         "x x . . x x"}, // A string literal can hold any byte.
    {Feature::Pointers,        "x x . . . x"},
    {Feature::GenericPointers, ". x . . . x"},
    {Feature::PointerOrder,    ". . . . . x"}, // One pointer can be less than another.
    {Feature::Allocation,      "x x . . . ."}, // Memory that lasts until the function returns.
    {Feature::Arrays,          ". . x x x x"},
    {Feature::Matrices,        ". . . x . x"},
    {Feature::RunTimeLengths,  ". . x . . ."},
    {Feature::ArrayValues,     ". . . . x x"}, // A declaration can list an array's first cells.
    {Feature::Initialisers,    "x x x . x x"},
    {Feature::Globals,         "x x . x x x"},
    {Feature::ConstantGlobals, ". . . . x x"}, // A global can start as `-1`, or as `2 * 3`.
    {Feature::ComputedGlobals, ". . . . x ."}, // It can start as any expression.
    {Feature::Parameters,      "x x x . x x"},
    {Feature::NestedFunctions, ". . . . x ."},
    {Feature::FunctionValues,  ". x . . . x"},
    {Feature::Lambdas,         ". x . . . ."}, // And function values convert to other types.
    {Feature::Prototypes,      "x x x . . x"},
    {Feature::Modules,         "x x . . . x"},
    {Feature::ExitStatus,      "x x x . x x"}, // The main program can return.
    {Feature::CourseLibrary,   "x x . . . ."}, // It can declare `readb`, `atoi` and the others.
    {Feature::CLibrary,        ". . . . . x"},
    {Feature::While,           ". x x x x x"},
    {Feature::DoWhile,         ". . . x . x"},
    {Feature::For,             ". . . . x x"},
    {Feature::Sweep,           "x . . . . ."},
    {Feature::Break,           "x x x . x x"},
    {Feature::Continue,        "x x . . x x"},
    {Feature::OuterJumps,      "x x . . . x"}, // A jump can name a loop further out.
    {Feature::CodeAfterJumps,  ". . x x x x"},
    {Feature::EmptyBlocks,     ". x x . x x"},
    {Feature::InnerBlocks,     ". x . . x x"}, // A block can stand as a statement.
    {Feature::Comments,        "x x . . x x"},
    {Feature::AllComparisons,  ". x x x x x"}, // Also `<=`, `>=` and `!=`.
    {Feature::Conditional,     ". . . . x x"},
    {Feature::SizeOf,          ". x . . . ."}, // With 4 bytes for a pointer.
    {Feature::AssignmentValues,". x . . . x"},
    {Feature::ReadValues,      "x x . . . ."}, // Reading is an expression.
    {Feature::BareExpressions, "x x . . . ."}, // Any expression can stand as a statement.
    {Feature::DroppedResults,  "x x x x . x"}, // So can a call of a function with a result.
});
// clang-format on

static_assert(std::ranges::is_sorted(rows, {}, &Row::feature) &&
              rows.size() == static_cast<std::size_t>(Feature::DroppedResults) + 1);

} // namespace

bool Target::has(Feature feature) const {
    return rows[static_cast<std::size_t>(feature)].columns[2 * (this - all_targets.data())] == 'x';
}

std::span<const Target> targets() {
    return all_targets;
}

const Target& target_named(std::string_view name) {
    for (const Language& language : builtin_languages()) {
        if (std::ranges::count(language.other_names, name) > 0)
            name = language.name;
    }
    std::string choices;
    for (const Target& target : all_targets) {
        if (target.name == name)
            return target;
        choices.append(choices.empty() ? "" : ", ").append(target.name);
    }
    throw Failure("'{}' is not one of {}", name, choices);
}

} // namespace polyc::transpiler
