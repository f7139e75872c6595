#include "frontends/common/outline.hpp"

namespace polyc::frontend {
namespace {

// clang-format off
constexpr std::array common_kinds = {
#define POLYC_NAME(kind, name) std::string_view(name),
    POLYC_NODE_KINDS(POLYC_NAME)
#undef POLYC_NAME
};
// clang-format on

/// A node's token, unless that belongs to a child or only holds the children together.
std::string_view label_of(Node node) {
    constexpr std::string_view punctuation = ",;([{";
    if (node.is(Kind::Program) || node.is(Kind::List) || node.is(Kind::Block) ||
        node.is(Kind::Error) || punctuation.find(node.text()) != std::string_view::npos)
        return {};
    for (const Node child : node) {
        if (child && (child.start() == node.position() || child.position() == node.position()))
            return {};
    }
    return node.text();
}

void add_node(Node node, std::uint32_t depth, std::span<const std::string_view> own_kinds,
              std::vector<OutlineItem>& items) {
    const std::string_view kind = node.kind() < Kind::FirstOwn
                                      ? common_kinds[node.kind()]
                                      : own_kinds[node.kind() - Kind::FirstOwn];
    items.push_back({kind, std::string(label_of(node)), node.position(), depth});
    for (const Node child : node) {
        if (child)
            add_node(child, depth + 1, own_kinds, items);
    }
}

} // namespace

std::vector<OutlineItem> outline_tokens(const Tokens& tokens) {
    std::vector<OutlineItem> items;
    for (const Token& token : std::span(tokens.list).first(tokens.list.size() - 1)) {
        const std::string_view text = token.is_layout() ? "" : tokens.text(token);
        items.push_back({tokens.category(token), std::string(text), token.position});
    }
    return items;
}

std::vector<OutlineItem> outline_tree(const Tree& tree,
                                      std::span<const std::string_view> own_kinds) {
    std::vector<OutlineItem> items;
    add_node(tree.root(), 0, own_kinds, items);
    return items;
}

} // namespace polyc::frontend
