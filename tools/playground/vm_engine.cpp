// Debugs VM code, and gives the page the cells of the stack and of the heap to draw.
#include "runtime/vm/inspection.hpp"
#include "tools/playground/engine.hpp"

#include <nlohmann/json.hpp>

namespace polyc::playground {
namespace {

constexpr std::size_t most_frames = 30;
constexpr std::size_t most_pieces = 30;
/// A long run of cells is shown by so many from each end.
constexpr std::int64_t cells_at_each_end = 20;

/// The page joins a pointer to its cell by these keys.
std::string key_of_cell(std::int64_t cell) {
    return std::to_string(cell);
}

std::string key_in_block(std::size_t block, std::int64_t cell) {
    return fmt::format("{}:{}", block, cell);
}

class VmEngine final : public Engine {
public:
    VmEngine(vm::Program program, const Sources& sources)
        : program_(std::move(program)), sources_(sources) {
        for (const vm::Instruction& instruction : program_.instructions)
            lines_.push_back(views::line_of(instruction.position, sources));
    }

    Run& restart(const Execution& execution) override {
        run_.reset();
        run_ = vm::start(program_, sources_, {}, execution);
        machine_ = &vm::machine_of(*run_);
        return *run_;
    }

    Place place() const override {
        const std::size_t pc = machine_->pc;
        if (pc >= lines_.size())
            return {.depth = machine_->calls};
        return {static_cast<std::uint32_t>(pc), lines_[pc], machine_->calls};
    }

    void describe(Json& state) const override {
        const std::int64_t globals = machine_->calls == 0 ? machine_->fp : machine_->frames[1].fp;
        Json machine = {{"sp", machine_->sp}, {"fp", machine_->fp}, {"depth", machine_->calls + 1}};
        machine["frames"] = frames_json();
        machine["globals"] = memory_json(0, std::min(globals, machine_->sp));
        add_heap(machine);
        state["machine"] = std::move(machine);
        // A fault is found after the machine has moved past its instruction.
        const bool has_failed = state["ended"].get<bool>() && machine_->is_running();
        if (has_failed && machine_->current() != nullptr) {
            const std::size_t pc = machine_->current() - program_.instructions.data();
            state["instruction"] = pc;
            state["line"] = lines_[pc];
        }
    }

private:
    Json cell_json(std::int64_t offset, std::string key, vm::Value value) const {
        Json cell = {{"offset", offset}, {"key", std::move(key)}, {"value", machine_->show(value)}};
        if (value.is(vm::Tag::Address))
            cell["target"] = key_of_cell(vm::Memory::cell_of(value.bits));
        else if (value.is(vm::Tag::Block))
            cell["target"] = key_in_block(value.index(), value.detail());
        return cell;
    }

    /// `describe_cell` is given each offset that is shown.
    static Json cells_json(std::int64_t size,
                           const std::function<Json(std::int64_t)>& describe_cell) {
        Json cells = Json::array();
        for (std::int64_t offset = 0; offset < size; ++offset) {
            if (offset == cells_at_each_end && size > 3 * cells_at_each_end)
                offset = size - cells_at_each_end;
            cells.push_back(describe_cell(offset));
        }
        return cells;
    }

    Json memory_json(std::int64_t first, std::int64_t end) const {
        return cells_json(end - first, [&](std::int64_t at) {
            return cell_json(at, key_of_cell(first + at), machine_->memory.get(first + at));
        });
    }

    /// The innermost comes first.
    Json frames_json() const {
        Json frames = Json::array();
        std::size_t pc = machine_->pc;
        std::int64_t first = machine_->fp;
        std::int64_t end = machine_->sp;
        for (std::size_t depth = machine_->calls; frames.size() < most_frames; --depth) {
            frames.push_back({{"name", vm::name_of_call(*machine_, depth, pc)},
                              {"line", pc < lines_.size() ? lines_[pc] : 0},
                              {"instruction", pc},
                              {"first", first},
                              {"cells", memory_json(first, end)}});
            if (depth == 0)
                break;
            pc = machine_->frames[depth].return_pc - 1;
            end = std::min(end, first);
            first = machine_->frames[depth].fp;
        }
        return frames;
    }

    /// The blocks of `alloc`, and then the pieces of `malloc`.
    void add_heap(Json& machine) const {
        Json heap = Json::array();
        std::size_t count = 0;
        const auto blocks = machine_->objects().blocks();
        for (std::size_t number = 0; number < blocks.size(); ++number) {
            if (!blocks[number] || ++count > most_pieces)
                continue;
            const std::vector<vm::Value>& cells = *blocks[number];
            heap.push_back({{"name", fmt::format("block#{}", number)},
                            {"cells", cells_json(std::ssize(cells), [&](std::int64_t at) {
                                 return cell_json(at, key_in_block(number, at), cells[at]);
                             })}});
        }
        const auto& sizes = machine_->memory.pieces();
        std::vector<std::pair<std::int64_t, std::int64_t>> pieces(sizes.begin(), sizes.end());
        std::ranges::sort(pieces);
        for (const auto& [address, size] : pieces) {
            const std::int64_t first = vm::Memory::cell_of(address);
            if (++count <= most_pieces)
                heap.push_back({{"name", fmt::format("@{}", first)},
                                {"cells", memory_json(first, first + size)}});
        }
        machine["heap"] = std::move(heap);
        machine["heapCount"] = count;
    }

    vm::Program program_;
    const Sources& sources_;
    std::unique_ptr<Run> run_;
    const vm::Machine* machine_ = nullptr;
};

} // namespace

std::unique_ptr<Engine> vm_engine(Compilation& compilation) {
    std::optional<Build> build =
        compilation.build({.backend = Backend::Vm, .goal = Goal::Execution});
    if (!build)
        return nullptr;
    return std::make_unique<VmEngine>(std::move(*build->vm_program), compilation.sources);
}

} // namespace polyc::playground
