// Finds the programs of a suite, and reads what each must do from the files beside it.
#pragma once

#include "compiler/language_list.hpp"

namespace polyc::suites {

/// Both ends are included.
struct LineRange {
    std::size_t first = 0;
    std::size_t last = 0;
};

/// One program, and what is expected of it.
struct TestCase {
    std::string path;
    const Language* language = nullptr;
    bool has_foreign_extension = false; ///< The path's extension does not tell the language.
    bool must_be_refused = false;
    std::string source;

    std::string input_path; ///< Empty if there is no NAME.in.
    std::string input;
    std::vector<std::string> arguments;
    std::string output_path;           ///< Where NAME.out is, or would be.
    std::optional<std::string> output; ///< The bytes of NAME.out, not yet decoded.
    std::string status_path;
    std::optional<int> status;
    std::optional<LineRange> lines; ///< From NAME.line: a refusal must name one of these.
    std::string defect;  ///< Why one of those files could not be read. Such a test fails.
    std::string skipped; ///< Why another compiler is not to be judged by it. Usually empty.
};

struct Suite {
    std::vector<TestCase> tests; ///< In the order of their paths.
    /// The valid programs that a filter or a shard left out, with only their sources read. They can
    /// still show that a compiler does not refuse everything.
    std::vector<TestCase> controls;
};

/// Which programs to take.
struct Selection {
    std::vector<std::string> paths; ///< Programs, and folders to search.
    /// If set, only programs in this language. A named file of an unknown kind is taken to be one.
    const Language* language = nullptr;
    std::string filter = {}; ///< Only programs whose path has this text.
    bool includes_vm_code = true;
    /// Of the programs that remain, every `shard_count`-th is taken, from number `shard` on.
    std::size_t shard = 1;
    std::size_t shard_count = 1;
};

/// Throws a `Failure` if there are no tests in any shard.
Suite find_suite(const Selection& selection, const LanguageList& languages);

/// Throws a `Failure` if writing `report` would destroy a file of the suite.
void refuse_to_overwrite(const Suite& suite, const std::string& report);

} // namespace polyc::suites
