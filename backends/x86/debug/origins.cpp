// Finds where in the source each instruction came from: its line, its inlined call and its scope.
#include "backends/x86/debug/stand_ins.hpp"
#include "backends/x86/debug/survey.hpp"

#include <map>

namespace polyc::x86::debug {
namespace {

Position true_position(const Subject& subject, std::size_t at) {
    const Position position = subject.code.instructions[at].position;
    const ir::ValueId value = value_behind(position);
    return value ? subject.source[value].position : position;
}

struct Origin {
    Position position = {};
    ScopeId scope = {}; ///< None if the origin is unknown.
    int loop_depth = 0;
};

class OriginTracer {
public:
    OriginTracer(const Subject& subject, const Sources& sources, FunctionRecord& record)
        : subject_(subject), source_(subject.source), lines_(sources), scopes_(record.scopes),
          rows_(record.lines), loop_depths_(source_.blocks.size()),
          bodies_(source_.inlined_calls.size()) {}

    void run() {
        measure_loops();
        scopes_.add(body_of(source_.position, source_.source_name));
        const std::size_t prologue = prologue_length(subject_);
        std::vector<Origin> origins(prologue, {source_.position, function_scope});
        for (std::size_t at = prologue; at < subject_.code.instructions.size(); ++at)
            origins.push_back(origin_of(at));
        for (const FinalBlock& block : subject_.code.blocks)
            fill_gaps(std::span(origins).subspan(block.first, block.end - block.first));
        add_spans(origins);
        add_rows(origins, prologue);
    }

private:
    void measure_loops() {
        const Function& machine = subject_.machine;
        IdVector<LoopId, int> depths(machine.loops.size());
        for (const LoopId loop : machine.loops.ids()) {
            for (LoopId around = loop; around; around = machine.loops[around].parent)
                ++depths[loop];
        }
        for (const Block& block : machine.blocks) {
            if (block.source && block.loop)
                loop_depths_[block.source] = depths[block.loop];
        }
    }

    /// The name tells a function from a wrapper that the lowering made at the same position.
    ScopeRecord body_of(Position definition, std::string_view name) const {
        const ir::SourceTable* table = ir::source_table_at(subject_.context.module, definition);
        const ir::SourceFunctionId id =
            table != nullptr ? table->function_at(definition) : ir::SourceFunctionId();
        if (!id || ((*table)[id].name != name && !(*table)[id].is_main))
            return {.is_body = true};
        return {.table = table, .source = (*table)[id].scope, .is_body = true};
    }

    ScopeId add_scope(ScopeRecord scope, ScopeId parent) {
        scope.parent = parent;
        const ScopeId id = scopes_.add(std::move(scope));
        scopes_[parent].children.push_back(id);
        return id;
    }

    ScopeId body_of(ir::InlinedCallId call) {
        if (!call)
            return function_scope;
        if (!bodies_[call]) {
            const ir::InlinedCall& inlined = source_.inlined_calls[call];
            const ScopeId caller = body_of(inlined.within);
            const ScopeId around = scope_in(caller, inlined.position);
            ScopeRecord body = body_of(inlined.definition, inlined.callee);
            body.call = call;
            bodies_[call] = add_scope(std::move(body), around ? around : caller);
        }
        return bodies_[call];
    }

    /// None if the position is in another function than `body`.
    ScopeId scope_in(ScopeId body, Position position) {
        const ir::SourceTable* table = scopes_[body].table;
        if (table == nullptr)
            return body;
        const ir::SourceScopeId scope = table->scope_at(position);
        const ir::SourceFunctionId function = (*table)[scopes_[body].source].function;
        if ((*table)[scope].function == function)
            return scope_in(body, scope);
        // The main function also has the code that gives globals their values.
        const bool is_start_up = !(*table)[scope].function && (*table)[function].is_main &&
                                 (*table)[scope].range.contains(position);
        return is_start_up || source_.inlined_calls.empty() ? body : ScopeId();
    }

    ScopeId scope_in(ScopeId body, ir::SourceScopeId scope) {
        if (scope == scopes_[body].source)
            return body;
        ScopeId& block = blocks_[{body, scope}];
        if (!block) {
            const ir::SourceTable* table = scopes_[body].table;
            const ScopeId parent = scope_in(body, (*table)[scope].parent);
            block = add_scope({table, scope, scopes_[body].call}, parent);
        }
        return block;
    }

    Origin origin_of(std::size_t at) {
        const Position position = true_position(subject_, at);
        if (!position)
            return {};
        const ir::ValueId value = value_behind(subject_.code.instructions[at].position);
        if (!value)
            return {position, scope_in(function_scope, position)};
        return {position, scope_in(body_of(source_[value].inlined_call()), position),
                loop_depths_[source_[value].block]};
    }

    /// An instruction of unknown origin joins a neighbour in its block.
    void fill_gaps(std::span<Origin> block) {
        const auto known = std::ranges::find_if(block, [](Origin it) { return bool(it.scope); });
        if (known != block.end())
            latest_ = *known;
        for (Origin& origin : block)
            origin = latest_ = origin.scope ? origin : latest_;
    }

    void add_spans(std::span<const Origin> origins) {
        for (std::size_t first = 0, end = 0; first < origins.size(); first = end) {
            while (end < origins.size() && origins[end].scope == origins[first].scope)
                ++end;
            const Span span = {subject_.addresses[first], subject_.addresses[end]};
            for (ScopeId scope = origins[first].scope; scope; scope = scopes_[scope].parent) {
                std::vector<Span>& spans = scopes_[scope].spans;
                if (!spans.empty() && spans.back().end == span.start)
                    spans.back().end = span.end;
                else
                    spans.push_back(span);
            }
        }
    }

    /// Passes move parts of a line out of its loop. A breakpoint there would miss the rounds, so
    /// in optimised code only the deepest parts of each line count as its statements.
    void add_rows(std::span<const Origin> origins, std::size_t prologue) {
        using Line = std::tuple<ir::InlinedCallId, const SourceFile*, std::size_t>;
        const auto line_of = [&](const Origin& origin) {
            lines_.move_to(origin.position);
            return Line(scopes_[origin.scope].call, &lines_.file(), lines_.line_number());
        };
        std::map<Line, int> deepest;
        for (const Origin& origin :
             subject_.context.options.optimise ? origins : origins.first(0)) {
            int& depth = deepest[line_of(origin)];
            depth = std::max(depth, origin.loop_depth);
        }

        Line last;
        for (std::size_t at = 0; at < origins.size(); ++at) {
            const Line line = line_of(origins[at]);
            const bool is_statement =
                at == 0 || deepest.empty() || origins[at].loop_depth == deepest[line];
            if (line != last || at == prologue || is_statement != rows_.back().is_statement) {
                rows_.push_back(
                    {subject_.addresses[at], origins[at].position, is_statement, at == prologue});
            }
            last = line;
        }
    }

    const Subject& subject_;
    const ir::Function& source_;
    LineQuoter lines_;
    IdVector<ScopeId, ScopeRecord>& scopes_;
    std::vector<LineRow>& rows_;
    IdVector<ir::BlockId, int> loop_depths_;
    IdVector<ir::InlinedCallId, ScopeId> bodies_;
    /// The scope that each block of the source has in each body.
    std::map<std::pair<ScopeId, ir::SourceScopeId>, ScopeId> blocks_;
    Origin latest_ = {source_.position, function_scope};
};

} // namespace

std::size_t prologue_length(const Subject& subject) {
    std::size_t at = 0;
    for (; at < subject.code.blocks[0].end; ++at) {
        const Position position = true_position(subject, at);
        const Mnemonic mnemonic = subject.code.instructions[at].mnemonic;
        if ((position && position != subject.source.position) || mnemonic == Mnemonic::Pop ||
            info(mnemonic).form == Form::Transfer || mnemonic == Mnemonic::Ret)
            break;
    }
    return at;
}

void trace_origins(const Subject& subject, const Sources& sources, FunctionRecord& record) {
    OriginTracer(subject, sources, record).run();
}

} // namespace polyc::x86::debug
