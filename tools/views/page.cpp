#include "tools/views/page.hpp"

#include "support/xml.hpp"
#include "tools/views/assets.hpp"

#include <nlohmann/json.hpp>

namespace polyc::views {
namespace {

/// Without a `<` no text can end the script element that holds it.
std::string for_script(std::string_view json) {
    std::string safe;
    for (std::size_t at = json.find('<'); at != std::string_view::npos; at = json.find('<')) {
        safe.append(json.substr(0, at)).append("\\u003c");
        json.remove_prefix(at + 1);
    }
    return safe.append(json);
}

} // namespace

std::string make_page(std::string_view view, std::string_view title, const Json& data) {
    // The template is read once, from left to right, so what is put in is never searched.
    std::string page;
    const auto expand = [&](const auto& self, std::string_view rest) -> void {
        for (std::size_t open = rest.find("{{"); open != rest.npos; open = rest.find("{{")) {
            const std::size_t close = rest.find("}}", open);
            const std::string_view name = rest.substr(open + 2, close - open - 2);
            page += rest.substr(0, open);
            rest.remove_prefix(close + 2);
            if (name == "title")
                page += escape_xml(title);
            else if (name == "data")
                page += for_script(dump(data, -1));
            else if (name == "view.html")
                self(self, asset(fmt::format("{}.html", view)));
            else
                page += asset(name);
        }
        page += rest;
    };
    expand(expand, asset("page.html"));
    return page;
}

} // namespace polyc::views
