// The checked tree: what a source file means, in the same terms for every language. A language's
// checker builds it, and the warnings, the lowering and the tools read it.
//
// Every expression has its type, every conversion is a node, and every name is bound to a symbol.
// A file with mistakes has a tree too, in which `Invalid` nodes and `error_type` mark them.
#pragma once

#include "frontends/checked/statement.hpp"
#include "ir/function.hpp"

#include <string>

namespace polyc::checked {

enum class SymbolKind : std::uint8_t { Variable, Parameter, Function };

/// What a name stands for.
struct Symbol {
    SymbolKind kind;
    std::string name;
    TypeId type;
    ScopeId scope;
    FunctionId owner;  ///< The function that declares the symbol. Null for a global.
    Position position; ///< Where the name is in the definition, or else in the first declaration.
    ir::Linkage linkage = ir::Linkage::Private;
    bool is_main = false; ///< The symbol names the function where the program starts.
    /// The `Declare` or `Define` at `position`. Null for a parameter.
    StatementId declaration = {};
    /// The definition of a function symbol, or else its prototype, if it has one.
    FunctionId function = {};
    std::vector<Position> other_declarations = {};
    SmallList<ExpressionId> uses = {}; ///< Each is a `Name`.

    SourceRange name_range() const {
        return {position, {position.offset + static_cast<std::uint32_t>(name.size())}};
    }
};

/// A function, a prototype, a `Lambda` or the main program. A function that reaches its end gives
/// zero or the empty string. One that is declared inside another may use the variables around it.
struct Function {
    std::string name; ///< For messages. A lambda takes that of the variable it is assigned to.
    TypeId type;
    SymbolId symbol;   ///< Null for a lambda, and for a main program that has no name.
    FunctionId parent; ///< The function around this one. Null at the top of the file.
    ScopeId scope;     ///< Holds the parameters.
    SourceRange range;
    Position position; ///< Where its name is, or else where it starts.
    std::vector<SymbolId> parameters = {};
    StatementId body = {}; ///< A `Block`. Null for a prototype.
};

/// A stretch of the source in which names can be declared.
struct Scope {
    ScopeId parent;
    SourceRange range;
};

/// How a language writes special characters in its strings.
struct Escapes {
    char mark = '\0';    ///< What starts an escape. NUL if the language has none.
    std::string letters; ///< The letters that may follow the mark.
};

inline constexpr ScopeId file_scope{0};

struct Tree {
    Types types;
    IdVector<ExpressionId, Expression> expressions;
    IdVector<StatementId, Statement> statements;
    IdVector<SymbolId, Symbol> symbols;
    IdVector<FunctionId, Function> functions; ///< Each comes after the function around it.
    IdVector<ScopeId, Scope> scopes;
    IdVector<TextId, std::string> texts;

    /// What stands at the top of the file. Globals whose values are not constants get them in this
    /// order, when `main` starts.
    std::vector<StatementId> declarations;
    FunctionId main; ///< Null in a library.

    // What messages need to know about the language.
    TypeSpeller speller = spell_plainly;
    Escapes escapes;
    bool needs_a_global = false; ///< A program must declare a variable, even if it uses none.

    const Expression& operator[](ExpressionId id) const { return expressions[id]; }
    const Statement& operator[](StatementId id) const { return statements[id]; }
    const Symbol& operator[](SymbolId id) const { return symbols[id]; }
    const Function& operator[](FunctionId id) const { return functions[id]; }
    const Scope& operator[](ScopeId id) const { return scopes[id]; }
    const std::string& operator[](TextId id) const { return texts[id]; }

    TypeId type_of(ExpressionId id) const { return expressions[id].type; }
    /// As the file's language writes it.
    std::string spell(TypeId type) const { return speller(types, type); }
    /// What is inside any conversions.
    ExpressionId unconverted(ExpressionId id) const;
    /// The `Name` at the root of a variable or of an array's cell. Null for other expressions.
    ExpressionId root_name(ExpressionId place) const;
    /// The symbol of that name, or null.
    SymbolId root_symbol(ExpressionId place) const;
    /// The value that a variable is declared with, or null.
    ExpressionId initial_value(SymbolId variable) const;
    /// The bytes of a string literal, or null for any other expression.
    const std::string* literal_text(ExpressionId id) const;
    /// Whether another module defines the symbol.
    bool is_external(const Symbol& symbol) const;
    /// Whether this is a buffer that grows to hold its initial value.
    bool is_elastic(SymbolId variable) const;
};

/// How many characters of a buffer a text takes. A character is a byte and the continuation
/// bytes of UTF-8 after it, of which there are at most three.
std::int64_t buffer_length(std::string_view text);

} // namespace polyc::checked
