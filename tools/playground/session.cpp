#include "tools/playground/session.hpp"

#include "compiler/recognition.hpp"
#include "ir/text/text.hpp"
#include "support/failure.hpp"
#include "tools/playground/editing.hpp"
#include "tools/playground/translation.hpp"
#include "tools/transpiler/transpile.hpp"
#include "tools/views/explain/explanation.hpp"

#include <nlohmann/json.hpp>

namespace polyc::playground {
namespace {

std::string text_of(const Json& object, const char* member) {
    return object.at(member).get<std::string>();
}

/// The value of an enumeration whose name a member holds.
template <class Choice, std::size_t count>
Choice choice_of(const Json& object, const char* member,
                 const std::array<std::string_view, count>& names) {
    const auto found = std::ranges::find(names, text_of(object, member));
    if (found == names.end())
        throw Failure("there is no {} '{}'", member, text_of(object, member));
    return static_cast<Choice>(found - names.begin());
}

CompileOptions options_of(const Json& program) {
    constexpr std::array<std::string_view, 3> levels = {"0", "1", "2"};
    constexpr std::array<std::string_view, 2> dialects = {"ewvm", "vms"};
    CompileOptions options;
    options.level = choice_of<int>(program, "level", levels);
    options.cpu = choice_of<ir::Cpu>(program, "cpu", ir::cpu_names);
    options.dialect = choice_of<vm::Dialect>(program, "dialect", dialects);
    options.front_end.strict = program.at("strict").get<bool>();
    options.check = program.at("check").get<bool>();
    return options;
}

} // namespace

std::string Session::answer(std::string_view request) {
    Json reply;
    try {
        reply = dispatch(Json::parse(request));
    } catch (const std::bad_alloc&) {
        reply["failure"] = "the browser has too little memory for this";
    } catch (const std::exception& failure) {
        reply["failure"] = failure.what();
    }
    return views::dump(reply, -1);
}

Json Session::dispatch(const Json& request) {
    const std::string method = text_of(request, "method");
    if (method == "catalogue")
        return catalogue();
    if (method == "open")
        return open(request);
    if (method == "check")
        return check(request);
    if (method == "hover")
        return hover_json(analysis(), request.at("offset").get<std::size_t>());
    if (method == "complete")
        return completions_json(analysis(), request.at("offset").get<std::size_t>());
    if (method == "explain")
        return explain(request);
    if (method == "list")
        return list(request);
    if (method == "translate")
        return translate(request);
    if (method == "start")
        return start(request);
    if (method == "aim")
        return aim(request);
    if (method == "work")
        return work(request);
    throw Failure("there is no method '{}'", method);
}

Json Session::catalogue() const {
    Json reply;
    for (const Language& language : languages_.all()) {
        const Lexicon lexicon = language.lexicon != nullptr ? *language.lexicon : Lexicon();
        reply["languages"].push_back({{"name", language.name},
                                      {"title", language.title},
                                      {"form", views::form_of(language, languages_)},
                                      {"extensions", language.extensions},
                                      {"lineComment", lexicon.line_comment},
                                      {"commentStart", lexicon.comment_start},
                                      {"commentEnd", lexicon.comment_end}});
    }
    for (const transpiler::Target& target : transpiler::targets())
        reply["targets"].push_back(Json::array({target.name, target.title}));
    reply["cpus"] = ir::cpu_names;
    reply["vmHelp"] = views::vm_help_json();
    return reply;
}

/// Reads a file as the command line would, whatever its encoding.
Json Session::open(const Json& request) const {
    const std::string file = text_of(request, "file");
    std::string bytes;
    for (const Json& byte : request.at("bytes"))
        bytes += static_cast<char>(byte.get<int>());
    if (const std::string_view kind = binary_kind(bytes); !kind.empty())
        throw Failure("'{}' is {}, not source text", file, kind);
    const Language* language = languages_.of_file(file);
    return {{"text", decode_text(std::move(bytes)).text},
            {"language", language != nullptr ? language->name : ""}};
}

Json Session::check(const Json& request) {
    const Json& program = request.at("program");
    analysis_ =
        std::make_unique<lsp::Analysis>(languages_, languages_.named(text_of(program, "language")),
                                        options_of(program), text_of(program, "text"));
    Json reply;
    reply["colours"] = colours_json(*analysis_);
    reply["problems"] = problems_json(*analysis_);
    return reply;
}

Json Session::explain(const Json& request) const {
    const Json& program = request.at("program");
    return views::explanation_json(
        *compile(program, views::options_for_views(options_of(program))));
}

/// The code for one back end, or with `ir` the optimised IR. Null if the program has errors.
Json Session::list(const Json& request) const {
    const Json& program = request.at("program");
    const auto backend = choice_of<Backend>(request, "backend", backend_names);
    const std::unique_ptr<Compilation> compilation = compile(program, options_of(program));
    const ir::Extent extent = backend == Backend::Vm ? ir::Extent::Whole : ir::Extent::Part;
    if (backend != Backend::Ir)
        return views::code_json(compilation->build({.backend = backend, .extent = extent}),
                                compilation->sources);
    const auto build = compilation->build({.goal = Goal::OptimisedIr, .extent = extent});
    return build ? views::listing_json(ir::print(build->module), compilation->sources) : Json();
}

Json Session::translate(const Json& request) const {
    const Json& program = request.at("program");
    const CompileOptions options = transpiler::options_for_transpiling(options_of(program));
    return translation_json(*compile(program, options), text_of(request, "language"));
}

Json Session::start(const Json& request) {
    debugger_.reset();
    const Json& program = request.at("program");
    CompileOptions options = options_of(program);
    options.front_end.describes_source = true;
    running_ = compile(program, options);
    std::unique_ptr<Engine> engine =
        text_of(request, "engine") == "vm" ? vm_engine(*running_) : interpreter_engine(*running_);
    if (!engine) {
        std::string errors;
        for (const Diagnostic& diagnostic : running_->diagnostics.sorted())
            errors += render(diagnostic, running_->sources);
        return {{"errors", errors}};
    }
    auto arguments = request.at("arguments").get<std::vector<std::string>>();
    arguments.insert(arguments.begin(), text_of(program, "file"));
    debugger_ = std::make_unique<Debugger>(std::move(engine), text_of(request, "input"),
                                           std::move(arguments));
    return {{"errors", ""}};
}

Json Session::aim(const Json& request) {
    debugger().aim({.stride = choice_of<Stride>(request, "stride", stride_names),
                    .is_backwards = request.at("backwards").get<bool>(),
                    .breakpoints = request.at("breakpoints").get<std::vector<std::uint32_t>>()});
    return {};
}

/// Goes on with the move for a while. A program that has come to rest is described in full.
Json Session::work(const Json& request) {
    Debugger& run = debugger();
    const std::chrono::milliseconds time(request.at("milliseconds").get<int>());
    const bool is_moving = time.count() > 0 && run.work_for(time);
    const std::size_t shown = request.at(is_moving ? "glimpse" : "shown").get<std::size_t>();
    const std::string_view output = run.output().last(shown);
    const Place place = run.engine().place();
    Json state = {
        {"moving", is_moving},
        {"ended", run.has_ended()},
        {"status", run.outcome().status},
        {"steps", run.outcome().steps},
        {"line", place.line},
        {"instruction", place.instruction != Place::nowhere ? Json(place.instruction) : Json()},
        {"output", output},
        {"omitted", run.output().size() - output.size()},
        {"errors", run.errors().last(shown)}};
    if (!is_moving)
        run.engine().describe(state);
    return state;
}

std::unique_ptr<Compilation> Session::compile(const Json& program, CompileOptions options) const {
    auto compilation = std::make_unique<Compilation>(languages_, std::move(options));
    compilation->add(text_of(program, "file"), text_of(program, "text"),
                     languages_.named(text_of(program, "language")));
    return compilation;
}

const lsp::Analysis& Session::analysis() const {
    if (!analysis_)
        throw Failure("no text has been checked");
    return *analysis_;
}

Debugger& Session::debugger() const {
    if (!debugger_)
        throw Failure("no program has been started");
    return *debugger_;
}

} // namespace polyc::playground
