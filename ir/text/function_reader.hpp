// Reads the parameters and the body of one function. A name may be used before its definition, so
// uses are noted as they come and resolved at the closing brace.
#pragma once

#include "ir/module.hpp"
#include "ir/text/parser.hpp"

namespace polyc::ir::syntax {

/// An operand that is only a name so far.
struct Use {
    Token name;
    ValueId user;
    std::size_t index;
    Type stated;            ///< The type that the line gives the operand, or `Void`.
    bool is_callee = false; ///< True for the callee of a call that does not say `indirect`.
};

/// Reports a use whose type is not the one stated.
void check_type(Parser& parser, const Use& use, Type actual);

class FunctionReader {
public:
    FunctionReader(Parser& parser, Module& module, Function& function)
        : parser_(parser), module_(module), function_(function) {}

    /// Reads from `(` to `)`.
    void read_parameters();
    /// Reads the lines after `opening`, and returns the uses of symbols, which are left to resolve.
    std::vector<Use> read_body(const Token& opening);

private:
    template <class Key>
    struct Definition {
        Token name;
        Key key; ///< None if the line that defines the name had an error.
    };
    template <class Key>
    using Scope = std::unordered_map<std::string_view, Definition<Key>>;

    /// The labels that a terminator or a phi names.
    struct Targets {
        ValueId user;
        std::vector<Token> labels;
    };

    void read_label();
    void read_definition();
    ValueId read_instruction(Position position);
    Opcode read_opcode();
    Routine read_routine();
    void read_operands(ValueId value, Type stated);
    void read_operand(ValueId user, Type stated);
    void read_callee(ValueId call);
    void read_arguments(ValueId call);
    Token read_target() { return parser_.expect(TokenKind::Word, "a label"); }
    ValueId& define(const Token& name);
    void name_value(ValueId value, const Token& name);

    template <class Key>
    Key look_up(const Scope<Key>& scope, const Token& name, Code code, std::string_view kind);
    void resolve_values();
    void resolve_edges();
    void resolve_phi(const Targets& phi);

    Parser& parser_;
    Module& module_;
    Function& function_;
    BlockId block_;
    Scope<ValueId> values_;
    Scope<BlockId> labels_;
    std::vector<Use> uses_;
    std::vector<Targets> terminators_;
    std::vector<Targets> phis_;
};

/// Whether the next line begins a global or a function.
bool at_declaration(const Parser& parser);

} // namespace polyc::ir::syntax
