// `polyc generate`: makes one abstract program, rewrites what the language lacks, and writes it.
#include "driver/commands.hpp"
#include "driver/compilation.hpp"
#include "driver/generate/generator.hpp"
#include "driver/generate/rewrites.hpp"
#include "driver/generate/writer.hpp"
#include "support/failure.hpp"

namespace polyc::generate {
namespace {

struct Request {
    std::uint64_t seed;
    int size;
    bool rich;

    Program make(Features own) const {
        own.own_rules = true;
        return make_program(seed, size, rich ? own : Features());
    }
};

using enum Scalar;

std::string gr8(const Request& request) {
    return write_gr8(request.make({.scalars = {Int, Real, Text},
                                   .pointers = true,
                                   .matrices = true,
                                   .run_time_extents = true,
                                   .truth_is_integer = true}));
}

std::string mml(const Request& request) {
    return write_mml(request.make({.scalars = {Int, Real, Text, RealToInt, IntToInt, IntToReal},
                                   .pointers = true,
                                   .matrices = true,
                                   .run_time_extents = true,
                                   .truth_is_integer = true,
                                   .assignment_is_value = true}));
}

std::string cedilha(const Request& request) {
    Program program = request.make({.scalars = {Int, Real, Byte},
                                    .wide_integers = true,
                                    .narrowing = true,
                                    .run_time_extents = true});
    replace_jumps(program, {.has_break = true, .has_return = true});
    replace_globals(program);
    if (!request.rich)
        wrap_to_32_bits(program);
    return write_cedilha(program);
}

/// The plain program, as one function without jumps.
Program flat_program(const Request& request) {
    Program program = make_program(request.seed, request.size, {});
    replace_jumps(program, {});
    inline_calls(program);
    return program;
}

/// Subprograms are an extension, so only rich programs have them.
std::string lpis(const Request& request) {
    if (!request.rich)
        return write_lpis(flat_program(request));
    Program program = request.make({.no_parameters = true, .matrices = true});
    replace_jumps(program, {.has_return = true});
    pass_arguments_in_globals(program);
    return write_lpis(program);
}

std::string grace(const Request& request) {
    Program program = request.make({.scalars = {Int, Bool, Text},
                                    .choice = true,
                                    .text_is_value = true,
                                    .nested_functions = true});
    replace_jumps(program, {.has_break = true, .has_continue = true, .has_return = true});
    return write_grace(program);
}

struct Target {
    std::string_view language;
    std::string (*generate)(const Request&);
};

constexpr std::array<Target, 5> targets = {
    {{"gr8", gr8}, {"mml", mml}, {"cedilha", cedilha}, {"lpis", lpis}, {"grace", grace}}};

std::string generate(const driver::Options& options) {
    const Language& language = *options.language;
    const Request request = {options.generate.seed, options.generate.size, options.generate.rich};
    if (language.notation != nullptr) // It tells of nothing that --rich could add.
        return write_in(*language.notation, flat_program(request));
    for (const Target& target : targets) {
        if (target.language == language.name)
            return target.generate(request);
    }

    std::string choices = join(targets, ", ", [](const Target& target) { return target.language; });
    for (const Language& other : options.languages.all()) {
        if (other.notation != nullptr)
            choices.append(", ").append(other.name);
    }
    throw Failure("cannot generate programs in {}; the choices are {}", language.name, choices);
}

} // namespace
} // namespace polyc::generate

int polyc::driver::generate_command(const Options& options) {
    write_output(options, generate::generate(options));
    return success_status;
}
