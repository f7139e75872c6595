// The ways to make a program smaller. Each function proposes edits, and need not be sure of them:
// the front-end and the interpreter turn down the wrong ones before the compiler is called.
#pragma once

#include "tools/reducer/draft.hpp"
#include "tools/reducer/probes.hpp"

namespace polyc::reducer {

/// How the language says the few things that an edit adds. They are learnt from the program.
struct Phrases {
    explicit Phrases(const Draft& draft);

    /// A statement that prints an expression. Empty if the program printed nothing.
    std::string print(const std::string& expression) const;
    std::string number(std::int64_t value) const;

    std::optional<std::pair<std::string, std::string>> around_printed;
    std::string if_word;
    std::string minus = "-";
};

/// What the edits are made from.
struct Material {
    const Draft& draft;
    const checked::Tree& tree;
    const Phrases& phrases;
    SeenValues seen = {}; ///< Filled only for the passes that ask for it.

    /// Some values that an integer expression had, in the order in which it had them.
    std::vector<std::int64_t> values_of(checked::ExpressionId id) const;
};

using Edits = std::vector<Edit>;

// statement_edits.cpp
Edits delete_statements(const Material& material);
Edits unwrap_statements(const Material& material);
Edits print_parts(const Material& material);

// variable_edits.cpp
/// One edit, or none.
Edits delete_all_unused(const Material& material);
Edits delete_each_unused(const Material& material);
Edits remove_variables(const Material& material);
/// What deletes the declarations of these symbols, with their prototypes.
std::vector<Splice> undeclare(const Draft& draft, const std::vector<checked::SymbolId>& symbols);

// function_edits.cpp
Edits inline_functions(const Material& material);
Edits delete_parameters(const Material& material);

// expression_edits.cpp
Edits simplify_expressions(const Material& material);

// token_edits.cpp
Edits delete_tokens(const Material& material);
Edits simplify_literals(const Material& material);
Edits shorten_input(const Material& material);

// tidying.cpp
/// Drops comments and spare blank lines, and joins the lines of a list.
Example tidy_layout(const Draft& draft);
Example shorten_names(const Draft& draft);

} // namespace polyc::reducer
