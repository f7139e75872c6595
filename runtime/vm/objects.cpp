#include "runtime/vm/objects.hpp"

#include <fmt/core.h>

#include <utility>

namespace polyc::vm {
namespace {

constexpr std::int64_t max_block_cells = 16 << 20;
/// What keeping a block costs besides its cells, so that empty ones count too.
constexpr std::int64_t block_overhead = 2;
/// What a stray cell costs, counted in the cells of a block.
constexpr std::int64_t stray_cost = 5;

std::int64_t cost_of(const std::string& text) {
    return std::ssize(text) + std::int64_t{sizeof(std::string)};
}

} // namespace

Value Objects::add_string(std::string text, const Memory& memory, std::int64_t sp) {
    if (string_bytes_ + cost_of(text) > collect_at_ || cost_of(text) > budget_.left()) {
        collect(memory, sp);
        if (string_bytes_ + cost_of(text) > max_string_bytes)
            throw Fault{"out of memory for strings"};
    }
    budget_.take(cost_of(text));
    string_bytes_ += cost_of(text);
    if (unused_strings_.empty()) {
        unused_strings_.push_back(strings_.size());
        strings_.emplace_back();
    }
    const std::size_t index = unused_strings_.back();
    unused_strings_.pop_back();
    strings_[index] = std::move(text);
    return Value::object(Tag::String, literals_.size() + index, 0);
}

void Objects::collect(const Memory& memory, std::int64_t sp) {
    std::vector<bool> is_held(literals_.size() + strings_.size());
    std::int64_t visited = std::ssize(is_held) / 8 + block_cells_;
    const auto mark = [&](Value value) {
        if (value.is(Tag::String))
            is_held[value.index()] = true;
    };
    for (const auto& [cells, count] :
         {std::pair{memory.stack.view(), sp}, std::pair{memory.heap(), memory.heap_size()}}) {
        for (std::int64_t cell = 0; cell < count; ++cell) {
            if (cells.tags[cell] == Tag::String)
                mark(cells.get(cell));
        }
        visited += count;
    }
    for (const auto& block : blocks_) {
        for (std::size_t at = 0; block && at < block->size(); ++at)
            mark((*block)[at]);
    }
    for (const auto& [place, value] : strays_)
        mark(value);

    unused_strings_.clear();
    const std::int64_t bytes_before = std::exchange(string_bytes_, 0);
    for (std::size_t index = 0; index < strings_.size(); ++index) {
        if (is_held[literals_.size() + index]) {
            string_bytes_ += cost_of(strings_[index]);
        } else {
            std::string().swap(strings_[index]);
            unused_strings_.push_back(index);
        }
    }
    budget_.give_back(bytes_before - string_bytes_);
    // Waiting in proportion to this collection's work keeps the cost of each string constant.
    collect_at_ = 2 * string_bytes_ + visited + (1 << 18);
}

Value Objects::add_block(std::int64_t size, Value fill) {
    if (size < 0)
        throw Fault{fmt::format("a block cannot have {} cells", size)};
    count_block_cells(size + block_overhead);
    blocks_.emplace_back(std::vector<Value>(size, fill));
    return Value::object(Tag::Block, blocks_.size() - 1, 0);
}

void Objects::count_block_cells(std::int64_t change) {
    if (change > max_block_cells - block_cells_)
        throw Fault{"out of memory for blocks"};
    budget_.take(change * std::int64_t{sizeof(Value)});
    block_cells_ += change;
}

const std::vector<Value>& Objects::cells_of(std::int64_t index) const {
    if (index >= 0 && index < std::ssize(blocks_)) {
        if (const auto& block = blocks_[index])
            return *block;
    }
    throw Fault{index < 0 ? "there is no such block" : fmt::format("there is no block {}", index)};
}

Value Objects::block_address(std::int64_t index) const {
    cells_of(index);
    return Value::object(Tag::Block, index, 0);
}

Value Objects::moved(Value address, std::int64_t offset) const {
    const std::int64_t size = std::ssize(cells_of(address.index()));
    const std::int64_t cell = advance(address.detail(), offset, 1);
    if (cell < 0 || cell >= size) {
        throw Fault{fmt::format("wild address: cell {} of block {}, which has {}", cell,
                                address.index(), size)};
    }
    return Value::object(Tag::Block, address.index(), static_cast<std::int32_t>(cell));
}

Value& Objects::cell_at(Value address, std::int64_t offset) {
    const std::int32_t cell = moved(address, offset).detail();
    return const_cast<Value&>(cells_of(address.index())[cell]);
}

void Objects::free_block(Value address) {
    count_block_cells(-std::ssize(cells_of(address.index())));
    blocks_[address.index()].reset();
    const auto first = strays_.lower_bound({address.index(), INT64_MIN});
    const auto end = strays_.lower_bound({address.index(), 0});
    count_block_cells(-stray_cost * std::distance(first, end));
    strays_.erase(first, end);
    // A freed block keeps its number only while a later one is in use.
    for (; !blocks_.empty() && !blocks_.back(); blocks_.pop_back())
        count_block_cells(-block_overhead);
}

Objects::Stray Objects::stray_at(Value address, std::int64_t offset) const {
    cells_of(address.index());
    return {address.index(), address.detail() + offset};
}

Value Objects::stray(Stray place) const {
    const auto found = strays_.find(place);
    return found != strays_.end() ? found->second : Value{Tag::Unset, 0};
}

void Objects::set_stray(Stray place, Value value) {
    if (!strays_.contains(place))
        count_block_cells(stray_cost);
    strays_[place] = value;
}

} // namespace polyc::vm
