#include "tools/grading/scheme.hpp"

#include "support/failure.hpp"
#include "support/spelling.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "system/file.hpp"
#include "tools/suites/difference.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <set>

namespace polyc::grading {
namespace {

namespace fs = std::filesystem;

constexpr double most_points = 1e6;

/// What one line says of a folder or a test.
struct Rule {
    std::size_t line = 0;
    std::optional<double> points;
    bool is_shared = false; ///< The points are for all those tests together.
    std::optional<Visibility> visibility;
};

using Rules = std::map<std::string, Rule>;

std::string path_inside(const std::string& folder, const std::string& path) {
    return fs::path(path).lexically_normal().lexically_relative(
        fs::path(folder).lexically_normal());
}

/// All that a line may call a test, from the most exact: `a/b.mml`, `a/b`, `a` and `.`.
std::vector<std::string> names_for(const std::string& path) {
    std::vector<std::string> names = {path, std::string(without_extension(path))};
    for (fs::path folder = fs::path(path).parent_path(); !folder.empty();
         folder = folder.parent_path())
        names.push_back(folder);
    names.emplace_back(".");
    return names;
}

/// A comment starts with a `#` at the start of a word.
std::vector<std::string> words_of(std::string_view line) {
    std::string text(line);
    std::replace(text.begin(), text.end(), '\\', '/'); // As in a path from Windows.
    for (const std::string_view space : {"\u00A0", "\u202F"}) {
        for (std::size_t at = 0; (at = text.find(space)) != std::string::npos;)
            std::fill_n(&text[at], space.size(), ' ');
    }
    std::vector<std::string> words = split_words(text);
    words.erase(std::find_if(words.begin(), words.end(),
                             [](const std::string& word) { return word.starts_with('#'); }),
                words.end());
    return words;
}

double read_points(const std::string& word) {
    std::string number = word;
    std::replace(number.begin(), number.end(), ',', '.');
    double points = 0;
    const char* const end = number.data() + number.size();
    const auto [rest, error] = std::from_chars(number.data(), end, points);
    if (error != std::errc() || rest != end || points < 0 || points > most_points)
        throw Failure("{} is not a number of points from 0 to {}", in_quotes(word), most_points);
    return points;
}

void add_setting(Rule& rule, const std::string& word) {
    const std::string lower = lower_case(word);
    const auto* const named = std::find(visibility_names.begin(), visibility_names.end(), lower);
    if (named != visibility_names.end()) {
        if (rule.visibility)
            throw Failure("this line says twice who sees the results");
        rule.visibility = static_cast<Visibility>(named - visibility_names.begin());
    } else if (lower == "shared") {
        rule.is_shared = true;
    } else if (word.find_first_of("0123456789.,-") == 0) {
        if (rule.points)
            throw Failure("this line gives points twice");
        rule.points = read_points(word);
    } else {
        throw Failure("{} is not a number of points, nor one of shared, visible, hidden, "
                      "after_due_date and after_published",
                      in_quotes(word));
    }
}

void add_rule(Rules& rules, std::size_t line, const std::vector<std::string>& words,
              const std::set<std::string>& known) {
    const std::string path = (fs::path(words[0]) / "").lexically_normal().parent_path();
    const std::string name = path.empty() ? "." : path;
    if (!known.contains(name)) {
        const std::vector<std::string_view> names(known.begin(), known.end());
        throw Failure("the suite has no test, or folder of tests, called {}{}", in_quotes(words[0]),
                      did_you_mean(name, names));
    }
    if (rules.contains(name))
        throw Failure("{} is on line {} already", in_quotes(words[0]), rules[name].line);
    if (words.size() == 1)
        throw Failure("{} needs its points, or a word such as 'hidden'", in_quotes(words[0]));
    Rule& rule = rules[name];
    rule.line = line;
    for (const std::string& word : std::span(words).subspan(1))
        add_setting(rule, word);
    if (rule.is_shared && !rule.points)
        throw Failure("'shared' needs the points to share");
}

Rules read_rules(const std::string& folder, const LanguageList& languages) {
    const std::string path = fs::path(folder) / scheme_file;
    if (!file_exists(path))
        return {};
    // A line may be about tests that this run leaves out, so all of them are looked for.
    std::set<std::string> known;
    for (const suites::TestCase& test : suites::find_suite({.paths = {folder}}, languages).tests) {
        for (std::string& name : names_for(path_inside(folder, test.path)))
            known.insert(std::move(name));
    }

    Rules rules;
    const std::string text = decode_text(read_file(path)).text;
    std::size_t number = 0;
    for (const std::string_view line : suites::lines_of(text)) {
        ++number;
        try {
            if (const std::vector<std::string> words = words_of(line); !words.empty())
                add_rule(rules, number, words, known);
        } catch (const Failure& mistake) {
            throw Failure("{}:{}: {}", path, number, visible(mistake.what()));
        }
    }
    return rules;
}

/// The most exact rule for this test that sets this member. Null if there is none.
template <class Value>
const Rule* rule_for(const std::string& path, const Rules& rules,
                     std::optional<Value> Rule::*member) {
    for (const std::string& name : names_for(path)) {
        if (const auto found = rules.find(name); found != rules.end() && found->second.*member)
            return &found->second;
    }
    return nullptr;
}

} // namespace

double Scheme::max_score() const {
    double sum = 0;
    for (const Item& item : items)
        sum += item.points;
    return sum;
}

Scheme read_scheme(const std::string& folder, const suites::Suite& suite,
                   const LanguageList& languages) {
    const Rules rules = read_rules(folder, languages);
    Scheme scheme;
    std::map<const Rule*, std::vector<std::size_t>> weighted; // The items that each rule weighs.
    for (const suites::TestCase& test : suite.tests) {
        if (!test.defect.empty())
            throw Failure("{}", test.defect);
        const std::string path = path_inside(folder, test.path);
        Item item = {&test, readable_name(path)};
        if (const Rule* rule = rule_for(path, rules, &Rule::visibility))
            item.visibility = *rule->visibility;
        if (const Rule* rule = rule_for(path, rules, &Rule::points); rule && test.skipped.empty())
            weighted[rule].push_back(scheme.items.size());
        (test.skipped.empty() ? scheme.items : scheme.skipped).push_back(std::move(item));
    }
    for (const auto& [rule, items] : weighted) {
        const auto shares = static_cast<double>(rule->is_shared ? items.size() : 1);
        for (const std::size_t item : items)
            scheme.items[item].points = *rule->points / shares;
    }
    return scheme;
}

std::string readable_name(std::string name) {
    return visible(decode_text(std::move(name)).text);
}

} // namespace polyc::grading
