// The IR's tools, where a golden case cannot reach: random graphs, random text, and modules that
// only a faulty pass could make.
#include "ir/dominator_tree.hpp"
#include "ir/evaluate.hpp"
#include "ir/interpreter/interpreter.hpp"
#include "ir/linker.hpp"
#include "ir/passes/pipeline.hpp"
#include "ir/text/text.hpp"
#include "ir/verifier.hpp"
#include "support/diagnostics.hpp"
#include "support/source.hpp"
#include "system/file.hpp"

#include <catch2/catch.hpp>

#include <random>

namespace polyc::ir {
namespace {

constexpr std::string_view sample = R"(version 1

global i32[4] @table = 1, 2
global ptr @hook = @twice
text @greeting = "olá\n"

function i32 @twice(i32 %n) {
entry:
    %1 = shl i32 %n, 1
    return %1
}

public function i32 @_main() {
    %cells = slot f64[3]
entry:
    clear f64 %cells, 3
    jump b1
b1:
    %i = phi i32 entry: 0, b2: %i.2
    %1 = lt i32 %i, 3
    branch %1, b2, b3
b2:
    %2 = element f64 %cells, %i
    %3 = convert f64 %i
    store f64 %2, %3
    %i.2 = add i32 %i, 1
    jump b1
b3:
    %4 = load ptr @hook
    %5 = call i32 %4(%i)
    %6 = call i32 @twice(%5)
    runtime print_text(@greeting)
    return %6
}
)";

/// Checks that the reader gives a module or an error, and never both or neither.
std::optional<Module> try_reading(std::string_view text) {
    Sources sources;
    Diagnostics diagnostics;
    std::optional<Module> module = read(sources.add("test.pir", std::string(text)), diagnostics);
    REQUIRE(module.has_value() != diagnostics.has_errors());
    return module;
}

Module module_of(std::string_view text) {
    INFO(text);
    std::optional<Module> module = try_reading(text);
    REQUIRE(module);
    return std::move(*module);
}

std::string output_of(const Module& module) {
    const Sources sources;
    StringOutput output;
    start(module, sources, {.arguments = {"test"}, .output = &output, .max_steps = 10'000})
        ->finish();
    return output.text();
}

Function graph_of(std::size_t blocks) {
    Function function;
    function.blocks.resize(blocks);
    return function;
}

IdVector<BlockId, bool> reached_without(const Function& function, BlockId removed) {
    IdVector<BlockId, bool> reached(function.blocks.size());
    for (std::vector<BlockId> work = {entry_block}; !work.empty();) {
        const BlockId block = work.back();
        work.pop_back();
        if (block == removed || reached[block])
            continue;
        reached[block] = true;
        work.insert(work.end(), function[block].successors.begin(),
                    function[block].successors.end());
    }
    return reached;
}

TEST_CASE("a block dominates those that cannot be reached without it", "[ir]") {
    std::mt19937 random(1);
    for (int round = 0; round < 500; ++round) {
        const std::size_t size = 2 + random() % 24;
        Function function = graph_of(size);
        for (std::size_t edge = 0; edge < size * 7 / 4; ++edge) {
            const BlockId from(edge < size ? random() % (edge + 1) : random() % size);
            const BlockId to(edge + 1 < size && random() % 8 != 0 ? edge + 1
                                                                  : 1 + random() % (size - 1));
            if (!function[from].successors.contains(to))
                function.add_edge(from, to);
        }
        const DominatorTree tree(function);
        const IdVector<BlockId, bool> reachable = reached_without(function, {});
        bool agrees = true;
        for (const BlockId above : function.blocks.ids()) {
            const IdVector<BlockId, bool> reached = reached_without(function, above);
            for (const BlockId below : function.blocks.ids()) {
                agrees = agrees && tree.dominates(above, below) ==
                                       (above == below || (reachable[below] && !reached[below]));
            }
            for (const BlockId child : tree.children(above))
                agrees = agrees && tree.parent(child) == above;
        }
        CAPTURE(round);
        CHECK(agrees);
        CHECK(std::ranges::is_permutation(tree.preorder(), tree.reverse_postorder()));
    }
}

TEST_CASE("a chain of 100,000 tests needs no deep recursion", "[ir]") {
    constexpr std::size_t join = 100'000;
    Function function = graph_of(join + 1);
    for (std::size_t block = 0; block < join; ++block) {
        function.add_edge(BlockId(block), BlockId(join));
        if (block + 1 < join)
            function.add_edge(BlockId(block), BlockId(block + 1));
    }
    const DominatorTree tree(function);
    CHECK(tree.parent(BlockId(join)) == entry_block);
    CHECK(tree.parent(BlockId(join - 1)) == BlockId(join - 2));
    CHECK(tree.reverse_postorder().back() == BlockId(join));
}

TEST_CASE("printing what was read gives the same text", "[ir]") {
    CHECK(print(module_of(sample)).text == sample);
}

TEST_CASE("random reals, texts and names survive the text form", "[ir]") {
    std::mt19937_64 random(2);
    for (int round = 0; round < 300; ++round) {
        std::string bytes(1 + random() % 12, ' ');
        for (char& byte : bytes)
            byte = static_cast<char>(1 + random() % (round % 2 == 0 ? 127 : 255));
        const std::uint64_t exponent = round % 10 == 0 ? 0x7FFULL << 52 : 0;
        const auto bits = static_cast<std::int64_t>(random() | exponent);

        Module module;
        const GlobalId real = module.add_global(bytes, Linkage::Public, Type::F64, 1);
        module[real].initial = {bits};
        const GlobalId text = module.add_text(bytes);
        const Module copy = module_of(print(module).text);
        CHECK(copy[real].name == bytes);
        CHECK(std::get<std::int64_t>(copy[real].initial.at(0)) == bits);
        CHECK(copy[text].text == bytes);
    }
}

TEST_CASE("whatever the reader accepts can be run and optimised", "[ir]") {
    std::vector<std::string_view> words;
    for (std::size_t at = 0; at < sample.size(); at += words.back().size()) {
        const std::size_t end = std::max(at + 1, sample.find_first_of(" \n,():[]", at));
        words.push_back(sample.substr(at, end - at));
    }
    std::mt19937 random(3);
    int accepted = 0;
    for (int round = 0; round < 20'000; ++round) {
        std::vector<std::string_view> changed = words;
        changed[random() % words.size()] = words[random() % words.size()];
        std::string text;
        for (const std::string_view word : changed)
            text += word;
        std::optional<Module> module = text == sample ? std::nullopt : try_reading(text);
        Diagnostics diagnostics;
        if (!module || !(module = link({*module}, Extent::Whole, diagnostics)))
            continue;
        INFO(text);
        ++accepted;
        output_of(*module);
        run_passes(*module, pipeline(2, Machine::Registers64), Machine::Registers64);
        CHECK(verify(*module).empty());
    }
    CHECK(accepted > 100);
}

TEST_CASE("the verifier finds what a faulty pass might leave", "[ir]") {
    Module module = module_of(sample);
    Function& main = module[module.find_function(main_name)];
    const BlockId header(1);
    const BlockId body(2);
    const ValueId phi = main[header].instructions[0];
    const ValueId test = main[header].instructions[1];
    const auto finds = [&](const std::string& words) {
        const std::vector<Violation> violations = verify(module);
        REQUIRE(!violations.empty());
        CHECK_THAT(violations[0].message, Catch::Contains(words));
    };

    SECTION("no sweep") {
        main.replace(test, phi);
        finds("'copy' stands in a block");
    }
    SECTION("a use of what was erased") {
        main.erase(test);
        main.sweep();
        finds("not defined on every path");
    }
    SECTION("a use of a dropped slot") {
        main.slots.clear();
        finds("not a value of this function");
    }
    SECTION("an instruction moved by half") {
        main[test].block = body;
        finds("not in the block that it names");
    }
    SECTION("an instruction in two places") {
        main[body].instructions.insert(main[body].instructions.begin(), test);
        finds("listed twice");
    }
    SECTION("half an edge") {
        main[header].predecessors.pop_back();
        finds("predecessors are not the edges");
    }
    SECTION("an edge without its terminator") {
        main.remove_edge(header, body);
        finds("successors do not suit");
    }
    SECTION("a phi without an operand") {
        main[phi].operands.pop_back();
        finds("1 operands for 2 edges");
    }
    SECTION("operands of two types") {
        const ValueId wide = main.constant(Type::I64, 3);
        main[test].operands[1] = wide;
        finds("must be i32, not i64");
    }
    SECTION("an unreachable block") {
        main.append(main.add_block(), {.opcode = Opcode::Overflow});
        finds("unreachable");
    }
    SECTION("two symbols with one name") {
        module.add_global("twice", Linkage::Public, Type::I32, 1);
        finds("names two symbols");
    }
}

TEST_CASE("the interpreter's short cuts compute what the folder does", "[ir]") {
    using enum Opcode;
    constexpr std::array<std::int64_t, 6> numbers = {INT32_MIN, -1, 0, 1, 65537, INT32_MAX};
    std::string text = "public function i32 @_main() {\n";
    std::string expected;
    int count = 0;
    for (const Opcode opcode : {Add, Sub, Mul, Eq, Ne, Lt, Le, Gt, Ge}) {
        for (const std::int64_t left : numbers) {
            for (const std::int64_t right : numbers) {
                text += fmt::format("%{0} = {1} i32 {2}, {3}\nruntime print_i32(%{0})\n", ++count,
                                    info(opcode).name, left, right);
                expected += std::to_string(evaluate_binary(opcode, Type::I32, left, right).value());
            }
        }
    }
    CHECK(output_of(module_of(text + "return 0\n}")) == expected);
}

} // namespace
} // namespace polyc::ir
