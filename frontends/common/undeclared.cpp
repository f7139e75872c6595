#include "frontends/common/undeclared.hpp"

#include "frontends/common/parts.hpp"
#include "support/spelling.hpp"

#include <algorithm>
#include <cctype>

namespace polyc::frontend {
namespace {

/// Of a name that is declared more often than this, the other declarations are not searched.
constexpr int most_declarations = 100;

} // namespace

UndeclaredNames::UndeclaredNames(const Tree& tree, Diagnostics& diagnostics)
    : tree_(tree), diagnostics_(diagnostics) {
    if (tree.stages != nullptr)
        adviser_.emplace(*tree.stages, tree.tokens);
    for (const NodeRecord& record : tree.records) {
        const Node node(tree, record);
        if (!node.is(Kind::Variable) && !node.is(Kind::Parameter) && !node.is(Kind::Function))
            continue;
        for (const Node child : node) {
            if (child.is(Kind::Name)) {
                declarations_.emplace(child.name(), Declaration{node, child});
                break;
            }
        }
    }
}

void UndeclaredNames::report(Node name, Code code, std::span<const std::string_view> fitting) {
    const bool is_called = code == Code::UndeclaredFunction;
    const auto report_with = [&](std::string_view ending) {
        diagnostics_.error(name.range(), code, "{}{} is not declared{}",
                           is_called ? "the function " : "", quote(name.text()), ending);
    };
    if (diagnostics_.is_full())
        return report_with("");
    const Declaration* declaration = find_declaration(name, is_called);
    if (declaration == nullptr && adviser_) {
        if (const std::optional<Advice> advice = adviser_->on_undeclared(&name.token())) {
            report_with("");
            diagnostics_.underline(range_of(advice->tokens));
            return adviser_->attach(*advice, diagnostics_);
        }
    }
    if (is_echo(name, code))
        return;

    // A slip is likelier than the use of another function's variable.
    std::string_view near = nearest_word(name.text(), fitting);
    const auto is_foreign = [&](const Declaration& it) {
        const Node owner = outermost_at(it.name.position());
        return owner.is(Kind::Function) && owner.id() != it.whole.id() &&
               owner.id() != outermost_at(name.position()).id();
    };
    if (declaration != nullptr && (near.empty() || !is_foreign(*declaration))) {
        report_with(declaration->name.position() > name.position() && !is_foreign(*declaration)
                        ? " yet"
                        : " here");
        if (!is_foreign(*declaration))
            return point_to(*declaration, name, is_called);
        return diagnostics_.note(declaration->name.position(),
                                 "this {} belongs to another function", quote(name.text()));
    }
    if (near.empty() && adviser_)
        near = adviser_->keyword_for(&name.token());
    if (!near.empty()) {
        report_with(fmt::format("; did you mean '{}'?", near));
        return diagnostics_.fix(name.range(), std::string(near));
    }
    report_with("");
    if (!is_called && !explain_hyphen(name, fitting))
        advise(Idea::Declaration);
}

Node UndeclaredNames::outermost_at(Position position) const {
    const Nodes parts = Parts(tree_.root()).rest();
    std::size_t low = 0;
    for (std::size_t high = parts.size(); high - low > 1;) {
        const std::size_t middle = (low + high) / 2;
        (parts[middle].start() <= position ? low : high) = middle;
    }
    return parts[low];
}

/// Whether the mistake has been reported: at another use, or as a declaration that lacks its name.
bool UndeclaredNames::is_echo(Node name, Code code) {
    const std::vector<Position>& gaps = tree_.lost_names;
    if (lost_.size() < gaps.size() && gaps[lost_.size()] < name.position())
        lost_.insert(name.name());
    const Position function =
        code == Code::UndeclaredFunction ? Position() : outermost_at(name.position()).start();
    return lost_.contains(name.name()) || !reported_.emplace(name.name(), code, function).second;
}

/// The declaration that the use most likely means: one in the same function, or else a global one.
const UndeclaredNames::Declaration* UndeclaredNames::find_declaration(Node name,
                                                                      bool is_called) const {
    const Phrasebook* book = tree_.tokens.phrasebook;
    const bool calls_variables = book != nullptr && book->find(Idea::SelfCall) != nullptr;
    const NodeId home = outermost_at(name.position()).id();
    const Declaration* best = nullptr;
    int best_rank = -1;
    auto [entry, end] = declarations_.equal_range(name.name());
    for (int count = 0; entry != end && count < most_declarations; ++entry, ++count) {
        const Declaration& declaration = entry->second;
        if (declaration.whole.is(Kind::Function) != (is_called && !calls_variables))
            continue;
        const Node owner = outermost_at(declaration.name.position());
        const int rank = owner.id() == home                                                  ? 2
                         : owner.id() == declaration.whole.id() || !owner.is(Kind::Function) ? 1
                                                                                             : 0;
        const bool is_before = declaration.name.position() < name.position();
        if (rank > best_rank || (rank == best_rank && is_before)) {
            best = &declaration;
            best_rank = rank;
        }
    }
    return best;
}

void UndeclaredNames::point_to(const Declaration& declaration, Node name, bool is_called) {
    const Position place = declaration.name.position();
    if (place > name.position()) {
        diagnostics_.note(place, "{} is declared later, here", quote(name.text()));
        if (is_called)
            advise(Idea::LaterFunction);
        else
            diagnostics_.hint("move the declaration before its first use");
    } else if (declaration.whole.range().contains(name.position())) {
        diagnostics_.note(place, "{} can be used only after its declaration ends",
                          quote(name.text()));
        if (is_called)
            advise(Idea::SelfCall);
    } else {
        diagnostics_.note(place, "{} is declared here, in a scope that has ended",
                          quote(name.text()));
        diagnostics_.hint("declare it in a block that holds both places");
    }
}

/// Where a name may have hyphens, `n-1` is one name and not a subtraction.
bool UndeclaredNames::explain_hyphen(Node name, std::span<const std::string_view> visible) {
    const std::string_view word = name.text();
    const std::size_t hyphen = word.rfind('-');
    const Phrasebook* book = tree_.tokens.phrasebook;
    const Phrase* minus = book == nullptr ? nullptr : book->find(Idea::Subtract);
    if (hyphen == std::string_view::npos || minus == nullptr)
        return false;
    const auto is_visible = [&](std::string_view part) {
        return std::ranges::count(visible, part) > 0;
    };
    const std::string_view left = word.substr(0, hyphen);
    const std::string_view right = word.substr(hyphen + 1);
    if (word.ends_with("--") && is_visible(word.substr(0, hyphen - 1))) {
        diagnostics_.hint("'-' is part of a name; to subtract, write '{} {} 1'",
                          word.substr(0, hyphen - 1), minus->spelling);
        return true;
    }
    const bool is_number =
        !right.empty() && right.find_first_not_of("0123456789") == std::string_view::npos;
    if (!is_visible(left) || (!is_number && !is_visible(right)))
        return false;
    const std::string repair = fmt::format("{} {} {}", left, minus->spelling, right);
    diagnostics_.hint("'-' is part of a name; to subtract, write '{}'", repair);
    diagnostics_.fix(name.range(), repair);
    return true;
}

void UndeclaredNames::advise(Idea idea) {
    const Phrasebook* book = tree_.tokens.phrasebook;
    if (const Phrase* phrase = book == nullptr ? nullptr : book->find(idea))
        diagnostics_.hint("{}", phrase->advice);
}

} // namespace polyc::frontend
