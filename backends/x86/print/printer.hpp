// Writes the machine IR and a module's data as assembly for yasm.
#pragma once

#include "backends/x86/print/symbols.hpp"

#include <charconv>
#include <cstring>

namespace polyc::x86 {

/// A growing text. Printing is a good part of compile time, and std::string's appends are calls.
class Text {
public:
    Text& operator<<(std::string_view piece) {
        std::memcpy(room_for(piece.size()), piece.data(), piece.size());
        size_ += piece.size();
        return *this;
    }
    Text& operator<<(char character) { return *this << std::string_view(&character, 1); }
    Text& operator<<(std::int64_t number) {
        constexpr std::size_t longest = 20;
        char* const start = room_for(longest);
        size_ += std::to_chars(start, start + longest, number).ptr - start;
        return *this;
    }

    std::string_view view() const { return {bytes_.data(), size_}; }
    void clear() { size_ = 0; }

private:
    char* room_for(std::size_t count) {
        if (size_ + count > bytes_.size())
            bytes_.resize(2 * (size_ + count));
        return bytes_.data() + size_;
    }

    std::string bytes_;
    std::size_t size_ = 0;
};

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
    void print_jump(std::string_view mnemonic, BlockId target);
    void print_operand(const Operand& operand, int size, const Instruction& user);
    void print_address(const Operand& address, bool is_accessed);
    void print_anchor(const Operand& operand);
    void set_position(Position position);
    void begin_instruction(std::string_view mnemonic);

    // data.cpp
    void print_label(Anchor anchor, std::size_t index, const ir::Symbol& symbol,
                     std::string_view kind);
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
    bool needs_trap_ = false;
    bool needs_sign_mask_ = false;
    std::int64_t skip_count_ = 0;
    std::pair<const void*, std::size_t> debug_line_; ///< The last file and line announced.
};

} // namespace polyc::x86
