// The record that program.hpp describes. The linker defines the last two names only if an object
// has the section `polyc_places`.
asm(R"(
    .pushsection .rodata
    .balign 4
    .globl polyc_program
    .weak __start_polyc_places, __stop_polyc_places
polyc_program:
    .long _main, _end, __start_polyc_places, __stop_polyc_places
    .popsection
)");
