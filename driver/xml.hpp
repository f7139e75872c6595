// Keeps users' text as text in XML.
#pragma once

#include <string>
#include <string_view>

namespace polyc::driver {

/// Fit for an element or a quoted attribute. What XML cannot hold becomes `\xNN`.
std::string escape_xml(std::string_view text);

} // namespace polyc::driver
