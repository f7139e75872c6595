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

Json source_json(const Unit& unit, const Compilation& compilation) {
    Json diagnostics = Json::array();
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
        diagnostics.push_back({{"severity", name_of(diagnostic.severity)},
                               {"line", line_of(diagnostic.position, compilation.sources)},
                               {"text", render(diagnostic, compilation.sources)}});
    }
    return {{"file", unit.file->name()},
            {"language", unit.language->title},
            {"text", unit.file->text()},
            {"tokens", outline_json(unit.translation.tokens, compilation.sources)},
            {"diagnostics", std::move(diagnostics)}};
}

Json outline_json(std::span<const OutlineItem> items, const Sources& sources) {
    Json list = Json::array();
    for (const OutlineItem& item : items) {
        const std::size_t line = line_of(item.position, sources);
        std::size_t before = 0;
        if (const SourceFile* file = sources.file_of(item.position))
            before = file->text().data() + file->offset_of(item.position) - file->line(line).data();
        list.push_back({item.kind, item.text, line, before, item.depth});
    }
    return list;
}

Json rows_json(const PackedRows& rows) {
    return {{"text", rows.text}, {"origins", rows.origins}};
}

Json listing_json(const Listing& listing, const Sources& sources) {
    Json json = rows_json(pack(rows_of(listing), sources));
    json["instructions"] = listing.instruction_count;
    return json;
}

Json code_json(const std::optional<Build>& build, const Sources& sources) {
    return build ? listing_json(*build->listing, sources) : Json();
}

std::string dump(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string make_page(std::string_view view, std::string_view title, const Json& data,
                      std::string_view extra) {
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
            else if (name == "extra")
                page += extra;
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
