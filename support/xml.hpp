// Keeps users' text as text in XML.
#pragma once

#include <string>
#include <string_view>

namespace polyc {

/// For the text of an element. A byte that XML cannot hold becomes `\xNN`.
std::string escape_xml(std::string_view text);

/// For a quoted attribute, where a reader would turn a bare tab or line feed into a space.
std::string escape_xml_attribute(std::string_view text);

} // namespace polyc
