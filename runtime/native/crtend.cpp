// Marks the end of the sections `.ctors` and `.dtors`. Linkers put the part that comes from a
// file named crtend.o last.
asm(R"(
    .pushsection .ctors, "aw"
    .globl polyc_ctors_end
polyc_ctors_end:
    .popsection
    .pushsection .dtors, "aw"
    .globl polyc_dtors_end
polyc_dtors_end:
    .popsection
)");
