#include "tools/generator/features.hpp"

namespace polyc::generator {
namespace {

using enum Feature;

struct Need {
    Feature feature;
    FeatureSet needed;
};

/// A feature comes after those that it needs.
constexpr std::array needs = {
    Need{Jumps, {Branches, Logic}},
    Need{Recursion, {Functions, Branches}},
    Need{ShortCircuit, {Logic}},
    Need{InnerCalls, {Functions}},
    Need{Booleans, {Branches}},
    Need{Pointers, {Arrays}},
    Need{PointerDifferences, {Pointers}},
    Need{Matrices, {Arrays}},
    Need{RunTimeSizes, {Arrays, Remainder}},
    Need{ArrayLoops, {Arrays, Loops, Branches}},
};

} // namespace

std::string FeatureSet::names() const {
    std::string list;
    for (std::size_t number = 0; number < feature_names.size(); ++number) {
        if (has(static_cast<Feature>(number)))
            list.append(list.empty() ? "" : ",").append(feature_names[number]);
    }
    return list;
}

Features::Features(FeatureSet wanted, Traits language, bool portable)
    : chosen(wanted), traits(language), is_portable(portable) {
    for (const Need& need : needs) {
        if (!(need.needed - chosen).empty())
            chosen = chosen - FeatureSet{need.feature};
    }
    const auto add = [&](Scalar scalar, FeatureSet needed) {
        if ((needed - chosen).empty())
            scalars.push_back(scalar);
    };
    add(Scalar::Bool, {Booleans});
    add(Scalar::Real, {Reals});
    add(Scalar::Byte, {Letters});
    add(Scalar::Text, {Strings});
    add(Scalar::RealToInt, {FunctionValues, Reals});
    add(Scalar::IntToInt, {FunctionValues});
    add(Scalar::IntToReal, {FunctionValues, Reals});
    // No manual says what becomes of a number or a text that does not fit.
    traits.narrows = traits.narrows && !portable && scalars.size() > 1;
    traits.copies_text = traits.copies_text && !portable;
}

} // namespace polyc::generator
