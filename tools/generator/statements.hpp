// Random statements for the body of one function, in the shapes that optimisers look for.
#pragma once

#include "tools/generator/expressions.hpp"

namespace polyc::generator {

/// A global into which the program folds its values, so that a wrong one shows in the output.
inline Expression checksum() {
    return variable("checksum");
}

class Statements {
public:
    Statements(Context& context, Function& function, bool may_return)
        : context_(context), random_(context.random), expressions_(context), function_(function),
          may_return_(may_return) {}

    /// Adds about `count` statements, nested ones included.
    void add(Block& block, int count);
    /// Its result, if any, goes to a variable.
    Statement call_statement(Expression call);
    /// Makes a value count towards the output.
    Statement observe(Expression value);
    /// A loop over every index of an array, with an empty body. `level` is how deep it stands.
    Statement sweep(std::size_t level);

private:
    void add_one(Block& block, int& count);
    bool add_lesson(Block& block);
    void add_short_circuit(Block& block, Op dividing);
    Statement chain_of_ifs();
    Statement counting_loops();
    Block nested_block(int& count);
    void add_assignment(Block& block);
    void add_rotation(Block& block);
    void add_selection(Block& block);
    void add_guarded(Block& block);
    void add_pointer_move(Block& block);
    void add_if(Block& block, int& count);
    void add_loop(Block& block, int& count);
    Statement loop_over(Block& block, const Bounded& counter, int step);
    std::optional<Statement> jump();
    Expression loop_variable(std::vector<Expression>& pool, std::size_t level, const char* prefix);
    bool has(Feature feature) const { return context_.features.has(feature); }
    bool is_portable() const { return context_.features.is_portable; }

    Context& context_;
    Random& random_;
    Expressions expressions_;
    Function& function_;
    bool may_return_;
    // One of each for a level of nesting.
    std::vector<Expression> counters_;
    std::vector<Expression> limits_;
};

} // namespace polyc::generator
