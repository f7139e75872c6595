// The installed interface, as a thin layer over `Compilation`.
#include "compiler/compiler.hpp"

#include "compiler/compilation.hpp"
#include "compiler/emit.hpp"
#include "support/failure.hpp"
#include "support/own_stack.hpp"

namespace polyc::compiler {
namespace {

CompileOptions options_of(const Settings& settings) {
    if (settings.level < 0 || settings.level > 2)
        throw Failure("the level must be 0, 1 or 2, not {}", settings.level);
    CompileOptions options;
    options.front_end.strict = settings.strict;
    options.level = settings.level;
    options.portable = settings.portable;
    options.debug_lines = settings.debug_lines;
    options.max_errors = settings.max_errors;
    return options;
}

void call_on_stack(const Settings& settings, const std::function<void()>& work) {
    if (settings.stack_bytes == 0)
        work();
    else if (!call_on_own_stack(settings.stack_bytes, work))
        throw Failure("cannot get a stack of {} bytes", settings.stack_bytes);
}

void add_all(const std::vector<Source>& sources, Compilation& compilation) {
    if (sources.empty())
        throw Failure("there is no source to compile");
    const LanguageList& languages = compilation.languages;
    for (const Source& source : sources) {
        const Language* language = source.language.empty() ? languages.of_file(source.name)
                                                           : &languages.named(source.language);
        if (language == nullptr) {
            throw Failure("cannot tell the language of '{}' (the languages are {})", source.name,
                          languages.names());
        }
        compilation.add(source.name, source.text, *language);
    }
}

std::vector<Message> messages_of(const Compilation& compilation) {
    std::vector<Message> messages;
    for (const Diagnostic& diagnostic : compilation.diagnostics.sorted()) {
        Message& message = messages.emplace_back();
        message.severity = diagnostic.severity;
        message.code = name_of(diagnostic.code);
        message.text = diagnostic.message;
        message.hint = diagnostic.hint;
        message.rendered = render(diagnostic, compilation.sources);
        if (const SourceFile* file = compilation.sources.file_of(diagnostic.position)) {
            message.file = file->name();
            message.line = file->line_of(diagnostic.position);
            message.column = file->column_of(diagnostic.position);
        }
    }
    return messages;
}

} // namespace

Result compile(const std::vector<Source>& sources, Artefact artefact, const Settings& settings) {
    Result result;
    call_on_stack(settings, [&] {
        const LanguageList languages(settings.languages);
        Compilation compilation(languages, options_for(artefact, options_of(settings)));
        add_all(sources, compilation);
        std::optional<std::string> text = emit(compilation, artefact);
        result = {text.has_value(), std::move(text).value_or(""), messages_of(compilation)};
    });
    return result;
}

struct Runnable::State {
    explicit State(const Settings& settings)
        : languages(settings.languages), compilation(languages, options_of(settings)) {}

    LanguageList languages;
    Compilation compilation;
    std::optional<Build> build;
    std::vector<Message> messages;
};

Runnable::Runnable(const std::vector<Source>& sources, Engine engine, const Settings& settings) {
    const auto state = std::make_shared<State>(settings);
    call_on_stack(settings, [&] {
        add_all(sources, state->compilation);
        state->build =
            state->compilation.build({.backend = engine == Engine::Vm ? Backend::Vm : Backend::Ir,
                                      .goal = Goal::Execution,
                                      .is_last = true});
    });
    state->messages = messages_of(state->compilation);
    state_ = state;
}

bool Runnable::succeeded() const {
    return state_->build.has_value();
}

const std::vector<Message>& Runnable::messages() const {
    return state_->messages;
}

Outcome Runnable::run(const Execution& execution) const {
    return start(execution)->finish();
}

std::unique_ptr<Run> Runnable::start(const Execution& execution) const {
    if (!succeeded())
        throw Failure("a program with errors cannot run");
    return state_->compilation.start(*state_->build, execution);
}

} // namespace polyc::compiler
