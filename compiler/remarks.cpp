#include "compiler/remarks.hpp"

#include "ir/analysis/loops.hpp"
#include "support/rendering.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace polyc {
namespace {

Position end_of(const ir::Function& function, ir::BlockId block) {
    return function[function[block].terminator()].position;
}

/// The lowering gives the jump into a loop the position of the whole statement.
Position start_of(const ir::Function& function, const ir::LoopForest& loops, ir::LoopId loop) {
    const ir::BlockId before = loops.preheader(function, loop);
    return end_of(function, before ? before : loops[loop].header);
}

} // namespace

SourceLoops::SourceLoops(const ir::Module& module) {
    for (const ir::Function& function : module.functions) {
        if (function.blocks.empty())
            continue;
        const ir::ControlFlow flow(function);
        for (const ir::BlockId block : function.blocks.ids()) {
            if (const ir::LoopId loop = flow.loops.loop_of(block))
                loops_.emplace(end_of(function, block), start_of(function, flow.loops, loop));
        }
        for (const ir::LoopId loop : flow.loops.ids())
            loops_[start_of(function, flow.loops, loop)] = start_of(function, flow.loops, loop);
    }
}

std::vector<ir::Remark> SourceLoops::remarks_on_each(std::vector<ir::Remark> said,
                                                     std::string_view otherwise) const {
    std::set<Position> covered;
    for (ir::Remark& remark : said) {
        if (const auto found = loops_.find(remark.loop); found != loops_.end())
            remark.loop = found->second;
        covered.insert(remark.loop);
    }
    for (const auto& [branch, loop] : loops_) {
        if (covered.insert(loop).second)
            said.push_back({loop, std::string(otherwise)});
    }
    // The loops of the library have no position.
    std::erase_if(said, [](const ir::Remark& remark) { return !remark.loop; });
    const auto key = [](const ir::Remark& remark) {
        return std::tie(remark.loop, remark.message, remark.cause);
    };
    std::ranges::sort(said, {}, key);
    said.erase(std::unique(said.begin(), said.end(),
                           [&](const auto& a, const auto& b) { return key(a) == key(b); }),
               said.end());
    return said;
}

std::string_view why_no_remark(std::span<const ir::Pass* const> passes, ir::Machine machine) {
    if (machine == ir::Machine::Stack)
        return "not vectorised: the VM has no vectors";
    if (std::ranges::count(passes, ir::find_pass("vectorise")) == 0)
        return "not vectorised: the pass 'vectorise' runs only at -O2";
    return "not vectorised: earlier passes left no loop here, since it is never reached or has "
           "only a few rounds";
}

std::string render(const ir::Remark& remark, const Sources& sources, bool colour) {
    std::string text = render_note("remark", remark.loop, remark.message, sources, colour);
    if (remark.cause && remark.cause != remark.loop)
        text += render_note("note", remark.cause, "because of this", sources, colour);
    return text;
}

} // namespace polyc
