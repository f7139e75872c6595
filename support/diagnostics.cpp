#include "support/diagnostics.hpp"

#include <algorithm>
#include <cassert>

namespace polyc {
namespace {

bool reaches(SourceRange range, Position position) {
    return range.start <= position && position <= range.end;
}

} // namespace

void Diagnostics::report(Severity severity, Code code, Position position, fmt::string_view format,
                         fmt::format_args args) {
    const bool is_echo =
        std::ranges::any_of(covered_, [&](SourceRange range) { return reaches(range, position); });
    if (is_echo || (severity == Severity::Warning && policy_ == WarningPolicy::Ignore)) {
        dropped_last_ = true;
        return;
    }
    if (policy_ == WarningPolicy::AsErrors)
        severity = Severity::Error;
    const std::size_t count = ++(severity == Severity::Error ? errors_ : warnings_);
    dropped_last_ = limit_ != 0 && count > limit_;
    if (!dropped_last_)
        kept_.push_back({severity, code, position, fmt::vformat(format, args), {}});
}

void Diagnostics::add_note(Position position, fmt::string_view format, fmt::format_args args) {
    assert(dropped_last_ || !kept_.empty());
    if (!dropped_last_)
        kept_.back().notes.push_back({position, fmt::vformat(format, args)});
}

void Diagnostics::add_hint(fmt::string_view format, fmt::format_args args) {
    if (!dropped_last_)
        kept_.back().hint = fmt::vformat(format, args);
}

void Diagnostics::underline(SourceRange range) {
    if (!dropped_last_)
        kept_.back().range = range;
}

void Diagnostics::fix(SourceRange range, std::string replacement) {
    if (!dropped_last_)
        kept_.back().fix = {range, std::move(replacement)};
}

void Diagnostics::cover(SourceRange range) {
    assert(has_errors());
    covered_.push_back(range);
    if (dropped_last_)
        return;
    const Position cause = kept_.back().position;
    errors_ -= std::erase_if(kept_, [&](const Diagnostic& other) {
        return other.severity == Severity::Error && other.position > cause &&
               reaches(range, other.position);
    });
}

void Diagnostics::underline_rest(const std::function<SourceRange(Position)>& range_at) {
    for (Diagnostic& diagnostic : kept_) {
        if (!diagnostic.range)
            diagnostic.range = range_at(diagnostic.position);
    }
}

std::vector<Diagnostic> Diagnostics::sorted() const {
    std::vector<Diagnostic> all = kept_;
    std::stable_sort(all.begin(), all.end(),
                     [](const auto& a, const auto& b) { return a.position < b.position; });
    return all;
}

} // namespace polyc
