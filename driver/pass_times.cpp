#include "driver/pass_times.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace polyc::driver {

void PassTimes::add(std::string_view pass, Milliseconds time) {
    auto entry = std::find_if(entries_.begin(), entries_.end(),
                              [&](const Entry& known) { return known.pass == pass; });
    if (entry == entries_.end())
        entry = entries_.insert(entry, {pass});
    ++entry->runs;
    entry->time += time;
}

std::string PassTimes::table() const {
    std::string text = fmt::format("{:<20} {:>5} {:>10}\n", "pass", "runs", "ms");
    Milliseconds total = {};
    for (const Entry& entry : entries_) {
        text += fmt::format("{:<20} {:>5} {:>10.3f}\n", entry.pass, entry.runs, entry.time.count());
        total += entry.time;
    }
    return text + fmt::format("{:<26} {:>10.3f}\n", "total", total.count());
}

} // namespace polyc::driver
