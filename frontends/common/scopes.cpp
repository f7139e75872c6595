#include "frontends/common/scopes.hpp"

#include "support/spelling.hpp"

namespace polyc::frontend {

NameTable::NameTable(const Tree& tree, Diagnostics& diagnostics)
    : tree_(tree), diagnostics_(diagnostics), innermost_(tree.tokens.names.size()) {}

bool NameTable::is_declared_here(Node name) const {
    const BindingId binding = innermost(name);
    return binding && (starts_.empty() || binding.index >= starts_.back());
}

void NameTable::bind(Node name) {
    bindings_.push_back({name.name(), name.position(), innermost(name)});
    innermost_[name.name()] = BindingId(bindings_.size() - 1);
}

std::size_t NameTable::close_scope() {
    for (; bindings_.size() > starts_.back(); bindings_.pop_back())
        innermost_[bindings_.back().name] = bindings_.back().hidden;
    starts_.pop_back();
    return bindings_.size();
}

void NameTable::report_undeclared(Node name, Code code) {
    if (tree_.doubtful_names[name.name()])
        return;
    std::vector<std::string_view> candidates;
    if (!diagnostics_.is_full() && bindings_.size() < comparisons_left_) {
        for (auto binding = bindings_.rbegin(); binding != bindings_.rend(); ++binding)
            candidates.push_back(tree_.tokens.names[binding->name]);
        for (const std::string_view keyword : tree_.tokens.keywords()) {
            if (keyword.size() > 2) // Too many words are one letter away from `to` or `if`.
                candidates.push_back(keyword);
        }
        comparisons_left_ -= std::min(comparisons_left_, candidates.size());
    }
    diagnostics_.error(name.position(), code, "{}{} is not declared{}",
                       code == Code::UndeclaredFunction ? "the function " : "", quote(name.text()),
                       did_you_mean(name.text(), candidates));
}

void NameTable::report_redeclared(Node name, Code code) {
    diagnostics_.error(name.position(), code, "{} is already declared", quote(name.text()));
    note_declaration(name);
}

void NameTable::note_declaration(Node name) {
    diagnostics_.note(bindings_[innermost(name).index].position, "{} was first declared here",
                      quote(name.text()));
}

} // namespace polyc::frontend
