// The outline of a random program: its globals and functions, their variables, and recursion.
#include "tools/generator/functions.hpp"

#include "tools/generator/literals.hpp"
#include "tools/generator/statements.hpp"

#include <algorithm>
#include <utility>

namespace polyc::generator {
namespace {

/// The most that one call of a function may cost, with all the calls that it makes.
constexpr Cost function_allowance = {1500, 120};
constexpr Cost portable_function_allowance = {50, 50};

class ProgramMaker {
public:
    ProgramMaker(std::uint64_t seed, const Features& features)
        : context_{Random(seed), features}, features_(features) {}

    AbstractProgram make(int size) {
        program_.extent = context_.extent = features_.is_portable
                                                ? random_.between(3, 4)
                                                : random_.pick({4, 5, 7, 8, 10, 12, 16, 16, 25});
        declare_globals();
        int left = size - size / 3;
        while (left >= 4 && has(Feature::Functions)) {
            const int count = up_to(1, std::min(left, random_.pick({1, 6, 24, 24})), 10);
            program_.functions.push_back(make_function(count, 0));
            left -= count;
        }
        make_main(size / 3 + left);
        return std::move(program_);
    }

private:
    bool has(Feature feature) const { return features_.has(feature); }

    /// A random count, which has a lower limit in a portable program.
    int up_to(int least, int most, int most_if_portable) {
        return random_.between(least,
                               features_.is_portable ? std::min(most, most_if_portable) : most);
    }

    /// Portable texts fit in any buffer.
    Expression initial_text() {
        return features_.is_portable ? expressions_.literal(Scalar::Text) : long_text(random_);
    }

    Expression bind(const Variable& declared, bool is_writable = true, bool is_global = false) {
        context_.scope.bindings.push_back(
            {variable(declared.name, declared.type), is_writable, is_global});
        return context_.scope.bindings.back().variable;
    }

    Variable fresh_variable(const char* prefix, Type type) {
        Variable made = {context_.fresh_name(type.shape == Shape::Value ? prefix : "t"), type};
        if (type.scalar == Scalar::Text)
            made.capacity = random_.between(shortest_capacity, 9);
        return made;
    }

    /// Every scalar gets a global and a global array, so that one of each is always in scope.
    void declare_globals() {
        if (!features_.is_portable)
            program_.globals.push_back({checksum().text, int_type, integer(1)});
        std::vector<Scalar> scalars = features_.scalars;
        scalars.push_back(Scalar::Int);
        for (const Scalar scalar : scalars) {
            Variable global = fresh_variable("g", {scalar});
            if (is_function(scalar))
                global.initial = expressions_.lambda(scalar);
            else
                global.initial =
                    scalar == Scalar::Text ? initial_text() : expressions_.literal(scalar);
            bind(program_.globals.emplace_back(global), true, true);
        }
        if (!has(Feature::Arrays))
            return;
        for (const Scalar scalar : features_.is_portable ? features_.scalars : scalars)
            bind(program_.globals.emplace_back(fresh_variable("g", {scalar, Shape::Array})), false,
                 true);
        if (has(Feature::Matrices) && !has(Feature::Pointers))
            bind(program_.globals.emplace_back(fresh_variable("g", {Scalar::Int, Shape::Matrix})),
                 false, true);
    }

    void declare_parameters(Function& function, int most) {
        if (function.max_depth > 0)
            bind(function.parameters.emplace_back(fresh_variable("depth", int_type)), false);
        int count = has(Feature::Subprograms) && random_.chance(50) ? 0 : up_to(0, most, 4);
        for (; count > 0; --count) {
            Type type = {context_.any_scalar()};
            if (!has(Feature::Subprograms) && has(Feature::Arrays) && random_.chance(25))
                type.shape =
                    has(Feature::Pointers) && random_.chance(40) ? Shape::Reference : Shape::Array;
            bind(function.parameters.emplace_back(fresh_variable("p", type)));
        }
    }

    void declare_scalars(Function& function, int count) {
        for (; count > 0; --count) {
            const Scalar scalar = context_.any_scalar();
            Variable local = fresh_variable("x", {scalar});
            if (scalar == Scalar::Text && random_.chance(50))
                local.initial = initial_text();
            else if (scalar >= Scalar::Text || !has(Feature::OwnRules) || random_.chance(85))
                local.initial = expressions_.convertible(local.type, 1);
            bind(function.locals.emplace_back(local));
        }
    }

    /// Gives every cell a value, before the array comes into scope.
    void fill(Function& function, Statements& statements, const Expression& array) {
        Statement loop = statements.sweep(0);
        const Expression counter = loop.parts[0];
        Expression cell = apply(Op::Element, {array, counter});
        Block* body = &loop.body;
        if (cell.type.shape == Shape::Array && !has(Feature::Pointers)) {
            Statement& inner = loop.body.emplace_back(statements.sweep(1));
            cell = apply(Op::Element, {cell, inner.parts[0]});
            body = &inner.body;
        }
        Expression value = expressions_.convertible(cell.type, 1);
        if (cell.type == int_type || cell.type == Type{Scalar::Real}) {
            const Expression stride = integer(random_.between(1, 1 << up_to(2, 30, 4)));
            value = apply(Op::Add, {apply(Op::Mul, {counter, stride}), value});
        }
        body->push_back(assign(cell, value));
        function.body.push_back(std::move(loop));
    }

    void declare_aggregates(Function& function, Statements& statements) {
        if (!has(Feature::Arrays))
            return;
        for (int count = random_.pick({0, 0, 0, 1, 1, 2}); count > 0; --count) {
            Type type = {context_.any_scalar(), Shape::Array};
            if (has(Feature::Matrices) && type.scalar <= Scalar::Real && random_.chance(35))
                type.shape = Shape::Matrix;
            Variable local = fresh_variable("x", type);
            if (has(Feature::RunTimeSizes) && random_.chance(40)) {
                const Expression spare = apply(Op::Rem, {first_integer(function), integer(9)});
                local.extent = apply(Op::Add, {spare, integer(program_.extent + 8)});
            }
            function.locals.push_back(local);
            fill(function, statements, variable(local.name, type));
            bind(local);
        }
        for (int count = has(Feature::Pointers) ? random_.between(0, 2) : 0; count > 0; --count) {
            const Variable local = fresh_variable("x", {context_.any_scalar(), Shape::Reference});
            const Expression target = expressions_.value(local.type, 1);
            function.body.push_back(assign(bind(function.locals.emplace_back(local)), target));
        }
    }

    /// An extent is worked out among the declarations, where no local array may be read yet.
    Expression first_integer(const Function& function) const {
        // Where globals become the main function's, its variables get their values only later.
        if (features_.is_portable && &function == &program_.main)
            return integer(program_.extent);
        const auto found =
            std::find_if(function.locals.begin(), function.locals.end(),
                         [](const Variable& local) { return local.type == int_type; });
        return variable(found == function.locals.end() ? program_.globals[0].name : found->name);
    }

    static Callable signature(const Function& function) {
        Callable callable = {function.name, function.result, {}, function.max_depth, {}};
        for (const Variable& parameter : function.parameters)
            callable.parameters.push_back(parameter.type);
        return callable;
    }

    void add_self_call(Function& function, Statements& statements) {
        Callable self = signature(function);
        const Expression depth = variable(function.parameters[0].name);
        Expression call = expressions_.call(self, apply(Op::Sub, {depth, integer(1)}));
        Statement made = statements.call_statement(call);
        if (function.result != Scalar::Void && random_.chance(50)) {
            if (has(Feature::OwnRules) && !has(Feature::Subprograms) && call.type == int_type &&
                random_.chance(50)) {
                const Op op = random_.pick({Op::Add, Op::Mul, Op::Sub});
                call = apply(op, {expressions_.value(int_type, 1), call});
            }
            made = {Action::Return, {call}};
        }
        function.body.push_back(when(apply(Op::Gt, {depth, integer(0)}), {made}));
    }

    /// Uses most of the function's variables, so that they are live all through it.
    void finish(Function& function, Statements& statements, std::size_t first_binding) {
        Expression sum = integer(random_.between(0, 9));
        const std::vector<Binding> bindings = context_.scope.bindings;
        for (std::size_t number = first_binding; number < bindings.size(); ++number) {
            Expression value = bindings[number].variable;
            if (!bindings[number].is_writable || random_.chance(value.type == int_type ? 15 : 50))
                continue;
            while (value.type.shape != Shape::Value)
                value = apply(Op::Element, {value, value.type.shape == Shape::Reference
                                                       ? integer(0)
                                                       : expressions_.index(-1)});
            if (value.type != int_type)
                function.body.push_back(statements.observe(value));
            else if (random_.chance(30))
                sum = apply(Op::Sub, {apply(Op::Mul, {sum, integer(3)}), value});
            else
                sum = apply(Op::Add, {sum, value});
        }
        if (function.result != Scalar::Int) {
            function.body.push_back(statements.observe(sum));
            if (function.result == Scalar::Void)
                return;
            sum = expressions_.convertible({function.result}, 2);
        }
        function.body.push_back({Action::Return, {sum}});
    }

    /// Calls each function from `first` on that has no caller yet, so that none of them is dead
    /// code.
    void call_the_rest(Function& function, Statements& statements, std::size_t first) {
        for (std::size_t number = context_.callables.size(); number-- > first;) {
            if (context_.callables[number].is_called)
                continue;
            const Statement made =
                statements.call_statement(expressions_.call(context_.callables[number]));
            function.body.push_back(made);
            if (made.action == Action::Assign)
                function.body.push_back(statements.observe(made.parts[0]));
        }
    }

    Function make_function(int count, int nesting) {
        Function function = {context_.fresh_name("fn"),
                             random_.chance(20) ? Scalar::Void : context_.any_scalar()};
        const bool recurses = has(Feature::Recursion) && random_.chance(count == 1 ? 60 : 35);
        const int self_calls = recurses ? random_.pick({1, 1, 2}) : 0;
        if (self_calls > 0)
            function.max_depth = self_calls == 2 ? 2 : up_to(1, has(Feature::OwnRules) ? 9 : 4, 2);
        const int activations = self_calls == 2 ? 7 : function.max_depth + 1;

        Scope outer = std::exchange(context_.scope, {context_.scope.bindings});
        const std::size_t outer_callables = context_.callables.size();
        const Cost allowance =
            features_.is_portable ? portable_function_allowance : function_allowance;
        context_.scope.allowance = {allowance.steps / activations,
                                    allowance.expansion / activations};
        Statements statements(context_, function, true);
        const bool is_tiny = count == 1; // Small enough for any inliner.
        declare_parameters(function, is_tiny ? 2 : random_.pick({4, 4, 4, 14}));
        declare_scalars(function, up_to(0, count > 6 ? random_.pick({4, 4, 18}) : count, 3));
        if (!is_tiny)
            declare_aggregates(function, statements);
        while (has(Feature::NestedFunctions) && nesting < 3 && count >= 4 && random_.chance(55)) {
            function.nested.push_back(make_function(count / 2, nesting + 1));
            count -= count / 3;
        }

        context_.scope.may_call = true;
        for (int part = 0; part <= self_calls; ++part) {
            if (part > 0)
                add_self_call(function, statements);
            statements.add(function.body, (count + part) / (self_calls + 1));
        }
        call_the_rest(function, statements, outer_callables);
        finish(function, statements, outer.bindings.size());

        context_.spend({1, std::ssize(function.locals) + std::ssize(function.parameters) + 1});
        const Cost once = std::exchange(context_.scope, std::move(outer)).spent;
        context_.callables.resize(outer_callables);
        context_.callables.push_back(signature(function));
        context_.callables.back().cost = {once.steps * activations, once.expansion * activations};
        return function;
    }

    void make_main(int count) {
        Function& main = program_.main;
        Statements statements(context_, main, false);
        std::vector<Binding>& bindings = context_.scope.bindings;
        const std::vector<Binding> globals = bindings;
        std::erase_if(bindings, [](const Binding& global) { return !global.is_writable; });
        declare_scalars(main,
                        features_.is_portable ? up_to(0, count / 3, 4) : random_.between(2, 12));
        for (const Binding& global : globals) {
            if (!global.is_writable) {
                fill(main, statements, global.variable);
                bindings.push_back(global);
            }
        }
        // Otherwise the optimiser would know every value, and fold most of the program away.
        for (const Binding& binding : bindings) {
            if (binding.variable.type == int_type && binding.is_writable && has(Feature::Arrays) &&
                !features_.is_portable) {
                const Expression array = expressions_.value({Scalar::Int, Shape::Array}, 0);
                const Expression index = integer(random_.between(0, program_.extent - 1));
                const Expression sum =
                    apply(Op::Add, {binding.variable, apply(Op::Element, {array, index})});
                main.body.push_back(assign(binding.variable, sum));
            }
        }
        declare_aggregates(main, statements);

        context_.scope.may_call = true;
        context_.scope.allowance = {features_.is_portable ? 100 + 5 * count : 20'000 + 100 * count,
                                    300 + 10 * count};
        if (has(Feature::Input))
            read_input(main, statements);
        statements.add(main.body, count);
        call_the_rest(main, statements, 0);
        for (const Binding& binding : std::vector(bindings))
            main.body.push_back(show(statements, binding.variable, 0));
        if (!features_.is_portable)
            main.body.push_back(print(checksum()));
    }

    /// These statements run exactly once, so the input has just the lines that they need.
    void read_input(Function& main, Statements& statements) {
        for (int count = random_.between(1, 3); count > 0; --count) {
            const Expression place = expressions_.place(Scalar::Int, -1).value();
            main.body.push_back({Action::Read, {place}});
            main.body.push_back(statements.observe(place));
            program_.input += std::to_string(random_.between(-20, 300)) + '\n';
        }
    }

    /// Makes a value affect the output. An integer variable is printed, and any other value is
    /// observed, cell by cell if it is an array.
    Statement show(Statements& statements, const Expression& value, std::size_t level) {
        if (value.type == int_type && value.op == Op::Variable)
            return print(value);
        if (value.type.shape == Shape::Value)
            return statements.observe(value);
        if (value.type.shape == Shape::Reference)
            return statements.observe(apply(Op::Element, {value, integer(0)}));
        Statement loop = statements.sweep(level);
        loop.body.push_back(
            show(statements, apply(Op::Element, {value, loop.parts[0]}), level + 1));
        return loop;
    }

    Context context_;
    const Features& features_;
    Random& random_ = context_.random;
    Expressions expressions_{context_};
    AbstractProgram program_;
};

} // namespace

AbstractProgram make_program(std::uint64_t seed, int size, const Features& features) {
    return ProgramMaker(seed, features).make(size);
}

} // namespace polyc::generator
