#include "tools/playground/debugger.hpp"

#include <algorithm>

namespace polyc::playground {
namespace {

/// Watching is slow, so a search looks first at this many steps, and then at ever more.
constexpr std::uint64_t first_search_length = 1 << 12;
constexpr std::uint64_t search_growth = 16;

} // namespace

Debugger::Debugger(std::unique_ptr<Engine> engine, std::string input,
                   std::vector<std::string> arguments)
    : input_text_(std::move(input)), execution_{.arguments = std::move(arguments),
                                                .input = &input_,
                                                .output = &output_,
                                                .errors = &errors_,
                                                .max_memory = max_memory},
      engine_(std::move(engine)) {
    restart();
}

void Debugger::restart() {
    input_ = StringInput(input_text_);
    output_ = errors_ = {};
    run_ = &engine_->restart(execution_);
    previous_ = {};
    advance(0);
}

void Debugger::advance(std::uint64_t steps) {
    has_ended_ = !run_->advance(steps);
    now_ = run_->outcome().steps;
}

void Debugger::aim(Move move) {
    move_ = std::move(move);
    depth_ = engine_->place().depth;
    const bool is_first = !std::exchange(has_moved_, true);
    const bool has_no_stop = move_.stride == Stride::Breakpoint && move_.breakpoints.empty();
    if (has_no_stop) {
        hurry_to(move_.is_backwards ? 0 : UINT64_MAX);
    } else if (!move_.is_backwards) {
        task_ = is_first && is_stop(engine_->place()) ? Task::Rest : Task::Watch;
    } else if (move_.stride == Stride::Instruction || now_ == 0) {
        hurry_to(now_ - std::min<std::uint64_t>(now_, 1));
    } else {
        search_length_ = first_search_length;
        search_before(now_);
    }
}

void Debugger::hurry_to(std::uint64_t step) {
    if (step < now_)
        restart();
    task_ = Task::Hurry;
    goal_ = step;
}

void Debugger::search_before(std::uint64_t step) {
    restart();
    task_ = Task::Search;
    goal_ = step - std::min(step, search_length_);
    search_end_ = step;
    found_.reset();
}

bool Debugger::work(std::uint64_t steps) {
    if (task_ == Task::Search) {
        search(steps);
    } else if (task_ == Task::Hurry) {
        advance(std::min(steps, goal_ - now_));
        if (now_ == goal_ || has_ended_)
            task_ = Task::Rest;
    } else {
        for (; task_ == Task::Watch && steps > 0; --steps) {
            if (has_ended_ || step_and_look())
                task_ = Task::Rest;
        }
    }
    return task_ != Task::Rest;
}

bool Debugger::work_for(std::chrono::milliseconds time) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point end = Clock::now() + time;
    // A step may print megabytes, so the batches start small. They grow while they are quick.
    for (std::uint64_t batch = 16;;) {
        const Clock::time_point started = Clock::now();
        const Task task = task_;
        if (!work(batch))
            return false;
        const Clock::time_point finished = Clock::now();
        if (finished >= end)
            return true;
        if (task_ != task)
            batch = 16;
        else if (16 * (finished - started) < time)
            batch = std::min<std::uint64_t>(2 * batch, 1 << 20);
    }
}

void Debugger::search(std::uint64_t steps) {
    if (now_ < goal_ && !has_ended_)
        return advance(std::min(steps, goal_ - now_));
    for (; now_ + 1 < search_end_ && !has_ended_; --steps) {
        if (steps == 0)
            return;
        if (step_and_look())
            found_ = now_;
    }
    if (found_ || goal_ == 0)
        return hurry_to(found_.value_or(0));
    search_length_ *= search_growth;
    search_before(goal_ + 1);
}

/// Takes one step, and says whether that leads to a stop.
bool Debugger::step_and_look() {
    if (const Place left = engine_->place(); left.line != 0)
        previous_ = left;
    advance(1);
    return !has_ended_ && is_stop(engine_->place());
}

bool Debugger::is_stop(Place place) const {
    if (move_.stride == Stride::Instruction)
        return true;
    if (!begins_line(place))
        return false;
    // A return leads to the middle of the line that made the call, which was stopped at before.
    const bool has_returned = place.depth < previous_.depth;
    if (!has_returned && std::ranges::count(move_.breakpoints, place.line) > 0)
        return true;
    if (move_.stride == Stride::Over)
        return place.depth < depth_ || (place.depth == depth_ && !has_returned);
    return move_.stride == Stride::Line;
}

bool Debugger::begins_line(Place place) const {
    if (place.line == 0)
        return false;
    if (place.line != previous_.line || place.depth != previous_.depth)
        return true;
    // Each round of a loop that lies all on one line begins that line again.
    const auto lines = engine_->lines().begin();
    return place.instruction <= previous_.instruction &&
           std::all_of(lines + place.instruction, lines + previous_.instruction,
                       [&](std::uint32_t line) { return line == 0 || line == place.line; });
}

} // namespace polyc::playground
