// The languages that this compiler reads: its front-ends, then IR text and VM code.
#pragma once

#include "frontends/common/language.hpp"

#include <span>

namespace polyc {

/// VM code is run as it is, so it has no front-end.
inline bool is_vm_code(const Language& language) {
    return language.translate == nullptr;
}

class LanguageList {
public:
    explicit LanguageList(std::vector<Language> front_ends = {});

    std::span<const Language> all() const { return languages_; }
    /// False for IR text and VM code. `language` is one of `all`.
    bool is_front_end(const Language& language) const { return &language < &all().last(2)[0]; }

    /// Throws a `Failure` that lists the names if there is no such language.
    const Language& named(std::string_view name) const;
    /// By the extension, in any letter case. Null if no language has it.
    const Language* of_file(std::string_view path) const;
    /// Such as "gr8, mml, ir, vm".
    std::string names() const;

private:
    std::vector<Language> languages_;
};

} // namespace polyc
