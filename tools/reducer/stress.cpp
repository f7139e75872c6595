#include "tools/reducer/stress.hpp"

#include "tools/generator/random.hpp"
#include "tools/reducer/report.hpp"

#include <filesystem>

namespace polyc::reducer {
namespace {

using generator::FeatureSet;
using enum generator::Feature;

/// What a portable program may have besides the plain features, since its manual defines it.
constexpr FeatureSet extras_for_the_vm = {Input,    Booleans,       Pointers,    InnerCalls,
                                          Matrices, RunTimeSizes,   TruthValues, FunctionValues,
                                          Ternary,  NestedFunctions};
constexpr FeatureSet other_extras = {Reals,    Letters,      Strings,
                                     LongRuns, WideIntegers, PointerDifferences};

/// Two programs are taken to show one fault if they fail in the same way, and one has every keyword
/// and operator of the other.
bool explains(const Reduction& simple, const Reduction& other) {
    return simple.smallest.symptom == other.smallest.symptom &&
           simple.smallest.trial.configuration.backend ==
               other.smallest.trial.configuration.backend &&
           std::ranges::includes(other.vocabulary, simple.vocabulary);
}

class StressTest {
public:
    StressTest(const Language& language, const LanguageList& languages,
               const suites::Settings& tested, const StressSettings& settings,
               const std::function<void(const StressProgress&)>& on_progress)
        : language_(language), languages_(languages), settings_(settings),
          on_progress_(on_progress),
          is_for_the_vm_(tested.compiler.produces == suites::Product::VmCode),
          available_(generator::features_of(language, languages)),
          name_(fmt::format("program{}", language.extensions[0])), reference_(language, name_, {}),
          subject_(tested, language, name_, {}) {}

    StressResult run() {
        for (std::uint64_t seed = settings_.first_seed; !is_over(); ++seed) {
            for (const bool is_rich : {false, true}) {
                if (!is_over())
                    try_program(settings_for(seed, is_rich));
            }
            ++seeds_done_;
            if (seed == settings_.last_seed)
                break;
        }
        return std::move(result_);
    }

private:
    bool is_over() const {
        return is_interrupted() || (settings_.stops_at_first && !result_.findings.empty());
    }

    /// The second program of a seed has a random share of the language's own features. With only a
    /// few at a time, one that the compiler lacks does not hide the faults in the others.
    generator::Settings settings_for(std::uint64_t seed, bool is_rich) const {
        generator::Settings chosen = settings_.programs;
        chosen.seed = is_rich ? ~seed : seed;
        chosen.size = static_cast<int>(std::min<std::uint64_t>(
            chosen.size, 1 + std::min<std::uint64_t>(seed, 20) * chosen.size / 20));
        FeatureSet extras = {ShortCircuit};
        if (is_rich && chosen.portable) {
            generator::Random random(seed);
            const FeatureSet share = FeatureSet::of_bits(random.bits());
            extras = extras | (share & extras_for_the_vm);
            if (!is_for_the_vm_)
                extras = extras | (share & other_extras);
        } else if (is_rich) {
            chosen.rich = true;
            extras = extras | FeatureSet{Input};
        }
        chosen.with = chosen.with | (extras & available_);
        return chosen;
    }

    void try_program(const generator::Settings& chosen) {
        const ProgressListener show = [&](std::size_t tokens) {
            on_progress_({seeds_done_, result_.findings.size(), tokens});
        };
        show(0);
        const generator::Generated program = generator::generate(language_, languages_, chosen);
        ++result_.programs;
        // If what seemed to hang was only slow, the program is tried again with the whole limit.
        for (const Patience patience : {Patience::Short, Patience::Full}) {
            std::optional<Counterexample> failure =
                find_failure({program.source, program.input}, reference_, subject_, patience);
            if (!failure)
                return;
            Reduction reduction = reduce(std::move(*failure), reference_, subject_,
                                         {.patience = patience, .seeks_wrong_output = true}, show);
            if (is_interrupted() || merge(reduction))
                return;
            if (is_confirmed(reduction.smallest, subject_))
                return add(std::move(reduction), chosen.seed != seed_in_hand());
        }
    }

    std::uint64_t seed_in_hand() const { return settings_.first_seed + seeds_done_; }

    /// Counts the failure towards a known finding, if one explains it and is not beaten by it.
    bool merge(const Reduction& reduction) {
        for (Finding& known : result_.findings) {
            const bool is_better =
                reduction.tokens < known.reduction.tokens && explains(reduction, known.reduction);
            if (explains(known.reduction, reduction) && !is_better) {
                ++known.failures;
                return true;
            }
        }
        return false;
    }

    /// The new finding takes the place of those that it explains.
    void add(Reduction reduction, bool is_second) {
        namespace fs = std::filesystem;
        const std::string name = fmt::format("{}-{}{}{}", language_.name, seed_in_hand(),
                                             is_second ? "b" : "", language_.extensions[0]);
        Finding found = {std::move(reduction), fs::path(settings_.folder) / name};
        std::error_code ignored; // Saving reports a folder that could not be made.
        fs::create_directories(settings_.folder, ignored);
        save_test(found.reduction.smallest, found.path);
        cite(found.reduction.smallest, subject_.path(), found.path);
        std::erase_if(result_.findings, [&](const Finding& known) {
            if (!explains(found.reduction, known.reduction))
                return false;
            found.failures += known.failures;
            for (const std::string& path : files_of_test(known.path))
                fs::remove(path, ignored);
            return true;
        });
        result_.findings.push_back(std::move(found));
    }

    const Language& language_;
    const LanguageList& languages_;
    const StressSettings& settings_;
    const std::function<void(const StressProgress&)>& on_progress_;
    bool is_for_the_vm_;
    FeatureSet available_;
    std::string name_;
    Reference reference_;
    Subject subject_;
    StressResult result_;
    std::uint64_t seeds_done_ = 0;
};

} // namespace

StressResult stress(const Language& language, const LanguageList& languages,
                    const suites::Settings& tested, const StressSettings& settings,
                    const std::function<void(const StressProgress&)>& on_progress) {
    return StressTest(language, languages, tested, settings, on_progress).run();
}

} // namespace polyc::reducer
