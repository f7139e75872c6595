#include "compiler/json_diagnostic.hpp"

#include "support/source.hpp"

#include <nlohmann/json.hpp>

namespace polyc {
namespace {

using Json = nlohmann::ordered_json;

Json place(Position position, const Sources& sources) {
    const SourceFile* file = sources.file_of(position);
    Json object;
    object["file"] = file != nullptr ? file->name() : "";
    object["line"] = file != nullptr ? file->line_of(position) : 0;
    object["column"] = file != nullptr ? file->column_of(position) : 0;
    return object;
}

std::string line_of(const Json& object) {
    // A file's name need not be UTF-8.
    return object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace

std::string render_json(const Diagnostic& diagnostic, const Sources& sources) {
    Json object = place(diagnostic.position, sources);
    const Json end = place(diagnostic.range ? diagnostic.range.end : diagnostic.position, sources);
    object["end_line"] = end["line"];
    object["end_column"] = end["column"];
    object["severity"] = name_of(diagnostic.severity);
    object["code"] = name_of(diagnostic.code);
    object["message"] = diagnostic.message;
    if (!diagnostic.hint.empty())
        object["hint"] = diagnostic.hint;
    for (const Note& note : diagnostic.notes) {
        Json entry = place(note.position, sources);
        entry["message"] = note.message;
        object["notes"].push_back(std::move(entry));
    }
    return line_of(object);
}

std::string render_json(const ir::Remark& remark, const Sources& sources) {
    Json object = place(remark.loop, sources);
    const Json end = object;
    object["end_line"] = end["line"];
    object["end_column"] = end["column"];
    object["severity"] = "remark";
    object["code"] = remark.is_vectorised ? "vectorised" : "not-vectorised";
    object["message"] = remark.message;
    if (remark.cause) {
        Json note = place(remark.cause, sources);
        note["message"] = "because of this";
        object["notes"].push_back(std::move(note));
    }
    return line_of(object);
}

} // namespace polyc
