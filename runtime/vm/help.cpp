#include "runtime/vm/help.hpp"

#include <fmt/core.h>

namespace polyc::vm {
namespace {

using enum Opcode;

struct Row {
    Opcode opcode;
    std::string_view operand;
    std::string_view stack; ///< The top cells before and after. The very top is on the right.
    std::string_view meaning;
};

constexpr std::array<Row, opcode_table.size()> rows = {{
    {Pushi, "n", "→ n", "Pushes an integer"},
    {Pushn, "n", "→ 0 … 0", "Pushes n zeros"},
    {Pushf, "x", "→ x", "Pushes a real"},
    {Pusha, "label", "→ address", "Pushes the address of the code at the label"},
    {Pushgp, "", "→ address", "Pushes the address of cell 0, where the globals start"},
    {Pushfp, "", "→ address", "Pushes the address of cell fp, where the frame starts"},
    {Pushsp, "", "→ address", "Pushes the address of the top of the stack"},
    {Pop, "n", "v … v →", "Drops n cells"},
    {Popn, "", "v … v n →", "Pops n, then drops n cells"},
    {Dup, "n", "v → v v … v",
     "Pushes n more cells. EWVM repeats the top one, and vms copies the top n"},
    {Dupn, "", "v n → v v … v", "Pops n, then does as dup n"},
    {Copy, "n", "v … w → v … w v … w", "Pushes the top n cells again, in order"},
    {Copyn, "", "v … w n → v … w v … w", "Pops n, then does as copy n"},
    {Swap, "", "v w → w v", "Exchanges the top two cells"},
    {Pushg, "n", "→ v", "Pushes the global in cell n"},
    {Pushl, "n", "→ v", "Pushes the local or the argument in cell fp + n"},
    {Storeg, "n", "v →", "Pops a value into the global in cell n"},
    {Storel, "n", "v →", "Pops a value into cell fp + n"},
    {Padd, "", "address n → address", "Gives the address n cells further on"},
    {Load, "n", "address → v", "Reads the cell n past the address"},
    {Loadn, "", "address n → v", "Reads the cell n past the address"},
    {Store, "n", "address v →", "Writes the cell n past the address"},
    {Storen, "", "address n v →", "Writes the cell n past the address"},
    {Jump, "label", "", "Jumps to the label"},
    {Jz, "label", "i →", "Jumps to the label if i is zero"},
    {Call, "", "address →",
     "Calls the code at the address: saves the return point and fp, and sets fp to sp"},
    {Return, "", "", "Goes back to the caller, and restores fp. The arguments stay on the stack"},
    {Start, "", "", "Sets fp to sp, above the globals"},
    {Stop, "", "", "Ends the program"},
    {Nop, "", "", "Does nothing"},
    {Err, "\"text\"", "", "Reports an error with that text"},
    {Check, "i, j", "x → x", "Stops with an error unless i ≤ x ≤ j"},
    {Add, "", "i j → n", "Adds two integers"},
    {Sub, "", "i j → n", "Subtracts j from i"},
    {Mul, "", "i j → n", "Multiplies two integers"},
    {Div, "", "i j → n", "Divides i by j, and truncates"},
    {Mod, "", "i j → n", "Gives the remainder of i by j, with the sign of i"},
    {Inf, "", "i j → 0 or 1", "Tests whether i is less than j"},
    {Infeq, "", "i j → 0 or 1", "Tests whether i is less than or equal to j"},
    {Sup, "", "i j → 0 or 1", "Tests whether i is greater than j"},
    {Supeq, "", "i j → 0 or 1", "Tests whether i is greater than or equal to j"},
    {Equal, "", "v w → 0 or 1", "Tests whether two values are equal. Strings compare by identity"},
    {Not, "", "i → 0 or 1", "Tests whether i is zero"},
    {And, "", "i j → 0 or 1", "Tests whether neither is zero"},
    {Or, "", "i j → 0 or 1", "Tests whether at least one is not zero"},
    {Fadd, "", "x y → z", "Adds two reals"},
    {Fsub, "", "x y → z", "Subtracts the real y from x"},
    {Fmul, "", "x y → z", "Multiplies two reals"},
    {Fdiv, "", "x y → z", "Divides the real x by y"},
    {Finf, "", "x y → 0 or 1", "Tests whether the real x is less than y"},
    {Finfeq, "", "x y → 0 or 1", "Tests whether the real x is less than or equal to y"},
    {Fsup, "", "x y → 0 or 1", "Tests whether the real x is greater than y"},
    {Fsupeq, "", "x y → 0 or 1", "Tests whether the real x is greater than or equal to y"},
    {Fsin, "", "x → y", "Gives the sine of x radians"},
    {Fcos, "", "x → y", "Gives the cosine of x radians"},
    {Ftan, "", "x → y", "Gives the tangent of x radians. vms gives the cosine"},
    {Itof, "", "i → x", "Converts an integer to a real"},
    {Ftoi, "", "x → i", "Truncates a real to an integer"},
    {Pushs, "\"text\"", "→ s", "Pushes a new string"},
    {Atoi, "", "s → i", "Gives the integer that the string starts with"},
    {Atof, "", "s → x", "Gives the real that the string starts with"},
    {Stri, "", "i → s", "Converts an integer to a string"},
    {Strf, "", "x → s", "Converts a real to a string"},
    {Concat, "", "s t → u", "Joins two strings: t, and then s"},
    {Strlen, "", "s → n", "Gives the length of a string"},
    {Charat, "", "s n → i", "Gives the code of character n of a string"},
    {Chrcode, "", "s → i", "Gives the code of the first character of a string"},
    {Writei, "", "i →", "Prints an integer"},
    {Writef, "", "x →", "Prints a real"},
    {Writes, "", "s →", "Prints a string"},
    {Writeln, "", "", "Prints a line feed"},
    {Writechr, "", "i →", "Prints the character with that code"},
    {Read, "", "→ s", "Reads a line, without its line feed"},
    {Alloc, "n", "→ address", "Makes a block of n cells"},
    {Allocn, "", "n → address", "Makes a block of n cells"},
    {Free, "", "address →", "Releases a block"},
    {Pushst, "n", "→ address", "Pushes the address of block n, counted from 0 as they were made"},
    {Popst, "", "", "Releases the newest block"},
    {Ladd, "", "i j → n", "Adds in 64 bits"},
    {Lsub, "", "i j → n", "Subtracts j from i in 64 bits"},
    {Lmul, "", "i j → n", "Multiplies in 64 bits"},
    {Ldiv, "", "i j → n", "Divides i by j in 64 bits"},
    {Lmod, "", "i j → n", "Gives the remainder of i by j in 64 bits"},
    {Lmulhigh, "", "i j → n", "Gives the upper 64 bits of the product"},
    {Land, "", "i j → n", "Gives the bits that both have"},
    {Lor, "", "i j → n", "Gives the bits that either has"},
    {Lxor, "", "i j → n", "Gives the bits that just one has"},
    {Lshl, "", "i j → n", "Shifts i left by j bits"},
    {Lsar, "", "i j → n", "Shifts i right by j bits, and keeps its sign"},
    {Lshr, "", "i j → n", "Shifts i right by j bits, and fills with zeros"},
    {Wrap, "bits", "i → j", "Wraps an integer to a signed one of that width"},
    {Saturate, "bits", "x → i",
     "Truncates a real, and holds it within a signed integer of that width"},
    {Bloadn, "", "address n → i", "Reads element n of an array of bytes"},
    {Lloadn, "", "address n → i", "Reads element n of an array of 64-bit integers"},
    {Floadn, "", "address n → x", "Reads element n of an array of reals"},
    {Bstoren, "", "address n i →", "Writes element n of an array of bytes"},
    {Lstoren, "", "address n i →", "Writes element n of an array of 64-bit integers"},
    {Fstoren, "", "address n x →", "Writes element n of an array of reals"},
    {Advance, "size", "address n → address", "Moves an address by n elements of that many bytes"},
    {Distance, "size", "address address → n",
     "Subtracts two addresses, in elements of that many bytes"},
    {Reserve, "size", "n → 0 … 0 address",
     "Pushes room for n elements of that many bytes, and its address"},
    {Clear, "size", "address n →", "Sets n elements of that many bytes to zero"},
    {Pushbytes, "\"text\"", "→ i … i", "Pushes the bytes and a NUL, four to a cell"},
    {Writesci, "", "x →", "Prints a real as GR8 and MML do"},
    {Readleast, "", "→ i", "Reads an integer, or gives the least one at the end of the input"},
    {Readlong, "", "→ i", "Reads an integer of 64 bits"},
    {Readreal, "", "→ x", "Reads a real"},
    {Readrealzero, "", "→ x", "Reads a real, or gives zero at the end of the input"},
    {Readbool, "", "→ 0 or 1", "Reads a boolean"},
    {Readword, "", "address n →", "Reads a word of at most n bytes"},
    {Readbyte, "", "→ i", "Reads a byte, or gives -1 at the end of the input"},
    {Readline, "", "address n → address", "Reads a line, as the runtime's readln does"},
    {Textcopy, "", "address n s →", "Copies at most n bytes of a text, and a NUL"},
    {Textequal, "", "s t → 0 or 1", "Tests whether two texts have the same bytes"},
    {Textlength, "", "s → n", "Counts the bytes of a text"},
    {Charcopy, "", "address n s →", "Copies at most n characters of a text, and a NUL"},
    {Charcount, "", "s → n", "Counts the characters of a text"},
    {Readchars, "", "address n →", "Reads a word of at most n characters"},
    {Strsci, "", "x n → s", "Gives the text of writesci, with n significant digits"},
    {Argc, "", "→ n", "Counts the program's arguments"},
    {Argv, "", "n → address", "Gives argument n of the program"},
    {Envp, "", "n → address", "Gives entry n of the environment"},
    {Exit, "", "i →", "Ends the program with status i"},
    {Malloc, "", "n → address", "Takes n bytes from the heap"},
    {Mfree, "", "address →", "Returns memory to the heap"},
    {Pusherrno, "", "→ address", "Pushes the address of errno"},
    {Sysread, "", "file address n → count", "Reads up to n bytes from a file"},
    {Syswrite, "", "file address n → count", "Writes up to n bytes to a file"},
    {Sysopen, "", "path flags mode → file", "Opens a file"},
    {Sysclose, "", "file → result", "Closes a file"},
}};

constexpr bool is_in_order() {
    for (std::size_t at = 0; at < rows.size(); ++at) {
        if (rows[at].opcode != static_cast<Opcode>(at))
            return false;
    }
    return true;
}
static_assert(is_in_order(), "each instruction needs a row, in the order of POLYC_INSTRUCTIONS");

} // namespace

InstructionHelp help_for(Opcode opcode) {
    const Row& row = rows[static_cast<std::size_t>(opcode)];
    const std::string_view gap = row.operand.empty() ? "" : " ";
    const std::string_view origin = is_addition(opcode) ? " Only polyc's VM has it." : "";
    return {.form = fmt::format("{}{}{}", info(opcode).mnemonic, gap, row.operand),
            .meaning = fmt::format("{}.{}", row.meaning, origin),
            .stack = row.stack.empty() ? "" : fmt::format("Stack: {}", row.stack)};
}

} // namespace polyc::vm
