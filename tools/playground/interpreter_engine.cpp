// Debugs the IR as it was lowered, where every variable still has its name.
#include "ir/interpreter/interpreter.hpp"
#include "tools/playground/engine.hpp"

#include <nlohmann/json.hpp>

namespace polyc::playground {
namespace {

/// The most calls that are shown, and the most variables of each.
constexpr std::size_t most_shown = 100;

Json variables_json(const std::vector<Run::Variable>& variables) {
    Json list = Json::array();
    for (const Run::Variable& variable : variables)
        list.push_back({{"name", variable.name}, {"value", variable.value}});
    return list;
}

class InterpreterEngine final : public Engine {
public:
    /// The page lists the module by itself, `shown`. The one that runs has the library linked in.
    InterpreterEngine(ir::Module whole, const ir::Module& shown, const Sources& sources)
        : module_(std::move(whole)), sources_(sources), numbers_(module_.functions.size()) {
        for (const ir::Function& function : shown.functions) {
            const ir::FunctionId id = module_.find_function(function.name);
            if (id && !function.blocks.empty())
                number_instructions(id);
        }
    }

    Run& restart(const Execution& execution) override {
        run_.reset();
        run_ = ir::start(module_, sources_, execution);
        return *run_;
    }

    Place place() const override {
        const auto [function, instruction, depth] = run_->place();
        if (!function || numbers_[function].empty())
            return {.depth = depth};
        const std::uint32_t number = numbers_[function][instruction];
        return {number, lines_[number], depth};
    }

    void describe(Json& state) const override {
        Json calls = Json::array();
        for (const Run::Call& call : run_->calls(most_shown)) {
            calls.push_back({{"name", call.function},
                             {"line", views::line_of(call.position, sources_)},
                             {"variables", variables_json(call.variables)}});
        }
        state["interpreter"] = {{"depth", run_->place().depth},
                                {"calls", std::move(calls)},
                                {"globals", variables_json(run_->globals(most_shown))},
                                {"operands", run_->operands()}};
    }

private:
    void number_instructions(ir::FunctionId id) {
        const ir::Function& function = module_[id];
        numbers_[id].resize(function.values.size());
        for (const ir::Block& block : function.blocks) {
            for (const ir::ValueId value : block.instructions) {
                numbers_[id][value] = lines_.size();
                lines_.push_back(views::line_of(function[value].position, sources_));
            }
        }
    }

    ir::Module module_;
    const Sources& sources_;
    /// Each instruction's number in the listing. Empty for a function of the library.
    IdVector<ir::FunctionId, IdVector<ir::ValueId, std::uint32_t>> numbers_;
    std::unique_ptr<ir::Interpretation> run_;
};

} // namespace

std::unique_ptr<Engine> interpreter_engine(Compilation& compilation) {
    std::optional<Build> whole = compilation.build({.backend = Backend::Ir});
    if (!whole)
        return nullptr;
    const auto shown = compilation.build({.goal = Goal::LinkedIr, .extent = ir::Extent::Part});
    return std::make_unique<InterpreterEngine>(std::move(whole->module), shown->module,
                                               compilation.sources);
}

} // namespace polyc::playground
