// Where the program's globals and functions are, and how their addresses are pushed.
#pragma once

#include "backends/vm/survey.hpp"
#include "backends/vm/writer.hpp"

namespace polyc::stack {

/// The number of cells that an object of `count` elements takes.
std::int64_t cells_for(ir::Type element, std::int64_t count, Use use);

class Layout {
public:
    Layout(const ir::Module& module, const Survey& survey, Writer& out);

    std::int64_t cell_of(ir::GlobalId global) const { return cells_[global]; }
    std::int64_t global_cells() const { return global_cells_; }
    Label label_of(ir::FunctionId function) const { return function_labels_[function]; }

    /// Pushes every global's first value.
    void reserve_globals() const;
    void push_address(ir::GlobalId global) const;
    /// Pushes the address of a cell that is counted from `base`, which is `pushgp` or `pushfp`.
    void push_address(vm::Opcode base, std::int64_t cell, std::string_view name) const;
    void push_constant(ir::Type type, std::int64_t bits, std::string_view note = {}) const;
    /// Writes the procedures of `TextForm::Procedure`.
    void define_texts() const;

private:
    bool has_cells(ir::GlobalId global) const;
    void reserve(ir::GlobalId id) const;

    const ir::Module& module_;
    const Survey& survey_;
    Writer& out_;
    IdVector<ir::GlobalId, std::int64_t> cells_;
    IdVector<ir::FunctionId, Label> function_labels_;
    IdVector<ir::GlobalId, Label> text_labels_; ///< Set for each literal that is a procedure.
    std::int64_t global_cells_ = 0;
};

} // namespace polyc::stack
