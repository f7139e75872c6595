// Writes the code of one function. Its frame holds its objects, then the cells of held values,
// then a few scratch cells, and above those whatever it allocates as it runs.
#pragma once

#include "backends/vm/cells.hpp"
#include "backends/vm/forest.hpp"
#include "backends/vm/layout.hpp"

#include <map>
#include <unordered_set>

namespace polyc::stack {

class Emitter {
public:
    Emitter(const ir::Module& module, ir::FunctionId function, const Survey& survey,
            const Layout& layout, const Options& options, Writer& out);

    void emit_function();

private:
    enum class Verb : std::uint8_t { Push, Store };
    struct Object {
        Use use = Use::None;
        std::int64_t cell = 0;
    };
    /// Cells for the loops that stand in for instructions that the real VMs lack.
    enum class Scratch : std::uint8_t { Count, Address, Allocated };
    /// A way out of a block. The copies into phis run first, and then control goes to `target`.
    struct Edge {
        std::vector<Copy> copies;
        ir::BlockId target;
    };
    /// How a branch is written: `jz` takes one edge, and the code after it the other.
    struct Fork {
        Edge jumping;
        Edge falling;
        bool negates; ///< True if `jz` takes the edge for a true condition.
    };

    // frame.cpp
    void lay_out_frame();
    void enter();
    void leave(const ir::Instruction& instruction);
    /// Pushes or stores one cell of the frame.
    void access(Verb verb, std::int64_t cell, std::string_view name = {});
    void access(Verb verb, ir::ValueId held);
    void access(Verb verb, Scratch scratch);
    void access(Verb verb, Place place);
    void access_global(Verb verb, std::int64_t cell, std::string_view name);
    void push_address(Place place);
    void push_frame_address(std::int64_t cell, std::string_view name);
    std::int64_t cell_of(ir::ValueId held) const;
    Use use_of(Place place) const;
    bool is_still_zero(Place place) const;
    void clear(const ir::Instruction& instruction);
    void allocate(ir::ValueId value);
    void count_down(std::int64_t step, Label done);

    // control.cpp
    void plan_blocks();
    void label_targets();
    Edge edge(ir::BlockId block, std::size_t successor) const;
    Fork fork(ir::BlockId block, ir::BlockId next) const;
    void emit_block(ir::BlockId block, ir::BlockId next);
    void keep_or_drop(ir::ValueId root);
    void overflow();
    void branch(ir::BlockId block, ir::BlockId next);
    void follow(const Edge& way, ir::BlockId next);
    void emit_copies(std::span<const Copy> copies);
    void select(const ir::Instruction& instruction);

    // expressions.cpp
    /// Leaves a value on the stack.
    void push(ir::ValueId value);
    void push_operands(const ir::Instruction& instruction);
    /// Runs an instruction, which leaves its value, if it has one.
    void compute(ir::ValueId value);
    /// Pushes a number that is zero if the condition is false; with `negates`, if it is true. With
    /// `as_boolean`, the number is otherwise exactly 1.
    void push_condition(ir::ValueId condition, bool negates, bool as_boolean);
    void compare(const ir::Instruction& instruction, bool negates, bool as_boolean);
    void arithmetic(const ir::Instruction& instruction);
    void negate(const ir::Instruction& instruction);
    void convert(const ir::Instruction& instruction);
    void advance(ir::Type element);
    void transfer(const ir::Instruction& instruction);
    void call(const ir::Instruction& instruction, bool keeps_result);
    void call_routine(const ir::Instruction& instruction);
    void format_number(const ir::Instruction& instruction);
    bool is_zero(ir::ValueId value) const;

    // portability.cpp
    std::optional<std::int64_t> constant_of(ir::ValueId value) const;
    bool fold_overflow(const ir::Instruction& instruction);
    void wrap_negation();
    bool may_be_null(ir::ValueId pointer) const;
    void offset_nullable(const ir::Instruction& element);
    void push_null_stand_in();

    const ir::Module& module_;
    const ir::FunctionId id_;
    const ir::Function& function_;
    const Survey& survey_;
    const Layout& layout_;
    const Options& options_;
    Writer& out_;
    const Forest forest_;
    const Cells cells_;
    /// True for a main that runs outside any call. Its cells then follow the globals.
    const bool is_outermost_;

    std::map<ir::ValueId, Object> objects_;
    std::int64_t first_held_ = 0; ///< The cells of held values start here in the frame.
    std::int64_t frame_size_ = 0;
    bool allocates_ = false; ///< True if the frame grows while the function runs.

    /// Where a jump to each block really goes, once blocks that only jump are skipped.
    IdVector<ir::BlockId, ir::BlockId> destinations_;
    IdVector<ir::BlockId, Label> labels_;
    std::vector<ir::BlockId> order_; ///< The blocks that get code. A null id ends the list.

    // The frame starts as zeros, so the entry block need not store zero in what it has not written.
    bool is_in_entry_ = true;
    bool wrote_through_address_ = false;
    /// The cells that the entry block has stored to. An object's first cell stands for all of it.
    std::unordered_set<std::int64_t> written_;
};

} // namespace polyc::stack
