// The ideas that programming languages share and spell differently. habits.cpp lists the spellings
// that students bring with them, and a language's phrasebook gives its own. From the two, polyc
// tells someone who wrote an idea in another language's words what to write in this one.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace polyc::frontend {

/// Where an idea has parts, the comment gives the names by which a spelling can use them.
enum class Idea : std::uint8_t {
    // Programs and functions.
    Main,
    Function,
    Parameter,      ///< $t, $n
    ArrayParameter, ///< $t, $n
    Import,
    Record,
    // Declarations.
    Variable,            ///< $t, $n
    InitialisedVariable, ///< $t, $n, $e
    UntypedVariable,     ///< $n, $e
    SeveralVariables,
    Array, ///< $t, $n, $e
    ArrayValues,
    Constant,
    // Types.
    IntegerType,
    RealType,
    CharacterType,
    StringType,
    BooleanType,
    NoType,
    PointerType, ///< $t
    ResultType,  ///< $t
    // Control.
    If,
    Else,
    ElseIf,
    While,
    DoWhile,
    For,
    CountingLoop,
    Switch,
    Break,
    Continue,
    Return,
    Goto,
    Exception,
    Header, ///< A keyword, a condition and the start of a block.
    OpenBlock,
    CloseBlock,
    Terminator,
    Parentheses,   ///< $k, $e: a keyword that needs them after it.
    NoParentheses, ///< $k, $e: a keyword that does not.
    // Simple statements.
    Print, ///< $e
    FormattedPrint,
    SeveralValues, ///< In one statement of output.
    Read,          ///< $p
    Assign,        ///< $p, $e
    ChainedAssign,
    Increment, ///< $p
    Decrement, ///< $p
    Update,    ///< $p, $o, $e
    // Expressions.
    Call,      ///< $n, $e
    EmptyCall, ///< $n
    Index,     ///< $n, $e
    MatrixIndex,
    Address,     ///< $p
    Dereference, ///< $n
    Allocate,
    Length,
    Cast,
    Conditional,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
    Not,
    Bitwise,
    True,
    False,
    Null,
    RealNumber,
    // These have advice and no spelling, and polyc finds them by other means than their words.
    Comment,
    Braces,         ///< For a body that lacks them, or lacks a line of its own.
    LooseStatement, ///< For one that stands outside all functions.
    Declaration,    ///< For a variable that is assigned and was never declared.
    LaterFunction,  ///< For a call of a function that is declared further down.
    SelfCall,       ///< For a function that calls itself through a variable not yet in scope.
};

/// What one language says for an idea. It may have several; the first that parses is offered.
struct Phrase {
    Idea idea;
    /// Source text, which may use the idea's parts: "$p = $p + 1".
    std::string_view spelling = {};
    /// The hint to give where there is no spelling, or where the spelling does not parse.
    std::string_view advice = {};
    bool is_lacking = false; ///< The language has no such thing.
};

/// For an idea that takes more than a change of words.
constexpr Phrase explained(Idea idea, std::string_view advice) {
    return {idea, {}, advice};
}

/// For an idea that the language does without.
constexpr Phrase lacking(Idea idea, std::string_view advice = {}) {
    return {idea, {}, advice, true};
}

/// For `Stages::phrasebook`. An idea that is left out gets no hint.
struct Phrasebook {
    std::string_view language; ///< What messages call it.
    std::span<const Phrase> phrases;
    /// The words that stand just before a name where it is declared, with spaces between them. A
    /// name that the program seems to declare is never taken for another language's keyword.
    std::string_view declaring_words = {};
    std::string_view main_name = {}; ///< Of the function where a program starts, if it has one.

    /// The first phrase for an idea, or null.
    constexpr const Phrase* find(Idea idea) const {
        for (const Phrase& phrase : phrases) {
            if (phrase.idea == idea)
                return &phrase;
        }
        return nullptr;
    }
};

} // namespace polyc::frontend
