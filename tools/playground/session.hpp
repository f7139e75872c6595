// The compiler as the playground's page sees it: requests and answers in JSON. page/protocol.js
// describes each of them.
#pragma once

#include "tools/lsp/analysis.hpp"
#include "tools/playground/debugger.hpp"

namespace polyc::playground {

class Session {
public:
    explicit Session(std::vector<Language> front_ends) : languages_(std::move(front_ends)) {}

    /// A request that cannot be met is answered with `{"failure": MESSAGE}`.
    std::string answer(std::string_view request);

private:
    Json dispatch(const Json& request);
    Json catalogue() const;
    Json open(const Json& request) const;
    Json check(const Json& request);
    Json explain(const Json& request) const;
    Json list(const Json& request) const;
    Json translate(const Json& request) const;
    Json start(const Json& request);
    Json aim(const Json& request);
    Json work(const Json& request);

    std::unique_ptr<Compilation> compile(const Json& program, CompileOptions options) const;
    const lsp::Analysis& analysis() const;
    Debugger& debugger() const;

    LanguageList languages_;
    std::unique_ptr<lsp::Analysis> analysis_; ///< Of the text that was checked last.
    std::unique_ptr<Compilation> running_;    ///< What the debugger's program was built from.
    std::unique_ptr<Debugger> debugger_;
};

} // namespace polyc::playground
