// The table that `--time-passes` prints: each pass once, in the order in which they first ran.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace polyc::driver {

class PassTimes {
public:
    using Milliseconds = std::chrono::duration<double, std::milli>;

    void add(std::string_view pass, Milliseconds time);
    std::string table() const;

private:
    struct Entry {
        std::string_view pass;
        int runs = 0;
        Milliseconds time = {};
    };

    std::vector<Entry> entries_;
};

} // namespace polyc::driver
