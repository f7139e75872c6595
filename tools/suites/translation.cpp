#include "tools/suites/translation.hpp"

#include "support/failure.hpp"
#include "support/wording.hpp"
#include "system/file.hpp"
#include "tools/suites/suite.hpp"

#include <filesystem>
#include <map>
#include <set>

namespace polyc::suites {
namespace {

namespace fs = std::filesystem;
using transpiler::Transpiled;

constexpr std::uint64_t most_steps = 20'000'000;
constexpr std::size_t most_output = 16 << 20;

/// The output and the status of a program on a test's input. Nothing if it does not end soon.
std::optional<std::string> behaviour_of(Compilation& compilation, const TestCase& test) {
    Diagnostics ignored;
    const std::optional<Build> build = compilation.build({.goal = Goal::LinkedIr}, ignored);
    if (!build)
        return std::nullopt;
    StringInput input(test.input);
    StringOutput output(most_output);
    StringOutput errors(most_output);
    Execution execution = {.arguments = test.arguments,
                           .input = &input,
                           .output = &output,
                           .errors = &errors,
                           .max_steps = most_steps};
    execution.arguments.insert(execution.arguments.begin(), test.path);
    const Outcome outcome = compilation.start(*build, execution)->finish();
    if (outcome.reached_step_limit)
        return std::nullopt;
    return fmt::format("{} {}", outcome.status, output.text());
}

class SuiteTranslator {
public:
    SuiteTranslator(const TranslationSettings& settings, const LanguageList& languages)
        : settings_(settings), languages_(languages) {}

    TranslatedSuite run() {
        const fs::path inside = fs::weakly_canonical(settings_.into)
                                    .lexically_relative(fs::weakly_canonical(settings_.from));
        if (!inside.empty() && *inside.begin() != "..")
            throw Failure("the output '{}' must be outside the suite", settings_.into);
        const Suite suite = find_suite({{settings_.from}, settings_.language}, languages_);
        for (const TestCase& test : suite.tests)
            sources_.insert(fs::weakly_canonical(test.path));
        for (const TestCase& test : suite.tests) {
            const std::string reason = translate(test);
            if (!reason.empty())
                left_out_ += fmt::format("left out {}\n", reason);
        }
        const std::size_t count = written_.size();
        return {count, fmt::format("{}{}{} translated to {}, {} left out\n", notes_, left_out_,
                                   counted(count, "program"), settings_.target.title,
                                   suite.tests.size() - count)};
    }

private:
    fs::path new_path(const fs::path& old) const {
        return fs::path(settings_.into) / old.lexically_relative(settings_.from);
    }

    /// Gives the reason for leaving the program out, or nothing.
    std::string translate(const TestCase& test) {
        const auto at = [&](std::size_t line, std::string_view message) {
            return line > 0 ? fmt::format("{}:{}: {}", test.path, line, message)
                            : fmt::format("{}: {}", test.path, message);
        };
        const fs::path path = new_path(test.path).replace_extension(settings_.target.extension);
        if (test.must_be_refused)
            return at(0, "it is a program to be refused");
        if (!test.defect.empty())
            return at(0, test.defect);
        if (const auto other = written_.find(path); other != written_.end())
            return at(0, fmt::format("it has the same name as {}", other->second));

        CompileOptions options = transpiler::options_for_transpiling();
        options.warnings = WarningPolicy::Ignore;
        options.front_end.strict = settings_.strict;
        Compilation compilation(languages_, options);
        const Unit& unit = compilation.add(test.path, test.source, *test.language);
        for (const Diagnostic& error : compilation.diagnostics.sorted())
            return at(error.position ? unit.file->line_of(error.position) : 0,
                      "error: " + error.message);
        if (!unit.translation.checked)
            return at(0, fmt::format("{} cannot be transpiled", test.language->title));

        Transpiled result = transpiler::transpile(unit, settings_.target, settings_.is_exact);
        if (!settings_.is_exact && !result.notes.empty() && would_fail(compilation, result, test))
            result = transpiler::transpile(unit, settings_.target, true);
        if (!result.refusals.empty())
            return at(result.refusals[0].line, result.refusals[0].message);
        for (const transpiler::Remark& note : result.notes)
            notes_ += at(note.line, "note: " + note.message) + '\n';
        write(path, result.text);
        copy_companions(test);
        written_[path] = test.path;
        return {};
    }

    /// Whether a difference shows in this very test. C cannot be run here, so it is taken to.
    bool would_fail(Compilation& source, const Transpiled& result, const TestCase& test) const {
        const Language* language =
            languages_.of_file(fmt::format("a{}", settings_.target.extension));
        if (language == nullptr)
            return test.output || test.status;
        Compilation translation(languages_, source.options);
        translation.add(test.path, result.text, *language);
        const std::optional<std::string> expected = behaviour_of(source, test);
        return expected && behaviour_of(translation, test).value_or(*expected) != *expected;
    }

    void copy_companions(const TestCase& test) const {
        const std::string stem(without_extension(test.path));
        for (const std::string& path :
             {test.input_path, stem + ".args", test.output_path, test.status_path}) {
            if (file_exists(path))
                write(new_path(path), read_file(path));
        }
    }

    void write(const fs::path& path, std::string_view bytes) const {
        if (sources_.contains(fs::weakly_canonical(path)))
            throw Failure("'{}' would overwrite a program of the suite", path.string());
        std::error_code error;
        if (fs::create_directories(path.parent_path(), error); error)
            throw Failure("cannot make '{}': {}", path.parent_path().string(), error.message());
        write_file(path, bytes);
    }

    const TranslationSettings& settings_;
    const LanguageList& languages_;
    std::set<fs::path> sources_;
    std::map<fs::path, std::string> written_; ///< With the program that each comes from.
    std::string notes_;
    std::string left_out_;
};

} // namespace

TranslatedSuite translate_suite(const TranslationSettings& settings,
                                const LanguageList& languages) {
    return SuiteTranslator(settings, languages).run();
}

} // namespace polyc::suites
