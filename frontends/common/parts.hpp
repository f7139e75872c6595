// Gives names to the children of a syntax node. A struct derived from `Parts` lists them in the
// order in which the grammar makes them:
//
//     struct WhileParts : Parts {
//         Node condition = next();
//         Node body = next();
//     };
//
//     const WhileParts loop{node};
//
// The structs here are for the shapes that most languages share.
#pragma once

#include "frontends/common/tree.hpp"

namespace polyc::frontend {

/// Some neighbouring children of one node.
class Nodes {
public:
    Nodes(Node::Iterator first, Node::Iterator limit) : first_(first), limit_(limit) {}

    Node::Iterator begin() const { return first_; }
    Node::Iterator end() const { return limit_; }
    std::size_t size() const { return limit_.record - first_.record; }
    bool empty() const { return size() == 0; }
    Node operator[](std::size_t at) const {
        assert(at < size());
        return {*first_.tree, first_.record[at]};
    }

private:
    Node::Iterator first_;
    Node::Iterator limit_;
};

class Parts {
public:
    Parts(Node whole) : first_(whole.begin()), limit_(whole.end()) {}

    /// Takes the next child. If none is left, gives a node that tests false.
    Node next() { return {*first_.tree, first_ != limit_ ? *first_.record++ : absent}; }
    /// Takes the last child, likewise.
    Node last() { return {*first_.tree, first_ != limit_ ? *--limit_.record : absent}; }
    /// The children that have not been taken.
    Nodes rest() const { return {first_, limit_}; }

private:
    static constexpr NodeRecord absent = {Kind::None, 0, 0, 0, 0};

    Node::Iterator first_;
    Node::Iterator limit_;
};

/// The only child of a node such as a `Group`, a `Negate` or a `Return`. It tests false if the
/// node has none.
inline Node operand_of(Node node) {
    return Parts(node).next();
}

struct BinaryParts : Parts {
    Node left = next();
    Node right = next();
};

struct ConditionalParts : Parts {
    Node condition = next();
    Node if_true = next();
    Node if_false = next();
};

struct AssignParts : Parts {
    Node target = next();
    Node value = next();
};

struct CallParts : Parts {
    Node callee = next();
    Nodes arguments = rest();
};

struct IndexParts : Parts {
    Node base = next();
    Nodes indices = rest();
    Node index = next(); ///< The first of the indices.
};

struct WhileParts : Parts {
    Node condition = next();
    Node body = next();
};

} // namespace polyc::frontend
