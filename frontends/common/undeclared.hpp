// Reports a name that is not declared, with the likeliest reason: it is another language's word,
// is declared further down or in a closed scope, or is a slip for a name or a keyword.
#pragma once

#include "frontends/common/adviser.hpp"

#include <map>
#include <set>

namespace polyc::frontend {

class UndeclaredNames {
public:
    UndeclaredNames(const Tree& tree, Diagnostics& diagnostics);

    /// `fitting` are the visible names that could stand where `name` does, innermost first.
    void report(Node name, Code code, std::span<const std::string_view> fitting);

private:
    /// A `Variable`, a `Parameter` or a `Function`, anywhere in the file.
    struct Declaration {
        Node whole;
        Node name;
    };

    /// The child of the root that holds a position.
    Node outermost_at(Position position) const;
    bool is_echo(Node name, Code code);
    const Declaration* find_declaration(Node name, bool is_called) const;
    void point_to(const Declaration& declaration, Node name, bool is_called);
    bool explain_hyphen(Node name, std::span<const std::string_view> visible);
    void advise(Idea idea);

    const Tree& tree_;
    Diagnostics& diagnostics_;
    std::optional<Adviser> adviser_;
    std::multimap<NameId, Declaration> declarations_;
    /// Each name that has been reported, with its code and, for a variable, the function it is in.
    std::set<std::tuple<NameId, Code, Position>> reported_;
    std::set<NameId> lost_; ///< Those that are taken for the tree's `lost_names`.
};

} // namespace polyc::frontend
