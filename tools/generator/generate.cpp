// Says which features and which rewrites each language takes.
#include "tools/generator/generate.hpp"

#include "support/failure.hpp"
#include "tools/generator/functions.hpp"
#include "tools/generator/rewrites.hpp"
#include "tools/generator/writer.hpp"

namespace polyc::generator {
namespace {

/// A rich program uses the language's `own` features, and a plain one only those of all languages.
AbstractProgram make(const Settings& settings, Features own) {
    own.own_rules = true;
    return make_program(settings.seed, settings.size, settings.rich ? own : Features());
}

using enum Scalar;

std::string gr8(const Settings& settings) {
    return write_gr8(make(settings, {.scalars = {Int, Real, Text},
                                     .pointers = true,
                                     .matrices = true,
                                     .run_time_extents = true,
                                     .truth_is_integer = true}));
}

std::string mml(const Settings& settings) {
    return write_mml(make(settings, {.scalars = {Int, Real, Text, RealToInt, IntToInt, IntToReal},
                                     .pointers = true,
                                     .matrices = true,
                                     .run_time_extents = true,
                                     .truth_is_integer = true,
                                     .assignment_is_value = true}));
}

std::string cedilha(const Settings& settings) {
    AbstractProgram program = make(settings, {.scalars = {Int, Real, Byte},
                                              .wide_integers = true,
                                              .narrowing = true,
                                              .run_time_extents = true});
    replace_jumps(program, {.has_break = true, .has_return = true});
    replace_globals(program);
    if (!settings.rich)
        wrap_to_32_bits(program);
    return write_cedilha(program);
}

/// The plain program, as one function without jumps.
AbstractProgram flat_program(const Settings& settings) {
    AbstractProgram program = make_program(settings.seed, settings.size, {});
    replace_jumps(program, {});
    inline_calls(program);
    return program;
}

/// Subprograms are an extension, so only rich programs have them.
std::string lpis(const Settings& settings) {
    if (!settings.rich)
        return write_lpis(flat_program(settings));
    AbstractProgram program = make(settings, {.no_parameters = true, .matrices = true});
    replace_jumps(program, {.has_return = true});
    pass_arguments_in_globals(program);
    return write_lpis(program);
}

std::string grace(const Settings& settings) {
    AbstractProgram program = make(settings, {.scalars = {Int, Bool, Text},
                                              .choice = true,
                                              .text_is_value = true,
                                              .nested_functions = true});
    replace_jumps(program, {.has_break = true, .has_continue = true, .has_return = true});
    return write_grace(program);
}

struct Target {
    std::string_view language;
    std::string (*generate)(const Settings&);
};

constexpr std::array<Target, 5> targets = {
    {{"gr8", gr8}, {"mml", mml}, {"cedilha", cedilha}, {"lpis", lpis}, {"grace", grace}}};

} // namespace

std::string generate(const Language& language, const LanguageList& languages,
                     const Settings& settings) {
    if (language.notation != nullptr) // A notation has no features for a rich program.
        return write_in(*language.notation, flat_program(settings));
    for (const Target& target : targets) {
        if (target.language == language.name)
            return target.generate(settings);
    }

    std::string choices = join(targets, ", ", [](const Target& target) { return target.language; });
    for (const Language& other : languages.all()) {
        if (other.notation != nullptr)
            choices.append(", ").append(other.name);
    }
    throw Failure("cannot generate programs in {}; the choices are {}", language.name, choices);
}

} // namespace polyc::generator
