// Sets several programs side by side: their sizes, the work that they do, and their outputs.
#pragma once

#include "tools/views/compare/measure.hpp"

namespace polyc::views {

enum class ComparisonForm : std::uint8_t { Table, Json, Page };

struct ComparisonSettings {
    ComparisonForm form = ComparisonForm::Table;
    std::uint64_t max_steps = 100'000'000; ///< For each run. 0 is no limit.
};

class Comparison {
public:
    explicit Comparison(const ComparisonSettings& settings);
    ~Comparison();

    /// Measures and runs one program. The compilation must have `options_for_views`, and one unit.
    void add(Compilation& compilation);
    /// Adds what the only program becomes in each language. It was compiled for transpiling too.
    void add_translations(const Compilation& compilation);
    /// Call once, after adding at least one program.
    std::string finish();

private:
    struct Texts; ///< What only a page shows. Its type stays here, since JSON is slow to compile.

    ComparisonSettings settings_;
    int level_ = 0;
    std::vector<Measurement> programs_;
    std::vector<std::string> remarks_; ///< What a table says of the translations.
    std::unique_ptr<Texts> texts_;
};

} // namespace polyc::views
