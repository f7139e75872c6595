#include "support/path.hpp"

namespace polyc {

std::string_view file_name_of(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

std::string_view extension_of(std::string_view path) {
    const std::string_view name = file_name_of(path);
    const std::size_t dot = name.rfind('.');
    return dot == std::string_view::npos || dot == 0 ? std::string_view() : name.substr(dot);
}

std::string_view without_extension(std::string_view path) {
    return path.substr(0, path.size() - extension_of(path).size());
}

} // namespace polyc
