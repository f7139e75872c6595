// The calls that led to a run-time error, summarised in the same way on every back end. There may
// be millions, so equal calls in a row are counted and only the two ends of the list are kept.
#pragma once

#include "runtime/text/errors.hpp"
#include "runtime/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace polyc::text {

/// A function that has not returned, and where it is in the source.
struct Call {
    std::uint32_t line = 0;   ///< 0 in code that the compiler wrote.
    std::uint32_t column = 0; ///< 0 if unknown.
    std::string_view function = {};
    std::string_view file = {};

    bool operator==(const Call&) const = default;
};

/// `Write` is called with each piece of the text in turn.
template <class Write>
void write_place(const Call& call, Write write) {
    write(call.file);
    for (const std::int64_t number : {call.line, call.column}) {
        if (number != 0) {
            write(":");
            write(format_integer(number).view());
        }
    }
}

class CallStack {
public:
    /// Adds the caller of the last call that was added. A call without a line is left out.
    void add(const Call& call) {
        if (call.line == 0)
            return;
        if (row_count_ == 0 || row(row_count_ - 1).call != call)
            row(row_count_++) = {call, 0};
        ++row(row_count_ - 1).times;
        ++size_;
    }

    /// Does what so many calls of `add_round` would, which must add the same calls each time.
    template <class AddRound>
    void repeat(std::int64_t rounds, AddRound add_round) {
        // After this many rounds, further ones change nothing but the counts.
        const std::int64_t real_rounds = std::min(rounds, 2 * shown_at_each_end + 2);
        std::int64_t old_size = size_;
        std::int64_t old_row_count = row_count_;
        for (std::int64_t round = 0; round < real_rounds; ++round) {
            old_size = size_;
            old_row_count = row_count_;
            add_round();
        }
        const std::int64_t skipped = (rounds - real_rounds) * (size_ - old_size);
        if (skipped > 0 && row_count_ == old_row_count)
            row(row_count_ - 1).times += skipped;
        size_ += skipped;
    }

    std::int64_t size() const { return size_; }

    /// Writes a whole report: the innermost call's place, the message, and any other calls.
    template <class Write>
    void write_error(std::string_view message, Write write) const {
        if (size_ > 0) {
            write_place(rows_[0].call, write);
            write(": ");
        }
        write(error_prefix);
        write(message);
        write("\n");
        if (size_ > 1)
            write_list(write);
    }

    /// Lists the calls, innermost first.
    template <class Write>
    void write_list(Write write) const {
        const std::int64_t shown = std::min(row_count_, 2 * shown_at_each_end);
        std::int64_t hidden = size_;
        for (std::int64_t at = 0; at < shown; ++at)
            hidden -= rows_[at].times;
        write("call stack:\n");
        for (std::int64_t at = 0; at < shown; ++at) {
            if (at == shown_at_each_end && hidden > 0) {
                write("  ... ");
                write(format_integer(hidden).view());
                write(hidden == 1 ? " more call\n" : " more calls\n");
            }
            write_row(rows_[index_of(at < shown_at_each_end ? at : row_count_ - shown + at)],
                      write);
        }
    }

private:
    static constexpr std::int64_t shown_at_each_end = 8;

    struct Row {
        Call call;
        std::int64_t times = 0;
    };

    /// The first rows have places of their own, and all later ones take turns in the rest.
    static std::size_t index_of(std::size_t number) {
        constexpr std::size_t half = shown_at_each_end;
        return number < half ? number : half + number % half;
    }
    Row& row(std::int64_t number) { return rows_[index_of(number)]; }

    template <class Write>
    static void write_row(const Row& shown, Write write) {
        write("  ");
        write(shown.call.function);
        write(" at ");
        write_place(shown.call, write);
        if (shown.times > 1) {
            write(" (");
            write(format_integer(shown.times).view());
            write(" times)");
        }
        write("\n");
    }

    std::array<Row, 2 * shown_at_each_end> rows_ = {};
    std::int64_t row_count_ = 0;
    std::int64_t size_ = 0; ///< The number of calls, shown or not.
};

} // namespace polyc::text
