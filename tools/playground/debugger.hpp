// Moves a program forwards and backwards. Its input is known beforehand, so it does the same each
// time, and a moment of its life is just a count of steps. Going back runs it again from its start.
#pragma once

#include "tools/playground/engine.hpp"
#include "tools/playground/output_tail.hpp"

namespace polyc::playground {

/// Where a move ends. Each also ends at a breakpoint, and at either end of the run.
enum class Stride : std::uint8_t {
    Instruction,
    Line,
    Over, ///< At a line, but not inside a call that is made on the way.
    Breakpoint,
};
inline constexpr std::array<std::string_view, 4> stride_names = {"instruction", "line", "over",
                                                                 "breakpoint"};

struct Move {
    Stride stride = Stride::Breakpoint;
    bool is_backwards = false;
    std::vector<std::uint32_t> breakpoints = {}; ///< Source lines.
};

class Debugger {
public:
    /// A browser's tab may be closed for taking much more.
    static constexpr std::uint64_t max_memory = 512 << 20;

    Debugger(std::unique_ptr<Engine> engine, std::string input, std::vector<std::string> arguments);
    Debugger(const Debugger&) = delete;
    Debugger& operator=(const Debugger&) = delete;

    /// Begins a move, in place of any that was under way. The first may end before any step.
    void aim(Move move);
    // Each goes on with the move, and says whether there is more to do.
    bool work(std::uint64_t steps);
    bool work_for(std::chrono::milliseconds time);

    const Engine& engine() const { return *engine_; }
    bool has_ended() const { return has_ended_; }
    Outcome outcome() const { return run_->outcome(); }
    const OutputTail& output() const { return output_; }
    const OutputTail& errors() const { return errors_; }

private:
    enum class Task : std::uint8_t {
        Rest,
        Hurry,  ///< Run to step `goal_` without looking.
        Watch,  ///< Look at each step, until one is a stop.
        Search, ///< Hurry to step `goal_`, then watch up to `search_end_` for the last stop.
    };

    void restart();
    void advance(std::uint64_t steps);
    void hurry_to(std::uint64_t step);
    void search_before(std::uint64_t step);
    void search(std::uint64_t steps);
    bool step_and_look();
    bool is_stop(Place place) const;
    bool begins_line(Place place) const;

    std::string input_text_;
    StringInput input_;
    OutputTail output_;
    OutputTail errors_;
    Execution execution_;
    std::unique_ptr<Engine> engine_;
    Run* run_ = nullptr;
    std::uint64_t now_ = 0; ///< The steps taken.
    bool has_ended_ = false;
    bool has_moved_ = false;

    Move move_;
    Task task_ = Task::Rest;
    std::size_t depth_ = 0; ///< That of the place where the move began.
    Place previous_;        ///< The last place that was left and had a line.
    std::uint64_t goal_ = 0;
    std::uint64_t search_end_ = 0;
    std::uint64_t search_length_ = 0;
    std::optional<std::uint64_t> found_;
};

} // namespace polyc::playground
