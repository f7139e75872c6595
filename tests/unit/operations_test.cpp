// Runs every operation of the IR on awkward values, with each operand as a constant and as a
// variable, and requires all back ends and levels to agree with the interpreter.
#include "ir/builder.hpp"
#include "ir/text/text.hpp"
#include "system/file.hpp"
#include "system/process.hpp"

#include <catch2/catch.hpp>

#include <functional>
#include <limits>

namespace polyc::ir {
namespace {

std::vector<std::int64_t> awkward_values(Type type) {
    if (type == Type::F64) {
        using Limits = std::numeric_limits<double>;
        std::vector<std::int64_t> bits;
        for (const double real :
             {0.0, -0.0, 1.0, -2.5, 127.9, -129.0, 2147483648.0, -2147483649.0,
              9223372036854775808.0, -1e300, Limits::infinity(), Limits::quiet_NaN()})
            bits.push_back(std::bit_cast<std::int64_t>(real));
        return bits;
    }
    const std::int64_t least = least_of(type);
    std::vector<std::int64_t> values = {0, 1,  -1,  2,     3,         7,     -7,
                                        9, 16, -16, least, least + 1, ~least};
    if (type != Type::I8)
        values.insert(values.end(), {641, 1000003, 1 << 30});
    if (type == Type::I64) {
        values.insert(values.end(), {0x80000000, 0xFFFFFFFF, 0x100000000, -0x123456789AB});
        values.insert(values.end(), {0x20000000000001, 0x20000080000003}); // Between two reals.
    }
    return values;
}

class Exerciser {
public:
    using Body = std::function<void(ValueId)>;

    /// Calls `body` in a loop over the awkward values, so that it sees a variable.
    void for_variable(Type type, const Body& body) {
        const std::vector<std::int64_t> values = awkward_values(type);
        GlobalId& table = tables_[static_cast<std::size_t>(type)];
        if (!table) {
            table = module_.add_global(name_of(type), Linkage::Private, type, std::ssize(values));
            module_[table].initial.assign(values.begin(), values.end());
        }
        const ValueId counter = out.slot(Type::I32, 1);
        const BlockId top = out.new_block();
        const BlockId end = out.new_block();
        out.store(counter, out.i32(0));
        out.begin(top);
        const ValueId index = out.load(Type::I32, counter);
        body(out.load(type, out.element(type, out.address_of(table), index)));
        const ValueId next = out.binary(Opcode::Add, index, out.i32(1));
        out.store(counter, next);
        out.branch(out.binary(Opcode::Lt, next, out.i32(std::ssize(values))), top, end);
        out.begin(end);
        out.runtime(Routine::PrintNewline);
    }

    void for_pairs(Type type, const std::function<void(ValueId, ValueId)>& body) {
        for_variable(type, [&](ValueId left) {
            for_variable(type, [&](ValueId right) { body(left, right); });
            for (const std::int64_t bits : awkward_values(type)) {
                body(left, out.constant(type, bits));
                body(out.constant(type, bits), left);
            }
        });
    }

    void when(ValueId condition, const std::function<void()>& body) {
        const BlockId then = out.new_block();
        const BlockId end = out.new_block();
        out.branch(condition, then, end);
        out.begin(then);
        body();
        out.begin(end);
    }

    void show(ValueId value) {
        if (out.type_of(value) == Type::F64)
            out.runtime(Routine::PrintFixed, {value});
        else
            out.runtime(Routine::PrintI64, {out.convert(Type::I64, value)});
        out.runtime(Routine::PrintSpace);
    }

    void require_agreement() {
        out.finish();
        const TemporaryFolder folder;
        write_file(folder / "operations.pir", print(module_).text);
        const Completion run = run_process({{POLYC_BINARY, "test", folder.path()}});
        INFO(run.output << run.errors);
        CHECK(run.exited_with(0));
    }

private:
    Module module_;
    std::array<GlobalId, type_names.size()> tables_;

public:
    Builder out{module_, module_.add_function(main_name, Linkage::Public, Type::I32)};
};

} // namespace

TEST_CASE("arithmetic is the same everywhere", "[operations]") {
    const Type type = GENERATE(Type::I32, Type::I64, Type::F64);
    Exerciser test;
    for (const Opcode opcode : {Opcode::Add, Opcode::Sub, Opcode::Mul, Opcode::MulHigh, Opcode::And,
                                Opcode::Or, Opcode::Xor}) {
        if (type != Type::F64 || info(opcode).shape == Shape::Arithmetic)
            test.for_pairs(type,
                           [&](ValueId a, ValueId b) { test.show(test.out.binary(opcode, a, b)); });
    }
    test.for_variable(type, [&](ValueId value) {
        test.show(test.out.negate(value));
        for (const Opcode shift : {Opcode::Shl, Opcode::Sar, Opcode::Shr}) {
            for (const int count : {0, 1, 31, 32, 33, 63}) {
                if (type != Type::F64 && count < 8 * size_of(type))
                    test.show(test.out.binary(shift, value, test.out.constant(type, count)));
            }
        }
    });
    test.require_agreement();
}

TEST_CASE("division is the same everywhere", "[operations]") {
    const Type type = GENERATE(Type::I32, Type::I64, Type::F64);
    Exerciser test;
    Builder& out = test.out;
    const auto divide = [&](ValueId a, ValueId b) {
        if (type == Type::F64)
            return test.show(out.binary(Opcode::Div, a, b));
        const ValueId fits =
            out.binary(Opcode::Or, out.binary(Opcode::Ne, a, out.constant(type, least_of(type))),
                       out.binary(Opcode::Ne, b, out.constant(type, -1)));
        test.when(out.binary(Opcode::And, fits, out.binary(Opcode::Ne, b, out.zero(type))), [&] {
            test.show(out.binary(Opcode::Div, a, b));
            test.show(out.binary(Opcode::Rem, a, b));
        });
    };
    test.for_pairs(type, divide);
    // Here the divisor does not change in the inner loop, so it gets a reciprocal.
    test.for_variable(
        type, [&](ValueId b) { test.for_variable(type, [&](ValueId a) { divide(a, b); }); });
    test.require_agreement();
}

TEST_CASE("multiplication by each small constant is the same everywhere", "[operations]") {
    const Type type = GENERATE(Type::I32, Type::I64);
    Exerciser test;
    test.for_variable(type, [&](ValueId value) {
        for (std::int64_t factor = -3; factor < 132; ++factor)
            test.show(test.out.binary(Opcode::Mul, value, test.out.constant(type, factor)));
    });
    test.require_agreement();
}

TEST_CASE("comparisons are the same everywhere, as values, branches and selections",
          "[operations]") {
    const Type type = GENERATE(Type::I8, Type::I32, Type::I64, Type::F64);
    Exerciser test;
    Builder& out = test.out;
    for (const Opcode opcode :
         {Opcode::Eq, Opcode::Ne, Opcode::Lt, Opcode::Le, Opcode::Gt, Opcode::Ge}) {
        test.for_pairs(type, [&](ValueId a, ValueId b) {
            const ValueId holds = out.binary(opcode, a, b);
            test.show(holds);
            test.show(out.function().append(
                out.current_block(),
                {.opcode = Opcode::Select, .type = type, .operands = {holds, a, b}}));
            test.when(holds, [&] { out.runtime(Routine::PrintSpace); });
        });
    }
    test.require_agreement();
}

TEST_CASE("conversions are the same everywhere", "[operations]") {
    Exerciser test;
    for (const Type from : {Type::I8, Type::I32, Type::I64, Type::F64}) {
        for (const Type to : {Type::I8, Type::I32, Type::I64, Type::F64}) {
            test.for_variable(from, [&](ValueId value) { test.show(test.out.convert(to, value)); });
            for (const std::int64_t bits : awkward_values(from))
                test.show(test.out.convert(to, test.out.constant(from, bits)));
        }
    }
    test.require_agreement();
}

} // namespace polyc::ir
