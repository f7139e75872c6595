// Spirit X3 parsers over tokens. Rules have no attributes: `node` and the leaves push onto the
// parser's stack, and a node takes as its children whatever its subject pushed.
//
// `a > b` commits: if b fails, the error is "expected b". Nothing undoes the pushes of a sequence
// that fails after `>>`, except a `node` around it; so commit after the first token, or look
// ahead with `&` over plain tokens.
#pragma once

#include "frontends/common/parser.hpp"

// Some of the headers below use this one without including it.
#include <boost/spirit/home/x3/support/traits/tuple_traits.hpp>

#include <boost/spirit/home/x3/auxiliary/eps.hpp>
#include <boost/spirit/home/x3/directive/expect.hpp>
#include <boost/spirit/home/x3/nonterminal/rule.hpp>
#include <boost/spirit/home/x3/operator/alternative.hpp>
#include <boost/spirit/home/x3/operator/and_predicate.hpp>
#include <boost/spirit/home/x3/operator/kleene.hpp>
#include <boost/spirit/home/x3/operator/not_predicate.hpp>
#include <boost/spirit/home/x3/operator/optional.hpp>
#include <boost/spirit/home/x3/operator/plus.hpp>
#include <boost/spirit/home/x3/operator/sequence.hpp>

#include <utility>

namespace polyc::frontend {

namespace x3 = boost::spirit::x3;

using Failure = x3::expectation_failure<const Token*>;

/// What a parse carries along: the state, in the forms that X3 and our parsers want.
struct Input {
    const Token*& at;
    const Token* const& last;
    const x3::context<Parser, Parser>& context;

    Parser& parser() const { return x3::get<Parser>(context); }
    template <class Subject>
    bool accept(const Subject& subject) const {
        return subject.parse(at, last, context, x3::unused, x3::unused);
    }
    template <class Subject>
    void expect(const Subject& subject) const {
        if (!accept(subject))
            throw Failure(at, x3::what(subject));
    }
};

/// The base of our parsers. Each has `match(Input)`, and `wanted()` for messages.
template <class Derived>
struct Primitive : x3::parser<Derived> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    template <class RuleContext, class Attribute>
    [[gnu::always_inline]] bool parse(const Token*& at, const Token* const& last,
                                      const x3::context<Parser, Parser>& context, RuleContext&&,
                                      Attribute&&) const {
        return this->derived().match(Input{at, last, context});
    }
};

/// One token, which leaves no node.
struct Terminal : Primitive<Terminal> {
    TokenKind kind;
    std::string_view spelling;

    constexpr Terminal(TokenKind token, std::string_view text) : kind(token), spelling(text) {}
    /// A word of a language. Grammars define the suffix `_t` with this.
    consteval Terminal(Vocabulary vocabulary, std::string_view word)
        : Terminal(kind_of(vocabulary, word), word) {}
    constexpr operator TokenKind() const { return kind; }

    bool match(Input input) const {
        const bool matches = input.at->kind == kind;
        input.at += matches ? 1 : 0;
        return matches;
    }
    std::string wanted() const {
        return kind >= TokenKind::FirstWord ? quote(spelling) : std::string(spelling);
    }
};

/// One token, which becomes a node.
struct Leaf : Primitive<Leaf> {
    NodeKind kind;
    Terminal token; ///< Use this to look ahead.

    constexpr Leaf(NodeKind node, Terminal terminal) : kind(node), token(terminal) {}

    [[gnu::always_inline]] bool match(Input input) const {
        if (input.at->kind != token.kind)
            return false;
        input.parser().leaf(kind, input.at++);
        return true;
    }
    std::string wanted() const { return token.wanted(); }
};

constexpr Leaf leaf(NodeKind kind, Terminal token) {
    return {kind, token};
}

inline constexpr Leaf name{Kind::Name, {TokenKind::Name, "a name"}};
inline constexpr Leaf integer{Kind::Integer, {TokenKind::Integer, "an integer"}};
inline constexpr Leaf real{Kind::Real, {TokenKind::Real, "a real"}};
inline constexpr Leaf character{Kind::Character, {TokenKind::Character, "a character"}};
inline constexpr Leaf string{Kind::String, {TokenKind::String, "a string"}};
/// Only for looking ahead: nothing follows it.
inline constexpr Terminal end_of_file{TokenKind::End, "the end of the file"};
inline constexpr Terminal newline{TokenKind::Newline, "the end of the line"};
inline constexpr Terminal indent{TokenKind::Indent, "an indented block"};
inline constexpr Terminal dedent{TokenKind::Dedent, "the end of the block"};

template <class Subject>
inline constexpr bool is_sequence = false;
template <class Left, class Right>
inline constexpr bool is_sequence<x3::sequence<Left, Right>> = true;

/// A look at one token that spares most alternatives from being tried. It is false only if the
/// parser would certainly fail there, without a message.
template <class Subject>
constexpr bool may_start(const Subject& subject, TokenKind kind) {
    if constexpr (std::is_same_v<Subject, Terminal>)
        return subject.kind == kind;
    else if constexpr (std::is_same_v<Subject, Leaf>)
        return subject.token.kind == kind;
    else if constexpr (requires { subject.may_start(kind); })
        return subject.may_start(kind);
    else if constexpr (is_sequence<Subject>)
        return may_start(subject.left, kind);
    else
        return true;
}

/// A parser made of a function of `Input`. Messages call it what they call `label`.
template <class Label, class Match>
struct Directive : Primitive<Directive<Label, Match>> {
    Label label;
    Match function;

    constexpr Directive(Label subject, Match body) : label(subject), function(body) {}

    bool match(Input input) const { return function(input, label); }
    std::string wanted() const { return x3::what(label); }
};

/// A directive that fails wherever its label does.
template <class Label, class Match>
struct Construct : Primitive<Construct<Label, Match>> {
    Label label;
    Match function;

    constexpr Construct(Label subject, Match body) : label(subject), function(body) {}

    constexpr bool may_start(TokenKind kind) const { return frontend::may_start(label, kind); }
    [[gnu::always_inline]] bool match(Input input) const {
        return may_start(input.at->kind) && function(input, label);
    }
    std::string wanted() const { return x3::what(label); }
};

/// Gives `subject` another name in messages.
template <class Subject>
constexpr auto called(std::string_view label, Subject subject) {
    return Directive(Terminal(TokenKind::End, label),
                     [=](Input input, const Terminal&) { return input.accept(subject); });
}

/// Makes a node of `subject` and of the `adopted` nodes before it. Guards the depth.
template <class Subject>
constexpr auto node(NodeKind kind, Subject subject, std::size_t adopted = 0) {
    return Construct(subject, [=](Input input, const Subject& inner) {
        Parser& parser = input.parser();
        const Token* const first = input.at;
        const std::size_t size = parser.stack_size();
        parser.descend(first);
        const bool matches = input.accept(inner);
        parser.ascend();
        if (matches)
            parser.reduce(kind, first, size - adopted, input.at);
        else
            parser.drop_to(size);
        return matches;
    });
}

/// For what follows its first operand, as an index does: `name >> *extend(Kind::Index, ...)`.
template <class Subject>
constexpr auto extend(NodeKind kind, Subject subject) {
    return node(kind, subject, 1);
}

/// Matches nothing, and leaves a `None` node.
inline constexpr auto none = node(Kind::None, x3::eps);

/// An optional child that keeps its place.
template <class Subject>
constexpr auto maybe(Subject subject) {
    return subject | none;
}

/// One or more. Unlike X3's `%`, it blames the item that is missing and not the separator.
template <class Item>
constexpr auto separated(Item item, Terminal separator) {
    return item >> *(separator > item);
}

/// `open > subject > close`, with errors that point to where it opened. Guards the depth.
template <class Open, class Subject>
constexpr auto enclosed(Open open, Subject subject, Terminal close) {
    return Construct(open, [=](Input input, const Open& opening) {
        const Token* const opener = input.at;
        if (!input.accept(opening))
            return false;
        input.parser().open(opener, close);
        input.expect(subject);
        if (!input.parser().close(opener, input.at, close.spelling))
            throw Failure(input.at, close.wanted());
        return true;
    });
}

/// A known mistake: parses `subject` and keeps its nodes, but reports it.
template <class Subject>
constexpr auto refuse(Code code, std::string_view message, Subject subject) {
    return Directive(subject, [=](Input input, const Subject& inner) {
        const Token* const first = input.at;
        if (!input.accept(inner))
            return false;
        input.parser().error(first, code, message, input.at);
        return true;
    });
}

/// What `--strict` refuses.
template <class Subject>
constexpr auto extension(std::string_view message, Subject subject) {
    return Directive(subject, [=](Input input, const Subject& inner) {
        return input.parser().is_strict() ? input.accept(refuse(Code::Extension, message, inner))
                                          : input.accept(inner);
    });
}

/// Runs `attempt`, which parses one item of a list. If that fails, reports it, skips the item and
/// leaves an `Error` node. The blocks in it are still parsed with `block`, for their own errors.
template <class Attempt, class Label, class Block>
void attempt_item(Input input, Attempt attempt, const Label& label, const Block& block) {
    Parser& parser = input.parser();
    const Parser::Checkpoint checkpoint = parser.checkpoint(input.at);
    try {
        if (attempt())
            return;
        parser.expected(input.at, input.at, x3::what(label));
    } catch (const Failure& failure) {
        input.at = failure.where();
        parser.expected(checkpoint.start, input.at, failure.which());
    }
    parser.restore(checkpoint);
    bool at_block = parser.skip(checkpoint.start, input.at);
    while (at_block && input.accept(block))
        at_block = parser.skip_after_block(input.at);
    if (input.at == checkpoint.start)
        ++input.at;
    parser.give_up(checkpoint, input.at);
}

/// One item of a list, as in `*recover(statement, block)`. It fails only at the end of the file
/// or of an `enclosed` block; anything else that is not a `subject` is an error, and is skipped.
template <class Subject, class Block>
constexpr auto recover(Subject subject, Block block) {
    return Directive(subject, [=](Input input, const Subject& inner) {
        if (input.parser().ends_list(input.at))
            return false;
        attempt_item(
            input, [&] { return input.accept(inner); }, inner, block);
        return true;
    });
}

/// Any declarations and then any statements, with recovery. Each run of late declarations draws
/// `message`.
template <class Declaration, class Statement, class Block>
constexpr auto declarations_then(Declaration declaration, Statement statement, Block block,
                                 std::string_view message) {
    return Directive(statement, [=](Input input, const Statement& inner) {
        bool is_late = false;
        const auto item = [&] {
            const Token* const first = input.at;
            if (!input.accept(declaration))
                return input.accept(inner) && (is_late = true);
            if (std::exchange(is_late, false))
                input.parser().error(first, Code::MisplacedDeclaration, message, input.at);
            return true;
        };
        while (!input.parser().ends_list(input.at))
            attempt_item(input, item, inner, block);
        return true;
    });
}

/// Parses a file. The nodes that `program` leaves become the children of the root.
template <class Program>
void parse_file(Parser& parser, const Program& program, const Landmarks& landmarks) {
    const std::span<const Token> tokens = parser.begin(landmarks);
    const Token* at = tokens.data();
    const Token* const last = at + tokens.size();
    const x3::context<Parser, Parser> context(parser);
    try {
        Input{at, last, context}.expect(program);
    } catch (const Failure& failure) {
        parser.expected(tokens.data(), failure.where(), failure.which());
        throw Parser::Abandoned();
    }
    parser.finish(at);
}

} // namespace polyc::frontend

// What "expected ..." calls each kind of parser. X3 would give its mangled type.
namespace boost::spirit::x3 {

template <class Ours>
requires std::is_base_of_v<polyc::frontend::Primitive<Ours>, Ours>
struct get_info<Ours> {
    std::string operator()(const Ours& parser) const { return parser.wanted(); }
};

template <class Left, class Right>
struct get_info<sequence<Left, Right>> {
    std::string operator()(const sequence<Left, Right>& both) const { return what(both.left); }
};

template <class Left, class Right>
struct get_info<alternative<Left, Right>> {
    std::string operator()(const alternative<Left, Right>& either) const {
        return what(either.left) + " or " + what(either.right);
    }
};

template <class Unary>
requires std::is_same_v<typename Unary::category, unary_category>
struct get_info<Unary> {
    std::string operator()(const Unary& parser) const { return what(parser.subject); }
};

} // namespace boost::spirit::x3
