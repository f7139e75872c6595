#include "frontends/common/scopes.hpp"

#include "frontends/common/undeclared.hpp"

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
    std::vector<std::string_view> fitting;
    if (!diagnostics_.is_full() && bindings_.size() < comparisons_left_) {
        for (std::size_t index = bindings_.size(); index-- > 0;) {
            const NameId visible = bindings_[index].name;
            if (innermost_[visible].index == index && fits(innermost_[visible], name, code))
                fitting.push_back(tree_.tokens.names[visible]);
        }
        comparisons_left_ -= bindings_.size();
    }
    if (!undeclared_)
        undeclared_ = std::make_shared<UndeclaredNames>(tree_, diagnostics_);
    undeclared_->report(name, code, fitting);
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
