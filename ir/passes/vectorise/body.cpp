#include "ir/passes/vectorise/body.hpp"

#include "ir/vectors.hpp"

namespace polyc::ir::vectoriser {
namespace {

using Method = Reduction::Method;

/// Single bytes have no arithmetic.
Type arithmetic_type(Type type) {
    return type == Type::I8 ? Type::I32 : type;
}

} // namespace

BodyWriter::BodyWriter(InnerLoop& loop, const Plan& plan, Writer& out)
    : loop_(loop), function_(loop.function), plan_(plan), out_(out),
      values_(plan.recipe.nodes.size()), bases_(plan.accesses.size()),
      inductions_(plan.recipe.nodes.size()), pointers_(plan.accesses.size()) {
    const ValueId whole_loop = out_.origin;
    for (const NodeId id : plan_.body) {
        const Node& node = plan_.recipe.nodes[id];
        if (const AccessId stream = node.access ? plan_.accesses[node.access].stream : AccessId();
            stream && !bases_[stream])
            bases_[stream] = out_.in_round(plan_.accesses[stream].address, out_.i32(0));
        if (node.is_fixed)
            values_[id] = compute(id, 0);
        out_.origin = whole_loop;
    }
    for (const Reduction& reduction : plan_.reductions) {
        totals_.push_back(reduction.method == Method::InOrder ? loop_.first_value(reduction.phi)
                                                              : identity(reduction));
    }
}

void BodyWriter::add_vector(ValueId condition, ValueId first) {
    if (function_.integer_constant(condition) == 0)
        return;
    const BlockId body = function_.add_block();
    const BlockId after = function_.add_block();
    out_.branch(condition, body, after);
    out_.block = body;
    start_cursors(first, 1);
    add_copy(0);
    out_.jump(after);
    out_.block = after;
}

void BodyWriter::add_loop(ValueId first, ValueId end, int copies, int chains) {
    const ValueId has_rounds = out_.binary(Opcode::Ne, first, end);
    if (function_.integer_constant(has_rounds) == 0)
        return;
    const BlockId before = function_.add_block();
    const BlockId body = function_.add_block();
    const BlockId behind = function_.add_block();
    const BlockId after = function_.add_block();
    out_.branch(has_rounds, before, after);

    out_.block = before;
    start_cursors(first, copies);
    const ValueId length = out_.binary(Opcode::Sub, end, first);
    const ValueId limit = plan_.runs_down ? out_.binary(Opcode::Mul, end, -1) : end;
    std::vector<std::vector<Cursor>> partial(totals_.size());
    std::vector<Cursor*> cursors = all_cursors();
    for (std::size_t at = 0; at < totals_.size(); ++at) {
        partial[at].push_back({.now = totals_[at]});
        if (plan_.reductions[at].method != Method::InOrder)
            partial[at].resize(chains, {.now = identity(plan_.reductions[at])});
        for (Cursor& part : partial[at])
            cursors.push_back(&part);
    }
    out_.jump(body);

    out_.block = body;
    for (Cursor* cursor : cursors)
        cursor->now = cursor->phi =
            out_.emit(Opcode::Phi, out_.type_of(cursor->now), {cursor->now});
    for (int copy = 0; copy < copies; ++copy) {
        add_copy(copy);
        for (std::size_t at = 0; at < totals_.size(); ++at) {
            Cursor& part = partial[at][copy % partial[at].size()];
            part.now = gather(plan_.reductions[at], part.now);
            function_[part.phi].name = function_[plan_.reductions[at].phi].name;
        }
        move_cursors();
    }
    for (Cursor* cursor : cursors) {
        if (cursor->leap)
            cursor->now = out_.binary(Opcode::Add, cursor->phi, cursor->leap);
        function_[cursor->phi].operands.push_back(cursor->now);
    }
    const bool runs_once = function_.integer_constant(length) == copies * plan_.lanes;
    const ValueId goes_on =
        runs_once ? out_.i32(0)
                  : out_.binary(Opcode::Ne, (plan_.runs_down ? down_ : up_).now, limit);
    const ValueId branch = out_.branch(goes_on, body, behind);
    set_role(function_[branch], copies == plan_.copies ? LoopRole::Main : LoopRole::Remainder);

    out_.block = behind;
    for (std::size_t at = 0; at < totals_.size(); ++at) {
        for (const Cursor& part : std::span(partial[at]).subspan(1))
            partial[at][0].now = join(plan_.reductions[at].opcode, partial[at][0].now, part.now);
    }
    out_.jump(after);
    out_.block = after;
    for (std::size_t at = 0; at < totals_.size(); ++at)
        totals_[at] =
            out_.emit(Opcode::Phi, out_.type_of(totals_[at]), {totals_[at], partial[at][0].now});
}

// What moves on from round to round.

/// For `i` from 5 the lanes start as 5, 6, 7 and 8, and each step adds 4 to all of them.
BodyWriter::Cursor BodyWriter::start_induction(NodeId id, ValueId first, int copies) {
    const Node& node = plan_.recipe.nodes[id];
    const Type type = plan_.vector_type(id);
    const bool is_round = node.kind == Kind::Round;
    const ValueId start =
        is_round ? out_.binary(Opcode::Add, first, 1) : out_.in_round(node.source, first);
    const ValueId step = is_round ? out_.i32(1) : out_.step_of(node.source);
    SmallList<ValueId> offsets;
    for (int lane = 0; lane < plan_.lanes; ++lane)
        offsets.push_back(
            out_.convert(node.lane, out_.binary(Opcode::Mul, step, lane_of_round(lane))));
    const ValueId spread = out_.emit(Opcode::Pack, type, std::move(offsets));
    return {.now = out_.binary(Opcode::Add, spread, out_.splat(type, start)),
            .step = out_.splat(type, out_.binary(Opcode::Mul, step, plan_.lanes)),
            .leap = out_.splat(type,
                               out_.binary(Opcode::Mul, step, std::int64_t{copies} * plan_.lanes))};
}

void BodyWriter::start_cursors(ValueId first, int copies) {
    const std::int64_t rounds = std::int64_t{copies} * plan_.lanes;
    up_ = {.now = first, .leap = out_.i32(rounds)};
    down_ = {.now = out_.binary(Opcode::Mul, first, -1), .leap = out_.i32(-rounds)};
    for (const NodeId id : plan_.body) {
        const Kind kind = plan_.recipe.nodes[id].kind;
        if (kind == Kind::Induction || kind == Kind::Round)
            inductions_[id] = start_induction(id, first, copies);
    }
    for (const AccessId id : plan_.accesses.ids()) {
        if (const Access& access = plan_.accesses[id];
            bases_[id] && access.pattern == Pattern::Strided)
            pointers_[id] = {.now = out_.in_round(access.address, first),
                             .step = out_.step_of(access.address)};
    }
}

std::vector<BodyWriter::Cursor*> BodyWriter::all_cursors() {
    std::vector<Cursor*> all = {&up_, &down_};
    for (Cursor& cursor : inductions_)
        all.push_back(&cursor);
    for (Cursor& cursor : pointers_)
        all.push_back(&cursor);
    std::erase_if(all, [](const Cursor* cursor) { return !cursor->now; });
    return all;
}

// The recipe.

void BodyWriter::add_copy(int copy) {
    const ValueId whole_loop = out_.origin;
    for (const NodeId id : plan_.body) {
        if (!plan_.recipe.nodes[id].is_fixed)
            values_[id] = compute(id, copy);
    }
    out_.origin = whole_loop;
}

void BodyWriter::move_cursors() {
    for (Cursor& cursor : inductions_) {
        if (cursor.now)
            cursor.now = out_.binary(Opcode::Add, cursor.now, cursor.step);
    }
    for (Cursor& cursor : pointers_) {
        if (cursor.now)
            cursor.now = out_.element(Type::I8, cursor.now,
                                      out_.binary(Opcode::Mul, cursor.step, plan_.lanes));
    }
}

ValueId BodyWriter::compute(NodeId id, int copy) {
    const Node& node = plan_.recipe.nodes[id];
    const Type type = plan_.vector_type(id);
    out_.origin = node.origin ? node.origin : out_.origin;
    switch (node.kind) {
    case Kind::Constant: return out_.splat(type, function_.constant(node.lane, node.immediate));
    case Kind::Invariant: return out_.splat(type, node.source);
    case Kind::Induction:
    case Kind::Round: return inductions_[id].now;
    case Kind::Memory: {
        const Pattern pattern = plan_.accesses[node.access].pattern;
        return pattern == Pattern::Up || pattern == Pattern::Down ? access_together(id, copy)
                                                                  : access_apart(id);
    }
    default: break;
    }
    SmallList<ValueId> operands;
    for (const NodeId operand : node.operands)
        operands.push_back(values_[operand]);
    if (node.is(Opcode::Shl) || node.is(Opcode::Sar) || node.is(Opcode::Shr))
        operands.push_back(out_.i32(node.immediate));
    return out_.emit(node.opcode, type, std::move(operands));
}

/// The elements lie side by side. A stream that goes down has the last round's at the lowest
/// address.
ValueId BodyWriter::access_together(NodeId id, int copy) {
    const Node& node = plan_.recipe.nodes[id];
    const Access& access = plan_.accesses[node.access];
    const auto in_memory_order = [&](ValueId vector) {
        return plan_.is_reversed(access)
                   ? out_.emit(Opcode::Reverse, out_.type_of(vector), {vector})
                   : vector;
    };
    const bool is_up = access.pattern == Pattern::Up;
    const std::int64_t offset = access.offset / size_of(access.type) +
                                (is_up ? copy * plan_.lanes : 1 - (copy + 1) * plan_.lanes);
    const ValueId index = out_.binary(Opcode::Add, (is_up ? up_ : down_).now, offset);
    SmallList<ValueId> operands = {out_.element(access.type, bases_[access.stream], index)};
    for (const NodeId operand : node.operands)
        operands.push_back(in_memory_order(values_[operand]));
    if (has(node.opcode, Writes))
        return out_.emit(node.opcode, Type::Void, std::move(operands));
    return in_memory_order(out_.emit(node.opcode, plan_.vector_type(id), std::move(operands)));
}

/// The elements are one and the same, or lie apart and are accessed one by one.
ValueId BodyWriter::access_apart(NodeId id) {
    const Node& node = plan_.recipe.nodes[id];
    const Access& access = plan_.accesses[node.access];
    const Cursor& cursor = pointers_[access.stream];
    const ValueId first = out_.element(Type::I8, node.is_fixed ? bases_[access.stream] : cursor.now,
                                       out_.i32(access.offset));
    if (node.is_fixed)
        return out_.splat(plan_.vector_type(id), out_.emit(Opcode::Load, node.lane, {first}));

    std::vector<ValueId> lanes(plan_.lanes);
    for (int round = 0; round < plan_.lanes; ++round) {
        const ValueId address =
            out_.element(Type::I8, first, out_.binary(Opcode::Mul, cursor.step, round));
        const int lane = lane_of_round(round);
        if (node.is(Opcode::Load)) {
            lanes[lane] = out_.emit(Opcode::Load, node.lane, {address});
        } else {
            const ValueId stored =
                out_.emit(Opcode::Extract, node.lane, {values_[node.operands[0]], out_.i32(lane)});
            out_.emit(Opcode::Store, Type::Void, {address, stored});
        }
    }
    return node.is(Opcode::Load)
               ? out_.emit(Opcode::Pack, plan_.vector_type(id), SmallList<ValueId>(lanes))
               : ValueId();
}

// Reductions.

Type BodyWriter::total_type(const Reduction& reduction) const {
    return reduction.method == Method::Bytes ? vector_of(Type::I64, plan_.lanes / 8)
                                             : plan_.vector_type(reduction.term);
}

ValueId BodyWriter::identity(const Reduction& reduction) {
    const Type type = total_type(reduction);
    return out_.splat(
        type, function_.constant(lane_of(type), identity_of(reduction.opcode, lane_of(type))));
}

/// Joins the terms of the current copy to `total`.
ValueId BodyWriter::gather(const Reduction& reduction, ValueId total) {
    const ValueId term = values_[reduction.term];
    if (reduction.method == Method::Bytes)
        return join(Opcode::Add, total, out_.emit(Opcode::SumBytes, total_type(reduction), {term}));
    if (reduction.method == Method::InOrder) {
        for (int round = 0; round < plan_.lanes; ++round)
            total =
                join(Opcode::Add, total,
                     out_.emit(Opcode::Extract, Type::F64, {term, out_.i32(lane_of_round(round))}));
        return total;
    }
    if (reduction.opcode == Opcode::Add && function_[term].is(Opcode::Neg))
        return join(Opcode::Sub, total, function_[term].operands[0]);
    return join(reduction.opcode, total, term);
}

/// Takes vectors or single numbers.
ValueId BodyWriter::join(Opcode opcode, ValueId left, ValueId right) {
    if (is_vector(out_.type_of(left)) || (opcode != Opcode::Min && opcode != Opcode::Max))
        return out_.binary(opcode, left, right);
    const ValueId keeps_left =
        out_.binary(opcode == Opcode::Min ? Opcode::Lt : Opcode::Gt, left, right);
    return out_.emit(Opcode::Select, out_.type_of(left), {keeps_left, left, right});
}

/// Joins the vector's two halves, and again, for as long as the halves are vectors.
ValueId BodyWriter::join_lanes(Opcode opcode, ValueId vector) {
    const Type lane = lane_of(out_.type_of(vector));
    const int count = lane_count(out_.type_of(vector));
    if (count == 1)
        return vector;
    const auto part = [&](Type type, int first) {
        return out_.emit(Opcode::Extract, type, {vector, out_.i32(first)});
    };
    if (const Type half = vector_of(lane, count / 2); is_vector(half)) {
        const ValueId upper = part(half, count / 2);
        return join_lanes(opcode, join(opcode, upper, part(half, 0)));
    }
    ValueId total = out_.convert(arithmetic_type(lane), part(lane, 0));
    for (int at = 1; at < count; ++at)
        total = join(opcode, total, out_.convert(arithmetic_type(lane), part(lane, at)));
    return total;
}

ValueId BodyWriter::result_of(std::size_t index, ValueId rounds) {
    const Reduction& reduction = plan_.reductions[index];
    if (reduction.method == Method::InOrder)
        return totals_[index];
    const Type type = out_.type_of(reduction.phi);
    const ValueId first = loop_.first_value(reduction.phi);
    ValueId total = join_lanes(reduction.opcode, totals_[index]);
    if (reduction.method == Method::Latest) {
        const Node& chosen = plan_.recipe.nodes[reduction.chosen];
        const ValueId round = out_.binary(Opcode::Add, out_.convert(Type::I32, total), -1);
        const ValueId value = chosen.source
                                  ? out_.convert(type, out_.in_round(chosen.source, round))
                                  : function_.constant(type, chosen.immediate);
        return out_.emit(Opcode::Select, type, {out_.binary(Opcode::Gt, total, 0), value, first});
    }
    const ValueId excess =
        out_.binary(Opcode::Mul, out_.convert(out_.type_of(total), rounds), reduction.bias);
    total = out_.convert(arithmetic_type(type), out_.binary(Opcode::Sub, total, excess));
    return out_.convert(type,
                        join(reduction.opcode, out_.convert(arithmetic_type(type), first), total));
}

} // namespace polyc::ir::vectoriser
