#include "driver/generator_flags.hpp"

namespace polyc::driver {
namespace {

using generator::FeatureSet;

/// If a feature is named twice, the later flag decides.
void move_features(Value list, FeatureSet& from, FeatureSet& to) {
    for (const auto feature : choices<generator::Feature>(list, generator::feature_names)) {
        from = from - FeatureSet{feature};
        to = to | FeatureSet{feature};
    }
}

} // namespace

Flags feature_flags(generator::Settings& settings) {
    return {
        {"--with", "A,B", "Features to add, such as input, reals or pointers",
         [&](Value list) { move_features(list, settings.without, settings.with); }},
        {"--without", "A,B", "Features to leave out, such as loops, arrays or functions",
         [&](Value list) { move_features(list, settings.with, settings.without); }},
    };
}

} // namespace polyc::driver
