#include "tools/suites/assembly.hpp"

#include "support/wording.hpp"
#include "tools/toolchain/toolchain.hpp"

#include <algorithm>
#include <cctype>

namespace polyc::suites {
namespace {

bool is_in_word(unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '.' || byte == '$';
}

} // namespace

Backend target_of(std::string_view assembly) {
    bool has_wide_registers = false;
    std::string previous;
    while (!assembly.empty()) {
        std::size_t length =
            std::find_if_not(assembly.begin(), assembly.end(), is_in_word) - assembly.begin();
        if (length > 0) {
            std::string word = lower_case(assembly.substr(0, length));
            if (previous == "bits" && (word == "32" || word == "64"))
                return word == "64" ? Backend::X64 : Backend::X86;
            if (word == "esp")
                return Backend::X86;
            has_wide_registers |= word == "rsp" || word == "rbp" || word == "rax" || word == "rdi";
            previous = std::move(word);
        } else if (assembly[0] == ';' || assembly[0] == '"' || assembly[0] == '\'') {
            length = std::min(assembly.find('\n'), assembly.size()); // A comment, or data.
        }
        assembly.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return has_wide_registers ? Backend::X64 : Backend::X86;
}

std::array<std::vector<std::string>, 2>
assembling_commands(const std::string& assembly, const std::string& executable, Backend target,
                    const std::vector<std::string>& runtime_folders) {
    const bool is_i386 = target == Backend::X86;
    const std::string object = executable + ".o";
    const std::string library =
        toolchain::runtime_library({.backend = target, .runtime_folders = runtime_folders});
    return {{{"yasm", is_i386 ? "-felf32" : "-felf64", "-o", object, assembly},
             {"ld", is_i386 ? "-melf_i386" : "-melf_x86_64", "-znoexecstack", "-o", executable,
              object, library}}};
}

} // namespace polyc::suites
