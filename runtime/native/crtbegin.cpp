// Marks the start of the sections `.ctors` and `.dtors`. Linkers put the part that comes from a
// file named crtbegin.o first.
asm(R"(
    .pushsection .ctors, "aw"
    .globl polyc_ctors_start
polyc_ctors_start:
    .popsection
    .pushsection .dtors, "aw"
    .globl polyc_dtors_start
polyc_dtors_start:
    .popsection
)");
