// Writes VM text, one instruction to a line, under comments that quote the source.
#pragma once

#include "support/listing.hpp"

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

namespace polyc {
class SourceFile;
class Sources;
} // namespace polyc

namespace polyc::stack {

class Writer {
public:
    explicit Writer(const Sources& sources) : sources_(sources) {}

    /// Where the instructions that follow come from. Nowhere changes nothing.
    void at(Position position) { position_ = position ? position : position_; }
    Position position() const { return position_; }
    /// What follows comes from no line, until the next `at`.
    void leave_source() { position_ = {}; }

    /// `note` becomes a comment on the same line.
    void emit(std::string_view mnemonic, std::string_view operand = {}, std::string_view note = {});
    void emit(std::string_view mnemonic, std::integral auto operand, std::string_view note = {}) {
        emit(mnemonic, std::to_string(operand), note);
    }
    void emit_string(std::string_view mnemonic, std::string_view bytes);
    void push_real(double number, std::string_view note = {});
    /// Reserves cells that hold zero.
    void push_zeros(std::int64_t count, std::string_view note = {});
    /// Prints text in pieces that are short enough for the real VMs.
    void print(std::string_view bytes);

    std::string new_label() { return 'l' + std::to_string(++labels_); }
    void define(std::string_view label);
    void comment(std::string_view text);
    void blank_line();

    Listing finish() { return std::move(listing_); }

private:
    void name_source_line();

    const Sources& sources_;
    Listing listing_;
    Position position_;
    const SourceFile* named_file_ = nullptr;
    std::size_t named_line_ = 0;
    std::size_t labels_ = 0;
};

} // namespace polyc::stack
