// Checks a module in stages, each of which relies on those before it: the symbols, then for each
// function its leaves, its blocks, its edges, and last its operands' dominance and types.
#include "ir/verifier.hpp"

#include "ir/dominator_tree.hpp"
#include "ir/signature.hpp"
#include "ir/typing.hpp"

#include <fmt/core.h>

#include <unordered_set>

namespace polyc::ir {
namespace {

bool is_constant_of(Type type, std::int64_t bits) {
    return type != Type::Void && !is_vector(type) &&
           bits == (type == Type::Ptr ? 0 : wrap(type, bits));
}

/// Adds an object to a running total, unless that would pass `limit`.
bool add_bytes(std::int64_t& total, Type element, std::int64_t count, std::int64_t limit) {
    if (count > limit || total + count * size_of(element) > limit)
        return false;
    total += count * size_of(element);
    return true;
}

class FunctionVerifier {
public:
    FunctionVerifier(const Module& module, const Function& function, std::vector<Violation>& found)
        : module_(module), function_(function), found_(found), places_(function.values.size()) {}

    void run() {
        using Self = FunctionVerifier;
        const std::size_t before = found_.size();
        for (const auto stage :
             {&Self::check_leaves, &Self::check_blocks, &Self::check_edges, &Self::check_uses}) {
            if (found_.size() == before)
                (this->*stage)();
        }
    }

private:
    void report(Position position, std::string_view message) {
        found_.push_back({position ? position : function_.position,
                          fmt::format("in '{}': {}", function_.name, message)});
    }
    Position end_of(BlockId block) const {
        return function_[function_[block].terminator()].position;
    }

    /// Notes that a value stands in the function, which it may do only once.
    bool place(ValueId value) {
        if (value.index >= places_.size() || places_[value] != 0) {
            report({}, "a value is listed twice, or does not exist");
            return false;
        }
        places_[value] = ++placed_;
        return true;
    }

    void check_leaves() {
        std::int64_t number = 0;
        for (const ValueId value : function_.parameters) {
            if (!place(value))
                return;
            const Instruction& parameter = function_[value];
            if (!parameter.is(Opcode::Parameter) || parameter.immediate != number++)
                report(parameter.position, "the parameters are not numbered in order");
            else if (parameter.type == Type::Void)
                report(parameter.position, "a parameter cannot be void");
            else if (is_vector(parameter.type))
                report(parameter.position, "a parameter cannot be a vector");
        }
        if (is_vector(function_.result))
            report({}, "a function cannot return a vector");
        std::int64_t bytes = 0;
        for (const ValueId value : function_.slots) {
            if (!place(value))
                return;
            const Instruction& slot = function_[value];
            if (!slot.is(Opcode::Slot) || slot.type != Type::Ptr)
                report(slot.position, "the list of slots holds something else");
            else if (slot.element == Type::Void || slot.immediate < 0)
                report(slot.position, "a slot cannot be void or have a negative size");
            else if (is_vector(slot.element))
                report(slot.position, "the elements of a slot cannot be vectors");
            else if (!add_bytes(bytes, slot.element, slot.immediate, stack_bytes))
                report(slot.position, fmt::format("the slots take over {} MiB", stack_bytes >> 20));
        }
    }

    void check_blocks() {
        if (function_.blocks.empty() != (function_.linkage == Linkage::External))
            report({}, function_.blocks.empty() ? "the body is empty" : "external, but has a body");
        for (const BlockId block : function_.blocks.ids())
            check_block(block);
    }

    void check_block(BlockId block) {
        const Instruction* last = nullptr;
        for (const ValueId value : function_[block].instructions) {
            if (!place(value))
                return;
            const Instruction& instruction = function_[value];
            const OpcodeInfo& row = info(instruction.opcode);
            if (row.shape == Shape::Leaf || row.shape == Shape::Transient)
                report(instruction.position, fmt::format("'{}' stands in a block", row.name));
            if (instruction.block != block)
                report(instruction.position, "an instruction is not in the block that it names");
            if (last != nullptr && has(last->opcode, Terminator))
                return report(instruction.position, "an instruction follows its block's end");
            if (last != nullptr && instruction.is(Opcode::Phi) && !last->is(Opcode::Phi))
                report(instruction.position, "a phi must come before all else in its block");
            last = &instruction;
        }
        if (last == nullptr)
            report({}, fmt::format("block {} is empty", block.index));
        else if (!has(last->opcode, Terminator))
            report(last->position, "a block must end in jump, branch, return or overflow");
    }

    void check_edges() {
        const std::size_t count = function_.blocks.size();
        IdVector<BlockId, std::size_t> entering(count);
        for (const BlockId block : function_.blocks.ids()) {
            const SmallList<BlockId>& successors = function_[block].successors;
            const Opcode opcode = function_[function_[block].terminator()].opcode;
            const std::size_t wanted = opcode == Opcode::Branch ? 2
                                       : opcode == Opcode::Jump ? 1
                                                                : 0;
            if (successors.size() != wanted)
                return report(end_of(block), "a block's successors do not suit its terminator");
            if (wanted == 2 && successors[0] == successors[1])
                return report(end_of(block), "a branch needs two different targets");
            for (const BlockId successor : successors) {
                if (successor.index >= count)
                    return report(end_of(block), "an edge leads to no block");
                if (successor == entry_block)
                    return report(end_of(block), "no edge may lead to the first block");
                ++entering[successor];
            }
        }
        IdVector<BlockId, BlockId> listed_by(count);
        for (const BlockId block : function_.blocks.ids()) {
            bool agree = function_[block].predecessors.size() == entering[block];
            for (const BlockId from : function_[block].predecessors) {
                agree = agree && from.index < count && function_[from].successors.contains(block) &&
                        std::exchange(listed_by[from], block) != block;
            }
            if (!agree)
                report(end_of(block), "a block's predecessors are not the edges that lead to it");
        }
    }

    void check_uses() {
        const DominatorTree tree(function_);
        for (const BlockId block : function_.blocks.ids()) {
            if (block != entry_block && !tree.parent(block))
                return report(end_of(block), "a block is unreachable");
        }
        for (const Block& block : function_.blocks) {
            for (const ValueId value : block.instructions) {
                if (const std::string fault = use_fault(tree, value); !fault.empty())
                    report(function_[value].position, fault);
            }
        }
    }

    std::string use_fault(const DominatorTree& tree, ValueId user) const {
        const Instruction& instruction = function_[user];
        for (std::size_t at = 0; at < instruction.operands.size(); ++at) {
            const ValueId operand = instruction.operands[at];
            const std::string_view fault = !is_value(operand) ? "is not a value of this function"
                                           : !is_available(tree, user, at)
                                               ? "is not defined on every path to here"
                                               : "";
            if (!fault.empty()) {
                return fmt::format("operand {} of '{}' {}", at + 1, info(instruction.opcode).name,
                                   fault);
            }
        }
        return type_fault(function_, instruction);
    }

    bool is_value(ValueId value) const {
        if (value.index >= places_.size())
            return false;
        const Instruction& definition = function_[value];
        switch (definition.opcode) {
        case Opcode::Constant: return is_constant_of(definition.type, definition.immediate);
        case Opcode::Global: return definition.global().index < module_.globals.size();
        case Opcode::Function: return definition.function().index < module_.functions.size();
        case Opcode::Parameter:
        case Opcode::Slot: return places_[value] != 0;
        default: return definition.type != Type::Void;
        }
    }

    bool is_available(const DominatorTree& tree, ValueId user, std::size_t index) const {
        const Instruction& instruction = function_[user];
        const ValueId operand = instruction.operands[index];
        const Instruction& definition = function_[operand];
        if (is_leaf(definition.opcode))
            return true;
        if (places_[operand] == 0)
            return false;
        if (instruction.is(Opcode::Phi)) {
            // A phi uses each operand at the end of the predecessor. Surplus ones are a type fault.
            const SmallList<BlockId>& from = function_[instruction.block].predecessors;
            return index >= from.size() || tree.dominates(definition.block, from[index]);
        }
        return definition.block == instruction.block
                   ? places_[operand] < places_[user]
                   : tree.dominates(definition.block, instruction.block);
    }

    const Module& module_;
    const Function& function_;
    std::vector<Violation>& found_;
    IdVector<ValueId, std::uint32_t> places_; ///< Rises along each block; 0 for a dropped value.
    std::uint32_t placed_ = 0;
};

bool is_datum_of(const Module& module, Type element, const Datum& datum) {
    if (const auto* global = std::get_if<GlobalId>(&datum))
        return element == Type::Ptr && global->index < module.globals.size();
    if (const auto* function = std::get_if<FunctionId>(&datum))
        return element == Type::Ptr && function->index < module.functions.size();
    return is_constant_of(element, std::get<std::int64_t>(datum));
}

std::string_view global_fault(const Module& module, const Global& global) {
    if (global.element == Type::Void || global.count < 0)
        return "cannot be void or have a negative size";
    if (is_vector(global.element))
        return "cannot have vectors as its elements";
    if (global.name == main_name)
        return "must be a function";
    if (std::ssize(global.initial) > global.count)
        return "has more initial values than elements";
    if (global.linkage == Linkage::External && !global.initial.empty())
        return "is external, and so cannot have initial values";
    for (const Datum& datum : global.initial) {
        if (!is_datum_of(module, global.element, datum))
            return "has an initial value that is not of its type";
    }
    if (!global.text)
        return {};
    if (global.linkage != Linkage::Private)
        return "is a text, and so must be private";
    if (global.text->find('\0') != std::string::npos)
        return "is a text, and so cannot hold a NUL";
    if (global.element != Type::I8 || global.count != std::ssize(*global.text) + 1 ||
        !global.initial.empty())
        return "does not have the size and type of its text";
    return {};
}

} // namespace

std::vector<Violation> verify(const Module& module) {
    std::vector<Violation> found;
    std::unordered_set<std::string_view> names;
    const auto report = [&](const Symbol& symbol, std::string_view fault) {
        found.push_back({symbol.position, fmt::format("'{}' {}", symbol.name, fault)});
    };
    const auto check_name = [&](const Symbol& symbol) {
        if (symbol.name.empty() || !names.insert(symbol.name).second)
            report(symbol, symbol.name.empty() ? "is not a name" : "names two symbols");
    };

    std::int64_t bytes = 0;
    for (const Global& global : module.globals) {
        check_name(global);
        if (const std::string_view fault = global_fault(module, global); !fault.empty())
            report(global, fault);
        else if (!add_bytes(bytes, global.element, global.count, max_global_bytes))
            report(global, fmt::format("takes the globals over {} MiB", max_global_bytes >> 20));
    }
    for (const Function& function : module.functions) {
        check_name(function);
        if (function.name == main_name && signature_of(function) != Signature{Type::I32, {}})
            report(function, "must take nothing and return an i32");
        FunctionVerifier(module, function, found).run();
    }
    return found;
}

} // namespace polyc::ir
