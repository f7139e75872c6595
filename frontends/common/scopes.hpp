// Nested scopes, by shallow binding: each name points at its innermost declaration, which points
// at the one that it hides. So a look-up is one index, however deep the scopes.
#pragma once

#include "frontends/common/tree.hpp"
#include "support/diagnostics.hpp"

#include <memory>
#include <optional>

namespace polyc::frontend {

class UndeclaredNames;

/// The part of `Scopes` that does not depend on what names stand for. Nodes are `Name` nodes.
class NameTable {
public:
    NameTable(const Tree& tree, Diagnostics& diagnostics);
    virtual ~NameTable() = default;

    /// How many scopes are open inside the outermost.
    std::size_t depth() const { return starts_.size(); }
    bool is_declared_here(Node name) const;

    /// With the likely reason. Says nothing if text that did not parse may have declared the name.
    void report_undeclared(Node name, Code code);
    /// With a note at the declaration that is visible now.
    void report_redeclared(Node name, Code code);
    /// Adds that note to the diagnostic reported last.
    void note_declaration(Node name);

protected:
    using BindingId = Id<struct BindingTag>;

    BindingId innermost(Node name) const { return innermost_[name.name()]; }
    /// Whether a binding could stand in the place of `use`, and so may be suggested for it.
    virtual bool fits(BindingId /*binding*/, Node /*use*/, Code /*code*/) const { return true; }
    void bind(Node name);
    void open_scope() { starts_.push_back(bindings_.size()); }
    /// Returns how many bindings are left.
    std::size_t close_scope();

private:
    struct Binding {
        NameId name;
        Position position;
        BindingId hidden;
    };

    const Tree& tree_;
    Diagnostics& diagnostics_;
    std::vector<Binding> bindings_;
    IdVector<NameId, BindingId> innermost_;
    std::vector<std::size_t> starts_;
    /// How many more names may be compared for suggestions, which would otherwise be quadratic.
    std::size_t comparisons_left_ = 2'000'000;
    std::shared_ptr<UndeclaredNames> undeclared_; ///< Made when it is first needed.
};

/// `Meaning` is what a name stands for: something small, such as an id into the checker's table.
template <class Meaning>
class Scopes : public NameTable {
public:
    using NameTable::NameTable;

    void open() { open_scope(); }
    void close() { meanings_.erase(meanings_.begin() + close_scope(), meanings_.end()); }

    /// Hides any other meaning, even one in the same scope.
    void declare(Node name, Meaning meaning) {
        bind(name);
        meanings_.push_back(std::move(meaning));
    }
    /// Reports the name instead, if this scope has it already. Returns whether it was new.
    bool declare(Node name, Meaning meaning, Code if_redeclared) {
        const bool is_new = !is_declared_here(name);
        if (is_new)
            declare(name, std::move(meaning));
        else
            report_redeclared(name, if_redeclared);
        return is_new;
    }

    std::optional<Meaning> find(Node name) const {
        const BindingId binding = innermost(name);
        return binding ? std::optional(meanings_[binding.index]) : std::nullopt;
    }
    /// Reports the name if it has no meaning.
    std::optional<Meaning> find(Node name, Code if_undeclared) {
        if (!innermost(name))
            report_undeclared(name, if_undeclared);
        return find(name);
    }

protected:
    const Meaning& meaning_of(BindingId binding) const { return meanings_[binding.index]; }

private:
    std::vector<Meaning> meanings_;
};

} // namespace polyc::frontend
