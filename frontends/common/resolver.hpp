// Binds each use of a name to the node that declares it, for languages whose functions are not
// values. A `Function` node declares a function, and any other node a variable.
#pragma once

#include "frontends/common/scopes.hpp"

namespace polyc::frontend {

/// The declaration of each `Name` node.
class Bindings {
public:
    explicit Bindings(const Tree& tree) : tree_(&tree), declarations_(tree.size()) {}

    void bind(Node name, Node declaration) { declarations_[name.id()] = declaration.id(); }
    Node operator[](Node name) const {
        return {*tree_, tree_->records[declarations_[name.id()].index]};
    }

private:
    const Tree* tree_;
    IdVector<NodeId, NodeId> declarations_;
};

class Resolver {
public:
    Resolver(const Tree& tree, Bindings& bindings, Diagnostics& diagnostics);

    void open() { scopes_.open(); }
    void close() { scopes_.close(); }
    /// Reports a name that this scope has already.
    void declare(Node name, Node declaration);

    // These bind the name, or report it. They also give nothing for a name that was declared
    // twice: either declaration may be the one meant, so its uses cannot be judged.
    std::optional<Node> variable(Node name) { return resolve(name, false); }
    std::optional<Node> function(Node name) { return resolve(name, true); }

    /// Neither binds nor reports.
    std::optional<Node> find(Node name) const { return scopes_.find(name); }
    /// Adds to the diagnostic reported last.
    void note_declaration(Node name) { scopes_.note_declaration(name); }
    /// Reports that a name which is visible here is not the sort of thing that its use needs.
    void report_misuse(Node name);

private:
    std::optional<Node> resolve(Node name, bool wants_function);

    Scopes<Node> scopes_;
    Bindings& bindings_;
    Diagnostics& diagnostics_;
    IdVector<NodeId, bool> is_contested_; ///< By declaration.
};

} // namespace polyc::frontend
