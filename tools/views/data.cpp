#include "tools/views/data.hpp"

#include "runtime/vm/help.hpp"

#include <nlohmann/json.hpp>

namespace polyc::views {

std::string_view form_of(const Language& language, const LanguageList& languages) {
    return languages.is_front_end(language) ? "source" : is_vm_code(language) ? "vm" : "ir";
}

Json source_json(const Unit& unit, const Compilation& compilation) {
    Json diagnostics = Json::array();
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
        diagnostics.push_back({{"severity", name_of(diagnostic.severity)},
                               {"line", line_of(diagnostic.position, compilation.sources)},
                               {"text", render(diagnostic, compilation.sources)}});
    }
    Json source = {{"file", unit.file->name()},
                   {"language", unit.language->title},
                   {"form", form_of(*unit.language, compilation.languages)},
                   {"text", unit.file->text()}};
    source["tokens"] = outline_json(unit.translation.tokens, compilation.sources);
    source["diagnostics"] = std::move(diagnostics);
    return source;
}

Json outline_json(std::span<const OutlineItem> items, const Sources& sources) {
    Json list = Json::array();
    for (const OutlineItem& item : items) {
        const std::size_t line = line_of(item.position, sources);
        std::size_t before = 0;
        if (const SourceFile* file = sources.file_of(item.position))
            before = file->text().data() + file->offset_of(item.position) - file->line(line).data();
        Json::array_t fields;
        fields.reserve(5);
        fields.emplace_back(item.kind);
        fields.emplace_back(item.text);
        for (const std::size_t number : {line, before, std::size_t{item.depth}})
            fields.emplace_back(number);
        list.emplace_back(std::move(fields));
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

Json vm_help_json() {
    Json help;
    for (std::size_t at = 0; at < vm::opcode_table.size(); ++at) {
        const vm::InstructionHelp one = vm::help_for(static_cast<vm::Opcode>(at));
        help[std::string(vm::opcode_table[at].mnemonic)] = {one.form, one.meaning, one.stack};
    }
    return help;
}

std::string dump(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

} // namespace polyc::views
