// What every warning is given, and the list of them. The comments say which file has which.
#pragma once

#include "frontends/warnings/flow.hpp"
#include "frontends/warnings/survey.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"
#include "support/wording.hpp"

namespace polyc::warnings {

struct Context {
    const Tree& tree;
    const SourceFile& file;
    Diagnostics& diagnostics;
    Survey survey{tree};
    Flow flow{tree};

    /// As the program writes it.
    std::string_view text(SourceRange range) const {
        return file.text().substr(file.offset_of(range.start),
                                  range.end.offset - range.start.offset);
    }
};

// variables.cpp
void warn_of_unused_variables(const Context& context);
void warn_of_dangling_addresses(const Context& context);

// slips.cpp
void warn_of_statements(const Context& context);
void warn_of_expressions(const Context& context);

// control.cpp
void warn_of_missing_returns(const Context& context);
void warn_of_unreachable_code(const Context& context);
void warn_of_endless_loops(const Context& context);

// recursion.cpp
void warn_of_endless_recursion(const Context& context);

// indices.cpp
void warn_of_indices(const Context& context);

} // namespace polyc::warnings
