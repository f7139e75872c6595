// Which statements control can get past. Of values it knows only constant conditions, so it may say
// that control gets somewhere when it never does, but not the reverse.
#pragma once

#include "frontends/checked/tree.hpp"

namespace polyc::warnings {

using namespace checked;

class Flow {
public:
    explicit Flow(const Tree& tree);

    /// Whether control can go on to what follows, once it has reached this statement.
    bool can_complete(StatementId statement) const { return can_complete_[statement]; }

private:
    /// The jumps that can be reached inside one loop.
    struct Jumps {
        bool breaks = false;
        bool continues = false;
    };

    bool follow(StatementId id, bool is_reached);
    bool follow_block(const Block& block, bool is_reached);
    bool follow_if(const If& choice, bool is_reached);
    bool follow_loop(const Loop& loop, bool is_reached);
    Jumps follow_loop_body(StatementId body, bool is_reached);

    const Tree& tree_;
    IdVector<StatementId, bool> can_complete_;
    std::vector<Jumps> loops_;
};

} // namespace polyc::warnings
