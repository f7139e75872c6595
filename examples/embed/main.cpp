// Compiles an MML program from a string, and runs it on the stack VM.
#include "compiler/compiler.hpp"

#include <iostream>

constexpr const char* source = R"(
auto factorial = (int n) -> int { if (n > 1) return n * @(n - 1); return 1; };
begin
  int n = input;
  n, "! = ", factorial(n)!!
end
)";

int main() {
    namespace compiler = polyc::compiler;
    const compiler::Runnable program({{"factorial.mml", source}}, compiler::Engine::Vm);
    for (const compiler::Message& message : program.messages())
        std::cerr << message.rendered;
    if (!program.succeeded())
        return 1;

    polyc::StringInput input("10\n");
    polyc::StringOutput output;
    const polyc::Outcome outcome =
        program.run({.input = &input, .output = &output, .errors = &output, .max_steps = 100'000});
    std::cout << output.text();
    return outcome.status;
}
