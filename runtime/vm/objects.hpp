// The strings and blocks of the real VMs, which live outside the cells. A block lasts until the
// program frees it. A string is collected, by mark and sweep, once no cell holds it.
#pragma once

#include "runtime/vm/memory.hpp"

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace polyc::vm {

class Objects {
public:
    Objects(std::span<const std::string> literals, text::MemoryBudget& budget)
        : literals_(literals), budget_(budget) {}

    /// Strings compare by identity, so each push of a literal gives a different value. The text
    /// is not copied.
    Value push_literal(std::int64_t index) {
        return Value::object(Tag::String, index, static_cast<std::int32_t>(++copies_));
    }
    /// This may collect garbage, so every string that is still needed must be in a block, on the
    /// heap or in a cell below `sp`.
    Value add_string(std::string text, const Memory& memory, std::int64_t sp);
    const std::string& text_of(Value string) const {
        const std::size_t index = string.index();
        return index < literals_.size() ? literals_[index] : strings_[index - literals_.size()];
    }

    Value add_block(std::int64_t size, Value fill);
    /// The address of the block that was made as number `index`.
    Value block_address(std::int64_t index) const;
    /// The address `offset` cells further, which must be in the same block.
    Value moved(Value address, std::int64_t offset) const;
    Value& cell_at(Value address, std::int64_t offset);
    void free_block(Value address);
    void free_newest_block() { free_block(block_address(std::ssize(blocks_) - 1)); }
    /// By their numbers. One that was freed is missing.
    std::span<const std::optional<std::vector<Value>>> blocks() const { return blocks_; }

    /// A cell with a negative number. EWVM's stack and blocks are arrays of JavaScript, which
    /// keep a value at such an index like any other.
    struct Stray {
        std::int64_t owner; ///< The number of a block, or `the_stack`.
        std::int64_t cell;

        auto operator<=>(const Stray&) const = default;
    };
    static constexpr std::int64_t the_stack = -1;
    /// The cell `offset` past the address of a block that is in use.
    Stray stray_at(Value address, std::int64_t offset) const;
    /// Gives "unset" for a cell that was never written.
    Value stray(Stray place) const;
    void set_stray(Stray place, Value value);

    /// The most bytes that strings may take together.
    static constexpr std::int64_t max_string_bytes = 256 << 20;

private:
    const std::vector<Value>& cells_of(std::int64_t index) const;
    void count_block_cells(std::int64_t change);
    void collect(const Memory& memory, std::int64_t sp);

    std::span<const std::string> literals_;
    text::MemoryBudget& budget_;
    std::uint32_t copies_ = 0; ///< How many times a literal has been pushed.
    std::vector<std::string> strings_;
    std::vector<std::size_t> unused_strings_; ///< The free places in `strings_`.
    std::int64_t string_bytes_ = 0;
    std::int64_t collect_at_ = 0; ///< Garbage is collected when `string_bytes_` would pass this.
    std::vector<std::optional<std::vector<Value>>> blocks_; ///< A freed block leaves a gap.
    std::map<Stray, Value> strays_;
    std::int64_t block_cells_ = 0;
};

} // namespace polyc::vm
