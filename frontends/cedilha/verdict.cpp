#include "frontends/cedilha/verdict.hpp"

#include <algorithm>

namespace polyc::cedilha {

std::string verdict(Question question, const Diagnostics& diagnostics) {
    if (question == Question::Syntax)
        return diagnostics.has_errors() ? "NO" : "YES";
    const std::vector<Diagnostic> found = diagnostics.sorted();
    std::string columns;
    for (const Code code : {Code::UndeclaredFunction, Code::UndeclaredVariable,
                            Code::RedeclaredFunction, Code::RedeclaredVariable, Code::NameClash}) {
        columns += columns.empty() ? "" : "\t";
        columns += std::ranges::count(found, code, &Diagnostic::code) > 0 ? "YES" : "NO";
    }
    return columns;
}

} // namespace polyc::cedilha
