#include "frontends/common/frontend.hpp"

#include "frontends/common/lexer.hpp"
#include "frontends/common/parser.hpp"

namespace polyc::frontend {
namespace {

// clang-format off
constexpr std::array common_kinds = {
#define POLYC_NAME(kind, name) std::string_view(name),
    POLYC_NODE_KINDS(POLYC_NAME)
#undef POLYC_NAME
};
// clang-format on

std::vector<OutlineItem> outline_tokens(const Tokens& tokens) {
    std::vector<OutlineItem> items;
    for (const Token& token : std::span(tokens.list).first(tokens.list.size() - 1)) {
        const bool is_layout = token.kind >= TokenKind::Newline && token.kind <= TokenKind::Dedent;
        items.push_back({tokens.category(token), std::string(is_layout ? "" : tokens.text(token)),
                         token.position});
    }
    return items;
}

/// A node's token, unless that belongs to a child or only holds the children together.
std::string_view label_of(Node node) {
    constexpr std::string_view punctuation = ",;([{";
    if (node.is(Kind::Program) || node.is(Kind::List) || node.is(Kind::Block) ||
        node.is(Kind::Error) || punctuation.find(node.text()) != std::string_view::npos)
        return {};
    for (const Node child : node) {
        const bool may_start_there = child.position() > node.position();
        if (child && (may_start_there ? child.start() : child.position()) == node.position())
            return {};
    }
    return node.text();
}

void outline_tree(Node node, std::uint32_t depth, const Stages& stages,
                  std::vector<OutlineItem>& items) {
    const std::string_view kind = node.kind() < Kind::FirstOwn
                                      ? common_kinds[node.kind()]
                                      : stages.own_kinds[node.kind() - Kind::FirstOwn];
    items.push_back({kind, std::string(label_of(node)), node.position(), depth});
    for (const Node child : node) {
        if (child)
            outline_tree(child, depth + 1, stages, items);
    }
}

/// Counts objects against a limit, and reports each one that does not fit.
class Budget {
public:
    Budget(std::int64_t bytes, std::string_view holder, Diagnostics& diagnostics)
        : limit_(bytes), left_(bytes), holder_(holder), diagnostics_(diagnostics) {}

    void spend(ir::Type element, std::int64_t count, std::string_view name, Position position) {
        if (count <= left_ / ir::size_of(element)) {
            left_ -= count * ir::size_of(element);
            return;
        }
        diagnostics_.error(position, Code::ObjectTooLarge,
                           "there is no room for {}: {} may take {} MiB in all",
                           name.empty() ? "this" : quote(name), holder_, limit_ >> 20);
    }

private:
    std::int64_t limit_;
    std::int64_t left_;
    std::string_view holder_;
    Diagnostics& diagnostics_;
};

void check_sizes(const ir::Module& module, Diagnostics& diagnostics) {
    Budget globals(ir::max_global_bytes, "a program's globals", diagnostics);
    for (const ir::Global& global : module.globals)
        globals.spend(global.element, global.count, global.source_name, global.position);
    for (const ir::Function& function : module.functions) {
        Budget frame(ir::stack_bytes, "a function's variables", diagnostics);
        for (const ir::ValueId id : function.slots) {
            const ir::Instruction& slot = function[id];
            frame.spend(slot.element, slot.immediate, module.spelling(slot.name), slot.position);
        }
    }
}

} // namespace

Translation run_stages(const Stages& stages, const SourceFile& file,
                       const TranslationOptions& options, Diagnostics& diagnostics) {
    const std::size_t earlier_errors = diagnostics.error_count();
    Translation translation;

    Tokens tokens{file, stages.vocabulary};
    Lexer lexer(tokens, options.strict, diagnostics);
    stages.scan(lexer);
    lexer.rewind_to_last_line();
    lexer.emit(TokenKind::End);
    if (options.outlines)
        translation.tokens = outline_tokens(tokens);
    if (options.last_stage == Stage::Tokens)
        return translation;

    Tree tree{.tokens = tokens, .earlier_errors = earlier_errors};
    try {
        Parser parser(tokens, tree, options.strict, diagnostics);
        stages.parse(parser);
    } catch (const Parser::Abandoned&) {
        return translation;
    }
    if (stages.check_syntax != nullptr)
        stages.check_syntax(tree, diagnostics);
    if (options.outlines)
        outline_tree(tree.root(), 0, stages, translation.tree);
    if (options.last_stage == Stage::Syntax)
        return translation;

    ir::Module module = stages.compile(tree, options, diagnostics);
    check_sizes(module, diagnostics);
    if (!tree.has_errors(diagnostics))
        translation.module = std::move(module);
    return translation;
}

} // namespace polyc::frontend
