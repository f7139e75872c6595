// Spells final code and data as assembly that both yasm and nasm accept. It chooses nothing.
#pragma once

#include "backends/x86/final/code.hpp"
#include "backends/x86/final/data.hpp"
#include "backends/x86/print/text.hpp"
#include "support/quotation.hpp"

namespace polyc::x86 {

/// `out` is a `Text` or a `Pen`. After a `$`, no name is taken for a register or a keyword.
template <class Output>
void write_name(Output& out, const Symbol& symbol) {
    if (symbol.name[0] != '?')
        out << '$';
    out << symbol.name;
}

/// `text` must have been made fit for a comment, as `comment_text` does.
inline void write_comment(Pen& pen, std::string_view text) {
    pen << "; " << text;
    // A backslash at the end would join the next line to the comment.
    if (text.ends_with('\\'))
        pen << " ;";
}

class Printer {
public:
    Printer(const ir::Module& module, const SymbolTable& symbols, const Sources& sources,
            const Options& options);

    /// All functions must come before the first section.
    void print_function(const FinalFunction& function);
    void print_section(const FinalSection& section);
    /// Declares the external symbols that were used, and gives the whole text.
    Listing finish();

private:
    // printer.cpp
    /// Says that the lines which follow come from `position`.
    void set_position(Position position) {
        if (position != position_)
            change_position(position);
    }
    void change_position(Position position);
    void print_line_directive();
    void print_definition(SymbolId symbol, std::string_view type);
    void flush();

    // code.cpp
    void print_size(const Symbol& function);
    void print_frame(const FinalFunction& function);
    void print_place(PlaceId place);
    void print_instruction(const FinalInstruction& instruction);
    std::string_view comment_for(ir::NameId variable);

    // data.cpp
    void print_object(const FinalObject& object);
    void print_words(const FinalObject& object);
    void print_element(const FinalElement& element, ir::Type type);
    void print_text(std::string_view bytes);

    const ir::Module& module_;
    const SymbolTable& symbols_;
    const Options& options_;
    Listing listing_;
    Text out_;          ///< The text that `flush` has not yet moved to `listing_`.
    Position position_; ///< Where the current line of assembly comes from.
    /// The size of the longest name in the table. The constants that come later have short ones.
    std::size_t longest_name_ = 0;
    LineQuoter quoter_;
    /// The names of variables, made fit for comments. Each is empty until it is first needed.
    IdVector<ir::NameId, std::string> variable_comments_;
};

} // namespace polyc::x86
