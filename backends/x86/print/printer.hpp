// Writes the machine IR and a module's data as assembly for yasm.
#pragma once

#include "backends/x86/print/symbols.hpp"
#include "backends/x86/print/text.hpp"
#include "support/source.hpp"

namespace polyc::x86 {

class Printer {
public:
    Printer(const Program& program, const Sources& sources, const Options& options);

    void print_function(ir::FunctionId source, const Function& function);
    /// Adds the data and the declarations.
    Listing finish();

private:
    // code.cpp
    void print_block(const Block& block, BlockId next);
    void print_exit(const Block& block, BlockId next);
    void print_instruction(const Instruction& instruction);
    void print_operation(const Instruction& instruction);
    void print_jump(const Word& mnemonic, BlockId target);
    void print_operand(const Operand& operand, int size, const Instruction& user);
    void print_address(const Operand& address, bool is_accessed);
    void print_anchor(const Operand& operand);
    void set_position(Position position);
    void begin_instruction(const Word& mnemonic);

    // data.cpp
    void print_label(Anchor anchor, std::size_t index, const ir::Symbol& symbol,
                     std::string_view kind);
    void print_section(std::string_view section);
    void print_global(ir::GlobalId id);
    void print_text(std::string_view bytes);
    void print_constants();
    void flush();

    const Program& program_;
    const Sources& sources_;
    const Options& options_;
    Symbols symbols_;
    Listing listing_;
    Text out_; ///< What has not been flushed to the listing.
    // Places in the current function, counted in instructions.
    IdVector<BlockId, std::size_t> starts_;
    std::size_t block_end_ = 0;
    bool needs_trap_ = false;
    bool needs_sign_mask_ = false;
    std::int64_t skip_count_ = 0;
    std::pair<const SourceFile*, std::size_t> debug_line_; ///< The last file and line announced.
};

} // namespace polyc::x86
