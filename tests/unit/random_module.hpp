// Makes random IR to try the passes on. Unlike programs lowered from source it jumps anywhere, so
// its cycles need not be natural loops. Every module ends, and stays within its objects.
#pragma once

#include "ir/builder.hpp"

#include <array>
#include <random>

namespace polyc::ir {

class RandomModule {
public:
    explicit RandomModule(unsigned seed) : random_(seed) {
        for (const std::int64_t count : {1, 1, 1, array_size, array_size})
            globals_.push_back(module_.add_global("g", Linkage::Private, Type::I32, count));
        for (std::size_t count = below(4); count > 0; --count)
            add_function(module_.add_function("f", Linkage::Private, Type::I32), false);
        add_function(module_.add_function(main_name, Linkage::Public, Type::I32), true);
    }

    const Module& module() const { return module_; }

private:
    static constexpr int array_size = 32;

    std::size_t below(std::size_t limit) { return random_() % limit; }
    template <class Items>
    auto any_of(const Items& items) {
        return items[below(items.size())];
    }
    ValueId with(Opcode opcode, ValueId left, std::int64_t right) {
        return out_->binary(opcode, left, out_->constant(out_->type_of(left), right));
    }
    ValueId load(ValueId address) {
        const Instruction& slot = out_->function()[address];
        return out_->load(slot.is(Opcode::Slot) ? slot.element : Type::I32, address);
    }
    void add_to(ValueId address, std::int64_t step) {
        out_->store(address, with(Opcode::Add, load(address), step));
    }

    /// Each takes a depth that bounds its recursion, a number and an array.
    void add_function(FunctionId id, bool is_main) {
        Builder builder(module_, id);
        out_ = &builder;
        self_ = is_main ? FunctionId() : id;
        variables_.clear();
        for (int count = 0; count < 4; ++count)
            builder.store(variables_.emplace_back(builder.slot(Type::I32, 1, "v")), constant());
        arrays_ = {builder.address_of(globals_[3]), builder.address_of(globals_[4])};
        if (is_main || below(4) == 0) {
            arrays_.push_back(below(2) == 0 ? builder.slot(Type::I32, array_size)
                                            : builder.allocate(Type::I32, builder.i32(array_size)));
            builder.clear(Type::I32, arrays_.back(), builder.i32(array_size));
        }
        depth_ = is_main ? builder.i32(0) : builder.parameter(Type::I32, "depth");
        builder.store(variables_[0], is_main ? builder.runtime(Routine::ArgumentCount)
                                             : builder.parameter(Type::I32, "n"));
        if (!is_main)
            arrays_.push_back(builder.parameter(Type::Ptr, "p"));
        fuel_ = builder.slot(Type::I32, 1, "fuel");
        builder.store(fuel_, builder.i32(6));
        labels_.clear();
        may_jump_ = below(3) == 0;
        statements(is_main ? 3 : static_cast<int>(below(3)));
        if (is_main)
            print_everything();
        else
            finish_recursively();
        builder.finish();
        callable_.push_back(id);
    }

    void print(ValueId value) {
        out_->runtime(Routine::PrintI32, {value});
        out_->runtime(Routine::PrintSpace);
    }

    void print_everything() {
        for (const ValueId variable : variables_)
            print(load(variable));
        print(load(out_->address_of(globals_[0])));
        for (std::int64_t at = 0; at < 12; ++at)
            print(load(cell(out_->i32(at % 6))));
    }

    void finish_recursively() {
        for (std::size_t count = below(3); count > 0; --count) {
            when(with(Opcode::Gt, with(Opcode::Mul, depth_, 2), count == 1 ? 0 : 2), [&] {
                const ValueId other = expression(1);
                const ValueId result = call(self_, with(Opcode::Sub, depth_, 1));
                const Opcode opcode = any_of(std::array{Opcode::Add, Opcode::Mul, Opcode::Sub});
                const std::array ways = {result, out_->binary(opcode, result, other),
                                         out_->binary(opcode, other, result)};
                out_->return_value(any_of(ways));
            });
        }
        out_->return_value(expression(2));
    }

    ValueId call(FunctionId callee, ValueId depth) {
        const std::array arguments = {depth, expression(1), any_of(arrays_)};
        return out_->call(Type::I32, out_->address_of(callee), arguments);
    }

    ValueId constant() {
        constexpr std::array<std::int64_t, 8> awkward = {7,     16,      -8,        1000,
                                                         10007, 1 << 30, INT32_MAX, INT32_MIN};
        return out_->i32(below(4) == 0 ? any_of(awkward) : static_cast<int>(below(7)) - 2);
    }

    ValueId address() {
        switch (below(7)) {
        case 0: return out_->address_of(globals_[below(3)]);
        case 1: return cell(out_->i32(static_cast<int>(below(3))));
        case 2: return cell(with(Opcode::And, load(any_of(variables_)), 3));
        case 3: {
            const ValueId first = with(Opcode::And, load(variables_[0]), 1);
            const ValueId second = with(Opcode::And, load(variables_[1]), 1);
            return cell(with(Opcode::Add, out_->binary(Opcode::Add, first, second),
                             static_cast<int>(below(2))));
        }
        default: return any_of(variables_);
        }
    }
    /// Now and then at the end of a long chain of pointers.
    ValueId cell(ValueId index) {
        ValueId base = any_of(arrays_);
        for (int step = below(30) == 0 ? 12 : 0; step > 0; --step)
            base = out_->element(Type::I32, base, out_->i32(step % 2 == 0 ? 1 : -1));
        return out_->element(Type::I32, base, index);
    }

    ValueId expression(int depth) {
        using enum Opcode;
        if (depth == 0)
            return below(3) == 0 ? constant() : load(address());
        const ValueId left = expression(depth - 1);
        switch (below(10)) {
        case 0: return out_->negate(left);
        case 1: return condition(depth - 1);
        case 2:
        case 3: return with(any_of(std::array{Div, Rem}), left, any_of(std::array{2, 3, 8, -4, 7}));
        case 4: {
            const ValueId wide = out_->convert(any_of(std::array{Type::I64, Type::F64}), left);
            const ValueId right = out_->convert(out_->type_of(wide), constant());
            const Opcode opcode = below(20) == 0 ? Div : any_of(std::array{Add, Sub, Mul});
            return out_->convert(Type::I32, out_->binary(opcode, wide, right));
        }
        default: {
            const Opcode opcode = below(60) == 0 ? Rem : any_of(std::array{Add, Add, Sub, Mul});
            return out_->binary(opcode, left, expression(static_cast<int>(below(depth))));
        }
        }
    }

    ValueId condition(int depth) {
        using enum Opcode;
        const ValueId left = expression(depth);
        const Opcode opcode = any_of(std::array{Eq, Ne, Lt, Le, Gt, Ge});
        const ValueId test = out_->binary(opcode, left, below(2) == 0 ? constant() : expression(0));
        if (below(5) != 0)
            return test;
        const ValueId both = out_->slot(Type::I32, 1);
        out_->store(both, out_->i32(0));
        when(test, [&] { out_->store(both, condition(0)); });
        return load(both);
    }

    template <class Body>
    void when(ValueId test, Body body, int else_depth = -1) {
        const std::array blocks = {out_->new_block(), out_->new_block(), out_->new_block()};
        out_->branch(test, blocks[0], blocks[1]);
        out_->begin(blocks[0]);
        body();
        out_->jump(blocks[2]);
        out_->begin(blocks[1]);
        if (else_depth >= 0)
            statements(else_depth);
        out_->begin(blocks[2]);
    }

    void loop(int depth) {
        const Type type = below(3) == 0 ? Type::I64 : Type::I32;
        const ValueId counter = out_->slot(type, 1, "i");
        const ValueId factor = out_->convert(type, expression(0));
        const std::int64_t step = any_of(std::array{1, 1, 2, -1});
        const std::int64_t first = step > 0 ? 1 + static_cast<int>(below(2)) : 12;
        const ValueId bound =
            below(3) == 0 ? out_->i32(any_of(std::array{3, 6, 9})) : expression(0);
        const ValueId limit = with(Opcode::And, out_->convert(type, bound), depth == 0 ? 15 : 3);
        const Opcode stops = any_of(std::array{Opcode::Ge, Opcode::Gt});
        const BlockId header = out_->new_block();
        const BlockId exit = out_->new_block();
        out_->store(counter, out_->constant(type, first));
        out_->begin(header);
        when(out_->binary(step > 0 ? stops : mirrored(stops), load(counter), limit),
             [&] { out_->jump(exit); });
        const auto near_counter = [&] {
            return cell(with(Opcode::Add, load(counter), static_cast<int>(below(2))));
        };
        ValueId product = out_->binary(Opcode::Mul, load(counter), factor);
        product =
            out_->convert(Type::I32, below(2) == 0 ? product : with(Opcode::Rem, product, 1000));
        const ValueId sum = out_->binary(Opcode::Add, load(near_counter()), product);
        out_->store(near_counter(), sum);
        if (below(2) == 0)
            loop_idiom(near_counter, factor);
        if (below(3) != 0)
            statements(depth);
        if (below(4) == 0)
            when(condition(0), [&] { out_->jump(exit); });
        add_to(counter, step);
        out_->jump(header);
        out_->begin(exit);
    }

    /// What the passes over loops look for. `invariant` is computed before the loop.
    template <class Cell>
    void loop_idiom(Cell near_counter, ValueId invariant) {
        using enum Opcode;
        const std::array cells = {near_counter(), near_counter()};
        const std::array values = {load(cells[0]), load(cells[1])};
        const ValueId variable = any_of(variables_);
        const auto compare = [&](ValueId left, ValueId right) {
            return out_->binary(any_of(std::array{Eq, Lt, Le, Gt, Ge}), left, right);
        };
        const auto change_a_cell = [&] {
            const ValueId value = below(3) == 0 ? load(near_counter()) : any_of(values);
            out_->store(below(4) == 0 ? near_counter() : any_of(cells), value);
        };
        switch (below(5)) {
        case 0: return when(with(Gt, invariant, 1), change_a_cell, below(2) == 0 ? -1 : 0);
        case 1: {
            const ValueId dividend = out_->convert(out_->type_of(invariant), values[0]);
            return when(with(Ne, invariant, 0), [&] {
                for (const Opcode opcode : {Rem, Div}) {
                    const ValueId result = out_->binary(opcode, dividend, invariant);
                    out_->store(any_of(variables_), out_->convert(Type::I32, result));
                }
            });
        }
        case 2:
            for (const ValueId value : values)
                when(compare(value, load(variable)), [&] { out_->store(variable, value); });
            return;
        default: {
            const std::array blocks = {out_->new_block(), out_->new_block(), out_->new_block()};
            out_->branch(compare(values[0], values[1]), blocks[0], blocks[1]);
            for (const BlockId arm : {blocks[0], blocks[1]}) {
                out_->begin(arm);
                for (std::size_t count = below(3); count > 0; --count)
                    change_a_cell();
                out_->jump(blocks[2]);
            }
            out_->begin(blocks[2]);
        }
        }
    }

    /// Jumps back into any earlier `if` that is in no counted loop, while there is fuel.
    void jump_back() {
        add_to(fuel_, -1);
        when(with(Opcode::Gt, load(fuel_), 0), [&] { out_->jump(any_of(labels_)); });
    }

    void statements(int depth) {
        for (std::size_t count = 1 + below(3 + depth); count > 0; --count) {
            const std::size_t kind = below(depth > 0 ? 14 : 9);
            if (kind >= 12) {
                const bool could_jump = std::exchange(may_jump_, false);
                loop(depth - 1);
                may_jump_ = could_jump;
            } else if (kind >= 9) {
                when(
                    condition(1), [&] { statements(depth - 1); }, below(2) == 0 ? -1 : depth - 1);
            } else if (kind == 8 && may_jump_) {
                out_->begin(labels_.emplace_back(out_->new_block()));
            } else if (kind == 7 && !labels_.empty()) {
                jump_back();
            } else {
                simple_statement(kind);
            }
        }
    }

    void simple_statement(std::size_t kind) {
        if (kind == 0 && !self_) {
            print(expression(2));
        } else if (kind == 1) {
            add_to(address(), static_cast<int>(below(4)) - 1);
        } else {
            const ValueId value = kind == 2 && !callable_.empty()
                                      ? call(any_of(callable_), out_->i32(any_of(std::array{0, 3})))
                                      : expression(static_cast<int>(below(3)));
            out_->store(address(), value);
        }
    }

    std::mt19937 random_;
    Module module_;
    std::vector<GlobalId> globals_;
    std::vector<FunctionId> callable_;

    // Of the function being made.
    Builder* out_ = nullptr;
    FunctionId self_;
    std::vector<ValueId> variables_;
    std::vector<ValueId> arrays_;
    std::vector<BlockId> labels_;
    ValueId depth_;
    ValueId fuel_;
    bool may_jump_ = false;
};

} // namespace polyc::ir
