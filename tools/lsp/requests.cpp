#include "tools/lsp/requests.hpp"

#include "support/wording.hpp"
#include "tools/lsp/features.hpp"
#include "tools/lsp/markup.hpp"

namespace polyc::lsp {
namespace {

/// What the protocol calls a category, in each of the three places where it has a name for it.
struct Kinds {
    std::string_view token_type;
    int completion;
    int symbol;
};

/// In the order of `Category`.
constexpr std::array<Kinds, 10> kinds = {{{"variable", 6, 13},
                                          {"parameter", 6, 13},
                                          {"function", 3, 12},
                                          {"label", 18, 20},
                                          {"keyword", 14, 0},
                                          {"type", 14, 0},
                                          {"operator", 24, 0},
                                          {"number", 12, 0},
                                          {"string", 12, 0},
                                          {"comment", 1, 0}}};

const Kinds& kinds_of(Category category) {
    return kinds[static_cast<std::size_t>(category)];
}

// Places.

Point read_point(const Json& position) {
    const auto read = [&](const char* key) {
        return static_cast<std::size_t>(
            std::max<std::int64_t>(position.at(key).get<std::int64_t>(), 0));
    };
    return {read("line"), read("character")};
}

Position cursor_of(const Subject& subject, const Json& parameters) {
    return subject.document.position_of(read_point(parameters.at("position")));
}

Json write_point(Point point) {
    Json position;
    position["line"] = point.line;
    position["character"] = point.column;
    return position;
}

Json write_range(const Subject& subject, SourceRange range) {
    Json written;
    written["start"] = write_point(subject.document.point_of(range.start));
    written["end"] = write_point(subject.document.point_of(range.end));
    return written;
}

Json write_location(const Subject& subject, SourceRange range) {
    return {{"uri", subject.uri}, {"range", write_range(subject, range)}};
}

Json write_edit(const Subject& subject, SourceRange range, std::string_view text) {
    return {{"range", write_range(subject, range)}, {"newText", text}};
}

Json workspace_edit(const Subject& subject, Json edits) {
    Json edit;
    edit["changes"][subject.uri] = std::move(edits);
    return edit;
}

// Diagnostics, and their repairs.

/// Some diagnostics, and all notes, have only a position. The word that starts there stands for it.
SourceRange word_at(const Subject& subject, Position position) {
    return position ? subject.document.analysis().word_from(position) : SourceRange();
}

SourceRange underlined(const Subject& subject, const Diagnostic& diagnostic) {
    return diagnostic.range ? diagnostic.range : word_at(subject, diagnostic.position);
}

Json write_note(const Subject& subject, const Note& note) {
    return {{"location", write_location(subject, word_at(subject, note.position))},
            {"message", note.message}};
}

Json write_diagnostic(const Subject& subject, const Diagnostic& diagnostic) {
    Json written = {{"range", write_range(subject, underlined(subject, diagnostic))},
                    {"severity", diagnostic.severity == Severity::Error ? 1 : 2},
                    {"code", name_of(diagnostic.code)},
                    {"source", "polyc"}};
    std::string message = diagnostic.message;
    if (!diagnostic.hint.empty())
        message += "\nhint: " + diagnostic.hint;
    for (const Note& note : diagnostic.notes) {
        if (note.position)
            written["relatedInformation"].push_back(write_note(subject, note));
        else
            message += "\nnote: " + note.message;
    }
    written["message"] = std::move(message);
    constexpr int unnecessary = 1; // An editor fades such text.
    if (diagnostic.code == Code::UnusedVariable || diagnostic.code == Code::UnreachableCode)
        written["tags"].push_back(unnecessary);
    return written;
}

std::string title_of(const Analysis& analysis, const Fix& fix) {
    const std::string_view old = analysis.text(fix.range);
    const std::string replacement = in_quotes(visible(fix.replacement));
    if (old.empty())
        return "Insert " + replacement;
    if (fix.replacement.empty())
        return "Delete " + in_quotes(visible(old));
    return fmt::format("Replace {} with {}", in_quotes(visible(old)), replacement);
}

/// Offers the repairs of the lines asked about, since a cursor is seldom exactly on the mistake.
Json code_actions(const Subject& subject, const Json& parameters) {
    const Span wanted = read_span(parameters.at("range"));
    const Json only = parameters.value("/context/only"_json_pointer, Json());
    Json actions = Json::array();
    if (only.is_array() && std::find(only.begin(), only.end(), "quickfix") == only.end())
        return actions;
    const Analysis& analysis = subject.document.analysis();
    for (const Diagnostic& diagnostic : analysis.diagnostics()) {
        const Span span = subject.document.span_of(underlined(subject, diagnostic));
        if (!diagnostic.fix || span.end.line < wanted.start.line ||
            span.start.line > wanted.end.line)
            continue;
        const Json edit = write_edit(subject, diagnostic.fix->range, diagnostic.fix->replacement);
        actions.push_back({{"title", title_of(analysis, *diagnostic.fix)},
                           {"kind", "quickfix"},
                           {"isPreferred", true},
                           {"diagnostics", Json::array({write_diagnostic(subject, diagnostic)})},
                           {"edit", workspace_edit(subject, Json::array({edit}))}});
    }
    return actions;
}

// The name at the cursor.

Json hover(const Subject& subject, const Json& parameters) {
    const Analysis& analysis = subject.document.analysis();
    const std::optional<Hover> found = hover_at(analysis, cursor_of(subject, parameters));
    if (!found)
        return nullptr;
    Json answer;
    answer["range"] = write_range(subject, found->range);
    answer["contents"]["kind"] = subject.client.reads_markdown ? "markdown" : "plaintext";
    answer["contents"]["value"] = subject.client.reads_markdown
                                      ? as_markdown(*found, analysis.language().name)
                                      : as_plain_text(*found);
    return answer;
}

std::vector<Occurrence> occurrences_at_cursor(const Subject& subject, const Json& parameters) {
    const Analysis& analysis = subject.document.analysis();
    const Occurrence* name = analysis.occurrence_at(cursor_of(subject, parameters));
    return name != nullptr ? analysis.occurrences_of(*name) : std::vector<Occurrence>();
}

Json definition(const Subject& subject, const Json& parameters) {
    for (const Occurrence& name : occurrences_at_cursor(subject, parameters)) {
        if (name.range.start == name.definition)
            return write_location(subject, name.range);
    }
    return nullptr;
}

/// The first one, which may be a prototype.
Json declaration(const Subject& subject, const Json& parameters) {
    for (const Occurrence& name : occurrences_at_cursor(subject, parameters)) {
        if (name.role == Role::Declaration)
            return write_location(subject, name.range);
    }
    return nullptr;
}

Json references(const Subject& subject, const Json& parameters) {
    const bool wants_all = parameters.value("/context/includeDeclaration"_json_pointer, true);
    Json locations = Json::array();
    for (const Occurrence& name : occurrences_at_cursor(subject, parameters)) {
        if (wants_all || name.role != Role::Declaration)
            locations.push_back(write_location(subject, name.range));
    }
    return locations;
}

Json highlights(const Subject& subject, const Json& parameters) {
    Json found = Json::array();
    for (const Occurrence& name : occurrences_at_cursor(subject, parameters)) {
        // The protocol numbers the roles in the same order, from 1.
        found.push_back({{"range", write_range(subject, name.range)},
                         {"kind", static_cast<int>(name.role) + 1}});
    }
    return found;
}

Json prepare_rename(const Subject& subject, const Json& parameters) {
    const Analysis& analysis = subject.document.analysis();
    const Position cursor = cursor_of(subject, parameters);
    if (analysis.occurrence_at(cursor) == nullptr)
        return nullptr;
    const SourceRange range = renamable_at(analysis, cursor).range;
    return {{"range", write_range(subject, range)}, {"placeholder", analysis.text(range)}};
}

Json rename(const Subject& subject, const Json& parameters) {
    const auto name = parameters.at("newName").get<std::string>();
    Json edits = Json::array();
    for (const Occurrence& place :
         rename_at(subject.document.analysis(), cursor_of(subject, parameters), name))
        edits.push_back(write_edit(subject, place.range, name));
    return workspace_edit(subject, std::move(edits));
}

// Help while typing.

Json completion(const Subject& subject, const Json& parameters) {
    const Completions found =
        complete_at(subject.document.analysis(), cursor_of(subject, parameters));
    const Json range = write_range(subject, found.replaced);
    Json items = Json::array();
    for (const Completion& word : found.words) {
        Json item;
        item["label"] = word.word;
        item["kind"] = kinds_of(word.category).completion;
        item["sortText"] = fmt::format("{:06}", items.size());
        // The editor's own idea of a word may differ, as over the hyphens of GR8.
        item["textEdit"]["range"] = range;
        item["textEdit"]["newText"] = word.word;
        if (!word.detail.empty())
            item["detail"] = word.detail;
        if (!word.comment.empty())
            item["documentation"] = word.comment;
        items.push_back(std::move(item));
    }
    return items;
}

Json signature_help(const Subject& subject, const Json& parameters) {
    const std::optional<Signature> found =
        signature_at(subject.document.analysis(), cursor_of(subject, parameters));
    if (!found)
        return nullptr;
    const std::string_view text = found->heading.text;
    const auto offset = [&](std::size_t bytes) {
        return count_units(text.substr(0, bytes), subject.client.units);
    };
    Json signature = {{"label", text}, {"parameters", Json::array()}};
    for (const Heading::Part part : found->heading.parameters) {
        Json parameter;
        parameter["label"] = subject.client.reads_label_offsets
                                 ? Json::array({offset(part.start), offset(part.end)})
                                 : Json(text.substr(part.start, part.end - part.start));
        signature["parameters"].push_back(std::move(parameter));
    }
    if (!found->comment.empty())
        signature["documentation"] = found->comment;
    return {{"signatures", Json::array({signature})},
            {"activeSignature", 0},
            {"activeParameter", found->argument}};
}

// The whole document.

Json nested_symbols(const Subject& subject, const std::vector<Entry>& entries) {
    Json symbols = Json::array();
    for (const Entry& entry : entries) {
        symbols.push_back({{"name", entry.name},
                           {"detail", entry.type},
                           {"kind", kinds_of(entry.category).symbol},
                           {"range", write_range(subject, entry.range)},
                           {"selectionRange", write_range(subject, entry.name_range)},
                           {"children", nested_symbols(subject, entry.children)}});
    }
    return symbols;
}

void add_flat_symbols(const Subject& subject, const std::vector<Entry>& entries,
                      std::string_view container, Json& symbols) {
    for (const Entry& entry : entries) {
        symbols.push_back({{"name", entry.name},
                           {"kind", kinds_of(entry.category).symbol},
                           {"location", write_location(subject, entry.range)},
                           {"containerName", container}});
        add_flat_symbols(subject, entry.children, entry.name, symbols);
    }
}

Json document_symbols(const Subject& subject, const Json& /*parameters*/) {
    const std::vector<Entry> entries = outline_of(subject.document.analysis());
    if (subject.client.nests_symbols)
        return nested_symbols(subject, entries);
    Json symbols = Json::array();
    add_flat_symbols(subject, entries, "", symbols);
    return symbols;
}

/// Five numbers for each token, whose place is given relative to the one before. Not every client
/// takes a token of several lines, so each line gets its own.
Json semantic_tokens(const Subject& subject, const Json& parameters) {
    const Document& document = subject.document;
    const Span wanted = parameters.contains("range") ? read_span(parameters.at("range"))
                                                     : Span{{}, {SIZE_MAX, SIZE_MAX}};
    std::vector<std::size_t> data;
    Point last;
    for (const Colour& colour : colours_of(document.analysis())) {
        const std::size_t modifiers = colour.role == Role::Declaration ? 1
                                      : colour.role == Role::Write     ? 2
                                                                       : 0;
        for (const Span line : document.lines_of(colour.range)) {
            if (line.end <= wanted.start || line.start >= wanted.end || line.start == line.end)
                continue;
            data.insert(data.end(),
                        {line.start.line - last.line,
                         line.start.column - (line.start.line == last.line ? last.column : 0),
                         line.end.column - line.start.column,
                         static_cast<std::size_t>(colour.category), modifiers});
            last = line.start;
        }
    }
    Json answer;
    answer["data"] = data;
    return answer;
}

struct Request {
    std::string_view method;
    std::string_view capability; ///< Where the server's capabilities announce it.
    Handler handler;
};

constexpr std::array<Request, 13> requests = {{
    {"textDocument/codeAction", "/codeActionProvider", code_actions},
    {"textDocument/hover", "/hoverProvider", hover},
    {"textDocument/definition", "/definitionProvider", definition},
    {"textDocument/declaration", "/declarationProvider", declaration},
    {"textDocument/references", "/referencesProvider", references},
    {"textDocument/documentHighlight", "/documentHighlightProvider", highlights},
    {"textDocument/prepareRename", "/renameProvider/prepareProvider", prepare_rename},
    {"textDocument/rename", "", rename},
    {"textDocument/completion", "", completion},
    {"textDocument/signatureHelp", "", signature_help},
    {"textDocument/documentSymbol", "/documentSymbolProvider", document_symbols},
    {"textDocument/semanticTokens/full", "/semanticTokensProvider/full", semantic_tokens},
    {"textDocument/semanticTokens/range", "/semanticTokensProvider/range", semantic_tokens},
}};

} // namespace

Handler find_handler(std::string_view method) {
    const auto* found = std::ranges::find(requests, method, &Request::method);
    return found != requests.end() ? found->handler : nullptr;
}

Json request_capabilities() {
    Json capabilities;
    for (const Request& request : requests) {
        if (!request.capability.empty())
            capabilities[Json::json_pointer(std::string(request.capability))] = true;
    }
    capabilities["completionProvider"] = Json::object();
    capabilities["signatureHelpProvider"]["triggerCharacters"] = Json::array({"(", ","});
    Json& legend = capabilities["semanticTokensProvider"]["legend"];
    for (const Kinds& row : kinds)
        legend["tokenTypes"].push_back(row.token_type);
    legend["tokenModifiers"] = Json::array({"declaration", "modification"});
    return capabilities;
}

Json diagnostics_of(const Subject& subject) {
    Json diagnostics = Json::array();
    for (const Diagnostic& diagnostic : subject.document.analysis().diagnostics())
        diagnostics.push_back(write_diagnostic(subject, diagnostic));
    return diagnostics;
}

Span read_span(const Json& range) {
    return {read_point(range.at("start")), read_point(range.at("end"))};
}

} // namespace polyc::lsp
