// Prints a front-end's tokens and syntax tree.
#pragma once

#include "frontends/common/language.hpp"

#include <span>

namespace polyc {

/// A line for each item: its line and column, then its kind and text, indented by its depth.
std::string outline_as_text(std::span<const OutlineItem> items, const SourceFile& file);
/// An XML document of nested `node` elements.
std::string outline_as_xml(std::span<const OutlineItem> items, const SourceFile& file);

} // namespace polyc
